"""The roles that this visitor holds."""

from contextlib import suppress
from urllib.parse import parse_qsl, urlencode

import streamlit as st

from hcrlab.errors import InputError
from hcrlab.ui.workshop import addresses, memory
from hcrlab.workshop.entrance import clean_code, facilitate, join
from hcrlab.workshop.roles import Facilitator, Participant

_PARTICIPANT, _SECRET = "workshop.participant", "secret."


def as_participant(code: str, invitation: str = "") -> Participant:
    """Join the room, and put its invitation in the address so that a reload is never refused."""
    held = st.session_state.get(_PARTICIPANT)
    if held is None or held.room.code != code:
        held = st.session_state[_PARTICIPANT] = join(code, memory.visitor(), invitation)
        memory.keep("joined", urlencode(addresses.participant_query(held.room)))
    if st.query_params.to_dict() != (query := addresses.participant_query(held.room)):
        st.query_params.from_dict(query)
    return held


def last_joined() -> dict[str, str] | None:
    """The query of the room that this browser last joined."""
    query = dict(parse_qsl(memory.texts().get("joined", "")))
    return query if "room" in query else None


def as_facilitator(code: str) -> Facilitator:
    """Take control with the secret of a link just opened, or else the one this browser keeps."""
    code = clean_code(code)
    if offered := memory.take_offered_secret():
        with suppress(InputError):
            remember(facilitate(code, offered))
            st.rerun()
    return facilitate(code, memory.texts().get(_SECRET + code, ""))


def remember(facilitator: Facilitator) -> None:
    memory.keep(_SECRET + facilitator.room.code, facilitator.secret)


def forget(code: str) -> None:
    memory.keep(_SECRET + code, None)


def own_rooms() -> list[Facilitator]:
    """The rooms whose secrets this browser keeps, the newest first."""
    found = []
    for name, secret in memory.texts().items():
        if name.startswith(_SECRET):
            with suppress(InputError):
                found.append(facilitate(name.removeprefix(_SECRET), secret))
    return sorted(found, key=lambda facilitator: -facilitator.room.id)
