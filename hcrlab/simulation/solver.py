"""The Fbar that takes a given catch. Most of a simulation's time is spent here.

One matrix product gives every replicate's catch at a few fixed values of Fbar. Interpolating
between them lands so near the answer that one step of Newton's method on the exact equation is
nearly always the last. Catch rises with F and is concave, so further steps converge from anywhere.
"""

from functools import lru_cache

import numpy as np

from hcrlab.arrays import Array
from hcrlab.stock.biology import Biology, sum_over_ages

_NODES = 24
_NEIGHBOURS = np.arange(6)[:, None]
_TOLERANCE = 1e-10  # The relative error allowed in catch and in survival.
_MOST_STEPS = 60
# BLAS starts threads for a larger product, and on a busy machine they cost many times their gain.
_LARGEST_PRODUCT = 250_000
_TINY = 1e-100


def solve(
    biology: Biology, numbers: Array, wanted: Array, cap: float, own_recruits: Array | None = None
) -> tuple[Array, Array, Array]:
    """The Fbar (at most `cap`) that takes the wanted catch, the catch taken, and survival at age.

    `own_recruits` are recruitment multipliers, for a stock whose age-0 fish are spawned after this
    year's fishing has begun. The first row of `numbers` is then only a first guess.
    """
    fbar = _interpolate(biology, numbers, wanted, cap)
    return _newton(biology, numbers, wanted, cap, own_recruits, fbar, _MOST_STEPS)


def _interpolate(biology: Biology, numbers: Array, wanted: Array, cap: float) -> Array:
    nodes, catch_per_fish = _table(biology, cap)
    count = len(wanted)
    catches = np.empty((_NODES, count))
    width = _LARGEST_PRODUCT // catch_per_fish.size
    for start in range(0, count, width):
        block = np.s_[:, start : start + width]
        np.matmul(catch_per_fish, numbers[block] + _TINY, out=catches[block])
    first = (catches[3:-3] < wanted).view(np.uint8).sum(axis=0, dtype=np.uint8)
    rows = first + _NEIGHBOURS
    near = catches.take(rows * count + np.arange(count))
    near /= catches[-1]
    gaps = np.minimum(wanted, catches[-1]) / catches[-1] - near
    # Newton's divided differences, for the polynomial that gives Fbar from catch.
    terms = nodes.take(rows)
    for order in range(1, len(near)):
        np.divide(
            terms[order:] - terms[order - 1 : -1], near[order:] - near[:-order], terms[order:]
        )
    fbar = terms[-1]
    for term, gap in zip(terms[-2::-1], gaps[-2::-1], strict=True):
        fbar *= gap
        fbar += term
    return fbar.clip(0, cap)


@lru_cache(maxsize=64)
def _table(biology: Biology, cap: float) -> tuple[Array, Array]:
    """Values of Fbar, closest together where F is low, and the catch per fish at each."""
    knee = 0.7 / biology.highest_selectivity
    nodes = knee * np.expm1(np.linspace(0, np.log1p(cap / knee), _NODES))
    f = biology.selectivity * nodes
    caught = f / (biology.m + f) * (1 - biology.survival(nodes))
    # The small addition keeps catch rising between nodes even where every fish is caught.
    return nodes, np.ascontiguousarray((biology.catch_weight * (caught + 1e-10 * f)).T)


def _newton(
    biology: Biology,
    numbers: Array,
    wanted: Array,
    cap: float,
    own_recruits: Array | None,
    fbar: Array,
    steps_left: int,
) -> tuple[Array, Array, Array]:
    catch, slope, survival = _catch_and_slope(biology, numbers, fbar, own_recruits)
    if not steps_left:
        return fbar, catch, survival
    better = (fbar + (wanted - catch) / (slope + _TINY)).clip(0, cap)
    step = better - fbar
    # So small a step changes catch and survival linearly, which saves another exponential.
    catch += slope * step
    survival -= survival * (biology.selectivity * step)
    # What a step leaves of the error is at most half the square of its change in F at age.
    scale = 1 / biology.highest_selectivity
    (few,) = (step * step > 2 * _TOLERANCE * scale * better.clip(_TINY, scale)).nonzero()
    if few.size:
        own = None if own_recruits is None else own_recruits[few]
        better[few], catch[few], survival[:, few] = _newton(
            biology, numbers.take(few, axis=1), wanted[few], cap, own, better[few], steps_left - 1
        )
    return better, np.abs(catch), survival


def _catch_and_slope(
    biology: Biology, numbers: Array, fbar: Array, own_recruits: Array | None
) -> tuple[Array, Array, Array]:
    weight = (biology.catch_weight * biology.selectivity)[:, 0]
    if own_recruits is not None:
        numbers[0], recruits_change = _recruits_and_slope(biology, numbers, fbar) * own_recruits
    minus_z = -biology.selectivity * fbar
    minus_z -= biology.m
    survival = np.exp(minus_z)
    mean_alive = survival - 1
    mean_alive /= minus_z
    thinning = mean_alive - survival  # Becomes the change in mean numbers for each unit of Z.
    thinning /= minus_z
    thinning *= numbers
    catch_per_f = weight @ (mean_alive * numbers)
    slope = catch_per_f + fbar * ((weight * biology.selectivity[:, 0]) @ thinning)
    if own_recruits is not None:
        # Lost recruits can cancel the gain from more F; the floor keeps the steps moving up.
        slope = np.maximum(slope + fbar * weight[0] * recruits_change * mean_alive[0], 0.02 * slope)
    return fbar * catch_per_f, slope, survival


def _recruits_and_slope(biology: Biology, numbers: Array, fbar: Array) -> Array:
    assert biology.selectivity_before_spawning is not None
    spawners = numbers * biology.spawning_output
    spawners *= np.exp(-biology.selectivity_before_spawning * fbar)
    ssb, loss = spawners.sum(axis=0), sum_over_ages(spawners, biology.selectivity_before_spawning)
    recruits = biology.curve(ssb)
    return np.array([recruits, (biology.curve(ssb - 1e-7 * loss) - recruits) / 1e-7])
