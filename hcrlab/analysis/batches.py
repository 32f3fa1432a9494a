"""Several variants of one procedure in a single run, side by side along the replicates.

At 1,000 replicates, two fifths of a run is the fixed cost of calls, which a batch shares.
The results are those of `simulate`, to rounding in the last digits.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, ParamSpec, TypeVar

import numpy as np

from hcrlab.analysis.varying import procedure_sliders
from hcrlab.arrays import Array
from hcrlab.scenario import Scenario
from hcrlab.simulation.loop import run_with, simulate
from hcrlab.simulation.manager import Stages, stages_of
from hcrlab.simulation.noise import Noise, noise_of
from hcrlab.simulation.results import Decisions, Results
from hcrlab.stock.past import past_years

Given = ParamSpec("Given")
Answer = TypeVar("Answer", bound=Array | tuple[Array, ...])


def simulate_batch(variants: Sequence[Scenario], varying: Iterable[str]) -> Iterable[Results]:
    """The results of scenarios that differ only in the parameters named in `varying`."""
    if len(variants) < 2 or not _can_share(variants[0], varying):
        return map(simulate, variants)
    first, count = variants[0], len(variants)
    size, luck = first.uncertainty.replicates, noise_of(first)
    triggers, responds, holds, settles = zip(*map(stages_of, variants), strict=True)
    stages = Stages(np.repeat(triggers, size), _beside(responds), _beside(holds), _beside(settles))
    noise = Noise._make([*(np.tile(each, count) for each in luck[:-1]), luck.shift])
    together = run_with(first.with_values(replicates=count * size), noise, stages)
    return [
        _part(together, variant, slice(index * size, (index + 1) * size))
        for index, variant in enumerate(variants)
    ]


def _can_share(scenario: Scenario, varying: Iterable[str]) -> bool:
    """Whether every variant would start alike, meet the same luck, and read the stock alike."""
    starts = len(past_years(scenario.stock, 1)[0].fbar)
    return (
        set(varying) <= set(procedure_sliders(scenario))
        and not scenario.reads_index
        and scenario.uncertainty.replicates % starts == 0
    )


def _beside(stages: Sequence[Callable[Given, Answer]]) -> Callable[Given, Answer]:
    """One stage, which applies each variant's own to that variant's stretch of the replicates."""
    if len(set(stages)) == 1:
        return stages[0]

    def stretch(argument: Any, index: int) -> Any:
        is_array = isinstance(argument, np.ndarray)
        return argument.reshape(len(stages), -1)[index] if is_array else argument

    def joined(*given: Given.args, **named: Given.kwargs) -> Any:
        answers: list[Any] = [
            stage(*(stretch(argument, index) for argument in given), **named)
            for index, stage in enumerate(stages)
        ]
        if isinstance(answers[0], tuple):
            return tuple(map(np.concatenate, zip(*answers, strict=True)))
        return np.concatenate(answers)

    return joined


def _part(together: Results, variant: Scenario, rows: slice) -> Results:
    series: dict[str, Any] = {
        name: each[rows] for name, each in vars(together).items() if isinstance(each, np.ndarray)
    }
    decisions = Decisions(*(stage[rows] for stage in together.decisions))
    return replace(together, scenario=variant, decisions=decisions, **series)
