"""Ready sets of rules to start a comparison from, fitted to the present stock."""

from typing import Any

from hcrlab.errors import InputError
from hcrlab.rules.context import Context
from hcrlab.rules.presets import PRESETS
from hcrlab.scenario import Scenario, context
from hcrlab.wording import significant

EXAMPLES = "Four common rules"
Recipe = tuple[str, dict[str, Any]]  # A preset, and changes to it.


def recipes(known: Context) -> dict[str, dict[str, Recipe]]:
    def presets(*names: str) -> dict[str, Recipe]:
        return {PRESETS[name].label: (name, {}) for name in names}

    return {
        EXAMPLES: presets("steady_tac", "ices", "40-10", "constant_catch"),
        "From cautious to bold": {
            f"{percent}% of the advised F": (
                "ices",
                {"target": significant(percent / 100 * known.advised_fbar)},
            )
            for percent in (50, 75, 100, 125, 150)
        },
        "The price of stability": {"No limit on change": ("ices", {})}
        | {
            f"TAC changes up to {percent}%": (
                "ices",
                {"dupp": (100 + percent) / 100, "dlow": (100 - percent) / 100},
            )
            for percent in (30, 20, 10, 5)
        },
        "Every ready-made rule": presets(*PRESETS),
    }


def ready_set(name: str, conditions: Scenario) -> tuple[dict[str, Scenario], list[str]]:
    """The set's rules, and a sentence on each that this stock cannot have."""
    rules, refusals = {}, []
    for label, (preset, changes) in recipes(context(conditions))[name].items():
        try:
            rules[label] = (
                conditions.with_values(interval=1).with_preset(preset).with_values(**changes)
            )
        except InputError as error:
            refusals.append(f"“{label}” was left out. {error}")
    return rules, refusals
