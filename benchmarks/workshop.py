"""A full room on one real server: participants drag sliders and submit, and a projector watches.

python benchmarks/workshop.py [--json] [--participants N] [--moves N]

Each client sends the Workshop page on 127.0.0.1 what a browser sends there. It drags a slider for
1 s in every 10, asking for previews one at a time, and commits the value as it lets go. No two
values are alike, so each needs a simulation. It submits twice, once while the others are dragging.
Commits and submissions are timed from when they were due, so a slow server cannot hide its delay.
At the end every phone is sent the reveal. The server is killed before the entries are counted.
"""

import argparse
import asyncio
import json
import os
import random
import re
import secrets
import signal
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, closing
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from hcrlab import Scenario
from hcrlab.analysis.objectives import Objective
from hcrlab.analysis.varying import procedure_sliders
from hcrlab.rules.presets import STARTER
from hcrlab.ui.workshop.addresses import facilitator_query, participant_query
from hcrlab.workshop.entrance import Visitor, open_room
from hcrlab.workshop.limits import MAX_ENTRIES
from hcrlab.workshop.roles import Facilitator
from tests.browser.driving import Server

SECONDS_A_MOVE, DRAG_SECONDS = 10, 1
PACE_SECONDS = 0.03  # The shortest time between previews, as in the live panel's script.
PATIENCE_SECONDS = 60
LEAD_IN_SECONDS = 20  # At most, between the last arrival and the first drag.
MEMORY, NEWS, PANEL = "workshop.memory", "workshop.news", ".design.panel"  # How their keys end.
REVEAL = "workshop.reveal"

Timings = dict[str, list[float]]


