"""FLStocks with sexes, seasons and areas, and what their values give away."""

import numpy as np
import pytest

from hcrlab import reference_points
from hcrlab.stock.biology import biology_of
from tests.readers.made_up import flstock, flstock_of, in_parts, truth, two_sexes
from tests.readers.r_writing import rds
from tests.readers.reading import assert_is, read, stock_of

T = truth()


def ssb_per_recruit(stock, fbar):
    biology, fbar = biology_of(stock), np.array([fbar])
    return biology.ssb(biology.per_recruit(fbar), fbar)[0]


@pytest.mark.parametrize("effort", [0, 1, 3])
def test_ssb_per_recruit_is_the_females_at_every_f(effort):
    female, male = truth(), truth(fishing=3)
    male.n[:, 0], male.mat = female.n[:, 0], 0 * male.mat
    both, alone = (stock_of(read(rds(flstock(*sexes)))) for sexes in ([female, male], [female]))
    assert ssb_per_recruit(both, effort * both.fbar) == pytest.approx(
        ssb_per_recruit(alone, effort * alone.fbar) / 2, rel=2e-3
    )
    assert both.history.catch == pytest.approx(female.catch + male.catch, rel=1e-6)


def test_a_fishery_on_males_alone_keeps_its_catch():
    female, male = truth(fishing=0), truth()
    male.mat = 0 * male.mat
    stock = stock_of(read(rds(flstock(female, male))))
    assert stock.history.catch == pytest.approx(male.catch, rel=1e-6)
    assert any("fish that never spawn" in note for note in stock.notes)


def test_three_units():
    units = (*two_sexes(), truth(seed=3, growth=1.3))
    history = stock_of(read(rds(flstock(*units)))).history
    assert history.ssb == pytest.approx(sum(unit.ssb for unit in units), rel=1e-6)
    assert history.catch == pytest.approx(sum(unit.catch for unit in units), rel=1e-6)


@pytest.mark.parametrize(
    "parts",
    [
        {"seasons": (1, 1, 1, 1)},
        {"areas": (0.3, 0.7)},
        {"areas": (0.5, 0.5)},
        {"seasons": (1, 1), "areas": (0.2, 0.8), "born": 1},
    ],
    ids=str,
)
def test_an_evenly_split_stock_is_put_together_again(parts):
    assessment = read(rds(flstock_of(T, in_parts(T, **parts))))
    assert_is(assessment, T)
    assert assessment.tables["numbers"][0] == pytest.approx(T.n)
    assert any("are pooled" in note for note in assessment.notes)
    whole = reference_points(stock_of(read(rds(flstock(T)))))
    assert reference_points(stock_of(assessment)).msy == pytest.approx(whole.msy, rel=1e-4)


def test_an_early_fishery_and_late_spawning():
    slots = in_parts(T, seasons=(5, 1, 0, 1), born=2, spawn=2)
    assessment = read(rds(flstock_of(T, slots)))
    stock = stock_of(assessment)
    ssb, catch = (
        (slots[n] * slots[weight] * share).sum(axis=(0, 2, 3, 4, 5))
        for n, weight, share in (("stock.n", "stock.wt", slots["mat"]), ("catch.n", "catch.wt", 1))
    )
    assert stock.history.ssb == pytest.approx(ssb, rel=1e-6)
    assert stock.history.catch == pytest.approx(catch, rel=1e-6)
    assert assessment.tables["f"][0] == pytest.approx(T.f)
    assert (stock.m_before_spawning[3], stock.f_before_spawning[3]) == pytest.approx((0.5, 6 / 7))


@pytest.mark.parametrize("copies", [1, 2])
def test_areas_that_are_fleets_do_not_multiply_the_fish(copies):
    slots = in_parts(T)
    for slot in ("harvest", "catch.n"):
        slots[slot] = slots[slot] * np.array([[0.4], [0.6]])
    slots["stock.n"] = slots["stock.n"] * np.ones((copies, 1))
    assert_is(read(rds(flstock_of(T, slots))), T)


@pytest.mark.parametrize("label", ["harvest", "hr", "NA", "f"])
@pytest.mark.parametrize("with_catch_at_age", [True, False])
def test_harvest_rates_are_turned_into_f(label, with_catch_at_age):
    caught = T.caught if with_catch_at_age else T.caught * np.nan
    stock = flstock(T, units={"harvest": label}, harvest=T.caught / T.n, catch_n=caught)
    assert_is(read(rds(stock)), T)


def test_f_stays_f_under_any_label_and_a_noisy_catch():
    noisy = T.caught * np.random.default_rng(0).lognormal(0.1, 0.2, T.n.shape)
    assert_is(read(rds(flstock(T, units={"harvest": "harvest"}, catch_n=noisy))), T)


@pytest.mark.parametrize(("slot", "odd"), [("harvest_spwn", 1.02), ("m", -9), ("harvest", 999)])
def test_one_odd_value_in_an_old_year_gets_a_note(slot, odd):
    table = {"harvest_spwn": 0 * T.m, "m": T.m, "harvest": T.f}[slot].copy()
    table[5, 3] = odd
    assessment = read(rds(flstock(T, **{slot: table})))
    assert_is(assessment, T)
    assert any(f"{odd} for" in note and "age 4 in 1990" in note for note in assessment.notes)


def test_years_with_the_mean_weights_of_those_before_look_like_a_forecast():
    weights = T.cw.copy()
    weights[-2:] = weights[-5:-2].mean(axis=0)
    assert read(rds(flstock(T, catch_wt=weights))).likely_last_year == 2022
    assert read(rds(flstock(T))).likely_last_year is None
    weights[-12:] = weights[-12]
    assert read(rds(flstock(T, catch_wt=weights))).likely_last_year is None


def test_discards_give_a_landed_share():
    landed = {"landings_n": 0.7 * T.caught, "landings_wt": 1.2 * T.cw}
    tables = read(rds(flstock(T, discards_n=0.3 * T.caught, **landed))).tables
    assert tables["landed_share"] == pytest.approx(0.7)
    assert tables["landings_weight"][0] == pytest.approx(1.2 * T.cw)
    assert "landed_share" not in read(rds(flstock(T, discards_n=1e-9 * T.n, **landed))).tables


def test_every_iteration_of_a_seasonal_stock_is_pooled():
    slots, scales = in_parts(T, seasons=(1, 1)), np.linspace(0.5, 1.5, 41)
    slots["stock.n"] = slots["stock.n"] * scales
    stock = stock_of(read(rds(flstock_of(T, slots))))
    assert np.array(stock.numbers_by_iteration) == pytest.approx(np.outer(scales, T.n[-1]))
