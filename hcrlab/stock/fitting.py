"""Recruitment curves fitted to a stock's history, with lognormal errors."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hcrlab.arrays import Array
from hcrlab.stock.recruitment import Curve, Model, Recruitment
from hcrlab.stock.stock import Stock
from hcrlab.wording import significant

FEWEST_YEARS = 5
_ENOUGH_YEARS = 10
_CHI_SQUARED_95 = 3.84
_FURTHEST_SSB0 = 20  # Times the highest SSB seen.
_GRID = 801


class Pairs(NamedTuple):
    """The recruits of each year, and the SSB that spawned them."""

    years: Array
    ssb: Array
    recruits: Array


@dataclass(frozen=True)
class Fit:
    """`doubt` says why the fit is poorly determined, and is empty if it is not."""

    recruitment: Recruitment
    doubt: str = ""


def pairs_of(stock: Stock, years: tuple[int, int] | None = None) -> Pairs:
    """The history's pairs in which both are above zero, for the recruits of `years` or of all."""
    history, lag = stock.history, stock.ages[0]
    if history is None or len(history.years) <= lag:
        return Pairs(np.zeros(0, int), np.zeros(0), np.zeros(0))
    born, recruits = np.array(history.years[lag:]), np.array(history.recruits[lag:])
    ssb = np.array(history.ssb[: len(born)])
    first, last = years or (born[0], born[-1])
    kept = (born >= first) & (born <= last) & (ssb > 0) & (recruits > 0)
    return Pairs(born[kept], ssb[kept], recruits[kept])


def fit_curves(pairs: Pairs, unfished_ssb_per_recruit: float) -> dict[str, Fit]:
    """The three curves, by model.

    Given b, the best a has a closed form, so the likelihood is profiled over b. A fit is poorly
    determined when the 95% interval of b is open: the data then fit a flat or a straight line too.
    """
    low, high = float(pairs.ssb.min()), float(pairs.ssb.max())
    flat = "The data do not show recruitment falling at low SSB."
    straight = "The data do not show recruitment levelling off at high SSB."
    searches: dict[Model, tuple[float, float, str, str]] = {
        "beverton_holt": (low / 1000, high * 1000, flat, straight),
        "ricker": (1e-3 / high, 20 / high, straight, flat),
        "hockey_stick": (low, high, flat, straight),
    }
    fits = {}
    for model, (least, most, *open_ends) in searches.items():
        grid = np.geomspace(least, most, _GRID)
        squares = _sums_of_squares(model, grid, pairs)
        best = int(squares.argmin())
        finer = np.geomspace(grid[max(best - 1, 0)], grid[min(best + 1, _GRID - 1)], _GRID)
        fit = _fit(model, float(finer[_sums_of_squares(model, finer, pairs).argmin()]), pairs)
        limit = (squares[best] + 1e-12) * np.exp(_CHI_SQUARED_95 / len(pairs.years))
        doubts = [
            doubt for end, doubt in zip((0, -1), open_ends, strict=True) if squares[end] <= limit
        ]
        doubt = " ".join(doubts) or _other_doubt(fit, pairs, unfished_ssb_per_recruit)
        fits[str(model)] = Fit(fit, doubt)
    return fits


def fit_with_fixed_break(
    pairs: Pairs, blim: float | None, unfished_ssb_per_recruit: float
) -> tuple[Recruitment, str]:
    """A hockey stick that stands in for a curve that the data lack, and where it breaks."""
    if blim:
        return _fit("hockey_stick", blim, pairs), "Blim"
    # Where recruits clearly fall with SSB, a break at the lowest SSB would deny it.
    falling = _fit("hockey_stick", float(pairs.ssb.mean()), pairs)
    if _beats_constant(falling, pairs) and (falling.a or 0) * unfished_ssb_per_recruit > 1:
        return falling, "the mean SSB of their parents"
    return _fit("hockey_stick", float(pairs.ssb.min()), pairs), "the lowest SSB of their parents"


def _beats_constant(fit: Recruitment, pairs: Pairs) -> bool:
    spread = np.var(_log_a(fit.model, fit.b or 0, pairs))
    return bool(
        spread * np.exp(_CHI_SQUARED_95 / len(pairs.years)) < np.var(np.log(pairs.recruits))
    )


def _log_a(model: Model, b: float, pairs: Pairs) -> Array:
    """The log of the a that would put the curve through each pair."""
    return np.log(pairs.recruits) - np.log(Curve(model, 1, b)(pairs.ssb))


def _sums_of_squares(model: Model, grid: Array, pairs: Pairs) -> Array:
    return np.array([np.var(_log_a(model, b, pairs)) for b in grid]) * len(pairs.years)


def _fit(model: Model, b: float, pairs: Pairs) -> Recruitment:
    logs = _log_a(model, b, pairs)
    residuals, sigma = logs - logs.mean(), min(float(logs.std(ddof=1)), 3)
    in_a_row = np.diff(pairs.years) == 1
    carried = (residuals[1:] * residuals[:-1])[in_a_row].sum() / max(residuals @ residuals, 1e-12)
    return Recruitment(
        model=model,
        a=significant(np.exp(logs.mean() + sigma**2 / 2), 7),  # The mean, and not the median.
        b=significant(b, 7),
        sigma=round(sigma, 4),
        autocorrelation=round(float(np.clip(carried, -0.95, 0.95)), 3),
    )


def _other_doubt(fit: Recruitment, pairs: Pairs, ssb_per_recruit: float) -> str:
    if len(pairs.years) < _ENOUGH_YEARS:
        return f"It rests on only {len(pairs.years)} years."
    if not _beats_constant(fit, pairs):
        return "It fits no better than constant recruitment."
    ssb0 = fit.curve(ssb_per_recruit).equilibrium(np.array(ssb_per_recruit)) * ssb_per_recruit
    if ssb0 <= 0:
        return "Under it, the stock would die out even without fishing."
    if ssb0 > _FURTHEST_SSB0 * pairs.ssb.max():
        return f"It puts the unfished SSB at over {_FURTHEST_SSB0} times the highest seen."
    return ""
