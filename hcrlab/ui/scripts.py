"""The front page and the scripts that it loads, served so that the first chart comes quickly.

Streamlit sends each of its scripts through several threads, and never compresses one. Here they
go at once, and a visitor from the network, such as a phone in a workshop, gets them compressed.
"""

import gzip
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

import streamlit as st
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from hcrlab.ui.plotly_core import core_of

_FRONT_END = Path(st.__file__).with_name("static")
_PLOTLY_PATH = "hcrlab-plotly.js"
PLOTLY_URL = f"{_PLOTLY_PATH}?v={version('plotly')}"


async def front_page(request: Request) -> Response:
    """Streamlit's page, which also asks for Plotly so that the two load side by side."""
    page = (_FRONT_END / "index.html").read_text("utf-8")
    script = f'<script id="hcrlab-plotly" async src="{PLOTLY_URL}"></script>'
    headers = {"Cache-Control": "no-cache"}
    return HTMLResponse(page.replace("<script", f"{script}<script", 1), headers=headers)


def serve_scripts(app: ASGIApp) -> ASGIApp:
    """Middleware that answers for the known scripts, and leaves all else to `app`."""

    async def answer(scope: Scope, receive: Receive, send: Send) -> None:
        path = scope["path"] if scope.get("method") in ("GET", "HEAD") else ""
        read = _plotly if path.endswith(_PLOTLY_PATH) else _streamlit_scripts().get(path)
        await (_response(read, Request(scope)) if read else app)(scope, receive, send)

    return answer


def _response(read: Callable[[], bytes], request: Request) -> Response:
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    nearby = request.client is not None and request.client.host == "127.0.0.1"
    if nearby or "gzip" not in request.headers.get("accept-encoding", ""):
        return Response(read(), media_type="text/javascript", headers=headers)
    headers["Content-Encoding"] = "gzip"
    return Response(_compressed(read), media_type="text/javascript", headers=headers)


@cache
def _streamlit_scripts() -> dict[str, Callable[[], bytes]]:
    return {
        f"/static/js/{path.name}": path.read_bytes for path in _FRONT_END.glob("static/js/*.js")
    }


@cache
def _plotly() -> bytes:
    return core_of(files("plotly").joinpath("package_data", "plotly.min.js").read_bytes())


@cache
def _compressed(read: Callable[[], bytes]) -> bytes:
    return gzip.compress(read(), 6)
