"""The live panel as a Streamlit component.

The browser shows previews from its Desk while a hand moves. When the hand lets go, it sends `move`,
{"serial": n, "values": {name: value}}, which changes the scenario. The reply carries that serial.
Once all has been still for a moment, it sends `rest`, and the whole page is run again.
"""

import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from hcrlab.scenario import Scenario
from hcrlab.ui.live.content import View, panel_content
from hcrlab.ui.live.desk import ContentOf, Desk
from hcrlab.ui.scripts import PLOTLY_URL
from hcrlab.ui.server import PREVIEW_PATH
from hcrlab.ui.state import rerun_whole_page, run


def _content(scenario: Scenario, view: View) -> dict[str, Any]:
    return panel_content(run(scenario), view, run(view.pinned) if view.pinned else None)


@st.fragment
def live_panel(
    slot: str,
    view: View,
    on_release: Callable[[], None] | None = None,
    content_of: ContentOf = _content,
) -> None:
    """Show the scenario in `st.session_state[slot]`, and change it there as the sliders move.

    `on_release` is called after each change. `content_of` lets a page have the content made
    elsewhere, such as in another process; like `view.draw`, it must not call Streamlit.
    """
    session, key = st.session_state, f"{slot}.panel"
    scenario = session[slot]
    if f"{key}.desk" not in session:
        session[f"{key}.desk"] = Desk(scenario, view, content_of)
    desk: Desk = session[f"{key}.desk"]
    desk.scenario, desk.view, desk.content_of = scenario, view, content_of

    def moved() -> None:
        # A move can arrive with a later choice of stock or rule, whose callback has gone first.
        move = session[key].get("move") if desk.shows(session[slot]) else None
        if isinstance(move, dict) and isinstance(move.get("values"), dict):
            session[f"{key}.moved"] = desk.moved(session[slot], move["values"])
            session[slot] = desk.scenario = session[f"{key}.moved"][0]
            if on_release:
                on_release()

    moved_to, hints = session.get(f"{key}.moved", (None, {}))
    content = desk.content(scenario, hints if moved_to is scenario else {})
    move = session.get(key, {}).get("move")
    envelope = {
        "serial": move.get("serial") if isinstance(move, dict) else None,
        "preview": f"{PREVIEW_PATH}?desk={desk.token}",
        "plotly": PLOTLY_URL,
    }
    _component()(
        key=key,
        # Bytes pass straight through. Streamlit would search a dict for tables, and hash it twice.
        data=f"{content[:-1]}, {json.dumps(envelope)[1:]}".encode(),
        on_move_change=moved,
        on_rest_change=rerun_whole_page,
    )


@cache
def _component() -> Any:
    script, styles = (
        Path(__file__).with_name(name).read_text("utf-8") for name in ("panel.js", "panel.css")
    )
    return st.components.v2.component("hcrlab_live", js=script, css=styles, isolate_styles=False)
