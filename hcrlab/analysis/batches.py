"""Several variants of one rule in a single run, side by side along the replicates.

At 1,000 replicates nearly half of a run's time is the fixed cost of NumPy calls, which a batch
shares. The results are those of `simulate`, to rounding in the last digits.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from hcrlab.arrays import Array
from hcrlab.rules.base import Rule
from hcrlab.rules.context import Context
from hcrlab.scenario import Scenario
from hcrlab.simulation.loop import Manager, simulate
from hcrlab.simulation.noise import Noise, noise_of
from hcrlab.simulation.results import Decisions, Results
from hcrlab.simulation.world import World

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
    timing, replicates = first.timing, first.uncertainty.replicates
    wide = first.model_copy(
        update={
            "rule": _SideBySide([variant.rule for variant in variants], replicates),
            "uncertainty": first.uncertainty.replace(replicates=count * replicates),
        }
    )
    world = World(wide, Noise(*(np.tile(luck, count) for luck in noise_of(first))))
    manager, lived, decided = Manager(world), [], []
    for index in range(timing.years):
        year, shortfall = world.advance(manager.advice.get(index))
        lived.append(
            _by_variant((year.ssb, year.catch, year.fbar, year.numbers[0], shortfall), count)
        )
        if index in range(0, timing.years - timing.management_lag, timing.interval):
            decided.append(_by_variant(manager.decide(index, world.observe()), count))
    # Each becomes [variant, series, replicate, year], laid out in memory as `simulate` has it.
    courses, stages = (np.stack(rows, axis=2).mT for rows in (lived, decided))
    return [
        Results(variant, Decisions(*own_stages), *course)
        for variant, own_stages, course in zip(variants, stages, courses, strict=True)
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


def _by_variant(series: Sequence[Any], count: int) -> Array:
    """One year's series as [variant, series, replicate]."""
    return np.array(np.broadcast_arrays(*series)).reshape(len(series), count, -1).swapaxes(0, 1)
