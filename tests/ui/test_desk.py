import json
from types import SimpleNamespace

import pytest

from hcrlab import Scenario, simulate
from hcrlab.ui.live.content import View, panel_content
from hcrlab.ui.live.desk import Desk, preview

SCENARIO = Scenario.from_preset().with_values(replicates=5)


def new_desk():
    return Desk(SCENARIO, View(["target"]), lambda s, view: panel_content(simulate(s), view, None))


def ask(token, values):
    return preview(SimpleNamespace(query_params={"desk": token, "values": values}))


def test_a_preview_shows_the_move_and_changes_nothing():
    desk = new_desk()
    (slider,) = json.loads(ask(desk.token, '{"target": 0.3}').body)["sliders"]
    assert (slider["value"], desk.scenario) == (0.3, SCENARIO)


@pytest.mark.parametrize("values", ['{"trigger": 5}', '{"target": NaN}', '{"target": [1]}'])
def test_a_locked_slider_or_a_bad_value_previews_no_change(values):
    desk = new_desk()
    reply, unchanged = (json.loads(ask(desk.token, sent).body) for sent in (values, "{}"))
    assert reply["charts"] == unchanged["charts"]


def test_a_desk_goes_with_its_visitor_and_nonsense_is_refused():
    desk = new_desk()
    token = desk.token
    assert [ask(token, values).status_code for values in ("[", "3")] == [400, 400]
    del desk
    assert ask(token, "{}").status_code == 404
