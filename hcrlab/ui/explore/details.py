"""The tabs under the panel. Only the open one is computed."""

import numpy as np
import streamlit as st

from hcrlab.analysis.statistics import PERIODS, STATISTICS, Estimate, estimate, period_years
from hcrlab.charts.trajectories import trajectory_chart
from hcrlab.rules.ramp import Ramp
from hcrlab.scenario import Scenario, context
from hcrlab.simulation.advice import ramp_advice
from hcrlab.simulation.results import Results
from hcrlab.stock.past import dynamic_ssb0, past_years
from hcrlab.ui import navigation, state
from hcrlab.ui.explore import why
from hcrlab.ui.live.content import View
from hcrlab.ui.text import plain
from hcrlab.ui.widgets import show_chart
from hcrlab.wording import number


def show(scenario: Scenario, view: View) -> None:
    tabs = {
        "In words": lambda: _in_words(scenario),
        "Why this TAC?": lambda: why.show(state.run(scenario)),
        "F and recruits": lambda: _more_charts(state.run(scenario), view),
        "All statistics": lambda: _statistics(state.run(scenario)),
    }
    for tab, fill in zip(
        st.tabs(list(tabs), key="explore.tab", on_change="rerun"), tabs.values(), strict=True
    ):
        if tab.open:
            with tab:
                fill()


def _in_words(scenario: Scenario) -> None:
    stock, points = scenario.stock, context(scenario).points
    left, right = st.columns(2, gap="large")
    with left:
        st.markdown(f"**The rule.** {plain(scenario.describe())}")
        if isinstance(scenario.rule, Ramp):
            _one_off_advice(scenario, scenario.rule)
        st.page_link(navigation.page("learn"), label="New to harvest control rules? Start here.")
    with right:
        st.markdown(f"**{plain(stock.name)}.** {plain(stock.description)}")
        unit, advice = stock.ssb_unit, stock.advice
        blim = "advice" if advice.blim else "none is advised, so 20% of SSB0"
        btrigger = "advice" if advice.btrigger else "none is advised, so 1.4 × Blim"
        figures = (
            f"Blim is {number(points.blim, unit)} ({blim}) and Btrigger is "
            f"{number(points.btrigger, unit)} ({btrigger}). In the model, MSY is "
            f"{number(points.msy, 't')}, SSBMSY is {number(points.ssb_msy, unit)} and FMSY is "
            f"{number(points.fmsy)}."
        )
        st.markdown(
            plain(figures + (f" The advised FMSY is {number(advice.fmsy)}." if advice.fmsy else ""))
        )
        st.caption(plain(f"Source: {stock.source or 'not stated'}. The futures are not advice."))


def _one_off_advice(scenario: Scenario, rule: Ramp) -> None:
    stock = scenario.stock
    with st.expander(f"One-off advice from the stock of {stock.last_year}"):
        cv = st.number_input("Uncertainty in F (CV)", 0.0, 2.0, 0.1, 0.05)
        reps = st.number_input("Samples of the TAC (reps)", 1, 10_000, 1000)
        tacs = ramp_advice(
            rule,
            stock,
            ssb=float(np.median(past_years(stock, 1)[0].ssb)),
            fbar=stock.fbar,
            dynamic_ssb0=float(dynamic_ssb0(stock, np.ones((1, 1)))[stock.last_year][0]),
            reps=reps,
            cv=cv,
            points=context(scenario).points,
        )
        low, middle, high = (number(tac, "t") for tac in np.quantile(tacs, (0.05, 0.5, 0.95)))
        st.write(f"The median TAC is {middle}, and 9 in 10 samples are from {low} to {high}.")


def _more_charts(results: Results, view: View) -> None:
    pinned = state.run(view.pinned) if view.pinned else None
    for column, series in zip(st.columns(2), ("fbar", "recruits"), strict=True):
        with column:
            show_chart(trajectory_chart(results, series, pinned), f"explore.{series}", 300)


def _statistics(results: Results) -> None:
    scenario = results.scenario
    table = {"Statistic": [f"{about.label} ({name})" for name, about in STATISTICS.items()]}
    for period, label in PERIODS.items():
        table["{}, {}–{}".format(label, *period_years(scenario, period))] = [
            _cell(estimate(results, name, period), about.unit_for(scenario))
            for name, about in STATISTICS.items()
        ]
    table["Better"] = [about.better for about in STATISTICS.values()]
    table["Meaning"] = [about.sentence for about in STATISTICS.values()]
    st.caption(
        "A share comes with its Monte Carlo standard error (±). Any other figure is the median of "
        "the futures, with the range of the middle 90% in brackets."
    )
    cells = {title: [plain(cell) for cell in column] for title, column in table.items()}
    st.container(key="statistics").table(cells, border="horizontal")


def _cell(found: Estimate, unit: str) -> str:
    if found.value is None:
        return "undefined"
    if found.low is None:
        return f"{number(found.value, unit)} ± {number(found.error, unit).lstrip('<')}"
    bare = unit if unit == "%" else ""
    return f"{number(found.value, unit)} ({number(found.low, bare)}–{number(found.high, bare)})"
