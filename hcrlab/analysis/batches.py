"""Several variants of one rule in a single run, side by side along the replicates.

At 1,000 replicates nearly half of a run's time is the fixed cost of NumPy calls, which a batch
shares. The results are those of `simulate`, to rounding in the last digits.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from types import SimpleNamespace
from typing import Any

import numpy as np

from hcrlab.analysis.varying import procedure_sliders
from hcrlab.arrays import Array
from hcrlab.scenario import Scenario
from hcrlab.settings import Settings
from hcrlab.simulation.loop import run_with, simulate
from hcrlab.simulation.noise import Noise, noise_of
from hcrlab.simulation.results import Decisions, Results

_CACHE_FRIENDLY = 80_000  # Replicates × ages beyond which larger arrays gain nothing.
_LARGEST_BATCH = 8


def batch_size(scenario: Scenario, varying: Iterable[str]) -> int:
    """How many variants can share a run. They must differ only in the usual sliders."""
    stock, replicates = scenario.stock, scenario.uncertainty.replicates
    if (
        not set(varying) <= set(procedure_sliders(scenario))
        or any(callable(value) for _, value in scenario.rule)
        or replicates % len(stock.numbers_by_iteration or [0])  # Variants would start differently.
    ):
        return 1
    room = _CACHE_FRIENDLY // (replicates * max(len(stock.ages), scenario.timing.years // 5))
    return max(1, min(room, _LARGEST_BATCH))


def simulate_batch(variants: Sequence[Scenario]) -> list[Results]:
    """The results of each variant, for no more of them than `batch_size` allows."""
    if len(variants) < 2:
        return [simulate(variant) for variant in variants]
    first, count = variants[0], len(variants)
    replicates = first.uncertainty.replicates
    rules = [variant.rule for variant in variants]
    stand_ins = {
        "rule": SimpleNamespace(
            measure=first.rule.measure,
            quantity=first.rule.quantity,
            sets_tac=first.rule.sets_tac,
            trigger_level=np.repeat([rule.trigger_level for rule in rules], replicates),
            decide=_side_by_side(rules, "decide"),
        ),
        "limits": SimpleNamespace(
            initial=first.limits.initial,
            hold=_side_by_side([variant.limits for variant in variants], "hold"),
        ),
        "banking": SimpleNamespace(
            settle=_side_by_side([variant.banking for variant in variants], "settle")
        ),
        "uncertainty": first.uncertainty.replace(replicates=count * replicates),
    }
    wide = first.model_copy(update=stand_ins)
    together = run_with(wide, Noise(*(np.tile(luck, count) for luck in noise_of(first))))
    courses = [getattr(together, series.name) for series in fields(together)[2:]]

    def part(index: int, arrays: Iterable[Array]) -> list[Array]:
        return [values[index * replicates : (index + 1) * replicates] for values in arrays]

    return [
        Results(variant, Decisions(*part(index, together.decisions)), *part(index, courses))
        for index, variant in enumerate(variants)
    ]


def _side_by_side(stages: Sequence[Settings], method: str) -> Callable[..., Any]:
    """The method of each variant's stage, applied to that variant's stretch of the replicates."""
    if all(stage == stages[0] for stage in stages):
        return getattr(stages[0], method)

    def stretch(argument: Any, index: int) -> Any:
        is_array = isinstance(argument, np.ndarray)
        return argument.reshape(len(stages), -1)[index] if is_array else argument

    def call(*arguments: Any) -> Any:
        answers = [
            getattr(stage, method)(*(stretch(argument, index) for argument in arguments))
            for index, stage in enumerate(stages)
        ]
        if isinstance(answers[0], tuple):
            return tuple(map(np.concatenate, zip(*answers, strict=True)))
        return np.concatenate(answers)

    return call
