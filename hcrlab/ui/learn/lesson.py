"""One step of a lesson: read, predict, see the answer, reach the goal."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import streamlit as st

from hcrlab.analysis.explanation import explain
from hcrlab.charts.one_future import year_by_year
from hcrlab.charts.style import Figure
from hcrlab.charts.trajectories import trajectory_chart
from hcrlab.learn.catalogue import BUILTIN_LESSONS
from hcrlab.learn.glossary import Term, terms_in
from hcrlab.learn.lesson import Lesson, Step, changed
from hcrlab.scenario import Scenario
from hcrlab.simulation.results import Results
from hcrlab.ui import state
from hcrlab.ui.learn import game, places
from hcrlab.ui.live.content import View
from hcrlab.ui.live.panel import live_panel
from hcrlab.ui.text import plain

_SURPRISE = ":material/lightbulb: Not quite. The answer:"
_MET = ":green[:material/check_circle:] {wanted}. :green[**Met: {found}**]"
_UNMET = ":red[:material/cancel:] {wanted}. :red[**Not yet: {found}**]"
_UNJUDGED = ":gray[:material/hourglass_empty:] {wanted}."


@dataclass
class Progress:
    """What the learner has done in one step. The step's scenario is in the session, at `slot`."""

    step: Step
    slot: str
    guess: str | None = None
    decided: int = 0  # How many years have been stepped through.
    hinted: bool = False
    done: bool = False

    @property
    def scenario(self) -> Scenario:
        return st.session_state[self.slot]

    @property
    def all_shown(self) -> bool:
        stepping = self.step.view == "year_by_year"
        return not stepping or self.decided >= len(state.run(self.scenario).decision_years)

    def answer(self, guess: str) -> None:
        self.guess = guess
        st.session_state[self.slot] = self.step.answered

    def solve(self) -> None:
        st.session_state[self.slot] = changed(self.step.answered, self.step.goal.solution)

    def step_to(self, decided: int) -> None:
        self.decided = decided


def steps_left(name: str, lesson: Lesson) -> list[int]:
    found = (st.session_state.get(f"learn.{name}.{i}") for i in range(len(lesson.steps)))
    return [index for index, progress in enumerate(found) if not (progress and progress.done)]


def title(lessons: dict[str, Lesson], name: str) -> str:
    return plain(f"{list(lessons).index(name) + 1}. {lessons[name].title}")


def definitions(terms: Iterable[Term]) -> str:
    return "\n\n".join(f"**{plain(term.name)}**  \n{plain(term.meaning)}" for term in terms)


def show(lessons: dict[str, Lesson], name: str, index: int) -> None:
    steps = lessons[name].steps
    progress = _progress(f"learn.{name}.{index}", steps[index])
    step = progress.step
    count = f"Step {index + 1} of {len(steps)}: " if len(steps) > 1 else ""
    places.heading(title(lessons, name), f"{count}**{plain(step.title)}**")
    if name not in BUILTIN_LESSONS and (faults := step.faults(state.run)):
        heading = "The simulation disagrees with this lesson's file."
        st.warning(plain(" ".join([heading, *faults])), icon=":material/warning:")

    with st.container(key="lesson"):
        words, picture = st.columns([3, 7], gap="medium")
    with words, st.container(gap="xsmall"):
        if progress.guess is None:
            _question(progress)
        else:
            _answer(progress)
            _goal(progress, *_onward(lessons, name, index))
    with picture:
        _panel(progress)
        with st.container(horizontal=True, gap="xsmall"):
            _tools(progress)
            if index:
                places.link_button("Previous step", places.lesson_query(name, index - 1))
            if index + 1 < len(steps):
                places.link_button("Skip this step", places.lesson_query(name, index + 1))


def _progress(key: str, step: Step) -> Progress:
    session = st.session_state
    if key not in session or session[key].step != step:  # A teacher may have edited the file.
        session[key] = Progress(step, f"{key}.scenario")
        session[session[key].slot] = step.start
    return session[key]


def _prose(step: Step, text: str) -> str:
    return "\n\n".join(map(plain, step.fill(text, state.run).split("\n\n")))


def _question(progress: Progress) -> None:
    step = progress.step
    st.markdown(_prose(step, step.text))
    with st.container(border=True, gap="xsmall", key="lesson-question"):
        st.markdown(f"**:material/psychology_alt: Predict.** {_prose(step, step.question.text)}")
        for index, choice in enumerate(step.question.choices):
            key = f"{progress.slot}.choice.{index}"
            st.button(plain(choice), key, on_click=progress.answer, args=[choice], width="stretch")


