import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hcrlab
from hcrlab.simulation.population import Order, Population
from hcrlab.simulation.solver import solve
from hcrlab.stock.biology import biology_of
from hcrlab.stock.past import fished_year
from tests.making import small_stock

STOCKS = [
    *map(hcrlab.builtin_stock, hcrlab.BUILTIN_STOCKS),
    small_stock(m=[0, 0, 0, 0, 0.01]),
    small_stock(m=3),
    small_stock(selectivity=[500, 40, 1, 0, 0.1]),
    small_stock(catch_weight=[0, 0, 0, 1, 0]),
]


def baranov(biology, numbers, fbar):
    f = biology.selectivity * fbar
    z = biology.m + f
    return (numbers * biology.catch_weight * f / z * -np.expm1(-z)).sum(axis=0)


@given(st.sampled_from(STOCKS), st.integers(0, 999), st.sampled_from([0.05, 1.0, 4.0, 20.0]))
def test_catch_equals_the_tac_below_the_cap(stock, seed, cap):
    random, biology = np.random.default_rng(seed), biology_of(stock)
    numbers = np.array(stock.numbers)[:, None] * random.lognormal(0, 1.5, (len(stock.ages), 200))
    most = baranov(biology, numbers, np.full(200, cap))
    wanted = most * np.r_[0, random.uniform(0, 1.1, 199)]
    fbar, catch, survival = solve(biology, numbers, wanted, cap)
    np.testing.assert_allclose(baranov(biology, numbers, fbar), np.minimum(wanted, most), rtol=1e-9)
    np.testing.assert_allclose(catch, np.minimum(wanted, most), rtol=1e-9)
    np.testing.assert_allclose(survival, biology.survival(fbar), rtol=1e-9)
    assert fbar[0] == catch[0] == 0
    assert np.all(fbar[wanted > most] == cap)


@pytest.mark.parametrize("model", ["beverton_holt", "ricker", "hockey_stick"])
@pytest.mark.parametrize("young_fished", [0.2, 3])
def test_age_0_recruits_and_f_are_solved_together(model, young_fished):
    stock = small_stock(
        0,
        f_before_spawning=0.8,
        selectivity=[young_fished, 1, 1, 1, 1],
        recruitment={"model": model, "steepness": 0.6, "r0": 3000},
    )
    biology, luck = biology_of(stock), np.linspace(0.3, 3, 50)
    population = Population(biology, 4.0, [])
    population.year = fished_year(biology, np.tile(stock.numbers, (50, 1)).T, np.full(50, 0.2))
    wanted = np.linspace(0, 1500, 50)
    year = population.advance(Order(wanted, is_catch=True), luck)
    np.testing.assert_allclose(baranov(biology, year.numbers, year.fbar), wanted, rtol=1e-8)
    np.testing.assert_allclose(year.numbers[0], biology.curve(year.ssb) * luck, rtol=1e-12)
    np.testing.assert_allclose(year.ssb, biology.ssb(year.numbers, year.fbar), rtol=1e-12)
