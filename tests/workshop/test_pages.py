"""The parts of the Workshop page that need no browser."""

import json
from concurrent.futures import BrokenExecutor, Future

import pytest
from starlette.requests import Request

from hcrlab import simulate, statistic
from hcrlab.ui.workshop import addresses, news, running


@pytest.mark.parametrize(
    ("shared", "page"),
    [
        ("https://hcr.example.org/lab/", "https://hcr.example.org/lab/workshop"),
        ("laptop.example:8501", "http://laptop.example:8501/workshop"),
    ],
)
def test_links_carry_the_shared_address(facilitator, monkeypatch, shared, page):
    monkeypatch.setenv("HCRLAB_URL", shared)
    room = facilitator.room
    assert addresses.invitation_url(room) == f"{page}?room={room.code}&invitation={room.invitation}"
    assert addresses.secret_url(facilitator) == (
        f"{page}?room={room.code}&view=facilitator#secret={facilitator.secret}"
    )


def test_news_needs_the_invitation_and_holds_only_counters(facilitator, enter):
    def ask(invitation):
        request = Request({"type": "http", "query_string": f"invitation={invitation}".encode()})
        return json.loads(news.answer(request).body)

    enter("a").submit("Team", {})
    facilitator.set_hidden(True)
    assert ask(facilitator.room.invitation) == {"revision": 2, "facilitator_revision": 1}
    assert ask(facilitator.room.code) == ask("") == {}


@pytest.mark.parametrize("worker_lost", [False, True])
def test_a_trial_has_the_librarys_numbers(facilitator, monkeypatch, worker_lost):
    if worker_lost:
        lost = Future()
        lost.set_exception(BrokenExecutor())
        monkeypatch.setattr(running, "_started", lambda *_: lost)
    room = facilitator.room
    design = room.design({"target": 0.5})
    trial, results = running.trial(room, design), simulate(design)
    assert [slider["name"] for slider in trial.panel["sliders"]] == list(room.sliders)
    assert [verdict.estimate.value for verdict in trial.verdicts.values()] == pytest.approx(
        [statistic(results, "risk3"), statistic(results, "mean_catch", "long")], rel=1e-12
    )
