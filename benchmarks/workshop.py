"""A full room on one real server: participants move sliders and submit, and a projector watches.

python benchmarks/workshop.py [--json] [--participants N] [--moves N]

Each client speaks Streamlit's websocket protocol to the Workshop page on 127.0.0.1, and sends what
a browser sends there. No two moves are alike, so each needs one simulation, as a tap on a slider
does. A move is timed from when it was due, so a slow server cannot lighten its own load. The server
is killed before the stored entries are counted.
"""

import argparse
import asyncio
import json
import os
import random
import secrets
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, closing
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from hcrlab import Scenario
from hcrlab.analysis.objectives import Objective
from hcrlab.analysis.varying import procedure_sliders
from hcrlab.ui.workshop.addresses import facilitator_query, participant_query
from hcrlab.workshop.entrance import Visitor, open_room
from hcrlab.workshop.limits import MAX_ENTRIES
from hcrlab.workshop.roles import Facilitator
from tests.browser.driving import Server

SECONDS_A_MOVE = 3
REST_SECONDS = 0.35  # As in the live panel's script.
PATIENCE_SECONDS = 60
MEMORY, NEWS, PANEL = "hcrlab_workshop_memory", "hcrlab_workshop_news", "hcrlab_live"

Timings = dict[str, list[float]]


