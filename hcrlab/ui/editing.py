"""Changing a scenario as a person would expect: related settings follow, and say that they did."""

from collections.abc import Collection, Mapping
from types import MappingProxyType
from typing import Any

from hcrlab.errors import InputError
from hcrlab.language import tr, tr_later
from hcrlab.links import within_app_limits
from hcrlab.rules.base import Rule
from hcrlab.rules.presets import starting_rule
from hcrlab.scenario import Scenario, context

_RESCALING = ("metric", "output", "control_point", "f_target")


def edit(
    scenario: Scenario,
    changes: Mapping[str, Any],
    movable: Collection[str] | None = None,
    wishes: Mapping[str, float] = MappingProxyType({}),
) -> tuple[Scenario, str]:
    """The changed scenario, and a sentence on anything else that had to change with it.

    The name "rule" changes the type of rule. With `movable`, no other parameter may change.
    `wishes` are values to go back to, as far as the changes leave room for them.
    Raises InputError for a value that is not allowed.
    """
    if movable is not None and (locked := [name for name in changes if name not in movable]):
        raise InputError(tr("{name} is locked here.", name=str(locked[0])[:60]))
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

    changes = {**wishes, **changes}
    notes += _keep_in_order(rule, changes, movable, held=changes.keys() - wishes.keys())

    for given, other in (("start_fbar", "start_catch"), ("start_catch", "start_fbar")):
        if changes.get(given) is not None:
            changes[other] = None
    yearly = changes.get("interval", scenario.timing.interval) == 1
    if scenario.banking.rate and not (yearly and rule.sets_tac):
        scenario = scenario.with_values(rate=0)
        notes.append(tr("Banking needs a TAC that is set every year, so it is now off."))
    if rule is not scenario.rule:
        scenario = scenario.replace(rule=rule)
    return within_app_limits(scenario.with_values(**changes)), " ".join(notes)


def _keep_in_order(
    rule: Rule, changes: dict[str, Any], movable: Collection[str] | None, held: set[str]
) -> list[str]:
    """Add to `changes` what the `held` parameters push along, or stop them at a locked one."""
    notes: list[str] = []
    stopped: set[str] = set()
    # There and back, so that a push passes along a chain in either direction.
    for lower, upper in (*rule.ordered, *reversed(rule.ordered)):
        low, high = (changes.get(name, getattr(rule, name)) for name in (lower, upper))
        numbers = isinstance(low, int | float) and isinstance(high, int | float)
        if not (numbers and low > high >= 0 and held & {lower, upper}):
            continue
        moved, other = (lower, upper) if lower in held - stopped else (upper, lower)
        if (movable is None or other in movable) and other not in stopped:
            changes[other], name = changes[moved], other
            held.add(other)
            note = tr_later("{lower} cannot be above {upper}, so {name} moved too.")
        else:
            changes[moved], name = changes.get(other, getattr(rule, other)), moved
            stopped.add(moved)
            note = tr_later("{lower} cannot be above {upper}, so {name} stops there.")
        notes.append(tr(note, lower=lower, upper=upper, name=name))
    return notes


def _managed(rule: Rule) -> str:
    return "catch" if rule.sets_tac else rule.quantity
