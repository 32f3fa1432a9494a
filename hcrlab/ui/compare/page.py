"""Compare: kept rules side by side, then tuning, maps, stress tests and the report."""

import streamlit as st

from hcrlab.analysis.comparison import Comparison, moved_to
from hcrlab.analysis.summary import summary_of
from hcrlab.stock.builtin import builtin_name
from hcrlab.ui import navigation, state
from hcrlab.ui.compare import (
    address,
    kept,
    mapping,
    rules_menu,
    stress,
    take_home,
    toolbar,
    tuning,
    views,
)
from hcrlab.ui.compare.shown import Shown, for_each_rule, show_told
from hcrlab.ui.text import plain
from hcrlab.ui.widgets import showing_errors

_TABS = {
    "Scorecard": views.scorecard,
    "Trade-off": views.trade_off,
    "Kobe": views.kobe_status,
    "Tune": tuning.show,
    "Map": mapping.show,
    "Stress test": stress.show,
    "Report": take_home.show,
}


def render() -> None:
    with st.container(gap="small"):
        above = st.container()
        with st.container(), showing_errors():
            address.read()
        scenarios, refused = moved_to(kept.shown(), state.current())
        comparison = Comparison(scenarios, kept.objectives(), kept.stress()) if scenarios else None
        address.write(comparison)
        with above:
            period = toolbar.show(comparison, refused)
            show_told()
            for why in refused.values():
                st.warning(plain(f"{why} It is still kept."), icon=":material/block:")
            if comparison and not kept.untouched() and not builtin_name(state.current().stock):
                st.caption(
                    "A link cannot carry your own stock, so reloading loses these rules. "
                    "**Save or open** keeps them in a file, with the stock."
                )
            summaries = for_each_rule(scenarios, summary_of)
        if comparison is None:
            _nothing_to_compare()
            return
        shown, chosen = Shown(comparison, summaries, period), "compare.chosen_tab"
        # Streamlit forgets the open tab on another page, so it is held for the way back.
        if "compare.tab" not in st.session_state and chosen in st.session_state:
            st.session_state["compare.tab"] = st.session_state[chosen]
        tabs = st.tabs(list(_TABS), key="compare.tab", on_change="rerun")
        st.session_state[chosen] = st.session_state["compare.tab"]
        for tab, fill in zip(tabs, _TABS.values(), strict=True):
            if tab.open:
                with tab, showing_errors():
                    fill(shown)


def _nothing_to_compare() -> None:
    st.subheader("There are no rules to compare", anchor=False)
    st.page_link(
        navigation.page("explore"), label="Design a rule on Explore, and press Keep there."
    )
    st.write("Or start from a ready set:")
    rules_menu.ready_buttons("compare.start")
