"""A stock that moves forward a year at a time. The true stock and each forecast are one each."""

from typing import NamedTuple

import numpy as np

from hcrlab.arrays import Array
from hcrlab.simulation.solver import solve
from hcrlab.stock.biology import Biology
from hcrlab.stock.past import Year, fished_year


class Order(NamedTuple):
    """What the fleet sets out to do in a year: take a catch, or else exert an Fbar."""

    amount: Array
    is_catch: bool


class Population:
    """`ssb` holds the SSB of every year so far, and `year` the whole of the latest one."""

    year: Year

    def __init__(self, biology: Biology, max_fbar: float, ssb: list[Array]) -> None:
        self.biology, self.max_fbar, self.ssb = biology, max_fbar, ssb

    def advance(self, order: Order, recruitment_multiplier: Array) -> Year:
        """Age the stock, add its recruits and fish it."""
        biology = self.biology
        numbers = biology.one_year_older(self.year.numbers, self.year.survival)
        if biology.first_age:
            numbers[0] += biology.curve(self.ssb[-biology.first_age]) * recruitment_multiplier
            return self.fish(numbers, order)
        # Age-0 recruits come from this year's SSB, which this year's F may already have thinned.
        fbar = np.minimum(order.amount, self.max_fbar)
        if order.is_catch and biology.selectivity_before_spawning is not None:
            numbers[0] = biology.curve(self.year.ssb) * recruitment_multiplier  # A first guess.
            fbar, catch, survival = solve(
                biology, numbers, order.amount, self.max_fbar, recruitment_multiplier
            )
            ssb = biology.ssb(numbers, fbar)
            numbers[0] = biology.curve(ssb) * recruitment_multiplier
            return self._keep(Year(numbers, fbar, ssb, catch, survival))
        numbers[0] = biology.curve(biology.ssb(numbers, fbar)) * recruitment_multiplier
        return self.fish(numbers, order)

    def fish(self, numbers: Array, order: Order) -> Year:
        """Fish these numbers at age for a year."""
        if not order.is_catch:
            fbar = np.minimum(order.amount, self.max_fbar)
            return self._keep(fished_year(self.biology, numbers, fbar))
        fbar, catch, survival = solve(self.biology, numbers, order.amount, self.max_fbar)
        return self._keep(Year(numbers, fbar, self.biology.ssb(numbers, fbar), catch, survival))

    def shortfall(self, order: Order) -> Array | float:
        """The tonnes that the cap on Fbar kept the fleet from taking in the latest year."""
        capped = self.year.fbar >= self.max_fbar
        if not capped.any():
            return 0.0
        wanted = order.amount
        if not order.is_catch:
            wanted = self.biology.catch(self.year.numbers, order.amount)
        return np.maximum(wanted - self.year.catch, 0) * capped

    def _keep(self, year: Year) -> Year:
        self.year = year
        self.ssb.append(year.ssb)
        return year
