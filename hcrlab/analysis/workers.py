"""Worker processes that are safe to start from a web server, on any platform.

multiprocessing would either fork a server full of threads or import the main script again, which
under Streamlit is the app. These are fresh interpreters that read pickled calls from a pipe, so
they end when the pipe closes, even if the server was killed.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

_MOST_WORKERS = 8
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Otherwise glibc hands memory back after every run, and the next run pays to fault it in again.
_KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": "96000000", "MALLOC_MMAP_THRESHOLD_": "16000000"}


def worker_count() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, _MOST_WORKERS)


class Workers(Executor):
    """An executor with a process for each core. Each starts when it is first needed."""

    def __init__(self, count: int | None = None) -> None:
        self._threads = ThreadPoolExecutor(count or worker_count(), "hcrlab-worker")
        self._processes: dict[int, subprocess.Popen[bytes]] = {}  # By the thread that feeds it.

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._threads.submit(self._call, (fn, args, kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._threads.shutdown(cancel_futures=cancel_futures)
        while self._processes:
            _end(self._processes.popitem()[1])

    def _call(self, call: Any) -> Any:
        request, thread = pickle.dumps(call), threading.get_ident()
        if thread not in self._processes:
            self._processes[thread] = _start()
        process = self._processes[thread]
        assert process.stdin and process.stdout
        try:
            process.stdin.write(request)
            process.stdin.flush()
            answer, error = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            _end(self._processes.pop(thread))
            raise BrokenExecutor("A worker process stopped, perhaps for lack of memory.") from None
        if error:
            raise error
        return answer


def _start() -> "subprocess.Popen[bytes]":
    # Only this copy of hcrlab is put on the path: the server's own path holds the app's folder.
    home = str(Path(__file__).parents[2])
    path = {"PYTHONPATH": os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), home]))}
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | _ONE_THREAD | _KEEP_MEMORY | path,
    )


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError):
        process.__exit__(None, None, None)  # Closes the pipes, and waits.


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle.
    requests, replies = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    try:
        while True:
            fn, args, kwargs = pickle.load(requests)
            try:
                reply: tuple[Any, Exception | None] = fn(*args, **kwargs), None
            except Exception as error:
                reply = None, error
            pickle.dump(reply, replies)
            replies.flush()
    except (EOFError, OSError):
        os._exit(0)  # The parent has gone, so there is nobody to flush a reply to.


if __name__ == "__main__":
    _serve()
