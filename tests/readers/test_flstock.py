import bz2
import gzip
import lzma
import warnings

import numpy as np
import pytest
import rdata

from hcrlab import InputError, Scenario, simulate
from hcrlab.readers.decoding.r_objects import is_r_file, read_objects
from hcrlab.readers.decoding.sources import Source, unpack
from tests.readers import made_up
from tests.readers.made_up import flstock, truth
from tests.readers.r_writing import r_list, r_numbers, r_s4, rds, workspace
from tests.readers.reading import asked, assert_is, read, stock_of

T = truth(time=0.3)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("save", [rds, lambda stock: workspace(cod=stock, other=r_numbers([1]))])
def test_every_kind_of_r_file(pack, save):
    assessment = read(pack(save(flstock(T))))
    assert_is(assessment, T)
    assert asked(assessment) == {"advice"}


def test_choosing_among_stocks_wherever_they_sit():
    other = truth(seed=5)
    content = workspace(stocks=r_list(cod=flstock(T)), om=r_s4("FLom", {"stock": flstock(other)}))
    with pytest.raises(InputError, match="2 stocks: cod and stock"):
        read(content)
    assert_is(read(content, "cod"), T)
    assert_is(read(content, "om@stock"), other)
    with pytest.raises(InputError, match="Did you mean 'cod'"):
        read(content, "cood")


def test_a_workspace_longer_than_the_call_stack():
    clutter = {f"x{index}": r_numbers([index]) for index in range(3000)}
    assert_is(read(workspace(**clutter, cod=flstock(T))), T)


def test_two_sexes_keep_their_totals():
    female, male = made_up.two_sexes(time=0.4)
    history = stock_of(read(rds(flstock(female, male)))).history
    assert history.ssb == pytest.approx(female.ssb + male.ssb, rel=1e-6)
    assert history.catch == pytest.approx(female.catch + male.catch, rel=1e-6)
    assert np.all((male.fbar < history.fbar) & (history.fbar < female.fbar))


def test_iterations_show_medians_and_start_the_replicates():
    assessment = read(rds(flstock(T, scales=(0.5, 1, 4))))
    assert_is(assessment, T)
    stock = stock_of(assessment, sigma=0)
    assert np.array(stock.numbers_by_iteration) == pytest.approx(np.outer([0.5, 1, 4], T.n[-1]))
    results = simulate(Scenario.from_preset("no_fishing", stock).with_values(replicates=6))
    assert len(np.unique(results.ssb[:, 0].round())) == 3


@pytest.mark.parametrize("no_catch", [np.nan, 0])
def test_years_without_a_catch_are_a_forecast(no_catch):
    catch, caught = T.catch.copy(), T.caught.copy()
    catch[-2:], caught[-2:] = no_catch, np.nan
    assessment = read(rds(flstock(T, catch=catch, catch_n=caught)))
    assert_is(assessment, T, year=-3)
    assert "The years 2023 to 2024 are left out" in " ".join(assessment.summary()["notes"])
    assert_is(assessment, T, last_year=2024)


def test_a_catch_slot_that_disagrees_is_shown():
    assert read(rds(flstock(T))).summary()["checks"]["catch"]["agrees"]
    check = read(rds(flstock(T, catch=T.catch / 2))).summary()["checks"]["catch"]
    assert not check["agrees"] and "+100.00%" in check["text"]


@pytest.mark.parametrize(
    ("slots", "label", "unit"),
    [
        ({"stock_wt": T.sw * 1000, "catch_wt": T.cw * 1000}, "kg", "g"),
        ({}, "g", "kg"),
        ({}, "NA", "kg"),
    ],
)
def test_doubtful_weight_units_are_asked(slots, label, unit):
    assessment = read(rds(flstock(T, units={"stock.wt": label}, **slots)))
    assert {q.name: q.suggestion for q in assessment.questions()}["weight_unit"] == unit
    with pytest.raises(InputError, match="weight_unit="):
        assessment.to_stock()
    assert stock_of(assessment).history.ssb == pytest.approx(T.ssb, rel=1e-6)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (rds(flstock(T, seasons=4)), "4 seasons"),
        (rds(flstock(T, units={"harvest": "hr"})), "harvest rates"),
        (rds(flstock(T, stock_n=T.n * np.nan)), "no numbers or F at age"),
        (rds(flstock(T, m=-T.m)), r"-0.35 for natural mortality \(M\) at age 1 in 1985"),
        (rds(flstock(T, mat=T.mat[:, :4])), "slot mat does not have the ages"),
        (rds(flstock(truth(years=3, last_age=201))), "201 ages"),
        (workspace(fit=r_s4("sam", {})), "holds no FLStock.* It holds sam"),
        (rds(flstock(T))[:-500], "cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_their_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_the_made_up_file_is_one_that_another_reader_accepts():
    parsed = rdata.parser.parse_data(rds(flstock(T)), extension=".rds")
    assert parsed.object.attributes.value[0].value == pytest.approx(T.n.ravel())


def test_files_written_by_r_itself_read_as_rdata_reads_them():
    """They hold bytecode, environments, compact sequences and ASCII."""
    paths = [p for p in rdata.TESTDATA_PATH.rglob("*") if p.suffix in (".rda", ".rds")]
    compared = 0
    for path in paths:
        (source,) = unpack([Source(path.name, path.read_bytes())])
        assert is_r_file(source.content), path.name
        objects = read_objects(source)
        name = path.stem.partition("__")[0]
        if name in ("test_matrix", "test_altrep_compact_intseq", "test_altrep_wrap_real"):
            with warnings.catch_warnings(action="ignore"):
                theirs = rdata.read_rda(path)[name] if name in objects else rdata.read_rds(path)
            (ours,) = objects.values()
            assert ours.value == pytest.approx(np.ravel(theirs, order="F"))
            compared += 1
    assert len(paths) > 30 and compared >= 3


def test_landings_weights_stand_in_for_an_empty_slot():
    assert_is(read(rds(flstock(T, catch_wt=T.cw * np.nan, landings_wt=T.cw))), T)
