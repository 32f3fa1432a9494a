"""The Fbar that takes a given catch. Most of a simulation's time is spent here."""

from functools import lru_cache

import numpy as np

from hcrlab.arrays import Array
from hcrlab.stock.biology import Biology, sum_over_ages

# Newton's method squares its error, so the answer is good to about 1e-12 after a step this small.
_LAST_STEP = 1e-6
_MOST_STEPS = 60
_TINY = 1e-100


def solve(
    biology: Biology, numbers: Array, wanted: Array, cap: float, own_recruits: Array | None = None
) -> tuple[Array, Array, Array]:
    """The Fbar (at most `cap`) that takes the wanted catch, the catch taken, and survival at age.

    `own_recruits` are recruitment multipliers, for a stock whose age-0 fish are spawned after this
    year's fishing has begun. The first row of `numbers` is then found together with Fbar.
    """
    return _refine(
        biology, numbers, wanted, cap, own_recruits, _guess(biology, numbers, wanted, cap)
    )


def _refine(
    biology: Biology,
    numbers: Array,
    wanted: Array,
    cap: float,
    own_recruits: Array | None,
    fbar: Array,
    steps_left: int = _MOST_STEPS,
) -> tuple[Array, Array, Array]:
    # Catch rises with F and is concave, so Newton's method converges from any start.
    fishable = numbers * (biology.catch_weight * biology.selectivity)
    while True:
        catch, slope, survival = _catch_and_slope(biology, numbers, fishable, fbar, own_recruits)
        if not (steps_left := steps_left - 1):
            return fbar, catch, survival
        better = np.minimum(np.maximum(fbar + (wanted - catch) / (slope + _TINY), 0), cap)
        step, fbar = better - fbar, better
        unsettled = np.abs(step) > _LAST_STEP * _step_scale(biology)
        count = np.count_nonzero(unsettled)
        if count * 4 <= len(fbar):
            break
    # So small a step changes catch and survival linearly, which saves another exponential.
    catch += slope * step
    survival *= 1 - biology.selectivity * step
    if count:
        few = np.flatnonzero(unsettled)
        own = None if own_recruits is None else own_recruits[few]
        fbar[few], catch[few], survival[:, few] = _refine(
            biology, numbers[:, few], wanted[few], cap, own, fbar[few], steps_left
        )
    return fbar, np.maximum(catch, 0), survival


def _catch_and_slope(
    biology: Biology, numbers: Array, fishable: Array, fbar: Array, own_recruits: Array | None
) -> tuple[Array, Array, Array]:
    if own_recruits is not None:
        per_recruit = biology.catch_weight[0] * biology.selectivity[0] * own_recruits
        fishable[0], fishable_change = _recruits_and_slope(biology, numbers, fbar) * per_recruit
    minus_z = -biology.selectivity * fbar
    minus_z -= biology.m
    survival = np.exp(minus_z)
    mean_alive = survival - 1
    mean_alive /= minus_z
    catch_per_f = sum_over_ages(fishable, mean_alive)
    thinning = mean_alive - survival
    thinning /= minus_z
    thinning *= fishable
    slope = catch_per_f + fbar * sum_over_ages(thinning, biology.selectivity)
    if own_recruits is not None:
        # Lost recruits can cancel the gain from more F; the floor keeps the steps moving up.
        slope = np.maximum(slope + fbar * fishable_change * mean_alive[0], 0.02 * slope)
    return fbar * catch_per_f, slope, survival


def _recruits_and_slope(biology: Biology, numbers: Array, fbar: Array) -> Array:
    assert biology.selectivity_before_spawning is not None
    spawners = numbers * biology.spawning_output
    spawners *= np.exp(-biology.selectivity_before_spawning * fbar)
    ssb, loss = spawners.sum(axis=0), sum_over_ages(spawners, biology.selectivity_before_spawning)
    recruits = biology.curve(ssb)
    return np.array([recruits, (biology.curve(ssb - 1e-7 * loss) - recruits) / 1e-7])


def _guess(biology: Biology, numbers: Array, wanted: Array, cap: float) -> Array:
    """Invert catch ≈ c (1 − exp(−kF)) / k, which matches the first two terms of the true series."""
    first, second = _series(biology) @ numbers + _TINY
    k = second / first
    return np.minimum(-np.log1p(-np.minimum(k * wanted / first, 0.999)) / k, cap)


@lru_cache(maxsize=64)
def _series(biology: Biology) -> Array:
    m, selectivity = np.maximum(biology.m, 1e-3), biology.selectivity
    mean_alive = -np.expm1(-m) / m
    weight = biology.catch_weight * selectivity
    return np.hstack(
        [weight * mean_alive, 2 * weight * selectivity * (mean_alive - np.exp(-m)) / m]
    ).T


@lru_cache(maxsize=64)
def _step_scale(biology: Biology) -> float:
    return 1 / float(biology.selectivity.max())
