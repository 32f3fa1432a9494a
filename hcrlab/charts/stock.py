"""A stock by itself: its history, biology, recruitment and equilibrium."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hcrlab.arrays import Array
from hcrlab.charts import style
from hcrlab.charts.style import Figure, Trace
from hcrlab.stock.biology import biology_of
from hcrlab.stock.fitting import Fit, Pairs, pairs_of
from hcrlab.stock.recruitment import MODELS
from hcrlab.stock.reference_points import DEFAULT_MAX_FBAR, equilibrium, reference_points
from hcrlab.stock.stock import Stock

_DASHES = {"beverton_holt": "dash", "ricker": "dot", "hockey_stick": "dashdot"}
_FBAR = "Fishing mortality (Fbar), per year"


def history_charts(stock: Stock, reported: Mapping[str, Array]) -> dict[str, Figure]:
    """SSB, catch, Fbar and recruits. `reported` holds a file's own values for the same years."""
    history, charts = stock.history, {}
    if history is None:
        return {}
    for series, (title, unit, colour) in {
        "ssb": ("Spawning stock (SSB)", _ssb_unit(stock), style.SSB),
        "catch": ("Catch", "tonnes", style.CATCH),
        "fbar": (
            "Fishing mortality (Fbar, ages {}–{})".format(*stock.fbar_ages),
            "per year",
            style.FISHING,
        ),
        "recruits": (f"Young fish (recruits, age {stock.ages[0]})", "thousands", style.RECRUITS),
    }.items():
        dash = "dot" if history.made_up else "solid"
        name = "Made up" if history.made_up else "From the values at age"
        traces = [style.line(history.years, getattr(history, series), colour, 2.4, dash, name=name)]
        if series in reported:
            given = np.isfinite(reported[series])
            years = np.array(history.years)[given]
            traces.append(_points(years, reported[series][given], "The file's own"))
        if series == "ssb":
            ends, blim = [history.years[0], history.years[-1]], reference_points(stock).blim
            traces.append(
                style.marked_line(ends, [blim] * 2, "Blim", style.LIMIT, "dash", "middle right")
            )
        title += ", made up" * history.made_up
        years_axis = style.year_axis(
            title="Year", range=[history.years[0] - 0.5, stock.last_year + 0.5]
        )
        charts[series] = _chart(traces, title, years_axis, unit)
    return charts


def biology_charts(stock: Stock) -> dict[str, Figure]:
    def by_age(values: Any, name: str, colour: str, dash: str = "solid") -> Trace:
        return style.line(stock.ages, values, colour, 2.4, dash, name=name)

    ages = style.year_axis(title="Age, years" + " (the last is a plus group)" * stock.plus_group)
    ages |= {"dtick": 1} if len(stock.ages) <= 12 else {}
    weights = [
        by_age(stock.stock_weight, "In the stock", style.SSB),
        by_age(stock.catch_weight, "In the catch", style.CATCH, "dash"),
    ]
    shares = [
        by_age(stock.maturity, "Mature", style.SSB),
        by_age(
            np.divide(stock.selectivity, max(stock.selectivity)),
            "Selectivity",
            style.FISHING,
            "dash",
        ),
    ]
    deaths = [
        by_age(stock.m, "Natural (M)", style.PAST),
        by_age(
            biology_of(stock).selectivity[:, 0] * stock.fbar, "Fishing (F)", style.FISHING, "dash"
        ),
    ]
    bars = {"type": "bar", "x": list(stock.ages), "y": list(stock.numbers), "name": "Numbers"}
    numbers = [bars | {"marker": {"color": style.PAST}}]
    return {
        "weight": _chart(weights, "Weight of one fish", ages, "kg"),
        "shares": _chart(shares, "Maturity and selectivity", ages, "share, 0 to 1"),
        "mortality": _chart(deaths, f"Mortality in {stock.last_year}", ages, "per year"),
        "numbers": _chart(numbers, f"Numbers on 1 January {stock.last_year}", ages, "thousands"),
    }


