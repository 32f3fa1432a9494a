"""Previews take turns, so that a busy server stays fair and still has time for everything else.

They are served in the order in which they came. One that its visitor has overtaken, with a newer
request or by letting go, is dropped when its turn comes, so nobody holds more than one place.
"""

import asyncio
import os
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import QueryParams
from starlette.requests import Request
from starlette.responses import Response
from starlette.websockets import WebSocket, WebSocketDisconnect

from hcrlab.ui.live.desk import Query, desk_of, preview

# While others wait, previews leave the rest of Python's one core to reruns and submissions.
BUSY_SHARE = 0.6
LONGEST_PAUSE_SECONDS = 0.1


class Turns:
    """Two lanes or more, so that one visitor's long run holds up nobody else."""

    def __init__(self, lanes: int) -> None:
        self._lanes, self._free, self._waiting = lanes, asyncio.Semaphore(lanes), 0

    async def preview(
        self, query: Query, has_left: Callable[[], Awaitable[bool]] | None = None
    ) -> Response:
        if (desk := desk_of(query)) is None:
            return Response(status_code=404)
        desk.wanted = ticket = desk.wanted + 1
        waits = self._free.locked()
        self._waiting += 1
        try:
            await self._free.acquire()
        finally:
            self._waiting -= 1
        pause = 0.0
        try:
            if desk.wanted != ticket or (waits and has_left and await has_left()):
                return Response(status_code=204, headers={"Cache-Control": "no-store"})
            began = time.monotonic()
            response, cost = await run_in_threadpool(_costed, query, waits)
            if self._waiting:
                pause = cost * self._lanes / BUSY_SHARE - (time.monotonic() - began)
            return response
        finally:
            pause = min(max(pause, 0), LONGEST_PAUSE_SECONDS)
            asyncio.get_running_loop().call_later(pause, self._free.release)


def _costed(query: Query, crowded: bool) -> tuple[Response, float]:
    began = time.thread_time()
    return preview(query, crowded), time.thread_time() - began


_turns = Turns(max(os.cpu_count() or 2, 2))


async def answer_request(request: Request) -> Response:
    return await _turns.preview(request.query_params, request.is_disconnected)


async def answer_messages(socket: WebSocket) -> None:
    """Each message is a request's query, and each reply its body. This saves a fifth of a step."""
    with suppress(WebSocketDisconnect):
        await socket.accept()
        while (message := await socket.receive())["type"] == "websocket.receive":
            reply = await _turns.preview(QueryParams(message.get("text") or ""))
            await socket.send_text(bytes(reply.body).decode())
