import numpy as np
import pytest

from hcrlab import InputError, LifeHistory, Scenario, reference_points, simulate
from hcrlab.rules.presets import PRESETS

FISH = LifeHistory(
    **{"linf": 80, "k": 0.2, "m": 0.25, "max_age": 15, "steepness": 0.7, "last_year": 2024},
    **{"maturity_50": 3, "maturity_95": 5, "selectivity_50": 2, "selectivity_95": 4},
    **{"depletion": 0.3, "catch": 5000},
)


def test_the_curves_by_age():
    stock = FISH.to_stock()
    assert (stock.maturity[2], stock.maturity[4]) == pytest.approx((0.5, 0.95))
    assert (stock.selectivity[1], stock.selectivity[3]) == pytest.approx((0.5, 0.95))
    assert stock.stock_weight[4] == pytest.approx(1.2932, rel=1e-4)  # 50.57 cm at age 5.


@pytest.mark.parametrize(
    "changes",
    [{}, {"depletion": 0.05}, {"depletion": 0.95, "catch": 2}, {"m": 1.2, "spawning_time": 0.5}],
)
def test_the_history_ends_at_the_depletion_and_the_catch(changes):
    fish = FISH.replace(**changes)
    stock = fish.to_stock()
    assert stock.history.made_up
    assert stock.history.ssb[-1] / reference_points(stock).ssb0 == pytest.approx(fish.depletion)
    assert stock.history.catch[-1] == pytest.approx(fish.catch)


@pytest.mark.parametrize("preset", PRESETS)
def test_it_simulates(preset):
    results = simulate(Scenario.from_preset(preset, FISH.to_stock()).with_values(replicates=5))
    assert np.isfinite(results.catch).all() and results.ssb.min() > 0


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"maturity_95": 3}, "95% are mature must be above"),
        ({"max_age": 201}, "from 2 to 200"),
        ({"selectivity_50": 14, "selectivity_95": 15, "depletion": 0.05}, "No amount of fishing"),
    ],
)
def test_impossible_figures(changes, cause):
    with pytest.raises(InputError, match=cause):
        FISH.replace(**changes).to_stock()
