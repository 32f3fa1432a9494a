"""Learn: short lessons, a game and a glossary, for people new to harvest control rules."""

from pathlib import Path

import streamlit as st

from hcrlab.errors import InputError, suggestion
from hcrlab.learn.catalogue import BUILTIN_LESSONS, all_lessons
from hcrlab.learn.game import YEARS, Game
from hcrlab.learn.glossary import glossary
from hcrlab.learn.lesson import Lesson
from hcrlab.ui.learn import game, lesson, places
from hcrlab.ui.text import plain
from hcrlab.ui.widgets import showing_errors

_CARDS_IN_A_ROW = 3


def render() -> None:
    st.html(Path(__file__).with_name("learn.css"))
    query = places.here()
    playing = "game" in query and query.get("tacs", "").count("_") < YEARS - 1
    places.start_at_top("game" if playing else str(query))
    lessons, problems = all_lessons()
    with showing_errors():  # A link that leads nowhere says why, above the menu.
        if "lesson" in query:
            return lesson.show(lessons, *_linked_step(query, lessons))
        if "game" in query:
            return game.show(Game.from_query(query))
    if query == places.GLOSSARY:
        return _glossary()
    for problem in problems:
        st.warning(plain(problem), icon=":material/warning:")
    return _menu(lessons)


def _linked_step(query: dict[str, str], lessons: dict[str, Lesson]) -> tuple[str, int]:
    name, step = query["lesson"], query.get("step", "1")
    if name not in lessons:
        raise InputError(f"There is no lesson {name!r:.60}. {suggestion(name, lessons)}")
    steps = [str(index + 1) for index in range(len(lessons[name].steps))]
    if step not in steps:
        raise InputError(f"This lesson has no step {step!r:.20}. Its last is step {steps[-1]}.")
    return name, steps.index(step)


def _menu(lessons: dict[str, Lesson]) -> None:
    st.header("How much should we catch next year?", anchor=False)
    st.markdown(
        "A **harvest control rule** answers that in advance, from the latest estimate of the fish "
        "stock. In each short lesson you make a prediction, see what really happens, and then "
        "reach a goal with a few sliders. You need no background."
    )
    names = list(lessons)
    for first in range(0, len(names), _CARDS_IN_A_ROW):
        for column, name in zip(st.columns(_CARDS_IN_A_ROW), names[first:], strict=False):
            with column:
                _lesson_card(lessons, name)
    left, right = st.columns([2, 1])
    with left, st.container(border=True, height="stretch", key="card-game"):
        st.subheader(":material/sailing: Be the manager", anchor=False)
        st.markdown(
            f"Set the catch yourself for {YEARS} years, seeing only what the scientists see. Then "
            "learn the truth, and what a rule would have done with the same luck."
        )
        saved = game.saved()
        label = "See your result" if saved.over else "Continue your game" if saved.tacs else "Play"
        places.link_button(label, saved.to_query(), icon=":material/play_arrow:")
    with right, st.container(border=True, height="stretch", key="card-glossary"):
        st.subheader(":material/dictionary: Glossary", anchor=False)
        st.markdown("SSB, Blim, TAC and every setting, in plain words.")
        places.link_button("Look up a word", places.GLOSSARY, icon=":material/search:")


def _lesson_card(lessons: dict[str, Lesson], name: str) -> None:
    waiting = {other: lesson.steps_left(other, lessons[other]) for other in lessons}
    left, steps = waiting[name], len(lessons[name].steps)
    with st.container(border=True, height="stretch", key=f"card-{list(lessons).index(name)}"):
        st.subheader(lesson.title(lessons, name), anchor=False)
        st.markdown(plain(lessons[name].idea))
        with st.container(horizontal=True, vertical_alignment="center"):
            is_next = name == next((other for other in lessons if waiting[other]), None)
            places.link_button(
                "Continue" if 0 < len(left) < steps else "Start" if left else "Look again",
                places.lesson_query(name, left[0] if left else 0),
                key=f"learn.open.{name}",
                type="primary" if is_next else "secondary",
            )
            if not left:
                st.badge("Done", icon=":material/check:", color="green")
            elif steps > 1:
                st.caption(f"{steps - len(left)} of {steps} steps done", width="content")
            if name not in BUILTIN_LESSONS:
                st.badge("From your teacher", color="gray")


def _glossary() -> None:
    places.heading("Glossary")
    search = st.text_input("Find a word", placeholder="Blim, trigger, risk …", width=420)
    sections = {name: terms for name, terms in glossary(search).items() if terms}
    if not sections:
        st.info(plain(f"No entry mentions “{search[:80]}”."), icon=":material/search_off:")
    for name, terms in sections.items():
        st.subheader(name, anchor=False)
        with st.container(key=f"glossary-{name}"):
            st.markdown(lesson.definitions(terms))
