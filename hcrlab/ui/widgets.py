"""Streamlit widgets that several pages use."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from hcrlab.charts.style import CONFIG, Figure
from hcrlab.errors import InputError
from hcrlab.links import APP_LIMITS, as_text, parse_points
from hcrlab.settings import Parameter
from hcrlab.ui.text import plain

_LINGER_SECONDS = 3


@contextmanager
def showing_errors() -> Iterator[None]:
    """Show an InputError where it happens, and carry on with the page."""
    try:
        yield
    except InputError as error:
        st.error(plain(str(error)), icon=":material/error:")


def show_chart(figure: Figure, key: str, height: int = 340, **options: Any) -> Any:
    """A chart that is redrawn with the page. One that follows a slider belongs in a live panel."""
    # The theme's own paper keeps a downloaded picture readable in the dark theme.
    layout = {name: v for name, v in figure.get("layout", {}).items() if name != "paper_bgcolor"}
    return st.plotly_chart(
        figure | {"layout": layout}, key=key, height=height, config=CONFIG, **options
    )


def bound(key: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments that make a widget show `value`, and hand a new one to `on_change`.

    If `on_change` raises InputError, the widget goes back to `value` and `show_refusal` says why.
    """

    def changed() -> None:
        st.session_state.pop(f"{key}.showing", None)
        try:
            on_change(st.session_state[key])
        except InputError as error:
            st.session_state[f"{key}.refusal"] = str(error)

    # Set on every run: one that is cut short may never tell the browser, which would then send
    # back the widget's default as if the user had chosen it.
    st.session_state[key] = value
    # Unless it persists, a widget in a menu that has just closed falls back to its first value,
    # and a late message from the browser would hand that to `on_change`.
    return {"key": key, "on_change": changed, "persist_state": "session"}


def show_refusal(key: str) -> None:
    """Show why the widget's last change was refused, for long enough to be read."""
    if refusal := st.session_state.pop(f"{key}.refusal", None):
        st.session_state[f"{key}.showing"] = (refusal, time.monotonic())
    # The page may run again by itself a moment later, which must not wipe the message.
    refusal, since = st.session_state.get(f"{key}.showing", ("", 0))
    if refusal and time.monotonic() - since < _LINGER_SECONDS:
        st.error(plain(refusal), icon=":material/error:")


def parameter_input(
    about: Parameter, value: Any, on_change: Callable[[Any], None], key: str, empty: str = ""
) -> None:
    """The widget for a declared parameter. `empty` says what an empty optional one means."""
    unit = f", {about.unit}" if about.unit else ""
    name = f" ({about.name})" if about.name else ""
    label, help = plain(f"{about.label}{unit}{name}"), plain(about.help)
    if about.choices:
        options = about.choices
        st.selectbox(
            label,
            options,
            format_func=options.__getitem__,
            help=help,
            **bound(key, value, on_change),
        )
    elif about.kind is bool:
        st.toggle(label, help=help, wrap=True, **bound(key, value, on_change))
    elif about.kind is tuple:
        binding = bound(key, as_text(value), lambda text: on_change(parse_points(text)))
        st.text_input(label, help=help, placeholder="0.2:0.5, 0.3:0.8", **binding)
    else:
        ends = (about.low, APP_LIMITS.get(about.name, about.high))
        low, high = (None if end is None else about.kind(end) for end in ends)
        whole = about.kind is int
        numeric: dict[str, Any] = {
            "value": None if about.optional else "min",
            "step": 1 if whole else 0.05 if (value or 0) < 100 else 100.0,
            "format": "%d" if whole else "%.10g",
        }
        binding = bound(key, value, on_change)
        st.number_input(label, low, high, help=help, placeholder=empty, **numeric, **binding)
    show_refusal(key)
