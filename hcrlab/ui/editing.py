"""Changing a scenario as a person would expect: related settings follow, and say that they did."""

from collections.abc import Collection, Mapping
from typing import Any

from hcrlab.errors import InputError
from hcrlab.links import within_app_limits
from hcrlab.rules.presets import starting_rule
from hcrlab.scenario import Scenario, context

_RESCALING = ("metric", "output", "control_point", "f_target")


def edit(
    scenario: Scenario, changes: Mapping[str, Any], movable: Collection[str] | None = None
) -> tuple[Scenario, str]:
    """The changed scenario, and a sentence on anything else that had to change with it.

    The name "rule" changes the type of rule. With `movable`, no other parameter may change.
    Raises InputError for a value that is not allowed.
    """
    if movable is not None and (locked := [name for name in changes if name not in movable]):
        raise InputError(f"{str(locked[0])[:60]} is locked here.")
    changes, known, notes = dict(changes), context(scenario), []
    rule = scenario.rule
    if "rule" in changes:
        rule = starting_rule(changes.pop("rule"), known)
    if rescaling := {name: changes.pop(name) for name in _RESCALING if name in changes}:
        rule = rule.rescaled(known, known, **rescaling)
    if "as_tac" in changes:
        rule = rule.replace(as_tac=changes.pop("as_tac"))
    if _managed(rule) != _managed(scenario.rule):
        changes["initial"] = None

    for lower, upper in rule.ordered:
        low, high = (changes.get(name, getattr(rule, name)) for name in (lower, upper))
        if isinstance(low, int | float) and isinstance(high, int | float) and low > high >= 0:
            moved, other = (lower, upper) if lower in changes else (upper, lower)
            if movable is None or other in movable:
                changes[other] = changes[moved]
                notes.append(f"{lower} cannot be above {upper}, so {other} moved too.")
            else:
                changes[moved] = getattr(rule, other)
                notes.append(f"{lower} cannot be above {upper}, so {moved} stops there.")

    for given, other in (("start_fbar", "start_catch"), ("start_catch", "start_fbar")):
        if changes.get(given) is not None:
            changes[other] = None
    yearly = changes.get("interval", scenario.timing.interval) == 1
    if scenario.banking.rate and not (yearly and rule.sets_tac):
        scenario = scenario.with_values(rate=0)
        notes.append("Banking needs a TAC that is set every year, so it is now off.")
    return within_app_limits(scenario.replace(rule=rule).with_values(**changes)), " ".join(notes)


def _managed(rule: Any) -> str:
    return "catch" if rule.sets_tac else rule.quantity