class Client:
    """As much of a browser as the page needs: widget states, fragments and polling."""

    def __init__(self, socket: ClientConnection, url: str, query: dict[str, str]) -> None:
        self.socket, self.url, self.query = socket, url, urlencode(query)
        self.components: dict[str, tuple[Any, str]] = {}  # By name, with the fragment it is in.
        self.widgets: dict[str, str] = {}  # Ids by label.
        self.states: dict[str, dict[str, Any]] = defaultdict(dict)
        self.texts: dict[tuple[int, ...], str] = {}  # By place on the page.
        self.panel: dict[str, Any] = {}
        self.page_hash, self.full_runs = "", 0
        self.heard = asyncio.Condition()

    async def listen(self) -> None:
        async for raw in self.socket:
            message = ForwardMsg.FromString(raw)
            match message.WhichOneof("type"):
                case "navigation":
                    self.page_hash = message.navigation.page_script_hash
                case "script_finished":
                    self.full_runs += message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
                case "delta":
                    self.note(message.delta, tuple(message.metadata.delta_path))
            async with self.heard:
                self.heard.notify_all()

    def note(self, delta: Any, place: tuple[int, ...]) -> None:
        kind = delta.new_element.WhichOneof("type")
        element = getattr(delta.new_element, kind) if kind else None
        if kind == "bidi_component":
            self.components[element.component_name] = (element, delta.fragment_id)
            if element.component_name == PANEL:
                self.panel = json.loads(element.bytes)
        elif kind in ("markdown", "html"):
            self.texts[place] = element.body
        elif kind in ("text_input", "button"):
            self.widgets[element.label] = element.id
        elif kind == "exception" or (kind == "alert" and element.format == element.ERROR):
            raise RuntimeError(f"The page showed an error: {element}")

    async def follow_news(self, port: int) -> None:
        """Ask for the room's counters as the page's script does, over a connection kept alive."""
        told = None
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        with closing(writer):
            while True:
                wanted = json.loads(self.components[NEWS][0].json)
                await asyncio.sleep(wanted["milliseconds"] / 1000)
                writer.write(f"GET /{wanted['url']} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode())
                counters = json.loads((await reader.readuntil(b"}")).partition(b"\r\n\r\n")[2])
                shown = json.loads(self.components[NEWS][0].json)["shown"]
                if counters[wanted["counter"]] > shown != told:
                    told = shown
                    await self.set_state(NEWS, news=time.time())

    async def rerun(self, fragment: str = "", *widgets: Any) -> None:
        message = BackMsg()
        state = message.rerun_script
        state.query_string, state.context_info.url = self.query, self.url
        state.page_name, state.page_script_hash = "workshop", self.page_hash
        state.fragment_id = fragment
        for widget_id, value in self.states.items():
            state.widget_states.widgets.add(id=widget_id, json_value=json.dumps(value))
        for widget in widgets:
            state.widget_states.widgets.add(**widget)
        await self.socket.send(message.SerializeToString())

    async def until(self, seen: Callable[[], Any]) -> None:
        async with asyncio.timeout(PATIENCE_SECONDS), self.heard:
            await self.heard.wait_for(seen)

    async def reads(self, *words: str) -> None:
        """Wait until one element holds all of these."""
        await self.until(lambda: any(all(w in text for w in words) for text in self.texts.values()))

    async def set_state(self, component: str, **values: Any) -> None:
        element, fragment = self.components[component]
        self.states[element.id] |= values
        await self.rerun(fragment)

    async def move(self, serial: int, values: dict[str, float]) -> None:
        await self.set_state(PANEL, move={"serial": serial, "values": values})
        await self.until(lambda: self.panel["serial"] == serial)
        shown = {slider["name"]: slider["value"] for slider in self.panel["sliders"]}
        if not values.items() <= shown.items():
            raise RuntimeError(f"The panel shows {shown} after a move to {values}.")


@asynccontextmanager
async def visit(server: Server, query: dict[str, str], secret: str = "") -> AsyncIterator[Client]:
    address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
    async with (
        connect(address, subprotocols=["streamlit"], proxy=None, max_size=None) as socket,
        asyncio.TaskGroup() as tasks,
    ):
        client = Client(socket, f"{server.url}/workshop", query)
        listening = tasks.create_task(client.listen())
        await client.rerun()
        await client.until(lambda: client.full_runs)
        report = {"texts": {"key": secrets.token_hex(16)}, "secret": secret}
        await client.set_state(MEMORY, report=report)
        await client.until(lambda: client.full_runs > 1)
        following = tasks.create_task(client.follow_news(server.port))
        yield client
        listening.cancel()
        following.cancel()


class Session:
    """One timed workshop."""

    def __init__(self, server: Server, facilitator: Facilitator, people: int, moves: int) -> None:
        self.server, self.facilitator, self.people, self.moves = server, facilitator, people, moves
        self.timings: Timings = defaultdict(list)
        self.submitted: dict[str, dict[str, float]] = {}
        self.all_in, self.peak_bytes, self.cpu_seconds = asyncio.Barrier(people), 0, 0.0

    async def run(self) -> None:
        query = facilitator_query(self.facilitator.room.code)
        watching = asyncio.create_task(self.watch_memory())
        async with (
            visit(self.server, query, self.facilitator.secret) as projector,
            asyncio.TaskGroup() as tasks,
        ):
            for number in range(self.people):
                tasks.create_task(self.take_part(number, projector))
        watching.cancel()

    async def watch_memory(self) -> None:
        process = psutil.Process(self.server.process.pid)
        while True:
            family = [process, *process.children(recursive=True)]
            self.peak_bytes = max(self.peak_bytes, sum(each.memory_info().rss for each in family))
            self.cpu_seconds = sum(sum(each.cpu_times()[:2]) for each in family)
            await asyncio.sleep(0.25)

    def record(self, kind: str, since: float) -> None:
        self.timings[kind].append(1000 * (time.perf_counter() - since))

    async def take_part(self, number: int, projector: Client) -> None:
        room, chance, team = self.facilitator.room, random.Random(number), f"Team {number:02}"
        start, chosen = time.perf_counter(), {}
        async with visit(self.server, participant_query(room)) as client:
            self.record("join", start)
            await self.all_in.wait()
            due = time.perf_counter() + chance.uniform(0, SECONDS_A_MOVE)
            for step in range(self.moves):
                await asyncio.sleep(due - time.perf_counter())
                name = chance.choice(["trigger", "target"])
                values = {name: getattr(room.scenario.rule, name) * chance.uniform(0.9, 1.6)}
                chosen |= values
                await client.move(step + 1, values)
                self.record("move", due)
                await asyncio.sleep(REST_SECONDS)
                start, runs = time.perf_counter(), client.full_runs
                await client.set_state(PANEL, rest=step + 1)
                await client.until(lambda runs=runs: client.full_runs > runs)
                self.record("page", start)
                due += SECONDS_A_MOVE
            await asyncio.sleep(due - time.perf_counter())
            typed = {"id": client.widgets["Team name"], "string_value": team}
            pressed = {"id": client.widgets["Submit rule"], "trigger_value": True}
            await client.rerun("", typed, pressed)
            await client.reads(f"Submitted as “{team}”")
            self.record("submit", due)
            self.submitted[team] = chosen
            await projector.reads("<table", team)  # The scorecard, which follows the plot.
            self.record("projector", due)


def measure(people: int, moves: int) -> dict[str, float]:
    scenario = Scenario.from_preset()
    objectives = [Objective("risk3", 0.05), Objective("catch_variability", 0.15)]
    with tempfile.TemporaryDirectory() as folder:
        os.environ["HCRLAB_DATA"] = folder
        host = Visitor(secrets.token_hex(16), "127.0.0.1")
        facilitator = open_room("Timing", scenario, objectives, procedure_sliders(scenario), host)
        with Server() as server:
            session = Session(server, facilitator, people, moves)
            asyncio.run(session.run())
        stored = {entry.team: entry.scenario for entry in facilitator.entries()}
    timings = session.timings
    responses = timings["move"] + timings["submit"]
    return {
        "participants": people,
        "submitted": len(session.submitted),
        "stored": sum(
            stored.get(team) == scenario.with_values(**values)
            for team, values in session.submitted.items()
        ),
        "responses": len(responses),
        "median_ms": float(np.median(responses)),
        "p95_ms": float(np.percentile(responses, 95)),
        "max_ms": max(responses),
        **{f"{kind}_p95_ms": float(np.percentile(timings[kind], 95)) for kind in timings},
        "projector_max_ms": max(timings["projector"]),
        "server_peak_mb": session.peak_bytes / 1e6,
        "server_cpu_seconds": session.cpu_seconds,
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    for flag, usual, most in (("--participants", 30, MAX_ENTRIES), ("--moves", 15, 200)):
        parser.add_argument(flag, type=int, default=usual, choices=range(1, most + 1), metavar="N")
    options = parser.parse_args()
    figures = measure(options.participants, options.moves)
    lines = (f"{name:20}{value:,.0f}" for name, value in figures.items())
    print(json.dumps(figures) if options.json else "\n".join(lines))
