"""The one pool of worker processes, which maps and rooms share.

multiprocessing would either fork a server full of threads or import the main script again, which
under Streamlit is the app. loky starts fresh interpreters, and does neither.
"""

import gc
import os
import signal
import time
from concurrent.futures import Executor
from threading import Thread

_MOST_WORKERS = 8
_NICENESS = 8  # The server goes first, so that submissions do not wait behind previews.
_IDLE_SECONDS = 3600  # Longer than a room's discussion, after which everyone drags at once.
_ENVIRONMENT = {
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    # Otherwise glibc hands memory back after every run, and the next run pays to fault it in again.
    "MALLOC_TRIM_THRESHOLD_": "96000000",
    "MALLOC_MMAP_THRESHOLD_": "16000000",
    "PYTHONSAFEPATH": "1",  # A random.py in the working folder must not pass for Python's.
}


def worker_count() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, _MOST_WORKERS)


def pool() -> Executor:
    """The pool, with a process for each core. Ask each time: a broken one is replaced."""
    from loky import get_reusable_executor

    return get_reusable_executor(
        worker_count(),
        timeout=_IDLE_SECONDS,
        initializer=_prepare,
        initargs=(os.getpid(),),
        env=_ENVIRONMENT,
    )


def warm_up() -> None:
    """Start the workers before they are needed, without waiting for them."""
    pool().submit(os.getpid)


def _prepare(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle.
    Thread(target=_end_with, args=(parent,), daemon=True).start()
    from hcrlab.analysis.sweeps import sweep  # noqa: F401
    from hcrlab.simulation.dispatch import kernels

    kernels()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    gc.freeze()  # loky collects garbage every second, and need not search the modules for it.


def _end_with(parent: int) -> None:
    """A server that is killed cannot end its workers. On Windows they end once they are idle."""
    while os.name == "nt" or os.getppid() == parent:
        time.sleep(1)
    os._exit(0)
