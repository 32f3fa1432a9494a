"""Be the manager: set each year's TAC from a noisy assessment, then see the truth."""

from typing import Any

import streamlit as st

from hcrlab.analysis.statistics import period_years, statistic
from hcrlab.charts import style
from hcrlab.charts.one_future import course, estimate_dots, rival_course, unfolding_chart
from hcrlab.learn.game import CONDITIONS, RIVALS, YEARS, Briefing, Game, scores, verdict
from hcrlab.rules.presets import PRESETS
from hcrlab.scenario import Scenario, context
from hcrlab.settings import parameters
from hcrlab.stock.builtin import BUILTIN_STOCKS, builtin_stock
from hcrlab.ui import state
from hcrlab.ui.learn import places
from hcrlab.ui.text import plain
from hcrlab.ui.widgets import bound, show_chart
from hcrlab.wording import number

_SAVED, _RIVAL = "learn.game", "learn.game.rival"
_CHART_HEIGHT = 280


def saved() -> Game:
    """The game last played in this visit, or a new one."""
    return st.session_state.get(_SAVED, Game())


def show(game: Game) -> None:
    st.session_state[_SAVED] = game
    stage = "The truth" if game.over else f"Decision {len(game.tacs) + 1} of {YEARS}"
    places.heading("Be the manager", f"{game.scenario().stock.name}: **{stage}**")
    with st.container(key="game"):
        if game.over:
            _reveal(game)
        else:
            _turn(game)


def _turn(game: Game) -> None:
    scenario, briefing = game.scenario(), game.briefing()
    words, picture = st.columns([3, 7], gap="medium")
    with words, st.container(gap="xsmall"):
        _report(game, scenario, briefing)
        _tac_form(game, scenario, briefing)
    with picture:
        estimates = estimate_dots(briefing.years, briefing.estimates)
        catch = course(scenario, "catch", briefing.years, briefing.catch, "Your catch")
        for series, trace in (("ssb", estimates), ("catch", catch)):
            show_chart(unfolding_chart(scenario, series, [trace]), f"game.{series}", _CHART_HEIGHT)
        if game.tacs:
            places.link_button("Start again", game.replace(tacs=()).to_query())
        else:
            _choose_game(game)


def _report(game: Game, scenario: Scenario, briefing: Briefing) -> None:
    known, unit = context(scenario), scenario.stock.ssb_unit
    points, estimate = known.points, briefing.estimates[-1]
    st.markdown(
        f"Catch all you can, but keep the spawning stock above the danger line (Blim), "
        f"{number(points.blim, unit)}. In the long run it can give about "
        f"{number(known.highest_yield, 't', 2)} a year at best (MSY)."
    )
    standing = ":green[:material/check_circle: That is above the warning line (Btrigger).]"
    if estimate < points.blim:
        standing = ":red[:material/dangerous: That is below the danger line (Blim).]"
    elif estimate < points.btrigger:
        standing = ":orange[:material/warning: That is below the warning line (Btrigger).]"
    with st.container(border=True, gap="xxsmall"):
        st.metric(f"Estimated spawning stock, {briefing.years[-1]}", number(estimate, unit))
        st.markdown(standing)
        st.caption(f"The assessment is often {number(CONDITIONS['observation_cv'], '%')} out.")
    opening = f"In {briefing.years[0]} the fleet is catching {number(briefing.catch[0], 't')}."
    st.markdown(game.news() or opening)


def _tac_form(game: Game, scenario: Scenario, briefing: Briefing) -> None:
    top = int(style.round_up(2 * context(scenario).highest_yield))
    step = 10 ** (len(str(top)) - 3)
    last = game.tacs[-1] if game.tacs else briefing.catch[0]
    key, year = f"learn.tac.{game.stock}", briefing.years[-1] + 1
    if st.session_state.get(f"{key}.for") != game or key not in st.session_state:
        st.session_state.update({key: min(round(last / step) * step, top), f"{key}.for": game})
    with st.form("learn.tac", border=False):
        st.slider(f"Your catch limit (TAC) for {year}", 0, top, step=step, format="%,d t", key=key)
        st.form_submit_button(
            f"Set the TAC for {year}",
            key="learn.set_tac",
            type="primary",
            width="stretch",
            on_click=lambda: places.go(game.with_tac(st.session_state[key]).to_query()),
        )


def _choose_game(game: Game) -> None:
    def changing(name: str) -> dict[str, Any]:
        return bound(
            f"learn.game.{name}",
            getattr(game, name),
            lambda value: places.go(game.replace(**{name: value}).to_query()),
        )

    with st.expander("Another stock, or other luck"):
        st.selectbox(
            "Stock",
            BUILTIN_STOCKS,
            format_func=lambda name: builtin_stock(name).name,
            **changing("stock"),
        )
        about = parameters(Game)["seed"]
        st.number_input(about.label, 0, int(about.high or 0), help=about.help, **changing("seed"))


def _reveal(game: Game) -> None:
    session = st.session_state
    rival = session.get(_RIVAL, RIVALS[0])
    scenario = game.scenario(rival)
    player, rule = game.truth(), state.run(scenario)
    words, picture = st.columns([4, 6], gap="medium")
    with words, st.container(gap="xsmall"):
        st.markdown(f"**{verdict(player, rule)}**")
        mine, its = scores(player), scores(rule)
        rows = (f"| {name} | {mine[name]} | {its[name]} |" for name in mine)
        st.markdown("\n".join(["| | You | The rule |", "|---|--:|--:|", *rows]))
        st.selectbox(
            "The rule, with the same luck as you",
            RIVALS,
            format_func=lambda name: PRESETS[name].label,
            **bound(f"{_RIVAL}.box", rival, lambda name: session.update({_RIVAL: name})),
        )
        many = scenario.with_values(replicates=1000)
        risk = number(statistic(state.run(many), "risk1", "long"), "%")
        first, last = period_years(many, "long")
        forecast = " Unlike you, it also sees estimates of the young fish." * (
            scenario.rule.quantity != "catch"
        )
        st.markdown(
            f"{plain(scenario.describe())}{forecast}\n\nOne future is luck. Over 1,000 of them, "
            f"this rule leaves the stock below Blim {risk} of the time in {first}–{last}."
        )
        with st.container(horizontal=True, gap="xsmall"):
            again = Game(stock=game.stock, seed=(game.seed + 1) % 2**32)
            places.link_button("Play with new luck", again.to_query(), type="primary")
            places.explore_button(many, "Open the rule in Explore")
    with picture:
        st.markdown("The solid line is what was really in the sea. The rings are what you saw.")
        seen = game.briefing()
        for series in ("ssb", "catch"):
            yours = course(scenario, series, player.years, getattr(player, series)[0], "You")
            traces = [yours, rival_course(rule, series)]
            traces += [estimate_dots(seen.years, seen.estimates)] * (series == "ssb")
            show_chart(unfolding_chart(scenario, series, traces), f"game.{series}", _CHART_HEIGHT)