class Line:
    """An HTTP connection that is kept alive, and opened again if the server has closed it."""

    def __init__(self, port: int) -> None:
        self.port = port
        self.ends: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def get(self, url: str) -> bytes:
        """The body, which is empty for a preview that was dropped."""
        if self.ends is None or self.ends[0].at_eof():
            self.close()
            self.ends = await asyncio.open_connection("127.0.0.1", self.port)
        reader, writer = self.ends
        writer.write(f"GET /{url} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode())
        try:
            head = await reader.readuntil(b"\r\n\r\n")
        except (asyncio.IncompleteReadError, ConnectionError):
            self.close()
            return await self.get(url)
        if head.split()[1] not in (b"200", b"204"):
            raise RuntimeError(f"{url} gave {head!r}")
        length = re.search(rb"content-length: (\d+)", head, re.IGNORECASE)
        return await reader.readexactly(int(length[1]) if length else 0)

    def close(self) -> None:
        if self.ends:
            self.ends[1].close()
        self.ends = None


class Client:
    """As much of a browser as the page needs: widget states, fragments and polling."""

    def __init__(self, socket: ClientConnection, url: str, query: dict[str, str]) -> None:
        self.socket, self.url, self.query = socket, url, urlencode(query)
        self.components: dict[str, tuple[Any, str]] = {}  # By key, with the fragment it is in.
        self.widgets: dict[str, tuple[str, str]] = {}  # Ids and fragments, by label.
        self.states: dict[str, dict[str, Any]] = defaultdict(dict)
        self.texts: dict[tuple[int, ...], str] = {}  # By place on the page.
        self.panel: dict[str, Any] = {}
        self.previews: asyncio.Future[ClientConnection] | None = None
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
            key = next(filter(element.id.endswith, (MEMORY, NEWS, PANEL, REVEAL)), "")
            self.components[key] = (element, delta.fragment_id)
            if key == PANEL:
                self.panel = json.loads(element.bytes)
            elif key == REVEAL:
                self.texts[place] = element.bytes.decode()
        elif kind in ("markdown", "html"):
            self.texts[place] = element.body
        elif kind in ("text_input", "button"):
            self.widgets[element.label] = (element.id, delta.fragment_id)
        elif kind == "exception" or (kind == "alert" and element.format == element.ERROR):
            raise RuntimeError(f"The page showed an error: {element}")

    async def follow_news(self, port: int) -> None:
        """Ask for the room's counters as the page's script does, over a connection kept alive."""
        told = None
        with closing(Line(port)) as line:
            while True:
                wanted = json.loads(self.components[NEWS][0].bytes)
                await asyncio.sleep(wanted["milliseconds"] / 1000)
                counters = json.loads(await line.get(wanted["url"]))
                shown = json.loads(self.components[NEWS][0].bytes)["shown"]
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
        shown = {slider["name"]: slider["value"] for slider in self.panel["content"]["sliders"]}
        if not values.items() <= shown.items():
            raise RuntimeError(f"The panel shows {shown} after a move to {values}.")

    async def preview(self, port: int, values: dict[str, float]) -> str | bytes:
        """By the panel's socket once that is open, and until then by a plain request."""
        path, _, query = f"{self.panel['preview']}&values={quote(json.dumps(values))}".partition(
            "?"
        )
        if self.previews is None:
            opening = connect(f"ws://127.0.0.1:{port}/{path}", proxy=None)
            self.previews = asyncio.ensure_future(opening)
        if not self.previews.done():
            with closing(Line(port)) as line:
                return await line.get(f"{path}?{query}")
        await self.previews.result().send(query)
        return await self.previews.result().recv()

    async def submit(self, team: str) -> None:
        button, fragment = self.widgets.get("Submit again") or self.widgets["Submit rule"]
        typed = {"id": self.widgets["Team name"][0], "string_value": team}
        await self.rerun(fragment, typed, {"id": button, "trigger_value": True})
        await self.reads(f"Submitted as “{team}”")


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
        if client.previews:
            await (await client.previews).close()


class Session:
    """One timed workshop."""

    def __init__(self, server: Server, facilitator: Facilitator, people: int, moves: int) -> None:
        self.server, self.facilitator, self.people, self.moves = server, facilitator, people, moves
        self.timings: Timings = defaultdict(list)
        self.submitted: dict[str, dict[str, float]] = {}
        self.together, self.peak_bytes, self.cpu_seconds = asyncio.Barrier(people), 0, 0.0
        self.revealed_at = 0.0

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
            await asyncio.sleep(0.5)

    async def until_idle(self) -> None:
        """The server finishes starting its workers while the facilitator explains the task."""
        before, deadline = -1.0, time.perf_counter() + LEAD_IN_SECONDS
        while self.cpu_seconds - before > 0.6 and time.perf_counter() < deadline:
            before = self.cpu_seconds
            await asyncio.sleep(2)

    def record(self, kind: str, since: float) -> None:
        self.timings[kind].append(1000 * (time.perf_counter() - since))

    async def take_part(self, number: int, projector: Client) -> None:
        room, chance = self.facilitator.room, random.Random(number)
        start, chosen = time.perf_counter(), {}
        async with visit(self.server, participant_query(room)) as client:
            self.record("join", start)
            await self.together.wait()
            await self.until_idle()
            due = time.perf_counter() + chance.uniform(0, SECONDS_A_MOVE)
            for step in range(self.moves):
                await asyncio.sleep(due - time.perf_counter())
                name = chance.choice(["trigger", "target"])
                ends = [getattr(room.scenario.rule, name) * chance.uniform(0.9, 1.6) for _ in "ab"]
                await self.drag(client, step + 1, name, ends, due)
                chosen[name] = ends[1]
                if step in (number % self.moves, self.moves - 1):
                    team = f"Team {number:03} at {step:03}"
                    await self.submit(client, projector, team, due + DRAG_SECONDS + 1)
                due += SECONDS_A_MOVE
            self.submitted[team] = chosen
            if await self.together.wait() == 0:
                self.revealed_at = time.perf_counter()
                self.facilitator.set_closed(True)
            await client.reads(team, "lines")
            self.record("reveal", self.revealed_at)

    async def drag(
        self, client: Client, serial: int, name: str, ends: list[float], start: float
    ) -> None:
        async def let_go() -> None:
            await asyncio.sleep(start + DRAG_SECONDS - time.perf_counter())
            await client.move(serial, {name: ends[1]})
            self.record("move", start + DRAG_SECONDS)

        released = asyncio.create_task(let_go())
        while (asked := time.perf_counter()) < start + DRAG_SECONDS:
            value = ends[0] + (ends[1] - ends[0]) * (asked - start) / DRAG_SECONDS
            if not await client.preview(self.server.port, {name: value}):
                await released  # It was dropped, so the next picture is the commit's.
            self.record("preview", asked)
            await asyncio.sleep(asked + PACE_SECONDS - time.perf_counter())
        await released

    async def submit(self, client: Client, projector: Client, team: str, due: float) -> None:
        await asyncio.sleep(due - time.perf_counter())
        await client.submit(team)
        self.record("submit", due)
        await projector.reads(team, "lines")
        self.record("projector", due)


def measure(people: int, moves: int) -> dict[str, float]:
    scenario = Scenario.from_preset(STARTER)
    objectives = [Objective("risk3", 0.05), Objective("catch_variability", 0.15)]
    with tempfile.TemporaryDirectory() as folder:
        os.environ["HCRLAB_DATA"] = folder
        host = Visitor(secrets.token_hex(16), "127.0.0.1")
        facilitator = open_room("Timing", scenario, objectives, procedure_sliders(scenario), host)
        with Server() as server:

            def stop(number: int, _: object) -> None:
                server.kill()  # At once, since closing every client first would take seconds.
                sys.exit(128 + number)

            signal.signal(signal.SIGTERM, stop)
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
        "previews": len(timings["preview"]),
        "preview_median_ms": float(np.median(timings["preview"])),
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
    for flag, usual, most in (("--participants", 100, MAX_ENTRIES), ("--moves", 5, 200)):
        parser.add_argument(flag, type=int, default=usual, choices=range(1, most + 1), metavar="N")
    options = parser.parse_args()
    figures = measure(options.participants, options.moves)
    lines = (f"{name:20}{value:,.0f}" for name, value in figures.items())
    print(json.dumps(figures) if options.json else "\n".join(lines))
