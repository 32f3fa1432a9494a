"""Select boxes whose choice outlasts a change of tab or page."""

from collections.abc import Collection, Mapping
from functools import partial
from typing import Any

import streamlit as st

from hcrlab.analysis.statistics import PERIODS, STATISTICS, period_years
from hcrlab.scenario import Scenario
from hcrlab.ui.widgets import bound

STATISTIC_LABELS = {name: f"{about.label} ({name})" for name, about in STATISTICS.items()}


def remembered(key: str, default: Any) -> dict[str, Any]:
    """Arguments that make a widget keep its value at `key`, even while it is not shown."""
    return held(key, st.session_state.get(key, default))


def held(key: str, value: Any) -> dict[str, Any]:
    return bound(f"{key}.widget", value, partial(st.session_state.__setitem__, key))


def choice(label: str, options: Mapping[str, str], key: str, default: str, **more: Any) -> str:
    """One of the options' keys. It goes back to `default` if the chosen one is no longer there."""
    chosen = st.session_state.get(key)
    binding = held(key, chosen if chosen in options else default)
    return st.selectbox(label, options, format_func=options.__getitem__, **binding, **more)


def statistic_choice(
    label: str, key: str, default: str, among: Collection[str] = STATISTICS, **more: Any
) -> str:
    return choice(label, {name: STATISTIC_LABELS[name] for name in among}, key, default, **more)


def period_labels(scenario: Scenario) -> dict[str, str]:
    return {
        name: "{}, {}–{}".format(label, *period_years(scenario, name))
        for name, label in PERIODS.items()
    }
