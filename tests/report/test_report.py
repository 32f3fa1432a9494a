import csv
import html
import io
import re
from urllib.parse import unquote

import openpyxl
import pandas as pd
import pytest

from hcrlab import (
    Comparison,
    InputError,
    Objective,
    Report,
    Scenario,
    __version__,
    statistic,
    sweep,
    tune,
)
from hcrlab.analysis.summary import summaries_of
from hcrlab.report.sections import Section
from hcrlab.report.tables import conditions_words, scorecard_html
from tests.making import small_stock

SOLE = Scenario.from_preset().with_values(replicates=40, years=10, seed=77)
RISK = Objective("risk3", 0.05)
NAMES = ["=1+1", "</script><img src=x>", "@Été;-2 **bold**"]
PRESETS = ("steady_tac", "40-10", "constant_catch")
SET = Comparison(dict(zip(NAMES, map(SOLE.with_preset, PRESETS), strict=True)), [RISK])


def own_part(page):
    """The page without the Plotly library."""
    return re.sub(r"<script>.*?</script>", "", page, count=1, flags=re.DOTALL)


def test_the_report_has_everything_and_reproduces_itself():
    tuning, mapped = tune(SOLE, "target", RISK), sweep(SOLE, {"target": [0.1], "lim": [0, 9e3]})
    page = own_part(Report(SET, tuning=tuning, sweep=mapped).to_html())
    text = html.unescape(page)
    expected = [SOLE.stock.source, tuning.message, "random seed 77", f"hcrlab {__version__}"]
    expected += [each.describe() for each in SET.scenarios.values()]
    expected += ["Long term", "▼ worst", "cells meet", "Definitions", "Assumptions"]
    assert not [part for part in expected if part not in text]
    saved = dict(re.findall(r'<a download="(.*?)" href="data:[^,]*,(.*?)">', page))
    assert Comparison.from_toml(unquote(saved["comparison.toml"])) == SET
    assert Scenario.from_toml(unquote(saved["tuned.toml"])) == tuning.scenario
    assert "[[rules]]" not in text


@pytest.mark.parametrize("origin", ["published", "typed", "estimated"])
def test_the_report_says_where_each_reference_point_comes_from(origin):
    stock = small_stock(advice={"blim": 700, "blim_origin": origin}, reported={"msy": 432})
    page = Report(SET.with_conditions(SOLE.with_stock(stock)), stress_test=False).to_html()
    pairs = dict(re.findall("<dt>(.*?)</dt><dd>(.*?)</dd>", page))
    assert pairs[f"Blim ({origin})"] == "700 t"
    assert (pairs["Btrigger (stand-in)"], pairs["MSY (assessment)"]) == ("980 t", "432 t")
    assert not [label for label in pairs if "(advice)" in label]


def test_landings_stand_beside_catch_only_where_there_are_discards():
    discarding = small_stock(landed_share=0.75)
    report = Report(SET.with_conditions(SOLE.with_stock(discarding)), stress_test=False)
    values = report.comparison.statistics_table().set_index("statistic")["value"]
    assert values["mean_landings"].tolist() == pytest.approx((0.75 * values["mean_catch"]).tolist())
    assert "landings" in report.figures()
    assert "Average landings" in report.to_html()
    assert "landings" not in own_part(Report(SET, stress_test=False).to_html())


def test_the_years_stated_are_those_that_the_rules_govern():
    assert "in 2024–2032, in the same 40 futures" in conditions_words(SOLE)


def test_sections_come_first_and_stay_text():
    votes = Section("<b>Votes", ["<i>"], ["Team", "Votes"], [["=A", 3]], sheet="Votes")
    report = Report(SET, sections=[votes], stress_test=False)
    page = own_part(report.to_html())
    assert page.index("&lt;b&gt;Votes") < page.index("<td>=A</td>") < page.index('-scorecard">')
    sheet = openpyxl.load_workbook(io.BytesIO(report.to_excel()))["Votes"]
    assert list(sheet.values) == [("Team", "Votes"), ("=A", 3)]


def test_users_text_stays_text_in_html():
    stock = small_stock(name="<img a>", source="<img b>", description="<img c>", ssb_unit="<img d>")
    page = own_part(Report(SET.with_conditions(SOLE.with_stock(stock)), title="<img e>").to_html())
    assert "<img" not in page
    assert page.count("</script>") == 1
    assert "&lt;/script&gt;&lt;img src=x&gt;" in page


def test_users_text_stays_text_in_spreadsheets():
    stock = small_stock(name="=A1\x01", source="#N/A")
    report = Report(SET.with_conditions(SOLE.with_stock(stock)), stress_test=False)
    book = openpyxl.load_workbook(io.BytesIO(report.to_excel()))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not {"f", "e"} & {cell.data_type for cell in cells}  # No formula and no error.
    assert {*NAMES, "=A1", "#N/A"} < {cell.value for cell in cells}
    names = {row["rule"] for row in csv.DictReader(io.StringIO(report.to_csv()))}
    assert names == {"'=1+1", NAMES[1], "'@Été;'-2 **bold**"}


def test_the_spreadsheets_hold_the_statistics(tmp_path):
    for name in ("results.csv", "results.XLSX"):
        Report(SET).save(tmp_path / name)
    sheets = pd.read_excel(tmp_path / "results.XLSX", None, engine="openpyxl")
    for table in (pd.read_csv(tmp_path / "results.csv"), sheets["Statistics"]):
        assert table["value"].tolist() == pytest.approx(SET.statistics_table()["value"].tolist())
    assert sheets["Stress test"]["worst"].tolist() == SET.stress_table()["worst"].tolist()


def test_a_stock_without_msy_and_a_python_metric_still_report():
    capped = SOLE.with_values(max_fbar=0.05, metric=lambda observed: observed.ssb)
    report = Report(Comparison({"Own": capped}, [Objective("kobe_green", 0.5)]))
    page = own_part(report.to_html())
    assert "it has no Kobe status" in page
    assert "metric is a Python function" in page
    assert not re.search(r"\bnan\b", page, re.IGNORECASE)
    rows = openpyxl.load_workbook(io.BytesIO(report.to_excel()))["Rules"].values
    assert ("Own", "metric", "a Python function") in rows


def test_the_scorecard_shows_no_win_within_error():
    def card(other, replicates=40):
        rules = {"A": SOLE, "B": SOLE.with_values(target=other)}
        rules = {name: each.with_values(replicates=replicates) for name, each in rules.items()}
        return scorecard_html(summaries_of(rules), statistics=["f_fmsy"], notes=False)

    assert "★" in card(0.1)
    assert "★" not in card(0.208)
    assert "★" not in card(0.1, replicates=2)


@pytest.mark.parametrize(("share", "close"), [(1.001, True), (2, False)])
def test_a_close_verdict_says_so_in_words(share, close):
    goal = Objective("mean_catch", share * statistic(SOLE, "mean_catch"))
    card = scorecard_html(summaries_of({"Only": SOLE}), [goal], "overall")
    assert ("Too close to call" in card) == close


def test_a_failing_value_is_not_rounded_to_its_bound():
    runs = summaries_of({"A": SOLE.with_preset("constant_catch").with_values(min=0, target=9999)})
    assert "9,999 t" in scorecard_html(runs, [Objective("mean_catch", 10_000)])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"period": "lnog"}, "Did you mean 'long'"),
        ({"statistics": ["catch"]}, "no statistic 'catch'"),
        ({"trade_off": ["risk3"]}, "two statistics"),
        ({"sweep": sweep(SOLE, {"target": [0.1]})}, "a sweep of two parameters"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        Report(SET, **options)
