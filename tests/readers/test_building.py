"""From an assessment to a stock: the user's choices."""

import numpy as np
import pytest

from hcrlab import InputError, Scenario, Stock, reference_points
from tests.readers.made_up import flstock, truth
from tests.readers.r_writing import rds
from tests.readers.reading import asked, read

T = truth()
ASSESSMENT = read(rds(flstock(T)))


def test_the_years_to_average():
    assert ASSESSMENT.to_stock().stock_weight == pytest.approx(T.sw[-3:].mean(axis=0))
    stock = ASSESSMENT.to_stock(average_years=(1990, 1999))
    assert stock.catch_weight == pytest.approx(T.cw[5:15].mean(axis=0))
    assert stock.selectivity == pytest.approx(T.f[0] / T.fbar[0])


def test_the_history_starts_when_every_table_has_begun():
    maturity = T.mat.copy()
    maturity[:7] = np.nan
    assert read(rds(flstock(T, mat=maturity))).to_stock().history.years[0] == T.years[7]


def test_a_closed_fishery_keeps_its_selectivity():
    f, catch = T.f.copy(), T.catch.copy()
    f[-3:], catch[-3:] = 0, 0
    stock = read(rds(flstock(T, harvest=f, catch=catch, catch_n=T.n * np.nan))).to_stock()
    assert (stock.last_year, stock.fbar) == (2024, 0)
    assert stock.selectivity == pytest.approx(T.f[0] / T.fbar[0])


def test_blim_is_asked_and_its_stand_in_is_stated():
    assert any("20% of SSB0" in note for note in ASSESSMENT.to_stock().notes)
    assert asked(ASSESSMENT, advice={"blim": 30_000}) == set()
    assert reference_points(ASSESSMENT.to_stock(advice={"blim": 30_000})).blim == 30_000


def test_a_poor_fit_is_replaced_and_the_stock_says_so():
    years = {"recruitment": "ricker", "recruitment_years": (1986, 1992)}
    stock = ASSESSMENT.to_stock(**years, advice={"blim": 30_000})
    assert (stock.recruitment.model, stock.recruitment.b) == ("hockey_stick", 30_000)
    assert any("Ricker fit is poorly determined" in n and "at Blim" in n for n in stock.notes)
    assert ASSESSMENT.to_stock(recruitment="ricker").recruitment.model == "ricker"


def test_recruitment_by_steepness():
    assert asked(ASSESSMENT, recruitment="steepness") == {"steepness", "r0", "sigma", "advice"}
    given = {"steepness": 0.6, "r0": 5e4, "sigma": 0.3, "autocorrelation": 0.5}
    recruitment = ASSESSMENT.to_stock(recruitment="steepness", **given).recruitment
    assert recruitment.model_dump(include=set(given)) == given


@pytest.mark.parametrize(
    ("answers", "cause"),
    [
        ({"average_years": (2020, 2030)}, "1985 to 2024"),
        ({"recruitment_years": (2022, 2024)}, "at least 5 years"),
        ({"fbar_ages": (6, 12)}, "from 1 to 8"),
        ({"m": [0.2, 0.3]}, "each of the 8 ages"),
        ({"last_year": 2030}, "1985 to 2024"),
        ({"spawning_tim": 0}, "Did you mean 'spawning_time'"),
        ({"recruitment": "reported"}, "no recruitment curve of its own"),
    ],
)
def test_bad_answers(answers, cause):
    with pytest.raises(InputError, match=cause):
        ASSESSMENT.to_stock(**answers)


def test_the_stock_saves_small_and_travels_in_a_scenario():
    name = '=HYPERLINK("x") <b>cod</b>'
    stock = read(rds(flstock(T, name=name, scales=np.linspace(0.5, 2, 200)))).to_stock()
    assert stock.name == name and len(stock.to_toml()) < 40_000
    assert Stock.from_toml(stock.to_toml()) == stock
    assert Scenario.from_toml(Scenario.from_preset("ices", stock).to_toml()).stock == stock
