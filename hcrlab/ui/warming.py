"""What a new server does ahead of need, in the order that brings the first chart soonest."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from threading import Event, Thread, Timer

from hcrlab.simulation.dispatch import load_in_background
from hcrlab.ui.patches.late_theme import import_streamlit_without_theme

_DRAWING_SECONDS = 1.5  # The browser needs the processor for that long after a page's run.
_BRIEF_TURN_SECONDS = 0.0003
_kernels_wanted = Event()


@contextmanager
def _importing() -> Iterator[None]:
    """Imports make many lasting objects, and must not keep the browser's requests waiting."""
    usual_turn = sys.getswitchinterval()
    sys.setswitchinterval(_BRIEF_TURN_SECONDS)
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()  # Later collections then skip the imported modules, and cause no stutter.
        gc.enable()
        sys.setswitchinterval(usual_turn)


@_importing()
def load_streamlit() -> None:
    """For the command, before anything else imports it."""
    import_streamlit_without_theme()


def warm_up() -> None:
    load_in_background(_kernels_wanted)
    Thread(target=_load_first_page, daemon=True).start()


@_importing()
def _load_first_page() -> None:
    """While the browser is still loading Streamlit and Plotly."""
    for module in ("navigation", "explore.page", "live.turns"):
        import_module(f"hcrlab.ui.{module}")
    state = import_module("hcrlab.ui.state")
    state.run(state.opening_scenario())


@cache
def page_is_drawn() -> None:
    """The first time, have the compiled kernels loaded. The plain ones serve until then."""
    timer = Timer(_DRAWING_SECONDS, _kernels_wanted.set)
    timer.daemon = True
    timer.start()
