"""The past, and the fan of futures, of SSB, catch, F or recruits."""

from typing import NamedTuple

import numpy as np

from hcrlab.analysis.statistics import quantiles
from hcrlab.charts import style
from hcrlab.charts.style import Figure, Trace
from hcrlab.scenario import Scenario, context
from hcrlab.simulation.results import Results

PAST_YEARS_SHOWN = 20


class Series(NamedTuple):
    title: str
    unit: str
    colour: str


def series_of(scenario: Scenario) -> dict[str, Series]:
    unit = scenario.stock.ssb_unit
    return {
        "ssb": Series("Spawning stock (SSB)", "tonnes" if unit == "t" else unit, style.SSB),
        "catch": Series("Catch", "tonnes", style.CATCH),
        "fbar": Series("Fishing mortality (Fbar)", "per year", style.FISHING),
        "recruits": Series("Young fish (recruits)", "thousands", style.RECRUITS),
    }


def trajectory_chart(
    results: Results, series: str, pinned: Results | None = None, futures: int = 3
) -> Figure:
    """The median, the 50% and 90% bands and the first few futures, after the history."""
    colour, years, values = (
        series_of(results.scenario)[series].colour,
        results.years,
        getattr(results, series),
    )
    lowest, low, median, high, highest = quantiles(values, (0.05, 0.25, 0.5, 0.75, 0.95))
    spread = " (9 in 10: %{customdata[0]:,.3~r} to %{customdata[1]:,.3~r})"
    traces = [
        style.band(years, lowest, highest, colour, 0.16),
        style.band(years, low, high, colour, 0.26),
        # One trace with gaps draws faster than one for each future.
        style.line(
            [*years.tolist(), None] * len(values[:futures]),
            [value for future in values[:futures].tolist() for value in (*future, None)],
            style.faded(colour, 0.6),
            0.8,
        ),
        style.line(
            years,
            median,
            colour,
            2.8,
            name="Median",
            customdata=np.column_stack([lowest, highest]).tolist(),
            hovertemplate="%{y}" + spread * (len(values) > 1),
        ),
    ]
    if history := results.scenario.stock.history:
        bridge = [getattr(history, series)[-1], float(median[0])]
        traces.append(style.line(years[0] + np.array([-1, 0]), bridge, style.PAST, 1.5, "dot"))
    if pinned is not None:
        before = quantiles(getattr(pinned, series), (0.5,))[0]
        traces.append(style.line(pinned.years, before, style.PINNED, 2.2, "dash", name="Pinned"))
    return over_time(results.scenario, series, traces, float(median.max()))


def over_time(scenario: Scenario, series: str, traces: list[Trace], must_show: float = 0) -> Figure:
    """Traces of one series, drawn with the stock's history and reference lines.

    The vertical axis depends on the stock alone, and doubles only if `must_show` would not fit.
    """
    stock, about = scenario.stock, series_of(scenario)[series]
    history, first, past_top = stock.history, stock.last_year, 0.0
    end = stock.last_year + scenario.timing.years
    if history:
        values = getattr(history, series)
        first, past_top = history.years[-PAST_YEARS_SHOWN:][0], max(values[-PAST_YEARS_SHOWN:])
        name, dash = ("Made-up past", "dot") if history.made_up else ("Past", "solid")
        traces = [style.line(history.years, values, style.PAST, 2, dash, name=name), *traces]
    usual_top, marks = _scale(scenario, series)
    lines = [
        style.marked_line([first, end], [value] * 2, name, colour, dash, position)
        for name, value, colour, dash, position in marks
        if value
    ]
    top = max(usual_top, 1.05 * past_top, 1e-9)
    top *= 2 ** np.ceil(np.log2(max(must_show / top, 1)))
    return style.figure(
        traces + lines,
        about.title + (", after a made-up past" if history and history.made_up else ""),
        style.year_axis(range=[first, end], automargin=False),
        style.axis(about.unit, range=[0, style.round_up(top)], automargin=False),
        hovermode="x unified",
        margin={"l": style.left_margin(style.round_up(top)), "r": 56, "t": 30, "b": 24},
    )


def _scale(
    scenario: Scenario, series: str
) -> tuple[float, list[tuple[str, float | None, str, str, str]]]:
    known = context(scenario)
    points = known.points
    if series == "ssb":
        return max(2 * points.btrigger, 1.9 * known.at_advice.ssb[0]), [
            ("Blim", points.blim, style.LIMIT, "dash", "bottom right"),
            ("Btrigger", points.btrigger, style.TRIGGER, "dot", "top right"),
        ]
    if series == "catch":
        return 1.8 * known.highest_yield, [("MSY", points.msy, style.PAST, "dot", "middle right")]
    if series == "fbar":
        advised = scenario.stock.advice.fmsy
        name, fmsy = ("Advised\nFMSY", advised) if advised else ("Model\nFMSY", points.fmsy)
        return 2.5 * known.advised_fbar, [(name, fmsy, style.PAST, "dot", "middle right")]
    return 2.8 * float(known.at_advice.recruits[0]), []
