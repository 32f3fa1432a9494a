"""The real server under a path prefix, as a visitor from the network meets it."""

import gzip
import re
import socket
import sys
from http.client import HTTPConnection

import pytest
from websockets.sync.client import connect

from hcrlab.cli import main
from hcrlab.ui.scripts import PLOTLY_URL
from tests.browser.driving import Server

AFAR = {"X-Forwarded-For": "192.0.2.7", "Accept-Encoding": "gzip, br"}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    command = [sys.executable, "-m", "hcrlab", "app", "--no-browser", "--port={port}"]
    data = {"HCRLAB_DATA": str(tmp_path_factory.mktemp("data"))}
    with Server([*command, "--prefix=/fish/hcr/"], data, prefix="/fish/hcr") as running:
        yield running


@pytest.fixture
def get(server):
    def request(path, headers):
        connection = HTTPConnection("127.0.0.1", server.port, timeout=60)
        connection.request("GET", f"/fish/hcr/{path}", headers=headers)
        answer = connection.getresponse()
        return answer, answer.read()

    return request


def test_the_preview_socket_is_compressed_and_answers_nonsense_with_nothing(server):
    with connect(f"{server.url.replace('http', 'ws')}/hcrlab-preview", proxy=None) as line:
        assert "deflate" in line.response.headers["Sec-WebSocket-Extensions"]
        for message in ("desk=unknown&values={}", "", "%%&&==", b"\xff"):
            line.send(message)
            assert line.recv(timeout=60) == ""


@pytest.mark.parametrize("page", ["", "workshop?room=ABCDEF", "learn", "compare", "elsewhere"])
def test_the_front_page_starts_our_scripts_and_plotly_where_a_panel_needs_it(get, page):
    answer, body = get(page, AFAR | {"Accept": "text/html"})
    before_streamlit = body.decode().partition('<script type="module"')[0]
    assert answer.status == 200 and answer.headers["Cache-Control"] == "no-cache"
    assert "hcrlabHideSecret()" in before_streamlit and "hcrlabSpeak" in before_streamlit
    assert (PLOTLY_URL in before_streamlit) == (page not in ("compare", "elsewhere"))


def test_scripts_are_compressed_only_for_the_network_and_only_if_accepted(get):
    streamlit = re.search(r'src="\./(static/js/[^"]+)"', get("", {})[1].decode())[1]
    for path in (streamlit, PLOTLY_URL):
        answer, packed = get(path, AFAR)
        assert answer.headers["Content-Encoding"] == "gzip"
        assert "immutable" in answer.headers["Cache-Control"]
        for headers in ({"Accept-Encoding": "gzip"}, AFAR | {"Accept-Encoding": "identity"}):
            assert get(path, headers)[1] == gzip.decompress(packed)
        assert len(packed) > 50_000


def test_an_unknown_script_is_not_kept_and_an_unknown_download_is_not_found(get):
    assert get("static/js/absent.js", AFAR)[0].headers["Cache-Control"] == "no-cache"
    assert get("hcrlab-download?file=a-b", {})[0].status == 404


def test_a_prefix_must_be_a_path(capsys):
    assert main(["app", "--no-browser", "--prefix", "https://q.invalid/a"]) == 2
    assert "--prefix takes a path" in capsys.readouterr().err


def test_share_checks_its_port_on_the_address_that_it_will_bind(monkeypatch, capsys):
    def taken_on_the_network(address):
        if address[0] == "0.0.0.0":
            raise OSError("in use")
        return socket.socket()

    monkeypatch.setattr(socket, "create_server", taken_on_the_network)
    monkeypatch.setattr("hcrlab.ui.server.serve", lambda *_: None)
    assert main(["app", "--no-browser", "--port", "8600"]) == 0
    assert main(["app", "--no-browser", "--port", "8600", "--share"]) == 2
    assert "Port 8600 is in use" in capsys.readouterr().err
