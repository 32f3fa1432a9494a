"""Numba's twins of the functions in `kernels.py`. Importing this compiles or loads them.

Replicates are in the innermost loops, which hold no call and no branch, so that they vectorise.
That is why exp and log are polynomials here.
"""

from math import factorial

import numpy as np
from numba import njit, types

from hcrlab.arrays import Array
from hcrlab.simulation.kernels import (
    LAST_STEP,
    LEAST_DEPLETION,
    MOST_ROUNDS,
    MOST_STEPS,
    SETTLED,
    TERMS,
)

_BLOCK = 128  # Replicates at a time, which fit the fastest cache.
_EXP_SERIES = tuple(1 / factorial(n) for n in range(10, 0, -1))
_ROUNDER = 1.5 * 2**52 + 1023  # Adding it rounds a number, and leaves 2's exponent in the low bits.
_LOG_SERIES = tuple(2 / np.arange(19.0, 0, -2))
_LN2 = float(np.log(2))
_ROOT_HALF_BITS = int(np.sqrt(0.5).view(np.int64))
_QUICK = {"nnan", "nsz", "arcp", "contract"}  # Not "reassoc", which would undo expm1.

_real, _row, _table = (
    types.float64,
    *(types.Array(types.float64, rank, "C", readonly=True) for rank in (1, 2)),
)
_inline = njit(inline="always", error_model="numpy")
_part = njit(fastmath=_QUICK, error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True)


def _kernel(*arguments: types.Type):  # type: ignore[no-untyped-def]
    return njit(arguments, cache=True, nogil=True, fastmath=_QUICK, error_model="numpy")


@_inline
def _exp(x: float) -> tuple[float, float]:
    """exp(x), and exp(x) − 1."""
    x = max(x, -700.0)
    rounded = x * (1 / _LN2) + _ROUNDER
    rest, series = x - (rounded - _ROUNDER) * _LN2, 0.0
    for coefficient in _EXP_SERIES:
        series = series * rest + coefficient
    series *= rest
    scale = np.int64(np.float64(rounded).view(np.int64) << 52).view(np.float64)
    return scale * series + scale, scale * series + (scale - 1)


@_inline
def _log(x: float) -> float:
    bits = np.float64(x).view(np.int64)
    twos = (bits - _ROOT_HALF_BITS) >> 52
    rest = np.int64(bits - (twos << 52)).view(np.float64)
    z, series = (rest - 1) / (rest + 1), 0.0
    for coefficient in _LOG_SERIES:
        series = series * (z * z) + coefficient
    return z * series + np.int32(twos) * _LN2


# The functions below work on one block's rows. The last are the numbers and survival at age.
_WANTED, _SLOPE, _STEP, _IS_FAR, _FBAR, _SSB, _CATCH, _NUMBERS = range(8)


@_inline
def _clear(row: Array) -> None:
    for i in range(_BLOCK):  # Numba's `row[:] = 0` takes several times as long.
        row[i] = 0.0


@_inline
def _scratch(rows: int) -> Array:
    """Rows that start on a cache line, so that no wide load straddles two."""
    flat = np.zeros(rows * _BLOCK + 8)
    start = 8 - np.int64(flat.ctypes.data) % 64 // 8
    return flat[start : start + rows * _BLOCK].reshape(rows, _BLOCK)


@_part
def _guess(by_age: Array, rows: Array, cap: float, sums: Array) -> None:
    """Solves the power series of the catch, which is nearly exact while F at age is below 1."""
    for term in range(TERMS):
        _clear(sums[term])
    for age in range(by_age.shape[1]):
        alive = rows[_NUMBERS + age]
        for term in range(TERMS):
            coefficient, total = by_age[5 + term, age], sums[term]
            for i in range(_BLOCK):
                total[i] += coefficient * alive[i]
    reach, wanted, fbar, close = 1.5 / max(by_age[1]), rows[_WANTED], rows[_FBAR], rows[_CATCH]
    for i in range(_BLOCK):  # A hyperbola with the series' first slope and bend.
        first = sums[0, i] + 1e-100
        fbar[i] = (
            wanted[i] * first / max(first * first + wanted[i] * sums[1, i], 0.3 * first * first)
        )
        close[i] = min(fbar[i], reach)
    for _ in range(3):
        for i in range(_BLOCK):
            at, per_f, bend = close[i], 0.0, 0.0
            for term in range(TERMS - 1, -1, -1):
                per_f, bend = per_f * at + sums[term, i], bend * at + per_f
            at += (wanted[i] - at * per_f) / max(per_f + at * bend, 0.1 * sums[0, i] + 1e-100)
            close[i] = min(max(at, 0), reach)
    for i in range(_BLOCK):
        fbar[i] = min(close[i] if fbar[i] < reach else fbar[i], cap)


