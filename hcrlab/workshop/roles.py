"""What each person in a room may do. `hcrlab.workshop.entrance` hands out the roles."""

import json
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from hcrlab.errors import InputError
from hcrlab.workshop import limits
from hcrlab.workshop.database import transaction
from hcrlab.workshop.room import Entry, Room, Status, note_change, read_entries, read_status


@dataclass(frozen=True)
class Member:
    room: Room

    def status(self) -> Status:
        """Raises RoomDeletedError once the room is gone."""
        with transaction() as database:
            return read_status(database, self.room)

    def results(self) -> list[Entry]:
        """Every entry, unless results are hidden."""
        with transaction() as database:
            if read_status(database, self.room).hidden:
                raise InputError("Results are hidden until the facilitator reveals them.")
            return read_entries(database, self.room)


@dataclass(frozen=True)
class Participant(Member):
    """One browser in a room. It has at most one entry, and can touch no other."""

    owner_hash: str = field(repr=False)

    def entry(self) -> Entry | None:
        with transaction() as database:
            row = database.execute(
                "SELECT * FROM entries WHERE room_id = ? AND owner_hash = ?",
                (self.room.id, self.owner_hash),
            ).fetchone()
        return row and Entry.from_row(row, self.room)

    def submit(self, team: str, values: Mapping[str, Any]) -> None:
        """Store the entry, or replace this participant's last. It is on the disk on return."""
        room = self.room
        team = limits.clean_name(team, "team name", limits.MAX_TEAM_LENGTH)
        stored = json.dumps(room.slider_values(room.design(values)))
        with transaction(write=True) as database:
            if read_status(database, room).closed:
                raise InputError("Submissions are closed, so this rule was not submitted.")
            others = database.execute(
                "SELECT team FROM entries WHERE room_id = ? AND owner_hash != ?",
                (room.id, self.owner_hash),
            ).fetchall()
            if len(others) >= limits.MAX_ENTRIES:
                raise InputError(
                    f"This room is full: it holds at most {limits.MAX_ENTRIES} entries. Join "
                    "another team, or ask the facilitator to remove an entry."
                )
            if limits.folded(team) in {limits.folded(other["team"]) for other in others}:
                raise InputError(f"Another team is already called “{team}”. Choose another name.")
            database.execute(
                """INSERT INTO entries (room_id, owner_hash, team, slider_values, submitted_at)
                VALUES (?, ?, ?, ?, ?)
                ON CONFLICT (room_id, owner_hash) DO UPDATE SET team = excluded.team,
                    slider_values = excluded.slider_values, submitted_at = excluded.submitted_at""",
                (room.id, self.owner_hash, team, stored, time.time()),
            )
            note_change(database, room)


@dataclass(frozen=True)
class Facilitator(Member):
    """Whoever holds the room's secret."""

    secret: str = field(repr=False)

    def entries(self) -> list[Entry]:
        """Every entry, hidden or not."""
        with transaction() as database:
            return read_entries(database, self.room)

    def set_closed(self, closed: bool) -> None:
        self._change("UPDATE rooms SET closed = ? WHERE id = ?", closed)

    def set_hidden(self, hidden: bool) -> None:
        self._change("UPDATE rooms SET hidden = ? WHERE id = ?", hidden)

    def remove(self, entry_id: int) -> None:
        self._change("DELETE FROM entries WHERE id = ? AND room_id = ?", entry_id)

    def delete_room(self) -> None:
        """Erase the room and its entries for good."""
        self._change("DELETE FROM rooms WHERE id = ?")

    def _change(self, statement: str, *values: Any) -> None:
        with transaction(write=True) as database:
            read_status(database, self.room)
            database.execute(statement, (*values, self.room.id))
            note_change(database, self.room, by_facilitator=True)
