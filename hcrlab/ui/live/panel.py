"""The live panel's server side.

The browser sends `move`: {"serial": n, "gesture": g, "held": bool, "values": {name: value}}, and
sends no other until a reply carries that serial. So it is never more than one step behind the hand.
"""

import json
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import streamlit as st

from hcrlab.errors import InputError
from hcrlab.scenario import Scenario
from hcrlab.ui.editing import edit
from hcrlab.ui.live.content import View, panel_content
from hcrlab.ui.state import run

_PLOTLY = f"hcrlab-plotly.js?v={version('plotly')}"


def _content(scenario: Scenario, view: View) -> dict[str, Any]:
    return panel_content(run(scenario), view, run(view.pinned) if view.pinned else None)


@st.fragment
def live_panel(
    slot: str,
    view: View,
    on_release: Callable[[], None] | None = None,
    content_of: Callable[[Scenario, View], dict[str, Any]] = _content,
) -> None:
    """Show the scenario in `st.session_state[slot]`, and change it there as the sliders move.

    Only the panel is redrawn during a drag. `on_release` is called when the hand lets go, and the
    rest of the page is run again once it has been still for a moment. `content_of` lets a page
    have the content made elsewhere, such as in another process.
    """
    session, key = st.session_state, f"{slot}.panel"

    def moved() -> None:
        move = session[key].get("move")
        if not isinstance(move, dict) or not isinstance(move.get("values"), dict):
            return
        # A drag works from where it began, so a corner that it pushed aside springs back.
        gesture, start = session.get(f"{key}.drag", (None, None))
        if start is None or gesture != move.get("gesture"):
            start = session[slot]
        session[f"{key}.drag"] = (move.get("gesture"), start if move.get("held") else None)
        try:
            session[slot], note = edit(start, move["values"], view.slider_names(start))
        except InputError as error:
            note = str(error)
        session[f"{key}.note"] = (session[slot], list(move["values"])[:1], note)
        if on_release and not move.get("held"):
            on_release()

    scenario = session[slot]
    noted, names, note = session.get(f"{key}.note", (None, [], ""))
    hints = dict.fromkeys(names, note) if note and noted is scenario else {}
    # Letting go, and the page's rerun after it, show the same content again.
    made_for, encoded = session.get(f"{key}.content", (None, ""))
    if made_for != (scenario, view, hints) or view.draw:
        content: dict[str, Any] = content_of(scenario, view) | {"plotly": _PLOTLY}
        content["sliders"] = [
            each | {"hint": note, "idle": True} if each["name"] in hints else each
            for each in content["sliders"]
        ]
        encoded = json.dumps(content, separators=(",", ":"), allow_nan=False)
        session[f"{key}.content"] = ((scenario, view, hints), encoded)
    move = session.get(key, {}).get("move")
    serial = json.dumps(move.get("serial") if isinstance(move, dict) else None)
    _component()(
        key=key,
        # Bytes pass straight through. Streamlit would search a dict for tables, and hash it twice.
        data=f'{encoded[:-1]},"serial":{serial}}}'.encode(),
        on_move_change=moved,
        on_rest_change=lambda: st.rerun(scope="app"),
    )


@cache
def _component() -> Any:
    script, styles = (
        Path(__file__).with_name(name).read_text("utf-8") for name in ("panel.js", "panel.css")
    )
    return st.components.v2.component("hcrlab_live", js=script, css=styles, isolate_styles=False)
