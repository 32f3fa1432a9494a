"""The stock that a visitor is bringing in. It lives in their session, and in no shared cache."""

from dataclasses import dataclass, field
from itertools import count
from typing import Any, Literal

import streamlit as st

from hcrlab.errors import InputError
from hcrlab.readers.assessment import Assessment
from hcrlab.readers.opening import Contents
from hcrlab.scenario import Scenario
from hcrlab.stock.stock import Stock
from hcrlab.ui import navigation, state
from hcrlab.ui.stock import overview
from hcrlab.ui.text import plain

_KEY = "stock.work"
_serials = count()


@dataclass
class Work:
    way: Literal["files", "table", "life_history", "saved"]
    contents: Contents | None = None
    saved: Stock | None = None
    name: str | None = None  # Which of the files' stocks.
    tables: dict[str, str | None] = field(default_factory=dict)
    assessment: Assessment | None = None
    columns: dict[str, Any] | None = None  # The table by age, as edited.
    answers: dict[str, Any] = field(default_factory=dict)
    shown: bool = True
    serial: int = field(default_factory=_serials.__next__)

    def key(self, name: str) -> str:
        """A widget's key, which no earlier piece of work has used."""
        return f"stock.{self.serial}.{name}"


def current() -> Work | None:
    return st.session_state.get(_KEY)


def begin(work: Work | None) -> None:
    st.session_state[_KEY] = work


def show_actions(work: Work, stock: Stock | None) -> None:
    """The buttons that end the work. Without a stock, it can only be put aside."""
    with st.container(horizontal=True, gap="xsmall"):
        used = st.button(
            "Use this stock", type="primary", icon=":material/play_arrow:", disabled=stock is None
        )
        if stock:
            overview.download(stock)
        st.button("Cancel", on_click=setattr, args=[work, "shown", False])
    if used and stock:
        try:
            state.set_stock(stock)
        except InputError as error:
            state.set_current(Scenario.from_preset(stock=stock))
            note = plain(f"{error} The first ready-made rule is shown, in default conditions.")
            st.session_state["explore.note"] = (state.current(), note)
        work.shown = False
        st.switch_page(navigation.page("explore"))
