import numpy as np
import pytest

from hcrlab import Scenario, simulate
from hcrlab.analysis.batches import batch_size, simulate_batch
from hcrlab.analysis.varying import height_parameter, trigger_parameter
from tests.making import small_stock

SOLE = Scenario.from_preset().with_values(replicates=30, years=14)
UNCERTAIN = small_stock(numbers_by_iteration=[[n * 500] * 5 for n in (1, 2, 3)])


@pytest.mark.parametrize(
    "scenario",
    [
        SOLE.with_values(apply="above_trigger", implementation_cv=0.2, recruitment_shift=0.5),
        SOLE.with_preset("ices").with_values(as_tac=False, interval=3, management_lag=2),
        SOLE.with_preset("40-10").with_values(control_point="ssb_dynamic_ssb0", data_lag=0),
        SOLE.with_preset("depletion").with_stock("north_sea_herring"),
        SOLE.with_stock(UNCERTAIN),
    ],
)
def test_a_batch_gives_what_single_runs_give(scenario):
    names = height_parameter(scenario), trigger_parameter(scenario)
    variants = [
        scenario.with_values(**{name: scenario.values()[name] * scale for name in names})
        for scale in (1, 1.4, 2)
    ]
    assert_batch_agrees(variants, names)


def test_variants_may_differ_in_their_limits_and_banking():
    names = "target", "dupp", "dlow", "rate"
    values = (0.2, None, 0, 0), (0.2, 1.1, 0.9, 0.3), (0.3, 1.5, 0.5, 0.1)
    changes = [dict(zip(names, each, strict=True)) for each in values]
    assert_batch_agrees([SOLE.with_values(**each) for each in changes], names)


def assert_batch_agrees(variants, names):
    assert batch_size(variants[0], names) >= len(variants)
    for batched, single in zip(simulate_batch(variants), map(simulate, variants), strict=True):
        assert batched.scenario == single.scenario
        for name in ("ssb", "catch", "fbar", "recruits", "shortfall", "decisions"):
            np.testing.assert_allclose(getattr(batched, name), getattr(single, name), 1e-9, 1e-7)


def test_what_cannot_share_a_run_is_run_alone():
    assert batch_size(SOLE, ["target", "interval"]) == 1
    assert batch_size(SOLE.with_values(metric=lambda seen: seen.ssb), ["target"]) == 1
    assert batch_size(SOLE.with_stock(UNCERTAIN).with_values(replicates=31), ["target"]) == 1
    assert batch_size(SOLE.with_values(replicates=10_000), ["target"]) == 1
