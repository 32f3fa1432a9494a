"""What the manager knows about the stock: the fixed figures against which rules are set."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from hcrlab.errors import InputError
from hcrlab.stock.biology import biology_of
from hcrlab.stock.past import past_years
from hcrlab.stock.reference_points import (
    DEFAULT_MAX_FBAR,
    Equilibrium,
    ReferencePoints,
    equilibrium,
    reference_points,
)
from hcrlab.stock.stock import Stock


@dataclass(frozen=True)
class Context:
    """A stock and its reference points, with typical values that exist for every stock."""

    stock: Stock
    points: ReferencePoints
    max_fbar: float = DEFAULT_MAX_FBAR

    def need(self, name: str, value: float | None) -> float:
        """The value of a reference point that a rule cannot do without."""
        if not value:
            raise InputError(
                f"The rule needs {name}, which is undefined for {self.stock.name}: it does not "
                f"exist below the cap on Fbar, {self.max_fbar:g}."
            )
        return value

    @cached_property
    def advised_fbar(self) -> float:
        points = self.points
        return self.stock.advice.fmsy or points.fmsy or points.f01 or points.f_at_spr(0.4) or 0.2

    @cached_property
    def at_advice(self) -> Equilibrium:
        return self._at(self.advised_fbar)

    @cached_property
    def highest_yield(self) -> float:
        """MSY or, where yield has no peak, the yield at the cap on Fbar."""
        return self.points.msy or float(self._at(self.max_fbar).catch[0]) or self.last_catch or 1

    @cached_property
    def last_catch(self) -> float:
        return float(np.median(past_years(self.stock, 1)[0].catch))

    @cached_property
    def biomass_per_ssb(self) -> float:
        """Total biomass for each unit of SSB, in a stock fished as advised."""
        biology, fbar = biology_of(self.stock), np.array([self.advised_fbar])
        ssb = max(self.at_advice.ssb_per_recruit[0], 1e-100)
        return float(biology.biomass(biology.per_recruit(fbar))[0] / ssb) or 1.0

    @cached_property
    def high_ssb(self) -> float:
        """The top of the range of SSB in which rules usually act."""
        points = self.points
        return max(2.5 * points.btrigger, 2 * (points.ssb_msy or 0), 0.45 * points.ssb0)

    def _at(self, fbar: float) -> Equilibrium:
        return equilibrium(biology_of(self.stock), np.array([fbar]))


@lru_cache(maxsize=64)
def context_of(stock: Stock, max_fbar: float = DEFAULT_MAX_FBAR) -> Context:
    return Context(stock, reference_points(stock, max_fbar), max_fbar)
