"""The web server around the pages: the Plotly bundle, start-up, and unexpected errors."""

import gc
import gzip
import sys
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache
from importlib import import_module
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from threading import Thread
from typing import Any

import streamlit as st
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route
from streamlit import net_util

SCRIPT = Path(__file__).with_name("main.py")
PLOTLY_URL = f"hcrlab-plotly.js?v={version('plotly')}"
PREVIEW_PATH = "hcrlab-preview"
ROOM_NEWS_PATH = "hcrlab-room-news"


def _front_page(request: Request) -> Response:
    """Streamlit's page, which also asks for Plotly so that the two load side by side."""
    page = files("streamlit").joinpath("static", "index.html").read_text("utf-8")
    script = f'<script id="hcrlab-plotly" async src="{PLOTLY_URL}"></script>'
    headers = {"Cache-Control": "no-cache"}
    return HTMLResponse(page.replace("<script", f"{script}<script", 1), headers=headers)


def _route(path: str, module: str, endpoint: str) -> Route:
    """A route under any folder, whose module is imported on first use so that start-up is quick."""

    def answer(request: Request) -> Response:
        return getattr(import_module(module), endpoint)(request)

    return Route(f"/{{folder:path}}{path}", answer)


def _plotly_bundle(request: Request) -> Response:
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    nearby = request.client is not None and request.client.host == "127.0.0.1"
    packed = not nearby and "gzip" in request.headers.get("accept-encoding", "")
    # Naming the encoding keeps Streamlit from compressing 5 MB again for every visitor.
    headers["Content-Encoding"] = "gzip" if packed else "identity"
    return Response(_bundle(packed), media_type="text/javascript", headers=headers)


@cache
def _bundle(packed: bool) -> bytes:
    content = files("plotly").joinpath("package_data", "plotly.min.js").read_bytes()
    return gzip.compress(content, 6) if packed else content


@asynccontextmanager
async def _lifespan(app: st.App) -> AsyncIterator[None]:
    # Streamlit would ask the internet for this machine's address when a foreign page connects.
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)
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
        Route("/", _front_page),
        Route("/{folder:path}hcrlab-plotly.js", _plotly_bundle),
        _route(PREVIEW_PATH, "hcrlab.ui.live.desk", "preview"),
        _route(ROOM_NEWS_PATH, "hcrlab.ui.workshop.news", "answer"),
    ],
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
