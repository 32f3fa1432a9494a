"""A change of page that the page being left cannot undo.

Until the browser hears of the new page, each of its messages names the old one, and Streamlit would
go back to it. A menu that closes, a slider that comes to rest and a room's news all send one.
"""

from contextlib import suppress
from time import monotonic

from google.protobuf.message import DecodeError
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

LATE_SECONDS = 5  # After this the browser is believed, so that a page can never stay deaf.


class Whereabouts:
    """The page that one browser is on, or on its way to."""

    def __init__(self) -> None:
        self._page, self._guarded_until = "", 0.0

    def note(self, sent: ForwardMsg) -> None:
        if page := sent.new_session.page_script_hash or sent.navigation.page_script_hash:
            self._head_for(page)

    def admits(self, received: BackMsg) -> bool:
        run = received.rerun_script
        if run.widget_states.widgets or run.fragment_id:
            return run.page_script_hash == self._page or monotonic() >= self._guarded_until
        if run.page_script_hash:  # A link or the Back button, which send no widgets.
            self._head_for(run.page_script_hash)
        return True

    def _head_for(self, page: str) -> None:
        if page != self._page:
            self._page, self._guarded_until = page, monotonic() + LATE_SECONDS


def drop_late_messages(app: ASGIApp) -> ASGIApp:
    """Middleware for Streamlit's websocket."""

    async def connect(scope: Scope, receive: Receive, send: Send) -> None:
        whereabouts = Whereabouts()

        async def receive_timely() -> Message:
            while True:
                message = await receive()
                with suppress(DecodeError):  # Streamlit has its own answer to that.
                    if not whereabouts.admits(BackMsg.FromString(message.get("bytes") or b"")):
                        continue
                return message

        async def note_and_send(message: Message) -> None:
            whereabouts.note(ForwardMsg.FromString(message.get("bytes") or b""))
            await send(message)

        await app(scope, receive_timely, note_and_send)

    return lambda scope, *ends: (connect if scope["type"] == "websocket" else app)(scope, *ends)
