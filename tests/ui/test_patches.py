"""Each patch still applies to the installed Streamlit and Plotly, and gives way if it does not."""

import re
import socket
import subprocess
import sys
from importlib.resources import files
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
import requests
from streamlit import net_util
from streamlit.components.v2 import manifest_scanner
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest
from streamlit.web.server.server_util import is_url_from_allowed_origins

from hcrlab.ui import patches
from hcrlab.ui.patches import quick_scripts, run_context
from hcrlab.ui.patches.address_lookup import stop_address_lookup
from hcrlab.ui.patches.component_scan import skip_component_scan
from hcrlab.ui.patches.own_words import THEIR_WORDS
from hcrlab.ui.patches.plotly_core import core_of

UI = Path(patches.__file__).parents[1]
BUNDLE = files("plotly").joinpath("package_data", "plotly.min.js").read_bytes()
FRONT_END = Path(net_util.__file__).with_name("static")


@pytest.fixture(autouse=True)
def _undo_the_patches(monkeypatch):
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, getattr(net_util, name))
    scan = manifest_scanner.scan_component_manifests
    monkeypatch.setattr(manifest_scanner, "scan_component_manifests", scan)
    patches.given_up.clear()
    yield
    patches.given_up.clear()
    quick_scripts._scripts.cache_clear()


@pytest.fixture(scope="module")
def front_end():
    return "".join(path.read_text("utf-8") for path in FRONT_END.glob("static/js/*.js"))


def lines(caplog):
    return [record.getMessage() for record in caplog.records if record.name == "hcrlab"]


def test_a_foreign_page_makes_streamlit_ask_nobody(monkeypatch):
    outside = Mock(side_effect=OSError("no network in this test"))
    for owner, name in ((socket, "socket"), (socket, "getaddrinfo"), (requests, "get")):
        monkeypatch.setattr(owner, name, outside)
    stop_address_lookup()
    assert not is_url_from_allowed_origins("http://elsewhere.invalid")
    assert not outside.called and not patches.given_up


def test_no_package_is_searched_for_components(monkeypatch):
    monkeypatch.setattr("importlib.metadata.distributions", searched := Mock(return_value=[]))
    BidiComponentManager().discover_and_register_components(start_file_watching=False)
    assert searched.call_count == 1
    skip_component_scan()
    BidiComponentManager().discover_and_register_components(start_file_watching=False)
    assert searched.call_count == 1


def test_streamlits_plotly_theme_waits_for_the_first_chart_that_needs_it():
    script = """
from hcrlab.ui.patches.late_theme import import_streamlit_without_theme
import_streamlit_without_theme()
from plotly.io import templates
from hcrlab.ui.widgets import show_chart
print(templates.default)
show_chart({"data": [{"y": [1]}]}, "a chart")
print(templates.default)"""
    said = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert said.split() == ["plotly", "streamlit"]


def test_a_run_knows_what_began_it():
    def page():
        import streamlit as st

        from hcrlab.ui.patches.run_context import only_fragments_run, session_id, went_back

        st.session_state["known"] = (went_back(), only_fragments_run(), bool(session_id()))

    assert AppTest.from_function(page).run(timeout=60).session_state["known"] == (
        False,
        False,
        True,
    )


def test_the_scripts_that_the_front_page_names_are_sent_at_once():
    named = re.findall(r"/static/js/([^\"]+)", (FRONT_END / "index.html").read_text("utf-8"))
    assert named and set(named) <= set(quick_scripts._scripts())


def test_the_core_is_a_small_part_of_plotly_and_keeps_its_licences():
    core = core_of(BUNDLE)
    assert len(core) < len(BUNDLE) / 3
    assert b'name:"scatter"' in core and b'name:"choropleth"' not in core
    assert core.startswith(BUNDLE[:500]) and core.endswith(BUNDLE[BUNDLE.rindex(b"})();") :])


@pytest.mark.parametrize("old", [b".register([", b'"use strict";'])
def test_a_bundle_laid_out_in_another_way_is_given_whole(old, caplog):
    other = BUNDLE.replace(old, old + b" ")
    assert core_of(other) == other and len(lines(caplog)) == 1


def test_patches_that_do_not_fit_give_way_with_one_line_each(monkeypatch, caplog, tmp_path):
    monkeypatch.delattr(net_util, "get_external_ip")
    monkeypatch.setitem(sys.modules, manifest_scanner.__name__, None)
    monkeypatch.setattr(run_context, "_finder", lambda: lambda **_: SimpleNamespace())
    monkeypatch.setattr(quick_scripts, "files", lambda _: tmp_path)
    quick_scripts._scripts.cache_clear()
    for _ in range(2):
        stop_address_lookup()
        skip_component_scan()
        assert run_context.went_back() and run_context.only_fragments_run()
        assert not run_context.session_id() and not quick_scripts._scripts()
    assert len(lines(caplog)) == len(patches.given_up) == 4


def test_the_marks_that_our_styles_and_scripts_look_for_are_in_streamlit(front_end):
    ours = "".join(
        p.read_text("utf-8") for p in UI.rglob("*.*") if p.suffix in (".css", ".js", ".py")
    )
    marks = {*re.findall(r"data-testid=\"?(\w+)", ours), "data-test-script-state", "data-collapsed"}
    assert len(marks) > 10 and not [mark for mark in marks if mark not in front_end]


def test_the_words_that_we_replace_are_still_theirs(front_end):
    pieces = [max(re.split(r"\{\w+\}", words), key=len) for words in THEIR_WORDS]
    pieces = [
        piece.removeprefix("Press Enter to ").removesuffix("start").removesuffix("end")
        for piece in pieces
    ]
    assert not [piece for piece in pieces if piece not in front_end]


def test_only_the_patches_use_internals():
    pattern = re.compile(r"(?<!\.)streamlit\.[a-z]|from streamlit import|st\.download_button")
    outside = [path for path in UI.rglob("*.py") if "patches" not in path.parts]
    assert not [path.name for path in outside if pattern.search(path.read_text("utf-8"))]
