"""The app's pages. Each is imported when it is first opened, so that the first is quick."""

from importlib import import_module
from pathlib import Path
from typing import Any

import streamlit as st

from hcrlab.ui.held_clicks import wait_for_typing

STATIC = Path(__file__).with_name("static")
PAGES = {
    "explore": ("Explore", "tune"),
    "compare": ("Compare", "leaderboard"),
    "stock": ("Stock", "set_meal"),
    "learn": ("Learn", "school"),
    "workshop": ("Workshop", "groups"),
}


def page(name: str) -> Any:
    """The page, for st.switch_page and st.page_link."""
    title, icon = PAGES[name]
    return st.Page(
        lambda: import_module(f"hcrlab.ui.{name}.page").render(),
        title=title,
        icon=f":material/{icon}:",
        url_path=name,
        default=name == "explore",
    )


def show_page() -> None:
    st.set_page_config(page_title="hcrlab", page_icon=str(STATIC / "icon.svg"), layout="wide")
    st.logo(str(STATIC / "logo.svg"), size="large")
    chosen = st.navigation([page(name) for name in PAGES], position="top")
    st.html(STATIC / "app.css")
    wait_for_typing()
    _rerun_after_reconnecting()
    chosen.run()


@st.fragment(run_every=24 * 3600)
def _rerun_after_reconnecting() -> None:
    """Streamlit does so only on a page with a timer. A new session ignores the old one's panels."""
