"""What the live panel shows, as plain data for the browser."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from hcrlab.analysis.notices import idle_parameters, notices
from hcrlab.analysis.statistics import STATISTICS, estimate, period_years
from hcrlab.analysis.varying import procedure_sliders
from hcrlab.charts import style
from hcrlab.charts.rule_curve import rule_axes, rule_chart
from hcrlab.charts.trajectories import trajectory_chart
from hcrlab.learn.glossary import terms_in
from hcrlab.links import APP_LIMITS
from hcrlab.rules.base import METRIC_UNIT, OUTPUT_UNIT
from hcrlab.scenario import Scenario, context, declared
from hcrlab.settings import Parameter
from hcrlab.simulation.results import Results
from hcrlab.wording import number

HEADLINES = ("risk3", "mean_catch", "catch_variability", "ssb_ssbmsy")
_CAPTIONS = {
    "risk3": "chance of SSB below Blim",
    "catch_variability": "typical change from year to year",
    "ssb_ssbmsy": "times the SSB that gives MSY",
    "ssb_ssb0": "of the unfished SSB",
}
_HEADINGS = {"ssb_ssbmsy": "Size of the stock", "ssb_ssb0": "Size of the stock"}
_CONFIG = style.CONFIG | {"doubleClick": "autosize", "modeBarButtons": [["toImage", "autoScale2d"]]}


@dataclass(frozen=True)
class View:
    """Which parts the panel has. Without `sliders`, it has those of the procedure.

    `sliders` may name any numeric parameter, and the server refuses a change to any other.
    `charts` are among "rule", "ssb", "catch", "fbar" and "recruits". `headlines` are statistics.
    `ranges` replace the usual ends of sliders, and `draw` gives charts in place of the usual ones.
    The panel has only Plotly's core, so their traces must all be of type "scatter".
    """

    sliders: Sequence[str] | None = None
    charts: Sequence[str] = ("rule", "ssb", "catch")
    headlines: Sequence[str] = HEADLINES
    period: str = "overall"
    pinned: Scenario | None = None
    pinned_label: str = "Pinned rule"
    notices: bool = True
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    draw: Callable[[Results], dict[str, style.Figure]] | None = None

    def slider_names(self, scenario: Scenario) -> Sequence[str]:
        return procedure_sliders(scenario) if self.sliders is None else self.sliders


def slider_range(scenario: Scenario, name: str) -> tuple[float, float, str]:
    """The range of a numeric parameter that suits the stock and holds its value, and its unit."""
    about, (across, up) = declared(scenario)[name], rule_axes(scenario)
    corners = scenario.rule.corners(context(scenario))
    low, high = about.slider or (about.low or 0, APP_LIMITS.get(name, about.high or 1))
    unit, value = about.unit, scenario.values()[name]
    if unit == METRIC_UNIT or any(corner.x_name == name for corner in corners):
        low, high, unit = 0, across.top, across.unit
    elif unit == OUTPUT_UNIT:
        low, high, unit = 0, up.top, "F" if scenario.rule.quantity == "fbar" else up.unit
    elif scale := next((corner.y_scale for corner in corners if corner.y_name == name), 0):
        high = style.round_up(up.top / scale) if scale == 1 or name == "hrmsy" else high
    elif high > 1e6:  # No natural end, so the value itself sets the scale.
        high = style.round_up(2 * (value or 0))
    if value is not None:
        low, high = min(low, value), max(high, style.round_up(value) if value > high else high)
    return low, min(high, about.high or high), unit


def panel_content(results: Results, view: View, pinned: Results | None) -> dict[str, Any]:
    scenario, names = results.scenario, view.slider_names(results.scenario)
    idle, known = idle_parameters(results), declared(scenario)
    sliders = [_slider(scenario, known[name], idle.get(name), view) for name in names]
    own = view.draw(results) if view.draw else {}
    first, last = period_years(scenario, view.period)
    futures = scenario.uncertainty.replicates
    fan = any(name != "rule" for name in view.charts)
    marks = {
        "median": fan and "Median",
        "half": fan and futures > 1 and "Half of futures",
        "most": fan and futures > 1 and "9 in 10 futures",
        "single": fan and futures > 1 and "Single futures",
        "past": scenario.stock.history and "Past years",
        "time": "rule" in view.charts and "Where estimates fall",
        "pinned": pinned and view.pinned_label,
        "scope": f"Numbers cover {first}–{last} in {futures:,} future{'s' * (futures != 1)}.",
    }
    charts = [_chart(results, name, view, pinned, own.get(name)) for name in view.charts]
    margins = [chart["figure"]["layout"]["margin"] for chart in charts if chart["name"] != "rule"]
    for margin in margins:  # The years line up from one chart to the next.
        margin["l"] = max(each["l"] for each in margins)
    return {
        "sliders": sliders,
        "charts": charts,
        "headlines": [_headline(results, name, view.period, pinned) for name in view.headlines],
        "legend": [{"name": name, "text": text} for name, text in marks.items() if text],
        "notices": [
            {"name": index, "text": text}
            for index, text in enumerate(notices(results) if view.notices else [])
        ],
    }


def _chart(
    results: Results, name: str, view: View, pinned: Results | None, own: style.Figure | None
) -> dict[str, Any]:
    scenario, corners = results.scenario, []
    if name == "rule":
        figure = own or rule_chart(scenario, results, view.pinned)
        movable = view.slider_names(scenario)
        for corner in scenario.rule.corners(context(scenario)):
            free = {
                "x_name": corner.x_name if corner.x_name in movable else None,
                "y_name": corner.y_name if corner.y_name in movable and corner.y_scale else None,
            }
            if any(free.values()):
                corners.append(vars(corner) | free | {"name": corner.x_name})
    else:
        figure = own or trajectory_chart(results, name, pinned)
    for trace in figure["data"]:
        if trace.get("name") == "Pinned":
            trace["name"] = view.pinned_label
    layout = figure["layout"]
    # A zoom lasts until the chart is of another stock or other years.
    layout["uirevision"] = f"{scenario.stock.name} {layout['xaxis']['range']}"
    # Plotly's reset goes back to the ranges that it first drew. Its autoscale obeys these.
    for axis in (layout["xaxis"], layout["yaxis"]):
        axis["autorangeoptions"] = {"minallowed": axis["range"][0], "maxallowed": axis["range"][1]}
    config = _CONFIG | ({"displayModeBar": False} if name == "rule" else {})
    return {"name": name, "figure": figure, "config": config, "corners": corners}


@cache
def _explained(label: str, sentence: str) -> str:
    """A tooltip, with the glossary's entries for the terms in it."""
    terms = terms_in(f"{label} {sentence}")
    return "\n\n".join([sentence, *(f"{name}: {meaning}" for name, meaning in terms)])


