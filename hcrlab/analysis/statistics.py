"""Performance statistics: one definition each, for the short, medium and long term and overall."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import numpy as np

from hcrlab.arrays import Array
from hcrlab.errors import InputError, suggestion
from hcrlab.rules.context import Context
from hcrlab.scenario import Scenario, context
from hcrlab.simulation.results import Results

if TYPE_CHECKING:
    import pandas as pd

PERIODS = {
    "overall": "All years",
    "short": "Short term",
    "medium": "Medium term",
    "long": "Long term",
}
SSB_UNIT = "unit of SSB"
ROUNDING = 1e-6  # A value this close to a threshold counts as on it.


@dataclass(frozen=True)
class Estimate:
    """A statistic's value (None if undefined) and its Monte Carlo standard error.

    A median comes with the range, `low` to `high`, of the middle 90% of the replicates.
    """

    value: float | None
    error: float | None = None
    low: float | None = None
    high: float | None = None
    per_replicate: Array | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Window:
    """The years of one period, as arrays of [replicate, year]."""

    results: Results
    span: slice

    @property
    def known(self) -> Context:
        return context(self.results.scenario)

    @property
    def ssb(self) -> Array:
        return self.results.ssb[:, self.span]

    @property
    def catch(self) -> Array:
        return self.results.catch[:, self.span]

    @property
    def fbar(self) -> Array:
        return self.results.fbar[:, self.span]

    @property
    def below_blim(self) -> Array:
        return self.ssb < self.known.points.blim

    @property
    def recovered(self) -> Array:
        return self.ssb >= self.known.points.btrigger


@dataclass(frozen=True)
class Statistic:
    label: str
    sentence: str
    unit: str
    better: Literal["higher", "lower"]
    compute: Callable[[Window], Estimate]

    def unit_for(self, scenario: Scenario) -> str:
        """The unit, as `wording.number` takes it."""
        return scenario.stock.ssb_unit if self.unit == SSB_UNIT else self.unit


def quantiles(values: Array, shares: tuple[float, ...]) -> Array:
    """np.quantile over the first axis (replicates). One sort is several times faster."""
    ordered = np.sort(values.T, axis=-1).T
    position = np.clip(shares, 0, 1) * (len(ordered) - 1)
    below, above = ordered[np.floor(position).astype(int)], ordered[np.ceil(position).astype(int)]
    return below + ((above - below).T * (position % 1)).T


def kobe_status(results: Results) -> tuple[Array, Array] | None:
    """Whether SSB ≥ SSBMSY and whether F ≤ FMSY, or None for a stock with no MSY."""
    points = context(results.scenario).points
    if points.fmsy is None or points.ssb_msy is None:
        return None
    healthy = results.ssb >= points.ssb_msy * (1 - ROUNDING)
    return healthy, results.fbar <= points.fmsy * (1 + ROUNDING)


def _share(happened: Array) -> Estimate:
    each = happened.mean(axis=1) if happened.ndim == 2 else happened.astype(float)
    return Estimate(float(each.mean()), float(each.std() / np.sqrt(len(each))), per_replicate=each)


def _median(each: Array, divisor: float | None = 1.0) -> Estimate:
    if not divisor:
        return Estimate(None)
    each = each / divisor
    # The median's rank is uncertain by 0.5/√n, and the values 2 such errors away bracket it.
    reach = 1 / np.sqrt(len(each))
    low, under, middle, over, high = quantiles(each, (0.05, 0.5 - reach, 0.5, 0.5 + reach, 0.95))
    return Estimate(float(middle), float(over - under) / 4, float(low), float(high), each)


def _risk3(window: Window) -> Estimate:
    below = window.below_blim
    return _share(below[:, below.sum(axis=0).argmax()])


def _kobe_green(window: Window) -> Estimate:
    status = kobe_status(window.results)
    return _share((status[0] & status[1])[:, window.span]) if status else Estimate(None)


def _catch_variability(window: Window) -> Estimate:
    changes, total = np.abs(np.diff(window.catch)).sum(axis=1), window.catch.sum(axis=1)
    return _median(np.divide(changes, total, out=np.zeros_like(total), where=total > 0))


def _large_cut(window: Window) -> Estimate:
    before = window.results.catch[:, window.span.start - 1 : window.span.stop - 1]
    return _share(window.catch < 0.8 * before * (1 - ROUNDING))


def _limit_binding(window: Window) -> Estimate:
    stages, timing = window.results.decisions, window.results.scenario.timing
    governed = np.arange(window.span.start, window.span.stop) - timing.management_lag
    return _share((stages.after_limits != stages.before_limits)[:, governed // timing.interval])


def _recovery_time(window: Window) -> Estimate:
    recovered = window.recovered
    return _median(np.where(recovered.any(axis=1), recovered.argmax(axis=1), recovered.shape[1]))


STATISTICS = {
    "risk1": Statistic(
        "Average risk",
        "The chance that SSB is below Blim, averaged over the years.",
        "%",
        "lower",
        lambda w: _share(w.below_blim),
    ),
    "risk2": Statistic(
        "Risk of ever being too low",
        "The share of futures in which SSB is below Blim at least once.",
        "%",
        "lower",
        lambda w: _share(w.below_blim.max(axis=1)),
    ),
    "risk3": Statistic(
        "Risk in the worst year",
        "The chance that SSB is below Blim, in the year when that chance is highest.",
        "%",
        "lower",
        _risk3,
    ),
    "mean_catch": Statistic(
        "Average catch",
        "The average yearly catch, in the middle future.",
        "t",
        "higher",
        lambda w: _median(w.catch.mean(axis=1)),
    ),
    "catch_msy": Statistic(
        "Catch/MSY",
        "The average catch as a multiple of the maximum sustainable yield.",
        "",
        "higher",
        lambda w: _median(w.catch.mean(axis=1), w.known.points.msy),
    ),
    "ssb_ssb0": Statistic(
        "SSB/SSB0",
        "The average SSB as a share of the unfished SSB.",
        "",
        "higher",
        lambda w: _median(w.ssb.mean(axis=1), w.known.points.ssb0),
    ),
    "ssb_ssbmsy": Statistic(
        "SSB/SSBMSY",
        "The average SSB as a multiple of the SSB that gives the maximum sustainable yield.",
        "",
        "higher",
        lambda w: _median(w.ssb.mean(axis=1), w.known.points.ssb_msy),
    ),
    "f_fmsy": Statistic(
        "F/FMSY",
        "The average fishing mortality as a multiple of the model's FMSY.",
        "",
        "lower",
        lambda w: _median(w.fbar.mean(axis=1), w.known.points.fmsy),
    ),
    "lowest_ssb": Statistic(
        "Lowest SSB",
        "The lowest SSB of any year, in the middle future.",
        SSB_UNIT,
        "higher",
        lambda w: _median(w.ssb.min(axis=1)),
    ),
    "kobe_green": Statistic(
        "Years in the green",
        "The share of years with SSB at or above SSBMSY and F at or below the model's FMSY.",
        "%",
        "higher",
        _kobe_green,
    ),
    "catch_variability": Statistic(
        "Catch variability",
        "The year-to-year changes in catch as a share of the catch, in the middle future.",
        "%",
        "lower",
        _catch_variability,
    ),
    "large_cut": Statistic(
        "Years with a large cut",
        "The share of years in which the catch falls by more than 20%.",
        "%",
        "lower",
        _large_cut,
    ),
    "closure": Statistic(
        "Years closed",
        "The share of years with a catch under 1% of MSY.",
        "%",
        "lower",
        lambda w: _share(w.catch < 0.01 * w.known.highest_yield),
    ),
    "shortfall": Statistic(
        "Years short of the TAC",
        "The share of years in which the fleet cannot catch what it is allowed.",
        "%",
        "lower",
        lambda w: _share(w.results.shortfall[:, w.span] > ROUNDING * w.catch),
    ),
    "limit_binding": Statistic(
        "Years held by a limit",
        "The share of years in which a change limit overrides the rule.",
        "%",
        "lower",
        _limit_binding,
    ),
    "recovery_time": Statistic(
        "Time to recover",
        "The years from the period's start until SSB reaches Btrigger, in the middle future. One "
        "that never does counts as the whole period.",
        "years",
        "lower",
        _recovery_time,
    ),
    "never_recovers": Statistic(
        "Futures that never recover",
        "The share of futures in which SSB never reaches Btrigger in the period.",
        "%",
        "lower",
        lambda w: _share(~w.recovered.max(axis=1)),
    ),
}


def definition(name: str) -> Statistic:
    if name not in STATISTICS:
        raise InputError(f"There is no statistic {name!r:.60}. {suggestion(name, STATISTICS)}")
    return STATISTICS[name]


def period_span(scenario: Scenario, period: str) -> slice:
    """The period's columns in the results. Only years that the rule governs count.

    The short and medium terms are 5 years each, or a third each of a run under 15 years.
    """
    if period not in PERIODS:
        raise InputError(f"There is no period {period!r:.60}. {suggestion(period, PERIODS)}")
    first, end = scenario.timing.management_lag, scenario.timing.years
    length = max(min(5, (end - first) // 3), 1)
    medium, long = min(first + length, end - 1), min(first + 2 * length, end - 1)
    return {
        "overall": slice(first, end),
        "short": slice(first, first + length),
        "medium": slice(medium, medium + length),
        "long": slice(long, end),
    }[period]


def period_years(scenario: Scenario, period: str) -> tuple[int, int]:
    """The period's first and last calendar year."""
    span, last_data_year = period_span(scenario, period), scenario.stock.last_year
    return last_data_year + 1 + span.start, last_data_year + span.stop


def estimate(results: Results, name: str, period: str = "overall") -> Estimate:
    return definition(name).compute(Window(results, period_span(results.scenario, period)))


def statistic(results: Results, name: str, period: str = "overall") -> float | None:
    """The value of one statistic. It is None if it needs a reference point that is undefined."""
    return estimate(results, name, period).value


def statistics_table(results: Results) -> "pd.DataFrame":
    """One row for each statistic and period. Shares are from 0 to 1."""
    import pandas as pd

    rows = []
    for period in PERIODS:
        years = period_years(results.scenario, period)
        for name, about in STATISTICS.items():
            found = estimate(results, name, period)
            unit = {"%": "share", "": "ratio"}.get(about.unit, about.unit_for(results.scenario))
            rows.append(
                (name, period, *years, found.value, found.error, found.low, found.high, unit)
            )
    columns = ["statistic", "period", "first_year", "last_year"]
    return pd.DataFrame(rows, columns=[*columns, "value", "error", "low", "high", "unit"])