@_part
def _try_fbar(by_age: Array, rows: Array, count: int) -> None:
    """Survival, catch and the catch's slope, in the first `count` columns."""
    ages, fbar, catch, slope = by_age.shape[1], rows[_FBAR], rows[_CATCH], rows[_SLOPE]
    less_one = rows[_STEP]
    for i in range(count):
        catch[i] = slope[i] = 0.0
    for age in range(ages):
        alive, survival = rows[_NUMBERS + age], rows[_NUMBERS + ages + age]
        m, selectivity, weight = by_age[0, age], by_age[1, age], by_age[2, age]
        for i in range(count):
            survival[i], less_one[i] = _exp(-m - selectivity * fbar[i])
        for i in range(count):
            f = selectivity * fbar[i]
            over_z = 1 / (m + f)
            mean_alive, fishable = -less_one[i] * over_z, weight * selectivity * alive[i]
            catch[i] += fishable * mean_alive * fbar[i]
            slope[i] += fishable * (m * mean_alive + f * survival[i]) * over_z


@_part
def _newton(rows: Array, count: int, cap: float, scale: float) -> int:
    """Finds each step, and takes and counts those that are too far to be the last."""
    fbar, catch, slope, step = rows[_FBAR], rows[_CATCH], rows[_SLOPE], rows[_STEP]
    wanted, is_far, unsettled = rows[_WANTED], rows[_IS_FAR], 0
    for i in range(count):
        better = min(max(fbar[i] + (wanted[i] - catch[i]) / (slope[i] + 1e-100), 0), cap)
        step[i] = better - fbar[i]
        far = step[i] ** 2 > LAST_STEP**2 * scale * min(better, scale)
        fbar[i], is_far[i] = better if far else fbar[i], 1.0 if far else 0.0
        unsettled += far
    return unsettled


@_part
def _settle_apart(by_age: Array, rows: Array, cap: float, scale: float, few: Array) -> None:
    """A few futures with a high F take several steps. Packed together, they delay no others."""
    places = np.flatnonzero(rows[_IS_FAR])
    for row in range(len(rows)):
        for column, i in enumerate(places):
            few[row, column] = rows[row, i]
    for _ in range(MOST_STEPS - 1):
        _try_fbar(by_age, few, len(places))
        if not _newton(few, len(places), cap, scale):
            break
    for row in range(len(rows)):
        for column, i in enumerate(places):
            rows[row, i] = few[row, column]


@_part
def _fish(by_age: Array, rows: Array, is_catch: bool, cap: float, spare: Array) -> None:
    _try_fbar(by_age, rows, _BLOCK)
    if not is_catch:
        return
    ages, scale = by_age.shape[1], 1 / max(by_age[1])
    if _newton(rows, _BLOCK, cap, scale):
        _settle_apart(by_age, rows, cap, scale, spare)
    fbar, catch, slope, step = rows[_FBAR], rows[_CATCH], rows[_SLOPE], rows[_STEP]
    for i in range(_BLOCK):
        fbar[i], catch[i] = min(fbar[i] + step[i], cap), abs(catch[i] + slope[i] * step[i])
    for age in range(ages):
        survival, selectivity = rows[_NUMBERS + ages + age], by_age[1, age]
        for i in range(_BLOCK):
            survival[i] *= 1 - selectivity * step[i] * (1 - 0.5 * selectivity * step[i])


@_part
def _spawn(by_age: Array, rows: Array) -> None:
    ssb, fbar = rows[_SSB], rows[_FBAR]
    _clear(ssb)
    for age in range(by_age.shape[1]):
        alive, spawning, early = rows[_NUMBERS + age], by_age[3, age], by_age[4, age]
        if early and spawning:
            for i in range(_BLOCK):
                ssb[i] += alive[i] * spawning * _exp(-early * fbar[i])[0]
        elif spawning:
            for i in range(_BLOCK):
                ssb[i] += alive[i] * spawning


@_part
def _recruit(life: Array, parents: Array, luck: Array, recruits: Array) -> None:
    model, a, b = life[2], life[3], life[4]
    for i in range(_BLOCK):
        ssb = parents[i]
        curved = ssb / (b + ssb) if model == 0 else ssb * _exp(-b * ssb)[0]
        recruits[i] = a * (min(ssb, b) if model == 2 else curved) * luck[i]


@_part
def _grow_older(rows: Array, ages: int, plus_group: float) -> None:
    alive, survival = rows[_NUMBERS + ages - 1], rows[_NUMBERS + 2 * ages - 1]
    for i in range(_BLOCK):
        alive[i] *= survival[i] * plus_group
    for age in range(ages - 1, 0, -1):
        older, alive = rows[_NUMBERS + age], rows[_NUMBERS + age - 1]
        survival = rows[_NUMBERS + ages + age - 1]
        for i in range(_BLOCK):
            older[i] += alive[i] * survival[i]
            alive[i] = 0.0


@_part
def _take(table: Array, start: int, rows: Array) -> None:
    """Copies a block of the table's columns, and fills up a short one with its last."""
    for row in range(len(table)):
        source, target = table[row][start : start + _BLOCK], rows[row]
        for i in range(len(source)):
            target[i] = source[i]
        for i in range(len(source), _BLOCK):
            target[i] = source[-1]


