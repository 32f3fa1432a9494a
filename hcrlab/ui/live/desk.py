"""What one visitor's panel shows, and previews of it that change nothing.

A rerun of even a small fragment costs Streamlit and the browser more than the simulation does.
So while a hand moves, the browser asks an address of our own what the panel would show.
"""

import json
import secrets
from collections.abc import Callable, Mapping
from dataclasses import replace
from threading import Lock
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from pydantic_core import to_json
from starlette.responses import Response

from hcrlab.errors import InputError
from hcrlab.language import current_language, speaking
from hcrlab.scenario import Scenario
from hcrlab.ui.editing import edit
from hcrlab.ui.live.changes import changes
from hcrlab.ui.live.content import Content
from hcrlab.ui.live.sliders import typed_value
from hcrlab.ui.live.view import View

ContentOf = Callable[[Scenario, View], Content]
Query = Mapping[str, str]

# A preview runs only the first so many futures. Fewer where a refit or a crowd would slow it.
PREVIEW_FUTURES, HURRIED_FUTURES = 1000, 250

# A desk is held by its visitor's session, and goes with it.
_DESKS: WeakValueDictionary[str, "Desk"] = WeakValueDictionary()


class Push(NamedTuple):
    """The slider `by` pushed another aside from `was`, where its user had left it."""

    by: frozenset[str]
    was: float


class Move(NamedTuple):
    """Where a move led, what to say under the slider that made it, and what stands pushed aside."""

    scenario: Scenario
    hints: Mapping[str, str] = {}
    pushed: Mapping[str, Push] = {}


class Desk:
    """Only the browser that was sent the `token` can ask for previews.

    `wanted` counts requests and commits. A preview is stale once it has gone up.
    """

    def __init__(self, scenario: Scenario, view: View, content_of: ContentOf) -> None:
        self.view, self.content_of, self.language = view, content_of, current_language()
        self.token, self.wanted = secrets.token_urlsafe(16), 0
        self._settled = Move(scenario)
        self._shown: tuple[int, Content] = (0, {})
        self._last: tuple[object, Content] = (None, {})
        self._lock = Lock()
        _DESKS[self.token] = self

    @property
    def scenario(self) -> Scenario:
        return self._settled.scenario

    def show(self, scenario: Scenario, view: View, content_of: ContentOf) -> tuple[int, Content]:
        """What the page shows at rest, and the number by which previews can refer to it."""
        if scenario != self.scenario or self.language != current_language():
            self._settled = Move(scenario)
        self.view, self.content_of, self.language = view, content_of, current_language()
        content, (revision, before) = self._content(self._settled, view), self._shown
        self._shown = (revision + (content != before), content)
        return self._shown

    def shows(self, scenario: Scenario) -> bool:
        """Whether the scenario has the stock and the slider values that the panel last had."""
        ours, theirs = self.scenario.values(), scenario.values()
        return scenario.stock == self.scenario.stock and all(
            ours[name] == theirs.get(name) for name in self.view.slider_names(self.scenario)
        )

    def commit(self, start: Scenario, values: Mapping[str, Any]) -> Scenario:
        self.wanted += 1
        with speaking(self.language):
            self._settled = self._moved(self._settled._replace(scenario=start), values)
        return self.scenario

    def preview(self, values: Mapping[str, Any], since: str, crowded: bool = False) -> bytes:
        """As JSON, the changes from the content numbered `since`, or else the whole content."""
        (revision, shown), view = self._shown, replace(self.view, moved_from=self.scenario)
        with speaking(self.language):
            move = self._moved(self._settled, values)
            move = move._replace(scenario=self._thinned(move.scenario, crowded))
            content = self._content(move, view)
        return encoded(list(changes(shown, content)) if since == str(revision) else content)

    def _thinned(self, scenario: Scenario, crowded: bool) -> Scenario:
        chance = scenario.uncertainty
        most = HURRIED_FUTURES if crowded or chance.assessment == "fitted" else PREVIEW_FUTURES
        if chance.replicates <= most or "replicates" in self.view.slider_names(scenario):
            return scenario
        return scenario.with_values(replicates=most)

    def _moved(self, start: Move, values: Mapping[str, Any]) -> Move:
        before, movable = start.scenario, self.view.slider_names(start.scenario)
        aside = {name: push for name, push in start.pushed.items() if name not in values}
        wishes = {name: push.was for name, push in aside.items() if push.by & values.keys()}
        try:
            meant = {
                name: typed_value(before, name, value)
                if isinstance(value, str) and name in movable
                else value
                for name, value in values.items()
            }
            after, note = edit(before, meant, movable, wishes)
        except InputError as error:
            return Move(before, dict.fromkeys(list(values)[-1:], str(error)), start.pushed)
        for name in before.rule.sliders:
            was = wishes.get(name, getattr(before.rule, name))
            if name not in values and getattr(after.rule, name) != was:
                aside[name] = Push(frozenset(values), was)
            elif name in wishes:
                del aside[name]
        return Move(after, dict.fromkeys(list(values)[-1:], note) if note else {}, aside)

    def _content(self, move: Move, view: View) -> Content:
        with self._lock:
            if self._last[0] != (key := (move.scenario, view, current_language())):
                self._last = (key, self.content_of(move.scenario, view))
            content = self._last[1]
        sliders = [
            each | {"hint": hint, "idle": True} if (hint := move.hints.get(each["name"])) else each
            for each in content["sliders"]
        ]
        return content | {"sliders": sliders}


def encoded(data: object) -> bytes:
    # Several times as fast as the json module on long lists of numbers.
    return to_json(data, inf_nan_mode="null")


def desk_of(query: Query) -> Desk | None:
    return _DESKS.get(query.get("desk", ""))


def preview(query: Query, crowded: bool = False) -> Response:
    desk = desk_of(query)
    try:
        values = json.loads(query.get("values", ""))
    except (ValueError, RecursionError):
        values = None
    if desk is None or not isinstance(values, dict):
        return Response(status_code=400 if desk else 404)
    reply = desk.preview(values, query.get("since", ""), crowded)
    return Response(reply, media_type="application/json", headers={"Cache-Control": "no-store"})
