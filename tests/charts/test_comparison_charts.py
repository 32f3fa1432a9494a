import json

import numpy as np
import plotly.graph_objects as go
import pytest

from hcrlab import Comparison, Objective, Report, Scenario, sweep, tune
from hcrlab.analysis.summary import summaries_of
from hcrlab.charts import kobe, searches, together
from hcrlab.charts.trade_off import trade_off_chart
from hcrlab.rules.presets import PRESETS
from hcrlab.scenario import context

SOLE = Scenario.from_preset().with_values(replicates=30, years=8)
RISK = Objective("risk3", 0.05)


def trace(chart, name):
    return next(each for each in chart["data"] if each.get("name") == name)


@pytest.mark.parametrize("count", [1, 2, 12, 60])
def test_every_chart_is_valid_and_keeps_names_as_text(count):
    presets = list(PRESETS)
    rules = {
        f"<i>%{{x}} $a$ a long name that goes on and on {n}": SOLE.with_preset(presets[n % 11])
        for n in range(count)
    }
    found = sweep(SOLE, {"target": [0.1, 0.3], "trigger": [1e4, 4e4]})
    report = Report(Comparison(rules, [RISK]), tuning=tune(SOLE, "target", RISK), sweep=found)
    figures = report.figures()
    assert {"curves_1", "ssb", "catch", "trade_off", "kobe", "kobe_years", "map"} < set(figures)
    for chart in figures.values():
        go.Figure(chart)
    text = json.dumps(figures, allow_nan=False)
    assert "&lt;i&gt;" in text
    assert "<i>" not in text
    assert "$a$" not in text


def test_curves_on_any_multiple_of_ssb_share_one_axis():
    rules = {name: SOLE.with_preset(name) for name in ("ices", "40-10", "constant_catch")}
    on_f, on_catch = together.curve_charts(summaries_of(rules))
    ramp = next(each for each in on_f["data"] if "40-10" in each.get("hovertemplate", ""))
    points = context(SOLE).points
    heights = np.interp(np.array([0.1, 0.25, 0.4]) * points.ssb0, ramp["x"], ramp["y"])
    assert heights == pytest.approx([0, points.fmsy / 2, points.fmsy], abs=1e-6)
    assert on_catch["layout"]["yaxis"]["title"]["text"] == "Catch (t)"


def test_the_trade_off_joins_the_front_and_shapes_points_by_verdict():
    rules = {str(f): SOLE.with_preset("constant_f").with_values(target=f) for f in (0.05, 0.1, 0.3)}
    runs = summaries_of(rules)
    chart = trade_off_chart(runs, "f_fmsy", "mean_catch", "overall", [Objective("f_fmsy", 1)])
    catches = [run.estimates["mean_catch", "overall"].value for run in runs.values()]
    assert trace(chart, "Best possible")["y"] == catches[::-1]
    shapes = {each["text"][0]: each["marker"]["symbol"] for each in chart["data"] if "text" in each}
    assert shapes == {"1": "circle", "2": "circle", "3": "square"}
    assert chart["layout"]["shapes"][0]["x0"] == 1


def test_each_kobe_strip_is_full():
    bars = kobe.kobe_years_chart(summaries_of({"A": SOLE}))["data"]
    tops = np.add(bars[-1]["base"], bars[-1]["y"])
    assert bars[0]["base"] == pytest.approx([1.43] * 8)
    assert tops == pytest.approx([0.57] * 8)


def test_the_map_marks_failing_cells_and_the_best_that_passes():
    found = sweep(SOLE, {"target": [0.05, 0.1, 0.5], "trigger": [1e4, 2e4]})
    goals = [Objective("f_fmsy", 0.6)]
    chart = searches.map_chart(found, "mean_catch", "overall", goals)
    assert chart["data"][0]["z"] == [[None] * 3, found.values("mean_catch")[:, 1].tolist()]
    assert trace(chart, "Fails an objective")["x"] == [0.5]
    assert [trace(chart, "Best that passes")[axis] for axis in "xy"] == [[0.1], [2e4]]
    words = searches.map_words(found, "mean_catch", "overall", goals)
    assert words.startswith("2 of 3 cells meet every objective. The best has target 0.1 per year")