@_kernel(_table, _row, _table, _table, _table, _row, _table, _table)
def project(
    by_age: Array,
    life: Array,
    numbers: Array,
    survival: Array,
    earlier_ssb: Array,
    luck: Array,
    amounts: Array,
    terms: Array,
) -> Array:
    (ages, count), first_age, known = numbers.shape, int(life[0]), len(earlier_ssb)
    found, rows = np.empty((3 + 2 * len(survival), count)), _scratch(_NUMBERS + 2 * ages)
    ssb, wanted = np.zeros((known + len(terms), _BLOCK)), np.zeros((len(terms), _BLOCK))
    spare, chance, recruits = _scratch(len(rows) + TERMS), np.zeros((1, _BLOCK)), np.empty(_BLOCK)
    for start in range(0, count, _BLOCK):
        _take(numbers, start, rows[_NUMBERS:])
        _take(survival, start, rows[_NUMBERS + ages :])
        _take(earlier_ssb, start, ssb)
        _take(amounts, start, wanted)
        _take(luck.reshape(1, count), start, chance)
        for year in range(len(terms)):
            is_catch, cap, older = terms[year, 0] > 0, terms[year, 1], year + len(survival) > 0
            for i in range(_BLOCK):
                rows[_WANTED, i] = wanted[year, i]
                rows[_FBAR, i] = 0.0 if is_catch else min(wanted[year, i], cap)
            if older:
                _grow_older(rows, ages, life[1])
                if not first_age:
                    _spawn(by_age, rows)
                parents = ssb[known + year - first_age] if first_age else rows[_SSB]
                _recruit(life, parents, chance[0], recruits)
                for i in range(_BLOCK):
                    rows[_NUMBERS, i] += recruits[i]
            if is_catch:  # Each later round starts from the F of the one before.
                _guess(by_age, rows, cap, spare)
            for _ in range(MOST_ROUNDS):
                _fish(by_age, rows, is_catch, cap, spare)
                _spawn(by_age, rows)
                if first_age or not older:
                    break
                _recruit(life, rows[_SSB], chance[0], recruits)
                unsettled, caught = 0, by_age[1, 0] * by_age[2, 0]
                for i in range(_BLOCK):
                    moved = abs(recruits[i] - rows[_NUMBERS, i]) * caught * rows[_FBAR, i]
                    unsettled += moved > SETTLED * rows[_CATCH, i]
                    rows[_NUMBERS, i] = recruits[i]
                if not unsettled:
                    break
            for i in range(_BLOCK):
                ssb[known + year, i] = rows[_SSB, i]
        for row in range(len(found)):
            source, target = rows[_FBAR + row], found[row][start : start + _BLOCK]
            for i in range(len(target)):
                target[i] = source[i]
    return found


@_kernel(_table, _table, _table, _real, _real, _real)
def misfit(
    logs: Array, catch: Array, log_index: Array, shape: float, first_depletion: float, cap: float
) -> Array:
    years, count = catch.shape
    found, bend = np.empty((7, count)), shape - 1 if shape != 1 else 1e-100
    # Rows 0 to 6 become the result, 7 to 9 are Σe, Σu and Σv, and then r, 1/K, x and its slopes.
    work = _scratch(15)
    for start in range(0, count, _BLOCK):
        block, size = slice(start, start + _BLOCK), min(_BLOCK, count - start)
        for row in work:
            _clear(row)
        for i in range(size):
            work[10, i], work[11, i] = np.exp(logs[0, start + i]), np.exp(-logs[1, start + i])
            work[12, i] = first_depletion
        for year in range(years):
            caught, seen = catch[year][block], log_index[year][block]
            for i in range(size):
                r, x, by_r, by_k = work[10, i], work[12, i], work[13, i], work[14, i]
                log_x, wanted, over_x = _log(x), caught[i] * work[11, i], 1 / x
                e, u, v = seen[i] - log_x, -by_r * over_x, -by_k * over_x
                work[0, i] += e * e
                work[1, i] += e * u
                work[2, i] += e * v
                work[3, i] += u * u
                work[4, i] += u * v
                work[5, i] += v * v
                work[6, i] = x
                work[7, i] += e
                work[8, i] += u
                work[9, i] += v
                room, capped = -_exp(bend * log_x)[1] / bend, wanted > cap * x
                carried = 1 + r * (shape * room - 1) - (cap if capped else 0.0)
                after = x + r * x * room - min(wanted, cap * x)
                alive = 1.0 if after > LEAST_DEPLETION else 0.0
                work[12, i] = max(after, LEAST_DEPLETION)
                work[13, i] = alive * (carried * by_r + r * x * room)
                work[14, i] = alive * (carried * by_k + (0.0 if capped else wanted))
        for i in range(size):
            for row, (a, b) in enumerate(((7, 7), (7, 8), (7, 9), (8, 8), (8, 9), (9, 9))):
                found[row, start + i] = work[row, i] - work[a, i] * work[b, i] / years
            found[6, start + i] = work[6, i]
    return found
