"""Streamlit widgets that several pages use."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from hcrlab.charts.style import CONFIG, Figure
from hcrlab.errors import InputError
from hcrlab.language import retold, tr
from hcrlab.links import APP_LIMITS
from hcrlab.settings import LARGEST, Parameter
from hcrlab.stock.stock import AnyStock
from hcrlab.stock.words import reworded
from hcrlab.ui import numerals
from hcrlab.ui.numerals import Expected
from hcrlab.ui.patches.late_theme import build_theme
from hcrlab.ui.text import plain

_LINGER_SECONDS = 3


@contextmanager
def showing_errors() -> Iterator[None]:
    """Show an InputError where it happens, and carry on with the page."""
    try:
        yield
    except InputError as error:
        st.error(plain(retold(str(error))), icon=":material/error:")


def show_chart(figure: Figure, key: str, height: int = 340, **options: Any) -> Any:
    """A chart that is redrawn with the page. One that follows a slider belongs in a live panel."""
    build_theme()
    # The theme's own paper keeps a downloaded picture readable in the dark theme.
    layout = {name: v for name, v in figure.get("layout", {}).items() if name != "paper_bgcolor"}
    return st.plotly_chart(
        figure | {"layout": layout}, key=key, height=height, config=CONFIG, **options
    )


def bound(
    key: str, value: Any, on_change: Callable[[Any], None], refused_at: str = ""
) -> dict[str, Any]:
    """Arguments that make a widget show `value`, and hand a new one to `on_change`.

    If `on_change` raises InputError, the widget goes back to `value` and `show_refusal` says why.
    """

    def changed() -> None:
        st.session_state.pop(f"{refused_at or key}.showing", None)
        try:
            on_change(st.session_state[key])
        except InputError as error:
            refuse(refused_at or key, str(error))

    # Set on every run: one that is cut short may never tell the browser, which would then send
    # back the widget's default as if the user had chosen it.
    st.session_state[key] = value
    # Unless it persists, a widget in a menu that has just closed falls back to its first value,
    # and a late message from the browser would hand that to `on_change`.
    return {"key": key, "on_change": changed, "persist_state": "session"}


def refuse(key: str, why: str) -> None:
    """For a callback: have `show_refusal` say why the widget's change was not made."""
    st.session_state[f"{key}.refusal"] = why


def show_refusal(key: str) -> None:
    """Show why the widget's last change was refused, for long enough to be read."""
    if refusal := st.session_state.pop(f"{key}.refusal", None):
        st.session_state[f"{key}.showing"] = (refusal, time.monotonic())
    # The page may run again by itself a moment later, which must not wipe the message.
    refusal, since = st.session_state.get(f"{key}.showing", ("", 0))
    if refusal and time.monotonic() - since < _LINGER_SECONDS:
        st.error(plain(retold(refusal)), icon=":material/error:")


def number_box(
    label: str,
    value: float | None,
    on_change: Callable[[Any], None],
    key: str,
    expected: Expected = numerals.ANY_NUMBER,
    *,
    optional: bool = False,
    refusal: bool = True,
    **options: Any,
) -> None:
    """A box for a number, which hands `on_change` what was meant, or None if `optional` and empty.

    Without `refusal`, the caller places `show_refusal(key)`. `options` go to st.text_input.
    """
    expected = replace(expected, usual=expected.usual or value)

    def read(text: str) -> None:
        on_change(None if optional and not text.strip() else numerals.read_number(text, expected))

    # By this ending of its key, the browser knows to offer a keypad of digits.
    keypad = ".digits" if expected.low is not None and expected.low >= 0 else ".signed"
    binding = bound(key + keypad, numerals.as_typed(value), read, refused_at=key)
    st.text_input(label, autocomplete="off", **options, **binding)
    if refusal:
        show_refusal(key)


def remembered_number(
    label: str, default: float, key: str, expected: Expected = numerals.ANY_NUMBER, **options: Any
) -> Any:
    """A number box that holds its own value, at `st.session_state[key]`, and gives it."""
    value = st.session_state.get(key, default)
    number_box(label, value, partial(st.session_state.__setitem__, key), key, expected, **options)
    return value


def parameter_input(
    about: Parameter,
    value: Any,
    on_change: Callable[[Any], None],
    key: str,
    empty: str = "",
    stock: AnyStock | None = None,
) -> None:
    """The widget for a declared parameter, in the words that suit `stock`.

    `empty` says what an empty optional one means.
    """

    def worded(english: str) -> str:
        return tr(english) if stock is None else reworded(tr(english), stock)

    unit = f", {tr(about.unit)}" if about.unit else ""
    name = f" ({about.name})" if about.name else ""
    label, help = plain(f"{worded(about.label)}{unit}{name}"), plain(worded(about.help))
    if about.choices:
        options = {choice: worded(words) for choice, words in about.choices.items()}
        binding = bound(key, value, on_change)
        st.selectbox(label, options, format_func=options.__getitem__, help=help, **binding)
    elif about.kind is bool:
        st.toggle(label, help=help, wrap=True, **bound(key, value, on_change))
    elif about.kind is tuple:
        typed, example = map(numerals.pairs_as_typed, (value, numerals.PAIRS_EXAMPLE))
        binding = bound(key, typed, lambda text: on_change(numerals.read_pairs(text)))
        st.text_input(label, help=help, placeholder=example, **binding)
    else:
        high = APP_LIMITS.get(about.name, about.high)
        usual = about.slider[1] if about.slider else None
        expected = Expected(
            about.low, None if high == LARGEST else high, about.kind is int, about.unit, usual
        )
        more: dict[str, Any] = {"help": help, "placeholder": empty, "optional": about.optional}
        number_box(label, value, on_change, key, expected, refusal=False, **more)
    show_refusal(key)
