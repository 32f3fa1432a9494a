"""The "Why this TAC?" tab."""

import streamlit as st

from hcrlab.analysis.explanation import explain, managed_unit
from hcrlab.charts.explanation import stages_chart, steps_chart
from hcrlab.scenario import context
from hcrlab.simulation.results import Results
from hcrlab.ui.text import plain
from hcrlab.ui.widgets import bound, show_chart
from hcrlab.wording import number


@st.fragment
def show(results: Results) -> None:
    session, unit = st.session_state, managed_unit(results)
    years = (results.decision_years + results.scenario.timing.management_lag).tolist()
    future = min(session.get("why_future", 1), len(results.ssb))
    year = session["why_year"] if session.get("why_year") in years else years[0]
    with st.container(horizontal=True):
        st.number_input(
            "Future",
            min_value=1,
            max_value=len(results.ssb),
            help="The first three are the thin lines on the charts above.",
            width=160,
            **bound("why.future", future, lambda chosen: session.update(why_future=chosen)),
        )
        binding = bound("why.year", year, lambda chosen: session.update(why_year=chosen))
        st.selectbox("Year of the advice", years, width=160, **binding)
    steps = explain(results, future - 1, years.index(year))
    st.markdown(plain(" ".join(step.sentence for step in steps)))
    left, right = st.columns(2)
    with left:
        show_chart(steps_chart(steps, unit, f"From the rule to the catch of {year}"), "why.steps")
    with right:
        show_chart(stages_chart(results, future - 1, year), "why.stages")
    st.dataframe(_table(results, future - 1, years), hide_index=True)


def _table(results: Results, replicate: int, years: list[int]) -> dict[str, list[str]]:
    scenario, stages, unit = results.scenario, results.decisions, managed_unit(results)
    across, up = scenario.rule.axes(context(scenario))
    governed = [year - results.years[0] for year in years]
    columns = {
        across.title: stages.metric[replicate],
        "Tier": stages.tier[replicate],
        f"Rule: {up.title}": stages.rule_output[replicate],
        f"Before limits ({unit})": stages.before_limits[replicate],
        f"After limits ({unit})": stages.after_limits[replicate],
    }
    if scenario.banking.rate:
        banked, borrowed = stages.banked[replicate], stages.borrowed[replicate]
        columns |= {
            "Banked (t)": banked,
            "Borrowed (t)": borrowed,
            "Balance (t)": banked - borrowed,
        }
    if scenario.rule.sets_tac:
        columns["TAC (t)"] = stages.advice[replicate]
    columns |= {
        "Caught (t)": results.catch[replicate, governed],
        "Shortfall (t)": results.shortfall[replicate, governed],
    }
    shown = {
        name: [f"{v:,.0f}" if abs(v) >= 100 else number(v) for v in values]
        for name, values in columns.items()
    }
    return {"Year": [str(year) for year in years], **shown}
