"""The kept rules in the address bar, so that reloading the page or sending its link keeps them."""

import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode

import streamlit as st

from hcrlab.analysis.comparison import Comparison
from hcrlab.errors import InputError
from hcrlab.stock.builtin import builtin_name
from hcrlab.ui import state
from hcrlab.ui.compare import kept

_KEY = "rules"
_MOST_BYTES = 100_000  # Twelve rules take about 6,000.


def read() -> None:
    """Open the address's comparison, unless the visitor has rules that it would replace."""
    if kept.untouched() and (packed := st.query_params.get(_KEY)):
        try:
            kept.replace(Comparison.from_toml(unpack(packed)))
        except InputError as error:
            raise InputError(f"The rules in this link could not be opened. {error}") from None


def write(comparison: Comparison | None) -> None:
    if kept.untouched():
        return
    if comparison is None or not builtin_name(state.current().stock):
        st.query_params.clear()  # An address has no room for a stock.
    elif st.session_state.get("compare.address") != (comparison, st.query_params.get(_KEY)):
        packed = pack(comparison.to_toml())
        st.query_params.from_dict({_KEY: packed})  # A late message can bring another page's query.
        st.session_state["compare.address"] = (comparison, packed)


def pack(text: str) -> str:
    return urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")


def unpack(packed: str) -> bytes:
    reader = zlib.decompressobj()
    try:
        text = reader.decompress(urlsafe_b64decode(packed + "=="), _MOST_BYTES)
    except (ValueError, zlib.error):
        text = b""
    if not reader.eof:
        raise InputError("The link is cut short or damaged.")
    return text
