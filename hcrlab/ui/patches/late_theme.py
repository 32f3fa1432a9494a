"""A quicker start. Importing Streamlit would build its Plotly theme, which Explore does not use.

Streamlit leaves the theme out where Plotly is absent, so it is told that, and builds it later.
"""

import sys
from functools import cache
from importlib import import_module

from hcrlab.ui.patches import patching

_FIGURES = "plotly.graph_objects"


def import_streamlit_without_theme() -> None:
    if _FIGURES in sys.modules:
        return
    sys.modules[_FIGURES] = None  # type: ignore[assignment]
    try:
        with patching("late theme"):
            import_module("streamlit")
    finally:
        del sys.modules[_FIGURES]


@cache
def build_theme() -> None:
    """Call this before `st.plotly_chart`."""
    with patching("late theme"):
        themes = import_module("streamlit.elements.lib.streamlit_plotly_theme")
        themes.configure_streamlit_plotly_theme()
