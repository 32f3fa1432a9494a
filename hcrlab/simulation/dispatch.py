"""Chooses the compiled kernels where they can be had, and the plain ones otherwise."""

import logging
import os
import subprocess
import sys
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from threading import Event, Thread
from types import ModuleType

_still_loading = Event()
_COMPILE = """import os, sys
hasattr(os, "nice") and os.nice(19)
sys.path.append(sys.argv[1])
import hcrlab.simulation.compiled"""


def kernels() -> ModuleType:
    """A script waits for the compiled ones, so that all its runs agree to the last digit."""
    return _plain() if _still_loading.is_set() else _best()


def load_in_background(wanted: Event) -> Thread | None:
    """For a server: the plain kernels serve meanwhile. Loading starts once `wanted` is set."""
    if _still_loading.is_set() or _best.cache_info().currsize:
        return None
    _still_loading.set()
    loading = Thread(target=_load, args=(wanted,), name="hcrlab-kernels", daemon=True)
    loading.start()
    return loading


def _load(wanted: Event) -> None:
    wanted.wait()
    # Compiling here would hold up every other thread for seconds. Another process fills the cache.
    with suppress(OSError):
        command = [sys.executable, "-P", "-c", _COMPILE, str(Path(__file__).parents[2])]
        subprocess.run(command, capture_output=True, check=False)
    _best()
    _still_loading.clear()


@cache
def _best() -> ModuleType:
    if os.environ.get("HCRLAB_KERNELS") == "plain" or os.environ.get("NUMBA_DISABLE_JIT") == "1":
        return _plain()
    try:
        from hcrlab.simulation import compiled
    except Exception as error:  # No Numba for this platform, or no cache that can be written.
        logging.getLogger("hcrlab").info("Simulating with NumPy alone, which is slower: %s", error)
        return _plain()
    return compiled


@cache
def _plain() -> ModuleType:
    """Imported late, so that a new server listens before it has loaded NumPy."""
    return import_module("hcrlab.simulation.kernels")
