import gzip

import numpy as np
import pytest

from hcrlab import InputError
from hcrlab.stock.biology import biology_of
from tests.readers.made_up import report_sso, truth, two_sexes
from tests.readers.reading import asked, assert_is, read, stock_of

FEMALE, MALE = two_sexes(first_age=0)
REPORT = report_sso(FEMALE, MALE)


@pytest.mark.parametrize(
    "content",
    [
        REPORT,
        gzip.compress(REPORT),
        REPORT.replace(b"\n", b"\r\n"),
        REPORT.decode().encode("utf-16"),
        report_sso(FEMALE, MALE, old=True),
        report_sso(FEMALE, MALE, survive=0.4),
    ],
    ids=["3.30", "gzip", "windows", "utf-16", "3.24", "discards"],
)
def test_fleets_and_sexes_are_pooled(content):
    assessment = read(content)
    assert asked(assessment) == {"advice"}
    stock = assessment.to_stock()
    assert (stock.last_year, stock.fbar_ages, stock.ssb_unit) == (2024, (3, 6), "t")
    assert stock.numbers == pytest.approx(FEMALE.n[-1] + MALE.n[-1], rel=1e-5)
    assert stock.history.ssb == pytest.approx(FEMALE.ssb, rel=1e-5)
    assert stock.history.catch == pytest.approx(FEMALE.catch + MALE.catch, rel=1e-5)


def test_one_sex_that_spawns_in_april():
    april = truth(first_age=0, time=0.25)
    assert_is(read(report_sso(april, spawn_month=4)), april)


def test_the_models_own_curve_and_reference_points_are_kept():
    stock = read(REPORT).to_stock()
    recruits = biology_of(stock).curve(np.array([250_000, 50_000]))
    assert recruits == pytest.approx([120_000, 0.7 * 120_000])
    assert stock.recruitment.sigma == 0.45
    assert any("MSY 30,000 (recomputed" in note for note in stock.notes)


def test_another_kind_of_curve_is_fitted_and_eggs_are_not_tonnes():
    content = REPORT.replace(b"SR_BH_steep", b"SR_surv_zfrac").replace(b"Fem 0\n", b"Fem 0.1\n")
    stock = stock_of(read(content))
    assert stock.ssb_unit == "units of spawning output"
    assert any("not Beverton-Holt" in note for note in stock.notes)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"N_seasons: 1", b"N_seasons: 4", "4 seasons"),
        (b"N_seasons: 1", b"N_seasons: 1\nN_areas: 2", "2 areas"),
        (b"\n1 1 2 2 2000 1 B", b"\n2 1 2 2 2000 1 B", "2 areas"),
        (b"\n1 1 2 2 2000 1 B", b"\n1 2 2 2 2000 1 B", "2 growth patterns"),
        (b"N_seasons: 1", b"N_platoons: 3", "3 platoons"),
        (b"SR_sigmaR", b"Herm_Infl_age", "hermaphroditism"),
        (b"\nFecund NA 2024", b"\nFecund NA 2026", "last year's SSB"),
        (b"\nbodywt 2 ", b"\nbodywt 3 ", "last year's catch"),
        (b"\n1 1 1 3 0.2375", b"\n1 1 1 3 0.9", "last year's survivors"),
        (b"\nCATCH_AT_AGE", b"\nCATCH_AT_SIZE", "no section CATCH_AT_AGE"),
        (b"#V3.30.20", b"#V3.11.20", "version 3.11"),
        (b"\n1 2000 TIME 1 ", b"\n1 2000 TIME 1 -nan ", "not numbers"),
    ],
)
def test_other_structures_are_refused_by_name(old, new, cause):
    assert old in REPORT
    with pytest.raises(InputError, match=cause):
        read(REPORT.replace(old, new))


@pytest.mark.parametrize("share", [0.01, 0.2, 0.5, 0.9, 0.995])
def test_a_report_that_is_cut_short(share):
    with pytest.raises(InputError, match="cut short"):
        read(REPORT[: int(share * len(REPORT))])


def test_a_weight_that_the_model_could_not_work_out_in_a_forecast_year():
    row = b"\nbodywt 1 2025 1 1 1 -" + b" -nan(ind)" * len(FEMALE.ages)
    content = REPORT.replace(b"\nbodywt 2 1985 1 1", row + b"\nbodywt 2 1985 1 1")
    assert content != REPORT and read(content).to_stock() == read(REPORT).to_stock()
