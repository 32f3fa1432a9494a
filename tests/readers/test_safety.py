"""Oversized, damaged and wrong files give an InputError, and nothing else."""

import contextlib
import gzip
import io
import re
import struct
import tracemalloc
import zipfile

import numpy as np
import pytest

from hcrlab import InputError, read_assessment
from hcrlab.readers.decoding import sources, upload
from tests.readers import made_up, r_writing
from tests.readers.reading import assert_is, read, stock_of, workbook, zipped

T = made_up.truth(years=12)
MEGABYTE = bytes(10**6)


def peak_memory_of_refusal(content, cause):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            read(content)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_five_gigabytes_of_gzip_stop_at_the_limit():
    assert peak_memory_of_refusal(gzip.compress(MEGABYTE) * 5000, "at most 200 MB") < 260e6


def test_a_zip_is_refused_on_its_declared_size():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for index in range(201):
            archive.writestr(f"{index}.csv", MEGABYTE)
    assert peak_memory_of_refusal(content.getvalue(), "at most 200 MB") < 10e6


def test_the_limit_is_shared_by_files_and_by_archives_within_archives(monkeypatch):
    monkeypatch.setattr(sources, "MAX_BYTES", 2_500_000)
    packed = {f"{index}.csv.gz": gzip.compress(MEGABYTE) for index in range(3)}
    for files in (packed, {"all.zip": zipped(packed)}):
        with pytest.raises(InputError, match="too large"):
            read(files)


def test_a_large_file_on_disk_is_not_read(tmp_path):
    with (tmp_path / "big.rds").open("wb") as file:
        file.truncate(201 * 10**6)
    with pytest.raises(InputError, match="at most 200 MB"):
        read_assessment(tmp_path / "big.rds")


def test_an_r_sequence_of_two_billion_is_not_expanded():
    symbol = struct.pack(">3i", 1, 9, 14) + b"compact_intseq"
    recipe = struct.pack(">2i", 238, 2) + symbol + struct.pack(">i", 254)
    sequence = recipe + r_writing.r_numbers([2e9, 1, 1]) + struct.pack(">i", 254)
    assert peak_memory_of_refusal(r_writing.rds(sequence), "holds no FLStock") < 10e6


def test_a_workbook_with_one_far_cell_is_not_filled_in():
    from openpyxl import Workbook

    book, content = Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD100000"] = 1
    book.save(content)
    assert peak_memory_of_refusal(content.getvalue(), "No assessment") < 50e6


def test_a_million_ages_are_refused():
    with pytest.raises(InputError, match="200 ages"):
        read("Age,N,F,Wt\n" + "1,1,1,1\n" * 10**6)


@pytest.mark.parametrize("column", [0, 1, 8])
def test_a_formula_without_a_stored_value_is_named(column):
    rows = made_up.age_rows(T)
    rows[2][column] = "=1+1"
    with pytest.raises(InputError, match=r"row 3: the formula =1\+1 has no stored value"):
        read(workbook(Sheet1=rows)).summary()


def test_a_formula_gives_its_stored_value_unless_that_is_a_stand_in():
    def storing(value):
        rows = made_up.age_rows(T)
        rows[2][1] = "=1+1"
        with zipfile.ZipFile(io.BytesIO(workbook(Sheet1=rows))) as book:
            parts = {name: book.read(name) for name in book.namelist()}
        stored = f"</f><v>{value}</v>".encode()
        return zipped({n: re.sub(rb"</f><v ?(/>|></v>)", stored, p) for n, p in parts.items()})

    assert read(storing(777)).tables["numbers"][0, 0, 1] == 777
    with pytest.raises(InputError, match="no stored value"):
        read(storing(0))


@pytest.mark.parametrize(("tables", "rows"), [(190, 499), (100, 20)])
def test_the_limit_on_cells_counts_across_tables(tables, rows):
    table = ("1," * 999 + "1\n") * rows
    with pytest.raises(InputError, match="500,000 cells in all the tables"):
        read({"many.zip": zipped({f"t{index}.csv": table for index in range(tables)})})


def test_the_limit_counts_across_the_sheets_of_workbooks(monkeypatch):
    monkeypatch.setattr(upload, "MAX_CELLS", 5000)
    book = workbook(one=[[1] * 30] * 10, other=[[1] * 30] * 10)
    with pytest.raises(InputError, match="No assessment"):
        read({"a.xlsx": book})
    with pytest.raises(InputError, match="in all the tables"):
        read({"a.xlsx": book, "b.xlsx": book})


def test_a_large_unrelated_table_is_passed_over(monkeypatch):
    monkeypatch.setattr(upload, "MAX_CELLS", 5000)
    samples = [["Age", "Weight", "Maturity"], *[[3, 1.5, 1]] * 2000]
    for raw in (samples, samples[:100]):
        assessment = read({"cod.xlsx": workbook(raw=raw, Sheet1=made_up.age_rows(T))})
        assert assessment.name == "cod"
        assert_is(assessment, T, last_year=2024, fbar_ages=(3, 6))
    assert_is(read(made_up.taf_files(T) | {"hauls.csv": made_up.as_text(samples)}), T)
    with pytest.raises(InputError, match=r"natmort\.csv is too large"):
        read(made_up.taf_files(T) | {"natmort.csv": made_up.as_text(samples)})


@pytest.mark.parametrize(
    "content", [b"", b"\x89PNG\r\n\x1a\n\0\0", b"%PDF-1.7\n", b"\xd0\xcf\x11\xe0x"]
)
def test_a_wrong_file_is_named(content):
    with pytest.raises(InputError, match=r"mine\.dat"):
        read({"mine.dat": content})


def test_the_sample_files_hold_the_made_up_stock():
    for name in ("flstock.rds", "mfdp.csv", "taf", "table-by-age.xls"):
        assert_is(read_assessment(made_up.SAMPLES / name), made_up.truth())
    summary = read_assessment(made_up.SAMPLES / "Report.sso").summary()
    assert summary["ssb"] == pytest.approx(made_up.truth(first_age=0).ssb[-1], rel=1e-5)


WHOLE = {
    "rds": {"file": r_writing.rds(made_up.flstock(T))},
    "sso": {"file": made_up.report_sso(made_up.truth(years=6, first_age=0))},
    "mfdp": {"file": made_up.mfdp_text(T).encode()},
    "xlsx": {"file": workbook(Sheet1=made_up.age_rows(T))},
    "taf": made_up.taf_files(T),
}


def damaged(files, random):
    name = random.choice(list(files))
    content, at = bytearray(files[name]), random.integers(len(files[name]))
    other = random.integers(len(content))
    end, new = [
        (len(content), b""),
        (at + random.integers(1, 60), b""),
        (at + 1, random.bytes(1)),
        (at + 4, content[other : other + 4]),
    ][random.integers(4)]
    content[at:end] = new
    return files | {name: bytes(content)}


@pytest.mark.parametrize("kind", WHOLE)
def test_damage_gives_a_message_or_a_stock(kind):
    random, refused = np.random.default_rng(0), 60
    for _ in range(60):
        with contextlib.suppress(InputError):
            stock = stock_of(read(damaged(WHOLE[kind], random)), last_year=2024)
            assert np.isfinite(stock.numbers).all()
            refused -= 1
    assert refused > 10
