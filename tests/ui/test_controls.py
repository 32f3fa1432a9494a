import json
import re
from contextlib import suppress

import plotly.graph_objects as go
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import hcrlab
from hcrlab import InputError, Scenario, simulate
from hcrlab.analysis.explanation import explain
from hcrlab.charts.explanation import stages_chart, steps_chart
from hcrlab.charts.style import label
from hcrlab.links import from_query, to_query
from hcrlab.rules import RULES
from hcrlab.rules.presets import PRESETS
from hcrlab.scenario import declared
from hcrlab.ui.editing import edit
from hcrlab.ui.live.content import panel_content
from hcrlab.ui.live.sliders import slider_range
from hcrlab.ui.live.view import View
from hcrlab.ui.text import plain
from hcrlab.wording import number

DEFAULT = Scenario.from_preset().with_values(replicates=8)
EVERY_CHART = View(charts=("rule", "ssb", "catch", "fbar", "recruits"))


def figures_in(content):
    return [chart["figure"] for chart in content["charts"]]


@settings(max_examples=250, phases=[Phase.generate])  # Shrinking a failure takes minutes.
@given(st.sampled_from(hcrlab.BUILTIN_STOCKS), st.sampled_from(list(PRESETS)), st.data())
def test_no_mix_of_controls_gives_a_fault_a_nan_or_an_empty_chart(stock, preset, data):
    scenario = Scenario.from_preset(preset, stock).with_values(replicates=8)
    for _ in range(10):
        known = declared(scenario)
        name = data.draw(
            st.sampled_from(["rule", *sorted(known.keys() - {"replicates", "inner_points"})])
        )
        if name == "rule" or known[name].choices:
            values = st.sampled_from(list(RULES if name == "rule" else known[name].choices))
        elif known[name].kind is bool:
            values = st.booleans()
        else:
            about, (low, high, _) = known[name], slider_range(scenario, name)
            values = (st.sampled_from([about.low, about.high]) | st.floats(low, high)).map(
                about.kind
            )
        with suppress(InputError):
            scenario = edit(scenario, {name: data.draw(values)})[0]
    results = simulate(scenario)
    content = panel_content(results, EVERY_CHART, None)
    json.dumps(content, allow_nan=False)
    assert all(tile["value"] != "undefined" for tile in content["headlines"])
    assert all(s["min"] <= (s["value"] or s["min"]) <= s["max"] for s in content["sliders"])
    for figure in figures_in(content)[1:]:
        band = next(trace["y"] for trace in figure["data"] if trace.get("meta") == "most")
        assert 0 <= min(band) <= max(band) <= figure["layout"]["yaxis"]["range"][1] * (1 + 1e-9)
    assert explain(results, 0, 0)[0].sentence and scenario.describe()
    assert from_query(to_query(scenario)) == (scenario, [])


@pytest.mark.parametrize("preset", ["steady_tac", "40-10", "depletion"])
def test_every_figure_is_valid_plotly(preset):
    results = simulate(DEFAULT.with_preset(preset))
    view = View(charts=EVERY_CHART.charts, pinned=results.scenario)
    figures = figures_in(panel_content(results, view, results))
    assert all(any(t.name == "Pinned rule" for t in go.Figure(figure).data) for figure in figures)
    # The panel is sent only Plotly's core, which draws no other type.
    assert {t.type for figure in figures for t in go.Figure(figure).data} == {"scatter"}
    assert go.Figure(steps_chart(explain(results, 0, 3), "t", "Steps")).data
    assert go.Figure(stages_chart(results, 0, 2030)).data


def test_sliders_keep_their_ranges_and_small_changes_keep_the_axes():
    def frames(scenario):
        content = panel_content(simulate(scenario), View(), None)
        ranges = [(c["layout"]["xaxis"], c["layout"]["yaxis"]) for c in figures_in(content)]
        return ranges, [(slider["min"], slider["max"]) for slider in content["sliders"]]

    start = Scenario.from_preset("starter")
    assert frames(start) == frames(start.with_values(target=0.25, trigger=60_000))
    assert frames(start)[1] == frames(start.with_values(target=0.55, trigger=140_000, dupp=None))[1]


