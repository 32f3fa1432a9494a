"""Downloads and page links that wait for what was typed a moment before the click."""

from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st


def wait_for_typing() -> None:
    with st.container(key="unseen-clicks"):
        _component()()


@cache
def _component() -> Any:
    script = Path(__file__).with_suffix(".js").read_text("utf-8")
    return st.components.v2.component("hcrlab_held_clicks", js=script)