def _answer(progress: Progress) -> None:
    step, question = progress.step, progress.step.question
    with st.expander("The story so far", type="compact"):
        st.markdown(f"{_prose(step, step.text)}\n\n{_prose(step, question.text)}")
        st.markdown(f"You predicted: {plain(progress.guess or '')}")
    right = progress.guess == question.answer
    verdict = ":material/check_circle: Well predicted!" if right else _SURPRISE
    st.markdown(f"**{verdict}** “{plain(question.answer)}”")
    st.markdown(_prose(step, question.explanation))


def _goal(progress: Progress, label: str, onward: dict[str, str]) -> None:
    step, goal = progress.step, progress.step.goal
    checks, judged = goal.checks(state.run(progress.scenario)), progress.all_shown
    met = judged and all(check.met for check in checks)
    progress.done |= met
    with st.container(border=True, gap="xsmall", key="lesson-goal"):
        st.markdown(f"**:material/flag: Your goal.** {_prose(step, goal.text)}")
        for check in checks:
            line = _UNJUDGED if not judged else _MET if check.met else _UNMET
            st.markdown(line.format(wanted=plain(check.wanted), found=plain(check.found)))
        if met:
            with st.container(gap="xsmall", key="lesson-success"):
                st.success(f"**Goal reached.** {_prose(step, goal.success)}")
                places.link_button(label, onward, type="primary", width="stretch")
        elif progress.done:
            places.link_button(label, onward, type="primary", width="stretch")
        elif goal.hint and not progress.hinted:
            st.button("Give me a hint", on_click=setattr, args=[progress, "hinted", True])
        else:
            if goal.hint:
                st.info(_prose(step, goal.hint))
            st.button("Show me a way", on_click=progress.solve)


def _onward(lessons: dict[str, Lesson], name: str, index: int) -> tuple[str, dict[str, str]]:
    if index + 1 < len(lessons[name].steps):
        return "Next step", places.lesson_query(name, index + 1)
    if later := list(lessons)[list(lessons).index(name) + 1 :]:
        return "Next lesson", places.lesson_query(later[0])
    return "Now be the manager", game.saved().to_query()


def _panel(progress: Progress) -> None:
    step, answered = progress.step, progress.guess is not None
    stepping = step.view == "year_by_year"
    compared = answered and step.pin_start and not stepping and step.start != step.answered
    pinned = step.start if compared else None
    view = View(
        sliders=step.sliders if answered else (),
        ranges=step.ranges,
        charts=step.charts,
        headlines=() if stepping else step.headlines,
        period=step.period,
        pinned=pinned,
        pinned_label="Start of this step",
        notices=False,
        draw=partial(year_by_year, decided=progress.decided)
        if stepping
        else partial(_futures, step, pinned),
    )
    if stepping and answered:
        _stepper(progress)
    with st.container(key=f"lesson-{step.view}"):
        live_panel(progress.slot, view)


def _futures(step: Step, pinned: Scenario | None, results: Results) -> dict[str, Figure]:
    before = state.run(pinned) if pinned else None
    series = (name for name in step.charts if name != "rule")
    return {name: trajectory_chart(results, name, before, step.single_futures) for name in series}


def _stepper(progress: Progress) -> None:
    results = state.run(progress.scenario)
    last = len(results.decision_years)
    decided = min(progress.decided, last)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="stepper"):
        moves = {"Next year": decided + 1, "To the end": last, "Rewind": 0}
        for label, to in moves.items():
            st.button(
                label,
                on_click=progress.step_to,
                args=[to],
                disabled=to == decided or to > last,
                type="primary" if label == "Next year" else "secondary",
            )
        story = "No year has been decided yet."
        if decided:
            *stages, _ = explain(results, 0, decided - 1)  # The last is about F, which comes later.
            story = " ".join(stage.sentence for stage in stages)
        st.markdown(plain(story), width="stretch")


def _tools(progress: Progress) -> None:
    step = progress.step
    places.explore_button(progress.scenario)
    question = step.question
    seen = step.words if progress.guess else f"{step.text} {question.text}"
    if terms := terms_in(f"{seen} SSB Blim Btrigger MSY"):  # These four are on the charts.
        with st.popover("Words used here", icon=":material/dictionary:"):
            st.markdown(definitions(terms))
    if progress.guess is not None:
        st.button(
            "Reset the sliders",
            icon=":material/restart_alt:",
            on_click=progress.answer,
            args=[progress.guess],
        )
