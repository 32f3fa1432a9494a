"""Fits of SAM and WHAM, reference points, and stocks that lie among much else."""

import numpy as np
import pytest
import rdata

from hcrlab import InputError
from hcrlab.readers.decoding import r_objects, r_stepping
from hcrlab.readers.decoding.sources import Source, unpack
from tests.readers import made_up, r_writing
from tests.readers.made_up import flpar, flstock, truth
from tests.readers.r_writing import r_list, r_numbers, r_s4, r_vector, rds, workspace
from tests.readers.reading import assert_is, read

T = truth(time=0.25)
T.f[:, -1] = T.f[:, -2]
ONE = r_numbers([1])


@pytest.mark.parametrize("options", [{}, {"fleets": (0.2, 0.8)}, {"smoothed": True}], ids=str)
def test_sam(options):
    assessment = read(workspace(fit=made_up.sam_fit(T, **options)))
    assert_is(assessment, T, year=-2)
    assert assessment.summary()["checks"]["ssb"]["agrees"]
    assert assessment.tables["landed_share"][0, :-1] == pytest.approx(0.8)
    assert assessment.tables["landings_weight"][0, :-1] == pytest.approx(1.1 * T.cw[:-1])


def test_a_fit_that_does_not_give_its_own_ssb_is_refused():
    with pytest.raises(InputError, match=r"give an SSB of .* in 2023, where it reports"):
        read(rds(made_up.sam_fit(T, ssb=1.05 * T.ssb)))


@pytest.mark.parametrize("version", [1, 2])
def test_wham(version):
    assessment = read(rds(made_up.wham_fit(T, version)))
    assert_is(assessment, T, year=-3)
    assert all(check["agrees"] for check in assessment.summary()["checks"].values())


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        (r_list(pl=r_list(logF=ONE), data=ONE, conf=ONE), r"without pl\$logN"),
        (r_list(pl=r_list(logN=ONE), data=ONE, conf=ONE), "do not have the shapes"),
        (r_s4("OM", {"cpars": ONE, "proyears": ONE}), "openMSE OM.*as CSV tables"),
        (r_list(**{"N.age": ONE, "F.age": ONE}), "ASAP"),
        (r_s4("FLombf", {"biols": ONE, "fisheries": ONE}), r"FLombf.*stock\(om\)"),
        (r_s4("FLSAM", {"stock.n": ONE, "harvest": ONE}), r"stock \+ fit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_stays_out_is_named_with_what_to_do(item, cause):
    with pytest.raises(InputError, match=cause):
        read(workspace(thing=item))


POINTS = flpar(Blim=20_000, Fmsy=0.3, SBMSY=90_000)
EXPECTED = {"blim": 20_000, "advised_fmsy": 0.3, "ssb_msy": 90_000}


@pytest.mark.parametrize(
    "content",
    [
        workspace(run=flstock(T), refpts=POINTS),
        rds(r_s4("FLom", {"stock": flstock(T), "refpts": POINTS})),
        workspace(om=r_s4("FLom", {"stock": flstock(T), "refpts": POINTS}), refpts=flpar(Blim=1)),
        workspace(fit=made_up.sam_fit(T), refpts=POINTS),
        workspace(
            run=flstock(T), refpts=flpar(Blim=[1, 20_000, 1e9], Fmsy=[0.3] * 3, Bmsy=[90_000] * 3)
        ),
        workspace(
            run=flstock(T),
            refs=r_numbers([20_000, 0.3, 90_000], names=r_writing.r_texts("B_lim", "FMSY", "Bmsy")),
        ),
    ],
    ids=["beside", "FLom", "the nearest", "SAM", "iterations", "a named vector"],
)
def test_reference_points_come_with_the_stock(content):
    assert read(content).reference_points == EXPECTED


def test_points_beside_several_stocks_go_only_to_the_one_they_name():
    stocks = r_list(cod=flstock(T), ling=flstock(truth(seed=2)))
    assert read(workspace(stocks=stocks, refpts=POINTS), "cod").reference_points == {}
    content = workspace(stocks=stocks, refpts=r_list(cod=POINTS))
    assert read(content, "cod").reference_points == EXPECTED
    assert read(content, "ling").reference_points == {}


@pytest.mark.parametrize(
    "crowd",
    [
        r_vector([ONE] * 30_000),
        r_vector([r_vector([r_vector([ONE] * 30)] * 30)] * 30),
        r_writing.r_texts(*range(60_000)),
        r_writing.r_function_with(r_vector([ONE] * 30_000)),
    ],
    ids=["long", "deep", "texts", "environment"],
)
def test_a_crowd_is_stepped_over(crowd, monkeypatch):
    monkeypatch.setattr(r_objects, "MAX_OBJECTS", 8000)
    monkeypatch.setattr(r_objects, "_CROWD", 2000)
    om = r_s4("FLom", {"sr": crowd, "stock": flstock(T), "refpts": POINTS})
    assessment = read(workspace(before=crowd, om=om))
    assert_is(assessment, T)
    assert assessment.reference_points == EXPECTED


def test_a_stock_within_a_crowd_is_found(monkeypatch):
    monkeypatch.setattr(r_objects, "_CROWD", 2000)
    assert_is(read(rds(r_vector([*[ONE] * 5000, flstock(T), ONE]))), T)


def test_too_many_objects_that_may_be_needed_are_refused(monkeypatch):
    monkeypatch.setattr(r_objects, "MAX_OBJECTS", 2000)
    with pytest.raises(InputError, match="too many R objects"):
        read(rds(r_vector([flstock(T)] * 20)))


def test_stepping_ends_where_files_written_by_r_end_both_plain_and_compiled():
    compiled, checked = r_stepping._compiled(), 0
    for path in sorted(rdata.TESTDATA_PATH.rglob("*.rd[as]")):
        (source,) = unpack([Source(path.name, path.read_bytes())])
        content = source.content.removeprefix(b"RDX2\n").removeprefix(b"RDX3\n")
        if content.startswith(b"X\n"):
            start = 14 if content[5] == 2 else 18 + content[17]
            plain = r_stepping.step_over(content, start, 1)
            assert plain[0] == len(content), path.name
            assert not compiled or compiled(np.frombuffer(content, np.uint8), start, 1) == plain
            checked += 1
    assert checked > 30
