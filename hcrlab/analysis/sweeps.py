"""Every statistic over a grid of parameter values, on any concurrent.futures executor."""

import math
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice, product
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from hcrlab.analysis import afterwards, tidy
from hcrlab.analysis.batches import simulate_batch
from hcrlab.analysis.objectives import Objective, checked_objectives, goodness, judge
from hcrlab.analysis.statistics import (
    PERIODS,
    STATISTICS,
    Estimate,
    Key,
    checked_period,
    definition,
    estimates,
    statistics_for,
)
from hcrlab.analysis.varying import allowed_range, declaration, usual_range, varied
from hcrlab.arrays import Array
from hcrlab.errors import InputError
from hcrlab.language import retold, tr
from hcrlab.scenario import SECTIONS, Scenario, as_scenario
from hcrlab.wording import significant

if TYPE_CHECKING:
    import pandas as pd

MAX_CELLS = 100_000  # A cell's figures take about 1.3 kB.
_YEARS_A_TASK = 120_000  # Replicates × years.
_FEWEST_TASKS = 32
Cell = tuple[int, ...]
_KEYS = list(product(STATISTICS, PERIODS))


@dataclass(frozen=True, eq=False)
class Sweep:
    """What `sweep` found. A cell that is no valid scenario, such as lim above trigger, has NaN."""

    scenario: Scenario = field(repr=False)
    grid: dict[str, tuple[float, ...]]
    _figures: Array = field(repr=False)  # [*grid, statistic and period, value or error]

    def values(self, statistic: str, period: str = "overall") -> Array:
        """The statistic in each cell, with one axis for each parameter."""
        return self._figures[..., _place(self, statistic, period), 0]

    def passes(self, objectives: Iterable[Objective]) -> Array:
        """Whether each cell is valid and meets every objective."""
        passing = valid_cells(self)
        for goal in checked_objectives(objectives):
            for cell in np.ndindex(passing.shape):
                found = cell_estimate(self, cell, goal.statistic, goal.period)
                passing[cell] &= judge(goal, found).passes
        return passing

    def best(
        self, statistic: str, objectives: Iterable[Objective] = (), period: str = "overall"
    ) -> Scenario | None:
        """The scenario of the passing cell that is best by the statistic, if any passes.

        It warns if that rule fails an objective after its years, or often collapses the stock.
        """
        goals = checked_objectives(objectives)
        if (cell := best_cell(self, statistic, period, self.passes(goals))) is None:
            return None
        if words := cell_warning(self, cell, goals):
            warnings.warn(words, stacklevel=2)
        return cell_scenario(self, cell)

    def table(self) -> "pd.DataFrame":
        """One row for each valid cell, statistic and period."""
        offered = statistics_for(self.scenario)
        rows = [
            (*cell_values(self, cell).values(), *key, *figures)
            for cell in map(tuple, np.argwhere(valid_cells(self)))
            for key, figures in zip(_KEYS, self._figures[cell].tolist(), strict=True)
            if key[0] in offered
        ]
        return tidy.frame(rows, [*self.grid, "statistic", "period", "value", "error"])


def sweep(
    scenario: Scenario | str | Path,
    grid: Mapping[str, Iterable[float]],
    *,
    executor: Executor | None = None,
    progress: Callable[[int, int], Any] | None = None,
    in_flight: int = 256,
) -> Sweep:
    """Simulate every combination of the values: `{"target": [0.1, 0.2], "trigger": [3e4, 4e4]}`.

    All cells meet the same futures, and every executor gives the same figures. It is handed up to
    `in_flight` tasks at a time, each of a few cells. `progress(done, total)` is called after each
    cell, and may raise an exception to stop the sweep.
    """
    scenario = as_scenario(scenario)
    axes = checked_grid(scenario, grid)
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError("executor must be such as concurrent.futures.ProcessPoolExecutor().")
    shape = tuple(map(len, axes.values()))
    figures = np.empty((math.prod(shape), len(_KEYS), 2))
    cells = (dict(zip(axes, values, strict=True)) for values in product(*axes.values()))
    run, size = partial(_run_cells, scenario), _cells_a_task(scenario, len(figures))
    tasks = iter(lambda: list(islice(cells, size)), [])
    refusal = ""
    answers = _in_order(executor, run, tasks, in_flight) if executor else map(run, tasks)
    for index, answer in enumerate(chain.from_iterable(answers)):
        figures[index] = np.nan if isinstance(answer, str) else answer
        refusal = answer if isinstance(answer, str) else refusal
        if progress:
            progress(index + 1, len(figures))
    if np.isnan(figures).all():
        raise InputError(
            tr("No cell of this grid can be run. In the last one: {why}", why=retold(refusal))
        )
    return Sweep(scenario, axes, figures.reshape(*shape, len(_KEYS), 2))


