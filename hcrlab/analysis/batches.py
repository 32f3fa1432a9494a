"""Several variants of one rule in a single run, side by side along the replicates.

At 1,000 replicates nearly half of a run's time is the fixed cost of NumPy calls, which a batch
shares. The results are those of `simulate`, to rounding in the last digits.
"""

from collections.abc import Iterable, Sequence
from dataclasses import fields

import numpy as np

from hcrlab.arrays import Array
from hcrlab.rules.base import Rule
from hcrlab.rules.context import Context
from hcrlab.scenario import Scenario
from hcrlab.simulation.loop import run_with, simulate
from hcrlab.simulation.noise import Noise, noise_of
from hcrlab.simulation.results import Decisions, Results

_CACHE_FRIENDLY = 80_000  # Replicates × ages beyond which larger arrays gain nothing.
_LARGEST_BATCH = 8


def batch_size(scenario: Scenario, varying: Iterable[str]) -> int:
    """How many variants can share a run. They must differ only in the shape of the curve."""
    stock, replicates = scenario.stock, scenario.uncertainty.replicates
    if (
        not set(varying) <= set(scenario.rule.sliders)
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
    wide = first.model_copy(
        update={
            "rule": _SideBySide([variant.rule for variant in variants], replicates),
            "uncertainty": first.uncertainty.replace(replicates=count * replicates),
        }
    )
    together = run_with(wide, Noise(*(np.tile(luck, count) for luck in noise_of(first))))
    courses = [getattr(together, series.name) for series in fields(together)[2:]]

    def part(index: int, arrays: Iterable[Array]) -> list[Array]:
        return [values[index * replicates : (index + 1) * replicates] for values in arrays]

    return [
        Results(variant, Decisions(*part(index, together.decisions)), *part(index, courses))
        for index, variant in enumerate(variants)
    ]


class _SideBySide:
    """Stands in for a Rule, and gives each variant its own stretch of the replicates."""

    def __init__(self, rules: list[Rule], replicates: int) -> None:
        self.rules, self.measure = rules, rules[0].measure
        self.quantity, self.sets_tac = rules[0].quantity, rules[0].sets_tac
        self.trigger_level = np.repeat([rule.trigger_level for rule in rules], replicates)

    def decide(self, metric: Array, context: Context) -> tuple[Array, Array]:
        stretches = zip(self.rules, metric.reshape(len(self.rules), -1), strict=True)
        outputs, tiers = zip(*(rule.decide(own, context) for rule, own in stretches), strict=True)
        return np.concatenate(outputs), np.concatenate(tiers)
