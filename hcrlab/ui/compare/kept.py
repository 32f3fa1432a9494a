"""The visitor's kept rules, objectives and stress sizes. Explore imports this, so it stays light.

A rule is held as it was kept, and is moved to the present conditions each time it is shown. So a
visit to another stock and back changes nothing.
"""

from collections.abc import Mapping, Sequence

import streamlit as st

from hcrlab.analysis.comparison import Comparison, checked_name, free_name
from hcrlab.analysis.objectives import USUAL_OBJECTIVES, Objective, checked_objectives
from hcrlab.analysis.stress import Stress
from hcrlab.errors import InputError
from hcrlab.links import within_app_limits
from hcrlab.rules.presets import PRESETS
from hcrlab.scenario import Scenario, preset_name
from hcrlab.ui import state
from hcrlab.ui.compare.ready import EXAMPLES, ready_set

MAX_KEPT = 12
_RULES, _OBJECTIVES, _STRESS = "compare.kept", "compare.objectives", "compare.stress"
_BEFORE = "compare.before"


def rules() -> dict[str, Scenario]:
    return dict(st.session_state.get(_RULES, {}))


def shown() -> dict[str, Scenario]:
    """The kept rules or, until the visitor has any, a ready set as examples."""
    return ready_set(EXAMPLES, state.current())[0] if untouched() else rules()


def untouched() -> bool:
    """Whether the visitor has yet to keep or remove anything."""
    return _RULES not in st.session_state


def set_rules(scenarios: Mapping[str, Scenario]) -> None:
    """Replace the kept rules. Raises InputError, and changes nothing, if they do not fit."""
    if len(scenarios) > MAX_KEPT:
        raise InputError(
            f"Compare holds up to {MAX_KEPT} rules, and this would make {len(scenarios)}. "
            "Remove some first."
        )
    named: dict[str, Scenario] = {}
    for name, scenario in scenarios.items():
        named[checked_name(name, named)] = within_app_limits(scenario)
    st.session_state[_BEFORE], st.session_state[_RULES] = rules(), named


def can_undo() -> bool:
    return bool(st.session_state.get(_BEFORE))


def undo() -> None:
    """Bring back the rules as they were before the last change."""
    st.session_state[_RULES] = st.session_state.pop(_BEFORE, rules())


def keep(name: str, scenario: Scenario) -> None:
    set_rules(rules() | {checked_name(name, rules()): scenario})


def suggested_name(scenario: Scenario) -> str:
    preset = preset_name(scenario)
    return free_name(PRESETS[preset].label if preset else "My rule", rules())


def objectives() -> tuple[Objective, ...]:
    return st.session_state.get(_OBJECTIVES, USUAL_OBJECTIVES)


def set_objectives(stated: Sequence[Objective]) -> None:
    st.session_state[_OBJECTIVES] = checked_objectives(stated)


def stress() -> Stress:
    return st.session_state.get(_STRESS, Stress())


def set_stress(sizes: Stress) -> None:
    st.session_state[_STRESS] = sizes


def replace(comparison: Comparison) -> None:
    """Show this comparison: its rules, objectives and stress sizes, and its conditions.

    Raises InputError, and changes nothing, if it has more than MAX_KEPT rules or is too large.
    """
    set_rules(comparison.scenarios)
    set_objectives(comparison.objectives)
    set_stress(comparison.stress)
    state.set_current(next(iter(comparison.scenarios.values())))