def checked_grid(
    scenario: Scenario, grid: Mapping[str, Iterable[float]]
) -> dict[str, tuple[float, ...]]:
    if not isinstance(grid, Mapping) or not grid:
        raise InputError('grid must name parameters and their values: {"target": [0.1, 0.2]}.')
    axes = {}
    for name, values in grid.items():
        declaration(scenario, name, SECTIONS)
        try:
            axes[name] = () if isinstance(values, str) else tuple(map(float, values))
        except (TypeError, ValueError):
            axes[name] = ()
        if not axes[name] or not np.isfinite(axes[name]).all():
            raise InputError(f"The values of {name} must be a list of one or more numbers.")
    if (count := math.prod(map(len, axes.values()))) > MAX_CELLS:
        raise InputError(f"A sweep can have {MAX_CELLS:,} cells at most, not {count:,}.")
    return axes


def even_values(
    scenario: Scenario, name: str, count: int, between: tuple[float, float] | None = None
) -> list[float]:
    """Up to `count` evenly spaced values of the parameter, by default in round steps."""
    whole = declaration(scenario, name).kind is int
    low, high = between or map_range(scenario, name, count)
    if not low < high:
        raise InputError(
            tr("The range of {name} must run from a lower value to a higher one.", name=name)
        )
    digits = 4 + max(int(math.log10(abs(high) / (high - low) or 1)), 0)
    values = np.linspace(low, high, count).tolist()
    return sorted({round(value) if whole else significant(value, digits) for value in values})


def map_range(scenario: Scenario, name: str, count: int = 20) -> tuple[float, float]:
    """The usual range of valid values, moved so that `count` cells fall on round ones if it can."""
    (low, high), (floor, ceiling) = usual_range(scenario, name), allowed_range(scenario, name)
    low, high = max(low, floor), min(high, ceiling)
    step = significant((high - low) / count, 1) or 1
    first = max(math.ceil(low / step - 1e-9), 1) * step
    last = first + (count - 1) * step
    if declaration(scenario, name).kind is int or last > ceiling:
        return low, high
    return significant(first, 9), significant(last, 9)


def valid_cells(found: Sweep) -> Array:
    return ~np.isnan(found._figures).min(axis=(-2, -1))


def cell_values(found: Sweep, cell: Cell) -> dict[str, float]:
    return {name: axis[at] for (name, axis), at in zip(found.grid.items(), cell, strict=True)}


def cell_scenario(found: Sweep, cell: Cell) -> Scenario:
    return varied(found.scenario, cell_values(found, cell))


def cell_estimate(found: Sweep, cell: Cell, statistic: str, period: str) -> Estimate:
    value, error = found._figures[cell][_place(found, statistic, period)].tolist()
    return Estimate(None) if math.isnan(value) else Estimate(value, error)


def cell_lookup(found: Sweep, cell: Cell) -> Callable[[Key], Estimate]:
    return lambda key: cell_estimate(found, cell, *key)


def cell_warning(found: Sweep, cell: Cell, objectives: Sequence[Objective]) -> str:
    return afterwards.warning(objectives, cell_lookup(found, cell), found.scenario)


def best_cell(found: Sweep, statistic: str, period: str, among: Array) -> Cell | None:
    scores = np.where(among, found.values(statistic, period) * goodness(statistic, 1), np.nan)
    if np.isnan(scores).all():
        return None
    return tuple(map(int, np.unravel_index(np.nanargmax(scores), scores.shape)))


def _place(found: Sweep, statistic: str, period: str) -> int:
    if (statistic, period) not in _KEYS:  # One of these says which name is wrong.
        definition(statistic)
        checked_period(period)
    return _KEYS.index((statistic, period))


def _cells_a_task(scenario: Scenario, count: int) -> int:
    """Enough to be worth sending to a worker, and few enough that nobody waits long behind it."""
    affordable = _YEARS_A_TASK // (scenario.uncertainty.replicates * scenario.timing.years)
    if scenario.uncertainty.assessment == "fitted":
        return 1
    return max(1, min(affordable, count // _FEWEST_TASKS, 8))


def _run_cells(scenario: Scenario, cells: list[dict[str, float]]) -> list[Array | str]:
    """Each cell's figures, or why it cannot be run. The futures themselves are dropped here."""
    answers: dict[int, Array | str] = {}
    variants = {}
    for place, values in enumerate(cells):
        try:
            variants[place] = varied(scenario, values)
        except InputError as error:
            answers[place] = str(error)
    runs = simulate_batch(list(variants.values()), cells[0])
    for place, results in zip(variants, runs, strict=True):
        found = estimates(results, _KEYS).values()
        answers[place] = np.array([(each.value, each.error) for each in found], dtype=float)
    return [answers[place] for place in range(len(cells))]


def _in_order(
    executor: Executor, run: Callable[[Any], Any], tasks: Iterable[Any], in_flight: int
) -> Iterator[Any]:
    """Executor.map, which would queue every task at once, with a bounded queue."""
    waiting: deque[Future[Any]] = deque()
    try:
        for task in tasks:
            waiting.append(executor.submit(run, task))
            if len(waiting) >= in_flight:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        for future in waiting:
            future.cancel()
