"""Explore: move a slider, and the rule and its futures follow."""

import streamlit as st

from hcrlab.ui import state
from hcrlab.ui.explore import details, toolbar
from hcrlab.ui.live.content import View
from hcrlab.ui.live.panel import live_panel
from hcrlab.ui.text import plain


def render() -> None:
    problems = state.follow_link()
    with st.container(gap="small"):
        toolbar.show()
        if problems:
            heading = (
                "**Not all of this link could be used.** Defaults stand in for what could not."
            )
            st.warning("\n\n".join([heading, *map(plain, problems)]), icon=":material/link_off:")
    view = View(period=toolbar.period(), pinned=toolbar.pinned())
    live_panel(state.SCENARIO, view, on_release=state.write_link)
    details.show(state.current(), view)
