"""One-off advice from a ramp, outside any simulation."""

from typing import Any

import numpy as np

from hcrlab.arrays import Array
from hcrlab.errors import InputError
from hcrlab.rules.base import Reading
from hcrlab.rules.context import Context
from hcrlab.rules.ramp import CONTROL_POINTS, Ramp
from hcrlab.settings import LARGEST, Settings, parameter
from hcrlab.simulation.noise import log_sd, multipliers
from hcrlab.stock.biology import biology_of
from hcrlab.stock.reference_points import ReferencePoints, reference_points
from hcrlab.stock.stock import Stock


class _Request(Settings):
    ssb: float | None = parameter("SSB", "The estimated SSB.", bounds=(0, LARGEST))
    fbar: float | None = parameter("Fbar", "The estimated Fbar.", bounds=(0, 50))
    dynamic_ssb0: float | None = parameter("Dynamic SSB0", "Its estimate.", bounds=(0, LARGEST))
    reps: int = parameter("Samples", "How many TACs to draw.", bounds=(1, 100_000))
    cv: float = parameter("CV", "The coefficient of variation of F.", bounds=(0, 5))
    seed: int = parameter("Seed", "The random seed.", bounds=(0, 2**32 - 1))


def ramp_advice(
    rule: Ramp,
    stock: Stock,
    *,
    ssb: float | None = None,
    fbar: float | None = None,
    dynamic_ssb0: float | None = None,
    numbers: Any = None,
    reps: int = 1,
    cv: float = 0.0,
    seed: int = 1,
    points: ReferencePoints | None = None,
) -> Array:
    """`reps` samples of the TAC in tonnes, from a lognormal F with the rule's mean and this `cv`.

    Give the estimates that the rule's control point reads. `numbers` are the thousands at age in
    the year of the TAC. They and the reference `points` are the stock's own unless given.
    """
    asked = _Request(ssb=ssb, fbar=fbar, dynamic_ssb0=dynamic_ssb0, reps=reps, cv=cv, seed=seed)
    known = Context(stock, points or reference_points(stock))
    metric = rule.measure(Reading.of(asked.ssb, asked.fbar, asked.dynamic_ssb0), known)
    if np.isnan(metric).any():
        raise InputError(
            f"The rule reads {CONTROL_POINTS[rule.control_point]}, so give the ssb, fbar or "
            "dynamic_ssb0 in that ratio."
        )
    scatter = multipliers((asked.seed, 3), (1, asked.reps), log_sd(asked.cv))[0]
    fished = stock if numbers is None else stock.replace(numbers=numbers)
    fbars = rule.decide(metric, known)[0] * scatter
    return biology_of(stock).catch(np.array(fished.numbers)[:, None], fbars)
