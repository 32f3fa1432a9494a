"""A room's simulations run in worker processes. In threads, they would all share one core."""

from collections.abc import Sequence
from concurrent.futures import BrokenExecutor, Future
from functools import lru_cache

from hcrlab.analysis.summary import Summaries, Summary, summarise
from hcrlab.analysis.workers import Workers, worker_count
from hcrlab.scenario import Scenario
from hcrlab.simulation.loop import simulate
from hcrlab.simulation.results import Results
from hcrlab.ui import state
from hcrlab.workshop.limits import MAX_ENTRIES
from hcrlab.workshop.room import Entry

_WORKERS = Workers()  # Not those of Compare, where a participant would wait behind a whole map.


def run(scenario: Scenario) -> Results:
    try:
        return _started(scenario).result()
    except (BrokenExecutor, OSError):
        return state.run(scenario)


def summaries(entries: Sequence[Entry]) -> Summaries:
    return {entry.team: _summary(entry.scenario) for entry in entries}


@lru_cache(maxsize=1)
def warm_up(scenario: Scenario) -> None:
    """Start every worker while people are still finding their phones."""
    _started(scenario)
    for _ in range(worker_count() - 1):
        _WORKERS.submit(simulate, scenario)


@lru_cache(maxsize=MAX_ENTRIES)  # About 5 MB each, at the most that a room may simulate.
def _started(scenario: Scenario) -> Future[Results]:
    return _WORKERS.submit(simulate, scenario)


@lru_cache(maxsize=8 * MAX_ENTRIES)
def _summary(scenario: Scenario) -> Summary:
    return summarise(run(scenario))
