"""The web server around the pages: its routes, start-up, and unexpected errors."""

import sys
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module
from inspect import iscoroutinefunction
from pathlib import Path
from threading import Thread
from typing import Any

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.responses import Response
from starlette.routing import BaseRoute, Route, WebSocketRoute

from hcrlab.errors import InputError
from hcrlab.language import retold, tr
from hcrlab.ui.compression import compress_for_the_network
from hcrlab.ui.patches.address_lookup import stop_address_lookup
from hcrlab.ui.patches.component_scan import skip_component_scan
from hcrlab.ui.patches.late_messages import drop_late_messages
from hcrlab.ui.patches.no_delay import send_without_delay
from hcrlab.ui.patches.quick_scripts import send_scripts_at_once
from hcrlab.ui.scripts import PLOTLY_PATH, extend_front_page
from hcrlab.ui.text import plain
from hcrlab.ui.warming import warm_up

SCRIPT = Path(__file__).with_name("main.py")
PREVIEW_PATH = "hcrlab-preview"
ROOM_NEWS_PATH = "hcrlab-room-news"


def _route(path: str, module: str, endpoint: str, kind: Any = Route) -> BaseRoute:
    """A route under any folder, whose module is imported on first use so that start-up is quick."""
    found = None

    async def answer(connection: HTTPConnection) -> Response | None:
        nonlocal found
        found = found or getattr(await run_in_threadpool(import_module, module), endpoint)
        if iscoroutinefunction(found):
            return await found(connection)
        return await run_in_threadpool(found, connection)

    return kind(f"/{{folder:path}}{path}", answer)


@asynccontextmanager
async def _lifespan(app: st.App) -> AsyncIterator[None]:
    stop_address_lookup()
    send_without_delay()
    warm_up()
    yield


def _apologise(error: Exception) -> bool:
    st.error(
        plain(retold(str(error)))
        if isinstance(error, InputError)
        else tr(
            "hcrlab met a fault of its own here. Your settings are kept: try another change, or "
            "reload the page. The details are in the server's log."
        )
    )
    return True


APP_OPTIONS: dict[str, Any] = {
    "script_path": SCRIPT,
    "routes": [
        _route(PLOTLY_PATH, "hcrlab.ui.scripts", "plotly"),
        _route("hcrlab-download", "hcrlab.ui.downloads", "answer"),
        _route(PREVIEW_PATH, "hcrlab.ui.live.turns", "answer_request"),
        _route(PREVIEW_PATH, "hcrlab.ui.live.turns", "answer_messages", WebSocketRoute),
        _route(ROOM_NEWS_PATH, "hcrlab.ui.workshop.news", "answer"),
    ],
    "middleware": [
        Middleware(compress_for_the_network),
        Middleware(extend_front_page),
        Middleware(send_scripts_at_once),
        Middleware(drop_late_messages),
    ],
    "lifespan": _lifespan,
    "on_script_error": _apologise,
}


def serve(address: str, port: int, open_url: str | None, prefix: str = "") -> None:
    """Run the app until it is stopped, and open a browser at `open_url` once it listens."""

    @asynccontextmanager
    async def lifespan(app: st.App) -> AsyncIterator[None]:
        async with _lifespan(app):
            if open_url:
                Thread(target=webbrowser.open, args=[open_url], daemon=True).start()
            yield

    skip_component_scan()
    # Streamlit finds .streamlit/config.toml beside this. A wheel has the checkout's in this folder.
    in_wheel = SCRIPT.with_name(".streamlit").joinpath("config.toml").exists()
    sys.argv = [str(SCRIPT if in_wheel else SCRIPT.parents[2] / "app.py")]
    app_options: dict[str, Any] = APP_OPTIONS | {"lifespan": lifespan}
    st.App(**app_options).run(
        config={
            "server.address": address,
            "server.port": port,
            "server.headless": True,
            "logger.hideWelcomeMessage": True,
            "logger.level": "warning",
        }
        | ({"server.baseUrlPath": prefix} if prefix else {})
    )
