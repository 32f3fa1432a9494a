import json
import re
from functools import reduce
from operator import getitem

import pytest

from hcrlab import Scenario, simulate
from hcrlab.language import current_language, speaking
from hcrlab.ui.live.content import panel_content
from hcrlab.ui.live.desk import Desk, encoded, preview
from hcrlab.ui.live.view import Check, View

SCENARIO = Scenario.from_preset().with_values(replicates=5)


def content_of(scenario, view):
    return panel_content(simulate(scenario), view, None)


def new_desk(sliders=("target",)):
    return Desk(SCENARIO, View(sliders), content_of)


def ask(token, values, **more):
    return preview({"desk": token, "values": values, **more})


def test_a_preview_shows_the_move_and_changes_nothing():
    desk = new_desk()
    (slider,) = json.loads(ask(desk.token, '{"target": 0.3}').body)["sliders"]
    assert (slider["value"], desk.scenario) == (0.3, SCENARIO)


@pytest.mark.parametrize("values", ['{"trigger": 5}', '{"target": NaN}', '{"target": [1]}'])
def test_a_locked_slider_or_a_bad_value_previews_no_change(values):
    desk = new_desk()
    reply, unchanged = (json.loads(ask(desk.token, sent).body) for sent in (values, "{}"))
    assert reply["charts"] == unchanged["charts"]


@pytest.mark.parametrize(
    ("settings", "sliders", "crowded", "previewed"),
    [
        ({}, ["target"], False, 1000),
        ({}, ["target"], True, 250),
        ({"replicates": 40}, ["target"], True, 40),
        ({"replicates": 5000}, ["target"], False, 1000),
        ({"assessment": "fitted"}, ["target"], False, 250),
        ({}, ["target", "replicates"], True, 1000),
    ],
)
def test_a_slow_preview_has_fewer_futures_and_the_picture_at_rest_has_all(
    settings, sliders, crowded, previewed
):
    def count(scenario, view):
        return {"sliders": [], "futures": scenario.uncertainty.replicates}

    scenario, view = Scenario.from_preset().with_values(**settings), View(sliders)
    desk = Desk(scenario, view, count)
    assert json.loads(desk.preview({"target": 0.3}, "", crowded))["futures"] == previewed
    _, at_rest = desk.show(desk.commit(scenario, {"target": 0.3}), view, count)
    assert at_rest["futures"] == scenario.uncertainty.replicates


def test_a_desk_goes_with_its_visitor_and_nonsense_is_refused():
    desk = new_desk()
    token = desk.token
    assert [ask(token, values).status_code for values in ("[", "3")] == [400, 400]
    del desk
    assert ask(token, "{}").status_code == 404


def test_a_preview_carries_only_what_changed_and_rebuilds_the_whole():
    desk = new_desk(None)
    revision, shown = desk.show(SCENARIO, desk.view, content_of)
    whole, brief = (ask(desk.token, '{"target": 0.22}', since=str(n)).body for n in (-1, revision))
    rebuilt = json.loads(encoded(shown))
    for (*path, last), value in json.loads(brief):
        reduce(getitem, path, rebuilt)[last] = value
    assert rebuilt == json.loads(whole) != json.loads(encoded(shown))
    assert len(brief) < len(whole) / 3


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [
        ("target", "0,3", 0.3),
        ("target", "0,250", 0.25),
        ("trigger", "120.000", 120_000),
        ("trigger", "51,000", 51_000),
        ("trigger", "51 000 t", 51_000),
        ("dupp", "1,250", 1.25),
        ("dupp", " ", None),
        ("rate", "20%", 0.2),
    ],
)
def test_a_box_means_what_was_typed(name, typed, meant):
    assert new_desk(None).commit(SCENARIO, {name: typed}).values()[name] == meant


def test_text_that_is_no_number_changes_nothing_and_says_so():
    desk = new_desk()
    assert desk.commit(SCENARIO, {"target": "lots"}) == SCENARIO
    (slider,) = desk.show(SCENARIO, desk.view, content_of)[1]["sliders"]
    assert "“lots” is not a number" in slider["hint"]


@pytest.mark.parametrize(
    ("moves", "lim", "trigger"),
    [
        ([("trigger", 4283), ("trigger", 42_838)], 15_000, 42_838),
        ([("trigger", 4283), ("trigger", 428), ("trigger", 9000)], 9000, 9000),
        ([("trigger", 428), ("trigger", 9000), ("target", 0.3), ("trigger", 5e4)], 15_000, 5e4),
        ([("lim", 150_000), ("lim", 16_000)], 16_000, 42_838),
        ([("trigger", 4283), ("lim", 3000), ("trigger", 42_838)], 3000, 42_838),
    ],
)
def test_what_a_slip_pushed_aside_comes_back_unless_it_was_set_since(moves, lim, trigger):
    desk = new_desk(None)
    for name, value in moves:
        desk.show(desk.commit(desk.scenario, {name: value}), desk.view, content_of)
    assert (desk.scenario.rule.lim, desk.scenario.rule.trigger) == (lim, trigger)


def test_a_push_is_forgotten_with_its_rule():
    desk, other = new_desk(None), SCENARIO.with_values(lim=2000)
    desk.commit(SCENARIO, {"trigger": 4283})
    desk.show(other, desk.view, content_of)
    assert desk.commit(other, {"trigger": 50_000}).rule.lim == 2000


def test_each_preview_is_in_its_own_visitors_language():
    view = View(["target"], verdicts=lambda _: [Check(current_language(), True)])
    desks = {}
    for language in ("es", "en", "fr"):
        with speaking(language):
            desks[language] = Desk(SCENARIO, view, content_of)
    for language, desk in desks.items():
        reply = json.loads(ask(desk.token, '{"target": 0.3}').body)
        assert reply["verdicts"][0]["text"] == f"✓ {language}"
        assert reply["words"]["decimal"] == ("." if language == "en" else ",")
        assert reply["charts"][1]["figure"]["layout"]["separators"][0] == reply["words"]["decimal"]


def test_a_collapse_comes_first_and_advises_on_no_locked_setting():
    results = simulate(SCENARIO.with_values(replicates=100, target=0.3))
    free, locked = (panel_content(results, View(s), None)["notices"] for s in (None, ["trigger"]))
    assert free[0]["tone"] == "grave" and "collapses" in free[0]["text"]
    assert content_of(results.scenario, View())["headlines"][0]["change"].startswith("collapse: ")
    settings = re.compile(r"\((target|dlow|apply)\)")
    assert settings.search(free[0]["text"])
    assert "collapses" in locked[0]["text"]
    assert not any(settings.search(notice["text"]) for notice in locked)
