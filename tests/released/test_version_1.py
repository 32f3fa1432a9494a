"""What users saved in the first version of each format. Never edit these samples: add others."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

import hcrlab
from hcrlab.learn.catalogue import read_lesson
from hcrlab.links import from_query
from hcrlab.ui.compare.address import unpack
from hcrlab.workshop.database import database_path
from hcrlab.workshop.entrance import Visitor, facilitate, join

SAVED = Path(__file__).parent / "version_1"
EXPECTED = json.loads((SAVED / "expected.json").read_text("utf-8"))


def mean_catch(scenario):
    return pytest.approx(hcrlab.statistic(hcrlab.simulate(scenario), "mean_catch"), rel=1e-7)


@pytest.mark.parametrize("name", EXPECTED["files"])
def test_a_scenario_file_gives_the_same_results(name):
    assert EXPECTED["files"][name] == mean_catch(hcrlab.Scenario.load(SAVED / name))


@pytest.mark.parametrize("link", EXPECTED["links"])
def test_a_link_gives_the_same_results(link):
    scenario, problems = from_query(dict(parse_qsl(link)))
    assert not problems
    assert EXPECTED["links"][link] == mean_catch(scenario)


def test_a_stock_file_opens_whole():
    carried = hcrlab.Scenario.load(SAVED / "own_stock.scenario.toml").stock
    assert hcrlab.Stock.load(SAVED / "stock.toml") == carried


def test_a_comparison_opens_from_its_file_and_its_link():
    comparison = hcrlab.Comparison.load(SAVED / "comparison.toml")
    assert hcrlab.Comparison.from_toml(unpack(EXPECTED["comparison_link"])) == comparison
    assert comparison.scenarios["Steady"] == hcrlab.Scenario.load(SAVED / "sole.scenario.toml")
    assert comparison.scenarios["40-10"].timing.interval == 3


def test_a_lesson_opens():
    assert len(read_lesson(SAVED / "lesson.toml").steps) == 3


def test_a_room_keeps_its_entries_and_their_owners(tmp_path, monkeypatch):
    monkeypatch.setenv("HCRLAB_DATA", str(tmp_path))
    with closing(sqlite3.connect(database_path())) as database:
        database.executescript((SAVED / "workshop.sql").read_text("utf-8"))
    (entry,) = facilitate(**EXPECTED["room"]).entries()
    assert (entry.team, entry.scenario.rule.target) == ("Team A", 0.18)
    assert join(EXPECTED["room"]["code"], Visitor("team", "127.0.0.1")).entry() == entry