def test_a_slider_pushes_its_partner_unless_that_is_locked():
    pushed, note = edit(DEFAULT, {"lim": 60_000})
    assert (pushed.rule.trigger, note) == (
        60_000,
        "lim cannot be above trigger, so trigger moved too.",
    )
    assert edit(DEFAULT, {"lim": 60_000}, movable=["lim"])[0].rule.lim == DEFAULT.rule.trigger
    with pytest.raises(InputError, match="target is locked"):
        edit(DEFAULT, {"target": 1}, movable=["lim"])


@pytest.mark.parametrize("change", [{"interval": 3}, {"as_tac": False}])
def test_banking_gives_way_and_says_so(change):
    scenario, note = edit(DEFAULT, change)
    assert scenario.banking.rate == 0 and "now off" in note


def test_another_metric_or_output_keeps_the_shape_of_the_rule():
    rule = edit(DEFAULT, {"metric": "depletion", "output": "catch"})[0].rule
    assert (rule.trigger, rule.target) == (0.144, 15_600)


def test_users_text_is_escaped():
    assert plain("**a** [b](c) <i> $x$") == r"\*\*a\*\* \[b\](c) \<i\> \$x\$"
    assert ":smile:" not in plain(":smile:") and ":red" not in plain(":red[x]")
    assert label("<b>%{y}</b>") == "&lt;b&gt;%&#123;y}&lt;/b&gt;"


def test_the_years_line_up_when_one_chart_has_longer_numbers():
    scenario = Scenario.from_preset(stock="north_sea_herring").with_values(replicates=5)
    _, ssb, catch = figures_in(panel_content(simulate(scenario), View(), None))
    tops = [figure["layout"]["yaxis"]["range"][1] for figure in (ssb, catch)]
    assert tops[0] >= 1e6 > tops[1]
    assert ssb["layout"]["margin"] == catch["layout"]["margin"]


def test_a_push_passes_along_a_chain_and_stops_at_a_locked_end():
    start = DEFAULT.with_preset("buffer").with_values(lim=1, bufflow=2, buffupp=3)

    def ends(changes, movable=None):
        rule = edit(start, changes, movable)[0].rule
        return rule.lim, rule.bufflow, rule.buffupp

    assert ends({"lim": 5}) == (5, 5, 5)
    assert ends({"buffupp": 0.5}) == (0.5, 0.5, 0.5)
    assert ends({"lim": 5}, ["lim", "bufflow"]) == (3, 3, 3)


def test_a_stock_without_ages_is_shown_in_its_own_words():
    results = simulate(DEFAULT.with_stock("albacore_catch_and_index"))
    content = panel_content(results, EVERY_CHART, None)
    assert [chart["name"] for chart in content["charts"]] == ["rule", "ssb", "catch", "fbar"]
    content["sliders"] = [slider | {"help": ""} for slider in content["sliders"]]
    content["headlines"] = [tile | {"help": ""} for tile in content["headlines"]]
    words = json.dumps([content, explain(results, 0, 0)])
    assert "Harvest rate" in words and not re.findall(r"SSB|Spawning|\bF\b|FMSY|Fbar", words)


def test_landings_stand_beside_the_catch_where_fish_are_discarded():
    results = simulate(DEFAULT.replace(stock=DEFAULT.stock.replace(landed_share=0.75)))
    content = panel_content(results, View(), None)
    lines = {trace.get("meta"): trace["y"] for trace in figures_in(content)[2]["data"]}
    assert lines["landings"] == pytest.approx([0.75 * catch for catch in lines["median"]])
    landed = number(0.75 * hcrlab.statistic(results, "mean_catch"), "t")
    assert content["headlines"][1]["caption"] == f"of which {landed} is landed"


@pytest.mark.parametrize(("stock", "shown"), [("north_sea_herring", 1), ("north_sea_sole", 0)])
def test_a_size_that_a_low_ssbmsy_flatters_comes_with_btrigger(stock, shown):
    results = simulate(Scenario.from_preset("ices", stock).with_values(replicates=51))
    middle = sorted(results.ssb[:, 1:].mean(axis=1))[25]
    beside = f"{number(middle / results.scenario.stock.advice.btrigger)} × Btrigger"
    assert panel_content(results, View(), None)["headlines"][3]["change"] == beside * shown


def test_the_risk_of_a_stock_that_starts_low_comes_with_the_long_terms():
    results = simulate(Scenario.from_preset("starter", "north_sea_cod").with_values(replicates=200))
    later = number(hcrlab.statistic(results, "risk3", "long"), "%")
    assert panel_content(results, View(), None)["headlines"][0]["change"] == f"long term: {later}"
