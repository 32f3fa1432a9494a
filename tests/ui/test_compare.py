import gc
import time

import pytest
from streamlit.testing.v1 import AppTest

from hcrlab import BUILTIN_STOCKS, Comparison, InputError, Scenario
from hcrlab.ui.compare.address import pack, unpack
from hcrlab.ui.compare.jobs import Job
from hcrlab.ui.compare.ready import ready_set

SOLE = Scenario.from_preset().with_values(replicates=30, years=8)
TABS = ("Scorecard", "Trade-off", "Kobe", "Tune", "Map", "Stress test", "Report")


def page(scenario=SOLE, rules=None):
    app = AppTest.from_string("from hcrlab.ui.compare.page import render; render()")
    app.default_timeout, app.session_state["scenario"] = 60, scenario
    if rules is not None:
        app.session_state["compare.kept"] = rules
    return app


def on_tab(app, tab):
    app.session_state["compare.tab"] = tab
    assert not app.run().exception
    return app


@pytest.mark.parametrize(
    "scenario",
    [
        *(SOLE.with_stock(name) for name in BUILTIN_STOCKS),
        SOLE.with_values(replicates=1, years=2),
        SOLE.with_values(max_fbar=0.05, data_lag=10),
        SOLE.with_values(recruitment_shift=0, m_multiplier=5, start_fbar=20),
    ],
)
def test_every_tab_opens_under_any_conditions(scenario):
    app = page(scenario)
    for tab in TABS:
        assert not on_tab(app, tab).error
        assert app.tabs[TABS.index(tab)].children


def test_a_rule_that_cannot_run_says_why_and_stays_kept():
    rules = {"Steady": SOLE, "Ramp": SOLE.with_preset("40-10")}
    app = page(SOLE.with_values(max_fbar=0.05), rules).run()
    assert "“Ramp” cannot run here. The rule needs FMSY" in app.warning[0].value
    assert app.session_state["compare.kept"] == rules


def test_rules_that_the_address_cannot_hold_are_said_to_need_saving():
    own = SOLE.with_stock(SOLE.stock.replace(name="Mine"))
    for scenario, warned in ((SOLE, False), (own, True)):
        app = page(scenario, {"Steady": scenario}).run()
        assert any("reloading loses" in caption.value for caption in app.caption) == warned
        assert ("rules" in app.query_params) != warned


def test_judging_risk_in_the_long_term_also_shows_that_period():
    app = page(SOLE.with_stock("north_sea_cod").with_values(years=30)).run()
    next(each for each in app.button if "long term" in each.label).click().run()
    (objective,) = app.session_state["compare.objectives"]
    shown = next(each for each in app.selectbox if each.label == "Period")
    assert objective.period == shown.value == "long"


def test_a_thirteenth_rule_is_refused_and_nothing_is_lost():
    rules = {f"Rule {n}": SOLE.with_preset("ices") for n in range(12)}
    app = on_tab(page(rules=rules), "Tune")
    next(button for button in app.button if button.label == "Keep as a new rule").click()
    assert "holds up to 12 rules" in on_tab(app, "Tune").toast[0].value
    assert app.session_state["compare.kept"] == rules


def test_a_link_opens_its_rules_but_never_replaces_kept_ones():
    linked = {"Linked": SOLE.with_stock("north_sea_cod")}
    for before, after in ((None, linked), ({"Mine": SOLE}, {"Mine": SOLE})):
        app = page(rules=before)
        app.query_params["rules"] = pack(Comparison(linked).to_toml())
        assert app.run().session_state["compare.kept"] == after


@pytest.mark.parametrize("packed", ["é", "abc", pack("x" * 500)[:-6], pack("x" * 200_000)])
def test_a_damaged_or_swollen_link_is_refused(packed):
    with pytest.raises(InputError, match="cut short or damaged"):
        unpack(packed)


def test_a_ready_set_leaves_out_what_the_stock_cannot_have():
    rules, refusals = ready_set("Four common rules", SOLE.with_values(max_fbar=0.05))
    assert (len(rules), len(refusals)) == (3, 1)
    assert refusals[0].startswith("“40-10” was left out.")


def test_a_map_stops_when_its_visitor_has_gone():
    job = Job("Steady", SOLE, {"target": [0.2] * 300, "trigger": [4e4] * 300})
    progress = job.progress
    while progress.running and not progress.done:
        time.sleep(0.05)
    assert progress.running
    del job
    gc.collect()
    assert not progress.running
    assert progress.result is None
