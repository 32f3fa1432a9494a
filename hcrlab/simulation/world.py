"""The true stock in every future, and what an assessment makes of it."""

from collections import deque
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hcrlab.arrays import Array
from hcrlab.scenario import Scenario
from hcrlab.simulation.noise import Noise
from hcrlab.simulation.population import Order, Population
from hcrlab.simulation.solver import solve
from hcrlab.stock.biology import biology_of
from hcrlab.stock.past import Year, dynamic_ssb0, past_years


class World:
    """The truth, which only the statistics see. Each call of `advance` is one year."""

    def __init__(self, scenario: Scenario, noise: Noise) -> None:
        stock, timing, fishery = scenario.stock, scenario.timing, scenario.fishery
        self.scenario, self.noise, self.elapsed = scenario, noise, 0
        self.biology = biology_of(stock, scenario.uncertainty.m_multiplier)
        replicates = scenario.uncertainty.replicates
        past = past_years(
            stock, max(timing.data_lag + max(stock.ages[0], 1), timing.management_lag)
        )
        starts = np.arange(replicates) % len(past[0].fbar)

        def spread(year: Year) -> Year:
            return Year(*(values.take(starts, axis=-1) for values in year))

        self.past_catch = [year.catch[starts] for year in past]
        self.recent = deque(map(spread, past[-max(timing.data_lag, 1) :]), timing.data_lag + 1)
        self.population = Population(
            self.biology, fishery.max_fbar, [year.ssb[starts] for year in past]
        )
        self.population.year = self.recent[-1]
        stated = fishery.start_fbar if fishery.start_catch is None else fishery.start_catch
        self.start_order = Order(
            self.recent[-1].fbar if stated is None else np.full(replicates, float(stated)),
            is_catch=fishery.start_catch is not None,
        )

    def advance(self, advice: Order | None) -> tuple[Year, Array | float]:
        """Live a year under the advice (None before any applies). Gives it and its shortfall."""
        order = self.start_order
        if advice is not None:
            order = Order(advice.amount * self.noise.implementation[self.elapsed], advice.is_catch)
        year = self.population.advance(order, self.noise.recruitment[self.elapsed])
        self.recent.append(year)
        self.elapsed += 1
        return year, self.population.shortfall(order)

    def observe(self) -> "Observation":
        """The assessment made in the latest year."""
        index = self.elapsed - 1 - self.scenario.timing.data_lag
        error = self.noise.observation[self.elapsed - 1]
        return Observation(self, self.recent[0], error, self.scenario.stock.last_year + 1 + index)

    @cached_property
    def _unfished_ssb(self) -> dict[int, Array]:
        return dynamic_ssb0(self.scenario.stock, self.noise.recruitment)


@dataclass(frozen=True)
class Observation:
    """The stock in one year as the assessment sees it: the true numbers times one error."""

    _world: World
    _truth: Year
    _error: Array
    year: int

    @cached_property
    def numbers(self) -> Array:
        """Thousands at 1 January, as [replicate, age]."""
        return (self._truth.numbers * self._error).T

    @property
    def ssb(self) -> Array:
        return self._truth.ssb * self._error

    @property
    def biomass(self) -> Array:
        return self._world.biology.biomass(self.numbers.T)

    @property
    def fbar(self) -> Array:
        """The Fbar that explains the year's catch, given the observed numbers."""
        scenario, truth = self._world.scenario, self._truth
        catch = self._world.biology.catch(truth.numbers, truth.fbar)
        biology, cap = biology_of(scenario.stock), scenario.fishery.max_fbar
        return solve(biology, self.numbers.T, catch, cap)[0]

    @property
    def dynamic_ssb0(self) -> Array:
        unfished = self._world._unfished_ssb
        return unfished[max(self.year, min(unfished))]

    def _earlier_ssb(self, count: int) -> list[Array]:
        ssb, end = self._world.population.ssb, -1 - self._world.scenario.timing.data_lag
        return [values * self._error for values in ssb[end - count : end]]


def forecast(observed: Observation, known: list[Order | None], fbar: Array) -> Array:
    """The catch at `fbar` in the year after those of `known`, which begin with the observed year.

    The manager knows the TACs already set, and expects average recruitment and the assumed M.
    """
    stock = observed._world.scenario.stock
    biology, cap = biology_of(stock), observed._world.scenario.fishery.max_fbar
    expected = Population(biology, cap, observed._earlier_ssb(max(biology.first_age - 1, 0)))
    average = np.ones_like(fbar)
    for year, order in enumerate(known, observed.year):
        order = order or _order_before_the_rule(observed._world, year)
        if year == observed.year:
            expected.fish(observed.numbers.T, order)
        else:
            expected.advance(order, average)
    expected.max_fbar = np.inf  # A TAC beyond the fleet's reach must show as a shortfall.
    return expected.advance(Order(fbar, is_catch=False), average).catch


def _order_before_the_rule(world: World, year: int) -> Order:
    first_year = world.scenario.stock.last_year + 1
    if year >= first_year:
        return world.start_order
    return Order(world.recent[year - first_year - world.elapsed].fbar, is_catch=False)
