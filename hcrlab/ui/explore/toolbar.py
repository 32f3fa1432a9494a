"""The row above the panel: stock, preset, settings, pinning and sharing."""

from contextlib import suppress

import streamlit as st

from hcrlab.analysis.comparison import under
from hcrlab.errors import InputError
from hcrlab.rules.presets import PRESETS
from hcrlab.scenario import Scenario, preset_name
from hcrlab.stock.builtin import BUILTIN_STOCKS, builtin_name, builtin_stock
from hcrlab.ui import state
from hcrlab.ui.compare import keep_menu
from hcrlab.ui.explore import settings, sharing
from hcrlab.ui.widgets import bound, show_refusal

_OWN = "own"


def show() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        choose_stock()
        _choose_preset()
        settings.show()
        if "pinned" in st.session_state:
            st.button(
                "Unpin", icon=":material/keep_off:", on_click=st.session_state.pop, args=["pinned"]
            )
        else:
            st.button(
                "Pin",
                icon=":material/keep:",
                help="Hold this rule on the charts, to see the next change against it.",
                on_click=lambda: st.session_state.update(pinned=state.current()),
            )
        keep_menu.show()
        sharing.show()
    for key in ("explore.stock", "explore.preset", "explore.no_preset"):
        show_refusal(key)
    noted, note = st.session_state.get("explore.note", (None, ""))
    if note and noted is state.current():
        st.info(note, icon=":material/info:")


def period() -> str:
    return st.session_state.get("period", "overall")


def pinned() -> Scenario | None:
    """The pinned procedure under today's conditions, so that only the rules differ."""
    held = st.session_state.get("pinned")
    if held is not None:
        with suppress(InputError):
            return under(held, state.current())
        del st.session_state["pinned"]
        st.toast("The pinned rule cannot run with these settings, so it was unpinned.")
    return None


def choose_stock() -> None:
    stocks = {name: builtin_stock(name) for name in BUILTIN_STOCKS}
    name = builtin_name(state.current().stock)
    if name is None:
        st.session_state["own_stock"] = state.current().stock
    if "own_stock" in st.session_state:
        stocks[_OWN] = st.session_state["own_stock"]
    st.selectbox(
        "Stock",
        stocks,
        format_func=lambda key: stocks[key].name + " (yours)" * (key == _OWN),
        label_visibility="collapsed",
        icon=":material/set_meal:",
        **bound("explore.stock", name or _OWN, lambda key: state.set_stock(stocks[key])),
    )


def _choose_preset() -> None:
    def choose(name: str | None) -> None:
        if name and name != preset:
            state.set_current(state.current().with_preset(name))

    # Two keys, or a click just after a slider would send back the old preset as a new choice.
    preset = preset_name(state.current())
    key = "explore.preset" if preset else "explore.no_preset"
    st.selectbox(
        "Ready-made rule",
        PRESETS,
        format_func=lambda name: PRESETS[name].label,
        placeholder="Your own rule",
        label_visibility="collapsed",
        icon=":material/show_chart:",
        **bound(key, preset, choose),
    )
