"""The web server around the pages: its routes, start-up, and unexpected errors."""

import gc
import sys
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from streamlit import net_util, runtime

from hcrlab.ui.download_grace import give_grace
from hcrlab.ui.page_changes import drop_late_messages
from hcrlab.ui.scripts import front_page, serve_scripts

SCRIPT = Path(__file__).with_name("main.py")
PREVIEW_PATH = "hcrlab-preview"
ROOM_NEWS_PATH = "hcrlab-room-news"


def _route(path: str, module: str, endpoint: str) -> Route:
    """A route under any folder, whose module is imported on first use so that start-up is quick."""

    def answer(request: Request) -> Response:
        return getattr(import_module(module), endpoint)(request)

    return Route(f"/{{folder:path}}{path}", answer)


@asynccontextmanager
async def _lifespan(app: st.App) -> AsyncIterator[None]:
    # Streamlit would ask the internet for this machine's address when a foreign page connects.
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)
    give_grace(runtime.get_instance().media_file_mgr)
    Thread(target=_warm_up, daemon=True).start()
    yield


def _warm_up() -> None:
    """Load the first page while the browser is still loading Streamlit and Plotly."""
    import_module("hcrlab.ui.explore.page")
    state = import_module("hcrlab.ui.state")
    state.run(state.Scenario.from_preset())
    gc.freeze()  # Later collections then skip the imported modules, and cause no stutter.


def _apologise(error: Exception) -> bool:
    from hcrlab.errors import InputError
    from hcrlab.ui.text import plain

    st.error(
        plain(str(error))
        if isinstance(error, InputError)
        else "hcrlab met a fault of its own here. Your settings are kept: try another change, or "
        "reload the page. The details are in the server's log."
    )
    return True


APP_OPTIONS: dict[str, Any] = {
    "script_path": SCRIPT,
    "routes": [
        Route("/", front_page),
        _route(PREVIEW_PATH, "hcrlab.ui.live.desk", "preview"),
        _route(ROOM_NEWS_PATH, "hcrlab.ui.workshop.news", "answer"),
    ],
    "middleware": [Middleware(serve_scripts), Middleware(drop_late_messages)],
    "lifespan": _lifespan,
    "on_script_error": _apologise,
}


def serve(address: str, port: int, open_url: str | None) -> None:
    """Run the app until it is stopped, and open a browser at `open_url` once it listens."""

    @asynccontextmanager
    async def lifespan(app: st.App) -> AsyncIterator[None]:
        async with _lifespan(app):
            if open_url:
                Thread(target=webbrowser.open, args=[open_url], daemon=True).start()
            yield

    # Streamlit would read every installed package's metadata, in search of components to offer.
    with suppress(ImportError):
        scanner = import_module("streamlit.components.v2.manifest_scanner")
        vars(scanner).update(scan_component_manifests=list)
    sys.argv = [str(SCRIPT)]  # Streamlit finds the theme and its other settings beside this.
    app_options: dict[str, Any] = APP_OPTIONS | {"lifespan": lifespan}
    st.App(**app_options).run(
        config={
            "server.address": address,
            "server.port": port,
            "server.headless": True,
            "logger.hideWelcomeMessage": True,
            "logger.level": "warning",
        }
    )
