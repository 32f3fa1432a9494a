import json

import pytest

from hcrlab.cli import main
from tests.readers.made_up import SAMPLES, flstock, truth
from tests.readers.r_writing import r_list, rds

T = truth()


def inspect(capsys, *arguments):
    code = main(["inspect", *map(str, arguments)])
    return code, *capsys.readouterr()


@pytest.mark.parametrize("path", ["flstock.rds", "mfdp.csv", "taf"])
def test_json(capsys, path):
    code, out, _ = inspect(capsys, SAMPLES / path, "--json")
    found = json.loads(out)
    assert (code, found["ages"], found["last_year"]) == (0, [1, 8], 2024)
    assert (found["ssb"], found["fbar"]) == pytest.approx((T.ssb[-1], T.fbar[-1]), rel=1e-5)


def test_it_asks_in_one_line_for_what_the_files_lack(capsys):
    files = [SAMPLES / "taf" / f"{name}.csv" for name in ("natage", "fatage", "wstock", "maturity")]
    code, out, error = inspect(capsys, *files, "--json")
    assert (code, out, error.count("\n")) == (2, "", 1)
    assert "Give --m." in error and "Give --spawning-time." in error and "--maturity" not in error
    code, out, _ = inspect(capsys, *files, "--m", 0.2, "--spawning-time", 0, "--json")
    assert json.loads(out)["ssb"] == pytest.approx(T.ssb[-1], rel=1e-5)


def test_choosing_by_name_and_printing_names_as_text(capsys, tmp_path):
    path = tmp_path / "two.rds"
    path.write_bytes(rds(r_list(cod=flstock(T, name="\x1b[2JCod"), ling=flstock(truth(seed=3)))))
    code, _, error = inspect(capsys, path)
    assert code == 2 and "cod and ling" in error and "--name" in error
    code, out, _ = inspect(capsys, path, "--name", "cod")
    assert code == 0 and f"{T.ssb[-1]:,.0f}" in out and "Cod" in out and "\x1b" not in out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["no-such.rds"], "no-such.rds cannot be read"),
        ([SAMPLES / "taf", "--m", "high"], "--m takes numbers"),
        ([SAMPLES / "taf", "--m", "nan"], "m must be a number"),
        ([SAMPLES / "taf", "--spawning-time", 2], "from 0 to 1"),
        ([SAMPLES / "taf", "--table", "stock_wieght", "x.csv"], "Did you mean 'stock_weight'"),
    ],
)
def test_bad_input(capsys, arguments, cause):
    code, _, error = inspect(capsys, *arguments)
    assert code == 2 and cause in error
