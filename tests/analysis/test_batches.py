import numpy as np
import pytest

from hcrlab import Scenario, simulate, statistic, sweep
from hcrlab.analysis import batches
from hcrlab.analysis.varying import allowed_range, procedure_sliders, usual_range, varied
from hcrlab.errors import InputError
from hcrlab.rules.presets import PRESETS
from tests.making import small_stock

NOISY = {"replicates": 24, "years": 14, "implementation_cv": 0.1, "recruitment_shift": 0.7}
NOISY |= {"recruitment_shift_years": 4}


def variants_of(scenario, name):
    (low, high), (floor, ceiling) = usual_range(scenario, name), allowed_range(scenario, name)
    values = np.linspace(max(low, floor), min(high, ceiling), 5)[1:4]
    return [varied(scenario, {name: value}) for value in values.tolist()]


def assert_as_alone(variants, name):
    for variant, shared in zip(variants, batches.simulate_batch(variants, [name]), strict=True):
        alone = simulate(variant)
        assert shared.scenario == variant
        for table in ("trajectory_table", "decision_table"):
            ours, wanted = (getattr(each, table)() for each in (shared, alone))
            assert list(ours) == list(wanted)
            scale = wanted.abs().max().clip(lower=1e-300)  # The solver's error is a share of this.
            np.testing.assert_allclose(ours / scale, wanted / scale, rtol=0, atol=1e-9)


@pytest.mark.parametrize("stock", ["north_sea_herring", "albacore_catch_and_index"])
@pytest.mark.parametrize("preset", PRESETS)
def test_every_slider_of_every_preset_gives_what_it_gives_alone(preset, stock):
    try:
        scenario = Scenario.from_preset(preset, stock).with_values(**NOISY)
    except InputError:
        scenario = Scenario.from_preset(preset).with_values(**NOISY)  # It needs ages.
    bankable = scenario.rule.sets_tac and scenario.timing.interval == 1
    for name in procedure_sliders(scenario)[: None if bankable else -1]:
        assert_as_alone(variants_of(scenario, name), name)


@pytest.mark.parametrize("replicates", [24, 25])
def test_each_variant_starts_from_the_same_iterations(replicates):
    numbers = np.outer([0.5, 1, 2], small_stock().numbers).tolist()
    scenario = Scenario.from_preset("ices", small_stock(numbers_by_iteration=numbers))
    assert_as_alone(variants_of(scenario.with_values(replicates=replicates), "target"), "target")


@pytest.mark.parametrize(("name", "batched"), [("target", True), ("observation_cv", False)])
def test_a_large_sweep_shares_runs_only_among_sliders(monkeypatch, name, batched):
    shared, run_with = [], batches.run_with
    monkeypatch.setattr(batches, "run_with", lambda *given: shared.append(1) or run_with(*given))
    scenario, values = Scenario.from_preset().with_values(**NOISY), np.linspace(0, 0.5, 70)
    found = sweep(scenario, {name: values}).values("mean_catch")
    assert bool(shared) == batched
    assert np.isnan(found[0]) == (name == "target")  # It is below `min`.
    for place in (11, 40, 69):
        alone = statistic(scenario.with_values(**{name: values[place]}), "mean_catch")
        assert found[place] == pytest.approx(alone, rel=1e-9)
