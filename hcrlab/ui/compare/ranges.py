"""Choosing a parameter of a rule, and a range of its values."""

import streamlit as st

from hcrlab.analysis.varying import unit_of, variable
from hcrlab.scenario import Scenario
from hcrlab.ui.compare.choices import choice, held
from hcrlab.ui.text import plain


def parameter_choice(label: str, scenario: Scenario, key: str, default: str) -> str:
    labels = {name: f"{about.label} ({name})" for name, about in variable(scenario).items()}
    return choice(label, labels, key, default)


def range_inputs(
    scenario: Scenario, name: str, usual: tuple[float, float], key: str
) -> tuple[float, float]:
    """Two boxes. What is typed holds until the parameter or its usual range changes."""
    if st.session_state.get(f"{key}.of") != (name, usual):
        st.session_state.update(
            {f"{key}.of": (name, usual), f"{key}.From": usual[0], f"{key}.To": usual[1]}
        )
    unit, ends = unit_of(scenario, name), []
    with st.container(horizontal=True, wrap=False):
        for end in ("From", "To"):
            binding = held(f"{key}.{end}", float(st.session_state[f"{key}.{end}"]))
            label = plain(f"{end} ({unit})" if unit else end)
            step = 1000.0 if usual[1] > 5000 else 0.05
            ends.append(st.number_input(label, 0.0, 1e15, step=step, format="%.10g", **binding))
    return ends[0], ends[1]
