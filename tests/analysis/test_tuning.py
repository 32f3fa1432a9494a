import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hcrlab import InputError, Objective, Scenario, simulate, statistic, tune
from hcrlab.analysis.varying import variable
from hcrlab.scenario import context
from tests.making import calm, constant, small_stock

SOLE = Scenario.from_preset().with_values(replicates=200, years=20)
RISK = Objective("risk3", 0.05)


def passes_at(scenario, goal, **values):
    return goal.met_by(simulate(scenario.with_values(**values)))


def test_a_known_answer_to_three_digits_on_the_safe_side():
    scenario = calm(small_stock(), constant(0.05))
    found = tune(scenario, "target", Objective("f_fmsy", 0.1234 / context(scenario).points.fmsy))
    assert found.value == 0.123


def test_a_tuned_rule_rerun_from_its_file_gives_the_value_reported(tmp_path):
    found = tune(SOLE, "target", RISK)
    found.scenario.save(tmp_path / "tuned.toml")
    again = Scenario.load(tmp_path / "tuned.toml")
    assert again == SOLE.with_values(target=found.value)
    assert statistic(simulate(again), "risk3") == found.achieved <= 0.05
    assert not passes_at(SOLE, RISK, target=found.value + 0.001)
    assert found.message.startswith("The highest target with risk3 at most 5% in 2024–2042 is 0.2")


@settings(max_examples=12)
@given(st.integers(0, 100), st.floats(0.02, 0.5))
def test_the_answer_passes_and_the_next_value_fails(seed, bound):
    scenario, goal = SOLE.with_values(seed=seed, replicates=60, years=10), Objective("risk2", bound)
    found = tune(scenario.with_preset("ices"), "target", goal, between=(0.1, 0.99))
    step = 0.001 if "highest" in found.message else -0.001
    assert goal.met_by(simulate(found.scenario))
    assert not passes_at(found.scenario, goal, target=round(found.value + step, 3))


def test_the_safe_side_of_a_trigger_is_above():
    bold = SOLE.with_preset("ices").with_values(target=0.35)
    found = tune(bold, "trigger", RISK)
    assert "The lowest trigger" in found.message
    assert passes_at(bold, RISK, trigger=found.value)
    step = 10 ** (len(str(int(found.value))) - 3)  # In the third significant digit.
    assert not passes_at(bold, RISK, trigger=found.value - step)


def test_a_goal_that_is_crossed_twice_gives_the_nearer_crossing():
    ices, goal = SOLE.with_preset("constant_f"), Objective("mean_catch", 12_000, "long")
    low, high = (
        tune(ices.with_values(target=now), "target", goal, between=(0, 0.9)) for now in (0.13, 0.35)
    )
    assert low.value < 0.2 < high.value
    assert "lowest target" in low.message
    assert "also crossed between" in low.message


def test_a_constant_catch_can_be_tuned_down():
    steady = SOLE.with_preset("constant_catch").with_values(target=20_000, min=20_000)
    found = tune(steady, "target", RISK)
    assert found.scenario.rule.min == found.value < 20_000
    assert "min was equal to target, so it moved too." in found.message


def test_a_whole_number_is_tuned_to_a_whole_number():
    ices = SOLE.with_preset("ices")
    found = tune(ices, "interval", RISK)
    assert found.value == found.scenario.timing.interval
    assert not passes_at(ices, RISK, interval=found.value + 1)


@pytest.mark.parametrize("preset", ["steady_tac", "40-10", "depletion"])
def test_every_numeric_parameter_can_be_searched(preset):
    scenario = SOLE.with_preset(preset).with_values(replicates=20, years=6, rate=0)
    for name in variable(scenario):
        found = tune(scenario, name, Objective("mean_catch", 9000))
        assert len(found.trials) > 1
        assert (found.outcome == "tuned") == (found.achieved is not None and found.achieved >= 9000)


def test_a_stock_below_blim_is_offered_a_later_period_that_works():
    cod = SOLE.with_stock("north_sea_cod")
    found = tune(cod, "target", RISK)
    assert (found.outcome, found.value, found.scenario) == ("nowhere", None, None)
    assert "Even with no fishing" in found.message
    assert "The stock starts below Blim" in found.message
    assert tune(cod, "target", RISK.replace(period=found.later_period)).outcome == "tuned"


def test_other_goals_that_are_met_nowhere_or_everywhere():
    held = tune(SOLE.with_values(target=0.6), "rate", RISK)
    assert held.outcome == "nowhere"
    assert "Closing the fishery at once would meet it" in held.message
    assert "Its best is" in tune(SOLE, "target", Objective("mean_catch", 1e6)).message
    idle = tune(SOLE, "ssb0", Objective("risk3", 0.5))
    assert idle.outcome == "everywhere"
    assert "ssb0 makes no difference" in idle.message


@pytest.mark.parametrize(
    ("parameter", "goal", "between", "message"),
    [
        ("traget", RISK, None, "Did you mean 'target'"),
        ("metric", RISK, None, "not a numeric parameter"),
        ("target", "risk3", None, "must be such as"),
        ("target", RISK, (0.3, 0.1), "the lower one first"),
        ("target", RISK, (0, float("inf")), "two numbers"),
        ("lim", RISK, (50_000, 60_000), "must overlap 0 to 42,838"),
        ("interval", RISK, None, "Banking needs a decision every year"),
    ],
)
def test_bad_requests(parameter, goal, between, message):
    with pytest.raises(InputError, match=message):
        tune(SOLE, parameter, goal, between=between)


def test_an_undefined_statistic_is_refused():
    with pytest.raises(InputError, match="kobe_green is undefined"):
        tune(SOLE.with_values(max_fbar=0.05), "target", Objective("kobe_green", 0.5))
