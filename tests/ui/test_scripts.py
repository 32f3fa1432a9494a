import asyncio
import gzip
import re
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files

import pytest
from starlette.responses import Response

from hcrlab.ui.plotly_core import core_of
from hcrlab.ui.scripts import serve_scripts

BUNDLE = files("plotly").joinpath("package_data", "plotly.min.js").read_bytes()
FRONT_END = files("streamlit") / "static"
MAIN = re.search(r"/static/js/index\.[\w-]+\.js", (FRONT_END / "index.html").read_text("utf-8"))[0]
PASSED_ON = 418


def fetch(path, client="127.0.0.1", accepts=b"gzip, br", method="GET"):
    """The status, headers and body of an answer. No socket is opened."""
    sent = []

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "method": method, "path": path, "client": (client, 1)}
    scope["headers"] = [(b"accept-encoding", accepts)]
    answering = serve_scripts(Response(status_code=PASSED_ON))(scope, None, send)
    with ThreadPoolExecutor() as thread:  # Playwright may hold this thread's event loop.
        thread.submit(asyncio.run, answering).result()
    return sent[0]["status"], dict(sent[0]["headers"]), sent[1]["body"]


def test_the_core_is_a_small_part_of_plotly_and_keeps_its_licences():
    core = core_of(BUNDLE)
    assert len(core) < len(BUNDLE) / 3
    assert b'name:"scatter"' in core and b'name:"choropleth"' not in core
    assert core.startswith(BUNDLE[:500]) and core.endswith(BUNDLE[BUNDLE.rindex(b"})();") :])


@pytest.mark.parametrize("old", [b".register([", b'"use strict";'])
def test_a_bundle_laid_out_in_another_way_is_given_whole(old):
    other = BUNDLE.replace(old, old + b" ")
    assert core_of(other) == other


@pytest.mark.parametrize("path", [MAIN, "/hcrlab-plotly.js", "/a/folder/hcrlab-plotly.js"])
def test_scripts_are_compressed_only_for_the_network_and_only_if_accepted(path):
    script = (FRONT_END / MAIN[1:]).read_bytes() if path == MAIN else core_of(BUNDLE)
    for _, headers, body in (fetch(path), fetch(path, "192.0.2.7", b"identity")):
        assert body == script and b"content-encoding" not in headers
    _, headers, body = fetch(path, "192.0.2.7")
    assert headers[b"content-encoding"] == b"gzip" and gzip.decompress(body) == script


def test_anything_else_is_left_to_streamlit():
    paths = ["/static/js/absent.js", "/static/js/../../index.html", "/_stcore/health", "/learn"]
    assert {fetch(path)[0] for path in paths} == {PASSED_ON}
    assert fetch(MAIN, method="POST")[0] == PASSED_ON
