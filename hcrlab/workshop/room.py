"""A room and its entries, as they are read from the database."""

import json
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self

from hcrlab.analysis.objectives import Objective
from hcrlab.errors import InputError
from hcrlab.scenario import Scenario


class RoomDeletedError(InputError):
    def __init__(self) -> None:
        super().__init__("This room has been deleted by its facilitator.")


@dataclass(frozen=True)
class Room:
    """What is fixed when a room opens. `invitation` is a longer twin of `code`, for the QR code."""

    id: int
    code: str
    invitation: str
    title: str
    scenario: Scenario
    objectives: tuple[Objective, ...]
    sliders: tuple[str, ...]

    @classmethod
    def from_row(cls, row: sqlite3.Row) -> Self:
        return cls(
            row["id"],
            row["code"],
            row["invitation"],
            row["title"],
            _scenario(row["scenario"]),
            tuple(Objective(**fields) for fields in json.loads(row["objectives"])),
            tuple(json.loads(row["sliders"])),
        )

    def design(self, values: Mapping[str, Any]) -> Scenario:
        """The room's scenario with its sliders at these values. Any other name is refused."""
        if locked := [name for name in values if name not in self.sliders]:
            raise InputError(f"{locked[0]!s:.60} is locked in this room.")
        return self.scenario.with_values(**values)

    def slider_values(self, design: Scenario) -> dict[str, Any]:
        values = design.values()
        return {name: values[name] for name in self.sliders}


@dataclass(frozen=True)
class Status:
    """`revision` rises with every change to the room or its entries."""

    closed: bool
    hidden: bool
    revision: int


@dataclass(frozen=True)
class Entry:
    id: int
    team: str
    scenario: Scenario

    @classmethod
    def from_row(cls, row: sqlite3.Row, room: Room) -> Self:
        return cls(row["id"], row["team"], room.design(json.loads(row["slider_values"])))


def read_status(database: sqlite3.Connection, room: Room) -> Status:
    query = "SELECT closed, hidden, revision FROM rooms WHERE id = ? AND code = ?"
    row = database.execute(query, (room.id, room.code)).fetchone()
    if row is None:
        raise RoomDeletedError
    return Status(bool(row["closed"]), bool(row["hidden"]), row["revision"])


def read_entries(database: sqlite3.Connection, room: Room) -> list[Entry]:
    """In the order in which teams first submitted."""
    rows = database.execute("SELECT * FROM entries WHERE room_id = ? ORDER BY id", (room.id,))
    return [Entry.from_row(row, room) for row in rows]


def note_change(database: sqlite3.Connection, room: Room) -> None:
    database.execute("UPDATE rooms SET revision = revision + 1 WHERE id = ?", (room.id,))


@lru_cache(maxsize=16)
def _scenario(toml: str) -> Scenario:
    """One copy for everyone in the room."""
    return Scenario.from_toml(toml)