def recruitment_chart(stock: Stock, fitted: Pairs | None, fits: Mapping[str, Fit]) -> Figure:
    """The curve in use and any others over the data. Years outside `fitted` are drawn hollow."""
    pairs, points = pairs_of(stock), reference_points(stock)
    chosen = np.isin(pairs.years, (fitted or pairs).years)
    seen = len(pairs.years) > 0
    ssb = np.linspace(0, 1.15 * max(pairs.ssb.max(), points.blim) if seen else points.ssb0, 200)
    curve = biology_of(stock).curve
    traces = [style.line(ssb, curve(ssb), style.RECRUITS, 4, name=f"In use: {MODELS[curve.model]}")]
    for model, fit in fits.items():
        name = f"{MODELS[model]} fit" + " (poor)" * bool(fit.doubt)
        # Its a and b are given, so the SSB per recruit plays no part.
        traces.append(
            style.line(
                ssb, fit.recruitment.curve(1)(ssb), style.PAST, 1.6, _DASHES[model], name=name
            )
        )
    made_up = stock.history is not None and stock.history.made_up
    for name, kept, symbol in (
        ("Made-up years" if made_up else "Past years", chosen, "circle"),
        ("Years left out", ~chosen, "circle-open"),
    ):
        if kept.any():
            dots = _points(pairs.ssb[kept], pairs.recruits[kept], name, symbol)
            labelled = {"text": pairs.years[kept].tolist(), "hovertemplate": "%{text}: %{y}"}
            traces.append(dots | labelled)
    parents = style.axis(f"Their parents (SSB), {_ssb_unit(stock)}", rangemode="tozero")
    return _chart(
        traces, "Young fish (recruits) against SSB", parents, "thousands", hovermode="closest"
    )


def equilibrium_charts(stock: Stock) -> dict[str, Figure]:
    """The catch and SSB that the stock settles to under each constant Fbar."""
    points = reference_points(stock)
    wide = 3 * (points.fmsy or points.f01 or 1)
    highest = max(min(wide, 1.1 * (points.fcrash or wide)), 1.2 * stock.fbar)
    fbar = np.linspace(0, min(highest, DEFAULT_MAX_FBAR), 200)
    settled = equilibrium(biology_of(stock), fbar)
    charts = {}
    for series, title, unit, colour in (
        ("catch", "Long-term catch (equilibrium yield)", "tonnes", style.CATCH),
        ("ssb", "Long-term spawning stock (SSB)", _ssb_unit(stock), style.SSB),
    ):
        values = getattr(settled, series)
        marks = [
            style.marked_line([at] * 2, [0, height * values.max()], name, hue, dash, "top right")
            for name, at, height, hue, dash in (
                ("Model FMSY", points.fmsy, 1.12, style.FISHING, "dash"),
                (f"F in {stock.last_year}", stock.fbar, 0.45, style.PAST, "dot"),
            )
            if at is not None and at <= fbar[-1]
        ]
        traces = [style.line(fbar, values, colour, 2.6, name=title), *marks]
        charts[series] = _chart(traces, title, style.axis(_FBAR), unit)
    return charts


def _ssb_unit(stock: Stock) -> str:
    return "tonnes" if stock.ssb_unit == "t" else stock.ssb_unit


def _points(x: Array, y: Array, name: str, symbol: str = "circle-open") -> Trace:
    marker = {"color": style.PAST, "size": 6, "symbol": symbol}
    return style.line(x, y, style.PAST, mode="markers", marker=marker, name=name)


def _chart(traces: list[Trace], title: str, xaxis: Any, unit: str, **layout: Any) -> Figure:
    legend = {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "x": 0}
    return style.figure(
        traces,
        title,
        xaxis,
        style.axis(unit, rangemode="tozero"),
        showlegend=sum("name" in trace for trace in traces) > 1,
        legend=legend,
        margin={"l": 66, "r": 36, "t": 30, "b": 42},
        **{"hovermode": "x unified", **layout},
    )
