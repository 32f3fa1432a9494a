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
from hcrlab.workshop.database import transaction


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

    @property
    def main_period(self) -> str:
        """The period of the first objective, so that numbers on show are those being judged."""
        return self.objectives[0].period if self.objectives else "overall"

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
    """`revision` counts every change to the room, and `facilitator_revision` the facilitator's."""

    closed: bool
    hidden: bool
    revision: int
    facilitator_revision: int


@dataclass(frozen=True)
class Entry:
    id: int
    team: str
    scenario: Scenario

    @classmethod
    def from_row(cls, row: sqlite3.Row, room: Room) -> Self:
        return cls(row["id"], row["team"], room.design(json.loads(row["slider_values"])))


def read_status(database: sqlite3.Connection, room: Room) -> Status:
    row = database.execute(
        "SELECT closed, hidden, revision, facilitator_revision FROM rooms WHERE invitation = ?",
        (room.invitation,),
    ).fetchone()
    if row is None:
        raise RoomDeletedError
    return Status(bool(row["closed"]), bool(row["hidden"]), *row[2:])


def revisions(invitation: str) -> dict[str, int]:
    """The counters of the room with that invitation, or none if there is no such room."""
    query = "SELECT revision, facilitator_revision FROM rooms WHERE invitation = ?"
    with transaction() as database:
        return dict(database.execute(query, (invitation,)).fetchone() or {})


def read_entries(database: sqlite3.Connection, room: Room) -> list[Entry]:
    """In the order in which teams first submitted."""
    rows = database.execute("SELECT * FROM entries WHERE room_id = ? ORDER BY id", (room.id,))
    return [Entry.from_row(row, room) for row in rows]


def note_change(database: sqlite3.Connection, room: Room, by_facilitator: bool = False) -> None:
    database.execute(
        "UPDATE rooms SET revision = revision + 1, facilitator_revision = facilitator_revision + ? "
        "WHERE id = ?",
        (by_facilitator, room.id),
    )


@lru_cache(maxsize=16)
def _scenario(toml: str) -> Scenario:
    """One copy for everyone in the room."""
    return Scenario.from_toml(toml)
