"""The widgets that take a visitor's answers. Each shows a suggestion until it is changed."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from hcrlab.errors import InputError
from hcrlab.settings import Parameter
from hcrlab.ui.stock.work import Work
from hcrlab.ui.text import plain
from hcrlab.ui.widgets import bound, parameter_input, show_refusal


def ask(work: Work, about: Parameter, value: Any, empty: str = "Needed") -> None:
    keep = partial(work.answers.__setitem__, about.name)
    # These labels already end in the name that scientists use.
    parameter_input(replace(about, name=""), value, keep, work.key(about.name), empty)


def ask_name(work: Work, name: str) -> None:
    binding = bound(work.key("name"), name, lambda text: work.answers.update(name=text.strip()))
    st.text_input("Name", max_chars=200, **binding)


def ask_span(work: Work, about: Parameter, value: tuple[int, int], allowed: range) -> None:
    """A first and a last age or year."""
    if len(allowed) > 1:
        keep = partial(work.answers.__setitem__, about.name)
        binding = bound(work.key(about.name), tuple(value), keep)
        st.slider(about.label, allowed[0], allowed[-1], format="%d", help=about.help, **binding)


def ask_by_age(work: Work, about: Parameter, ages: range) -> None:
    """One number for all ages, or one for each."""

    def keep(text: str) -> None:
        # A comma before a space ends a number; between digits it may be a decimal comma.
        words = re.split(r"[,;]?\s+|;" if "." not in text else r"[,;\s]+", text.strip(" ,;"))
        try:
            values = tuple(float(word.replace(",", ".")) for word in words if word)
        except ValueError:
            raise InputError(f"Write numbers with spaces between them, not {text!r:.60}.") from None
        work.answers[about.name] = values or None

    key = work.key(about.name)
    text = " ".join(f"{value:g}" for value in work.answers.get(about.name) or ())
    st.text_input(
        about.label,
        help=plain(about.help),
        placeholder=f"One number, or one for each age from {ages[0]} to {ages[-1]}",
        **bound(key, text, keep),
    )
    show_refusal(key)
