import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from threading import Event

from hcrlab import Scenario
from hcrlab.ui.live.desk import Desk
from hcrlab.ui.live.turns import Turns
from hcrlab.ui.live.view import View

SCENARIO = Scenario.from_preset()


def in_thread(coroutine):
    """The browser tests leave an event loop running in the main thread."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(asyncio.run, coroutine).result()


class Crowd:
    """Visitors of a server with one lane, which the first preview blocks until `go` is set."""

    def __init__(self, size):
        self.turns, self.served, self.futures, self.go = Turns(1), [], [], Event()
        self.desks = [Desk(SCENARIO, View(["target"]), self.content) for _ in range(size)]

    def content(self, scenario, view):
        assert self.go.wait(30)
        self.served.append(scenario.rule.target)
        self.futures.append(scenario.uncertainty.replicates)
        return {"sliders": []}

    async def ask(self, visitor, target, gone=False):
        async def is_disconnected():
            return gone

        query = {"desk": self.desks[visitor].token, "values": json.dumps({"target": target})}
        asked = asyncio.create_task(self.turns.preview(query, is_disconnected))
        await asyncio.sleep(0)  # It takes its place in the queue.
        return asked

    async def statuses(self, asked):
        self.go.set()
        return [reply.status_code for reply in await asyncio.gather(*asked)]


def test_visitors_are_served_in_turn_and_each_holds_one_place():
    async def crowd_in():
        crowd = Crowd(3)
        asks = [(0, 0.1), (1, 0.21), (1, 0.22), (2, 0.3), (1, 0.23)]
        asked = [await crowd.ask(*each) for each in asks]
        return await crowd.statuses(asked), crowd.served, crowd.futures

    statuses, served, futures = in_thread(crowd_in())
    assert (statuses, served) == ([200, 204, 204, 200, 200], [0.1, 0.3, 0.23])
    assert futures == [1000, 250, 250]


def test_a_preview_is_dropped_once_its_visitor_has_let_go_or_left():
    async def crowd_in():
        crowd = Crowd(3)
        asked = [await crowd.ask(0, 0.1), await crowd.ask(1, 0.2), await crowd.ask(2, 0.3, True)]
        crowd.desks[1].commit(SCENARIO, {"target": 0.25})
        return await crowd.statuses(asked), crowd.served

    assert in_thread(crowd_in()) == ([200, 204, 204], [0.1])
