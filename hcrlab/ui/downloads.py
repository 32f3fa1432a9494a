"""Downloads that hold what was typed a moment before the button was pressed."""

from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st


def wait_for_typing() -> None:
    """Call this once on a page that has text boxes beside its download buttons."""
    with st.container(key="unseen"):
        _component()()


@cache
def _component() -> Any:
    script = Path(__file__).with_suffix(".js").read_text("utf-8")
    return st.components.v2.component("hcrlab_downloads", js=script)
