"""The rule's curve, drawn by the same function that the simulation calls."""

from dataclasses import replace
from typing import Any

import numpy as np

from hcrlab.arrays import Array
from hcrlab.charts import style
from hcrlab.charts.style import Figure, Trace
from hcrlab.rules.base import Axis, Reading
from hcrlab.scenario import Scenario, context
from hcrlab.simulation.results import Results

TIER_COLOURS = (style.LIMIT, style.LIMIT, style.TRIGGER, style.CATCH)


def rule_axes(scenario: Scenario) -> tuple[Axis, Axis]:
    """The rule's axes, with round ends that leave room for its corners."""
    known = context(scenario)
    corners, (across, up) = scenario.rule.corners(known), scenario.rule.axes(known)
    return (
        replace(across, top=style.round_up(max(across.top, *(corner.x for corner in corners)))),
        replace(up, top=style.round_up(max(up.top, *(corner.y for corner in corners)))),
    )


def curve_of(scenario: Scenario, top: float) -> tuple[Array, Array, Array]:
    """Points of the curve from 0 to `top`, with the output and tier at each."""
    known = context(scenario)
    bends = np.array([corner.x for corner in scenario.rule.corners(known)])
    x = np.concatenate([np.linspace(0, top, 81), bends, bends * (1 - 1e-9), bends + top * 1e-9])
    x = np.unique(x[x <= top])
    return x, *scenario.rule.decide(x, known)


def rule_chart(
    scenario: Scenario, results: Results | None = None, pinned: Scenario | None = None
) -> Figure:
    """The curve over its tiers, with reference points, past years and where the futures lie."""
    across, up = rule_axes(scenario)
    x, y, tier = curve_of(scenario, across.top)
    *traces, tier_names = _tiers(x, tier, up.top)
    if results is not None:
        traces.append(_time_spent(results.decisions.metric, across.top, up.top))
    traces += [*_past_years(scenario), *_reference_lines(scenario, across.top, up.top), tier_names]
    if pinned is not None and [a.title for a in rule_axes(pinned)] == [across.title, up.title]:
        before = curve_of(pinned, across.top)
        traces.append(style.line(*before[:2], style.PINNED, 2.2, "dash", name="Pinned"))
    traces.append(style.line(x, y, style.FISHING, 3.5, name="Rule"))
    fixed = {"fixedrange": True, "automargin": False}  # The drag handles rely on a known frame.
    return style.figure(
        traces,
        "The rule",
        style.axis(across.title, range=[0, across.top], tickangle=0, nticks=5, **fixed),
        style.axis(up.title, range=[-0.02 * up.top, 1.06 * up.top], **fixed),
        margin={"l": style.left_margin(up.top), "r": 24, "t": 30, "b": 44},
    )


def _tiers(x: Array, tier: Array, top: float) -> list[Trace]:
    """A band for each tier, and then their names."""
    traces, centres, names = [], [], []
    for level, colour in enumerate(TIER_COLOURS):
        inside = x[tier == level]
        ends = [inside.min(), inside.max()] if inside.size else [0, 0]
        traces.append(
            style.band(np.array(ends), [0, 0], [1.06 * top] * 2, colour, 0.08 if level else 0.16)
        )
        width = (ends[1] - ends[0]) / x[-1]
        centres.append(float(np.mean(ends)))
        # Always four labels, so that a slider changes the figure's values and not its make-up.
        names.append(
            f"Tier {level}" if width > 0.11 else str(level) if width > 0.03 else style.BLANK
        )
    words: Trace = {"mode": "text", "text": names, "textfont": {"size": 11, "color": style.PAST}}
    return [*traces, style.line(centres, [1.02 * top] * len(centres), style.CLEAR, **words)]


def _time_spent(metric: Array, right: float, top: float) -> Trace:
    counts, edges = np.histogram(metric[np.isfinite(metric)], 40, (0, right))
    # Estimates beyond the axis count in the scale, so that a stray few do not look like most.
    heights = 0.25 * top * counts / max(counts.max(), 0.05 * metric.size)
    return style.band(edges.repeat(2)[1:-1], np.zeros(80), heights.repeat(2), style.SSB, 0.3)


def _reference_lines(scenario: Scenario, right: float, top: float) -> list[Trace]:
    known, rule = context(scenario), scenario.rule
    points, traces = known.points, []
    places = _on_axis(scenario, Reading.of([points.blim, points.btrigger]))
    marks = (("Blim", style.LIMIT, "dash", "left"), ("Btrigger", style.TRIGGER, "dot", "right"))
    for x, (name, colour, dash, side) in zip(places.tolist(), marks, strict=True):
        if np.isfinite(x):
            traces.append(
                style.marked_line([x, x], [0, 0.96 * top], name, colour, dash, f"bottom {side}")
            )
    levels = {"MSY": points.msy}
    if rule.quantity != "catch":
        levels = {"Model FMSY": points.fmsy} if rule.quantity == "fbar" else {}
    return traces + [
        style.marked_line([0, right], [level] * 2, name, style.PAST, "dot", "top left")
        for name, level in levels.items()
        if level
    ]


def _past_years(scenario: Scenario) -> list[Trace]:
    history, quantity = scenario.stock.history, scenario.rule.quantity
    if history is None:
        return []
    x = _on_axis(scenario, Reading.of(history.ssb, history.fbar))
    if not np.isfinite(x).all():
        return []
    y = np.array(history.catch if quantity == "catch" else history.fbar)
    y = y / (scenario.stock.fbar if quantity == "effort" else 1)
    grey = style.faded(style.PAST, 0.65)

    def dots(part: slice, size: int, **more: Any) -> Trace:
        return style.line(
            x[part],
            y[part],
            style.PAST,
            name="Made-up past" if history.made_up else "Past",
            marker={"size": size, "color": grey},
            customdata=list(history.years[part]),
            hovertemplate="%{customdata}: %{x}, %{y}",
            **more,
        )

    words = {"text": [str(history.years[-1])], "textposition": "bottom right"}
    return [
        dots(slice(-1), 5, mode="markers"),
        dots(slice(-1, None), 9, mode="markers+text", textfont={"size": 11}, **words),
    ]


def _on_axis(scenario: Scenario, reading: Reading) -> Array:
    """Where the figures lie along the curve; NaN if the rule reads something that they lack."""
    if any(callable(value) for _, value in scenario.rule):
        return reading.ssb * np.nan
    return scenario.rule.measure(reading, context(scenario))
