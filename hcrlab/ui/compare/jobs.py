"""A sweep that runs in the background, whatever page the visitor is on."""

import logging
import weakref
from concurrent.futures import BrokenExecutor, CancelledError
from dataclasses import dataclass, field
from functools import cache
from threading import Event, Thread

from hcrlab.analysis.sweeps import Sweep, checked_grid, sweep
from hcrlab.analysis.workers import Workers, worker_count
from hcrlab.errors import InputError
from hcrlab.scenario import Scenario

_WORKERS = Workers()  # Shared by all visitors, whose maps take turns.


@dataclass
class Progress:
    done: int = 0
    total: int = 1
    result: Sweep | None = None
    problem: str = ""
    stopped: Event = field(default_factory=Event)

    @property
    def running(self) -> bool:
        return not (self.result or self.problem or self.stopped.is_set())


class Job:
    """The sweep stops when the job is dropped: for a newer one, or with the visitor's session."""

    def __init__(self, name: str, scenario: Scenario, grid: dict[str, list[float]]) -> None:
        self.name, self.progress = name, Progress()
        weakref.finalize(self, self.progress.stopped.set)
        Thread(target=_run, args=(scenario, grid, self.progress), daemon=True).start()


@cache
def warm_up() -> None:
    """Start the workers while the visitor is still choosing what to map."""
    for _ in range(worker_count()):
        _WORKERS.submit(checked_grid, Scenario.from_preset(), {"target": [0]})


def _run(scenario: Scenario, grid: dict[str, list[float]], progress: Progress) -> None:
    def step(done: int, total: int) -> None:
        progress.done, progress.total = done, total
        if progress.stopped.is_set():
            raise CancelledError

    try:
        queue = 2 * worker_count()
        progress.result = sweep(scenario, grid, executor=_WORKERS, progress=step, in_flight=queue)
    except CancelledError:
        pass
    except (InputError, BrokenExecutor) as error:
        progress.problem = str(error)
    except Exception:
        logging.getLogger(__name__).exception("The map failed.")
        progress.problem = "The map could not be finished. The details are in the server's log."