def _slider(scenario: Scenario, about: Parameter, idle: str | None, view: View) -> dict[str, Any]:
    low, high, unit = slider_range(scenario, about.name)
    low, high = view.ranges.get(about.name, (low, high))
    power = 10.0 ** math.floor(math.log10((high - low) / 100))
    step = 1 if about.kind is int else float(f"{power:.1g}")
    value, hint = scenario.values()[about.name], f"No effect now: {idle}." if idle else ""
    disabled = about.name == "rate" and not (
        scenario.rule.sets_tac and scenario.timing.interval == 1
    )
    if disabled:
        hint = "Banking needs a TAC that is set every year."
    elif about.name == "dupp" and not hint:
        hint = "No limit" if value is None else f"At most {number(value - 1, '%')} up"
    elif about.name == "dlow" and not hint:
        hint = f"At most {number(1 - value, '%')} down" if value else "No limit"
    elif value is None and about.name.startswith("recruitment_"):
        value = getattr(scenario.stock.recruitment, about.name.removeprefix("recruitment_"))
    return {
        "name": about.name,
        "label": f"{about.label} ({about.name})",
        "help": _explained(about.label, about.help),
        "unit": unit,
        "value": value,
        "min": low,
        "max": high,
        "step": step,
        "open_ended": about.name == "dupp",  # One step past the end means no limit.
        "disabled": disabled,
        "hint": hint,
        "idle": bool(idle),
    }


def _headline(results: Results, name: str, period: str, pinned: Results | None) -> dict[str, str]:
    if name == "ssb_ssbmsy" and context(results.scenario).points.ssb_msy is None:
        name = "ssb_ssb0"
    about, found = STATISTICS[name], estimate(results, name, period)
    unit = "%" if name == "ssb_ssb0" else about.unit_for(results.scenario)
    caption = _CAPTIONS.get(name, "")
    if found.low is not None and not caption:
        caption = f"9 in 10 futures: {number(found.low)} to {number(found.high, unit)}"
        caption = caption if unit != "%" and len(results.ssb) > 1 else ""
    elif found.low is None and found.error is not None:
        caption = f"{caption} (± {number(found.error, '%').lstrip('<')})".lstrip()
    tile = {
        "name": name,
        "label": _HEADINGS.get(name, about.label),
        "value": number(found.value, unit),
        "caption": caption,
        "help": _explained(about.label, about.sentence),
        "change": "",
        "trend": "",
    }
    before = estimate(pinned, name, period).value if pinned else None
    if before is not None and found.value is not None:
        was = number(before, unit)
        rose = found.value > before
        tile["change"] = "no change"
        if was != tile["value"]:
            tile["change"] = f"{'▲' if rose else '▼'} from {was}"
            tile["trend"] = "better" if rose == (about.better == "higher") else "worse"
    return tile
