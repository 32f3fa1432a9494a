"""What one visitor's panel shows, and previews of it that change nothing.

A rerun of even a small fragment costs Streamlit and the browser as long as the simulation does.
So while a hand moves, the browser asks a plain web address what the panel would show.
"""

import json
import secrets
from collections.abc import Callable, Mapping
from threading import Lock
from typing import Any
from weakref import WeakValueDictionary

from starlette.requests import Request
from starlette.responses import Response

from hcrlab.errors import InputError
from hcrlab.scenario import Scenario
from hcrlab.ui.editing import edit
from hcrlab.ui.live.content import View

ContentOf = Callable[[Scenario, View], dict[str, Any]]
Hints = dict[str, str]

# A desk is held by its visitor's session, and goes with it.
_DESKS: WeakValueDictionary[str, "Desk"] = WeakValueDictionary()


class Desk:
    """Only the browser that was sent the `token` can ask for previews."""

    def __init__(self, scenario: Scenario, view: View, content_of: ContentOf) -> None:
        self.scenario, self.view, self.content_of = scenario, view, content_of
        self.token = secrets.token_urlsafe(16)
        self._lock = Lock()
        self._last: tuple[object, str] = (None, "")
        _DESKS[self.token] = self

    def moved(self, start: Scenario, values: Mapping[str, Any]) -> tuple[Scenario, Hints]:
        """The scenario after a move, and anything to say under the slider that made it."""
        try:
            scenario, note = edit(start, values, self.view.slider_names(start))
        except InputError as error:
            scenario, note = start, str(error)
        return scenario, dict.fromkeys(list(values)[:1], note) if note else {}

    def shows(self, scenario: Scenario) -> bool:
        """Whether the scenario has the stock and the slider values that the panel last had."""
        ours, theirs = self.scenario.values(), scenario.values()
        return scenario.stock == self.scenario.stock and all(
            ours[name] == theirs.get(name) for name in self.view.slider_names(self.scenario)
        )

    def content(self, scenario: Scenario, hints: Hints) -> str:
        """The panel as JSON. A move that was previewed is not worked out again."""
        with self._lock:
            view = self.view
            if self._last[0] != (scenario, view, hints):
                content = self.content_of(scenario, view)
                sliders = [
                    each | {"hint": hints[each["name"]], "idle": True}
                    if each["name"] in hints
                    else each
                    for each in content["sliders"]
                ]
                encoded = json.dumps(content | {"sliders": sliders}, allow_nan=False)
                self._last = ((scenario, view, hints), encoded)
            return self._last[1]


def preview(request: Request) -> Response:
    desk = _DESKS.get(request.query_params.get("desk", ""))
    try:
        values = json.loads(request.query_params.get("values", ""))
    except (ValueError, RecursionError):
        values = None
    if desk is None or not isinstance(values, dict):
        return Response(status_code=400 if desk else 404)
    content = desk.content(*desk.moved(desk.scenario, values))
    return Response(content, media_type="application/json", headers={"Cache-Control": "no-store"})
