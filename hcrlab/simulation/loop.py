"""The yearly loop: observe, rule, F to TAC, change limits, banking, implement, project."""

from typing import Any

import numpy as np

from hcrlab.arrays import Array
from hcrlab.errors import InputError
from hcrlab.scenario import Scenario, context
from hcrlab.simulation.noise import Noise, noise_of
from hcrlab.simulation.population import Order
from hcrlab.simulation.results import Decisions, Results
from hcrlab.simulation.world import Observation, World, forecast


def simulate(scenario: Scenario, *, recruitment_multipliers: Any = None) -> Results:
    """Run the scenario's futures.

    `recruitment_multipliers[replicate][year]`, if given, take the place of the random ones.
    """
    noise = noise_of(scenario)
    if recruitment_multipliers is not None:
        noise = noise._replace(recruitment=_checked(recruitment_multipliers, scenario))
    return run_with(scenario, noise)


def run_with(scenario: Scenario, noise: Noise) -> Results:
    """The scenario's futures, given their luck."""
    timing, replicates = scenario.timing, scenario.uncertainty.replicates
    world = World(scenario, noise)
    manager = Manager(world)
    decision_years = range(0, timing.years - timing.management_lag, timing.interval)
    # The allocator keeps one block for the next run. It would give two back to the system.
    block = np.empty((5 * timing.years + len(Decisions._fields) * len(decision_years), replicates))
    lived = block[: 5 * timing.years].reshape(5, timing.years, replicates)
    decided = block[5 * timing.years :].reshape(len(Decisions._fields), -1, replicates)

    for index in range(timing.years):
        year, shortfall = world.advance(manager.advice.get(index))
        _record(lived[:, index], (year.ssb, year.catch, year.fbar, year.numbers[0], shortfall))
        if index in decision_years:
            _record(decided[:, index // timing.interval], manager.decide(index, world.observe()))

    lived.flags.writeable = decided.flags.writeable = False  # Results are shared through caches.
    return Results(scenario, Decisions(*decided.mT), *lived.mT)


class Manager:
    """Runs the procedure, and remembers the advice in force for each year."""

    def __init__(self, world: World) -> None:
        self.scenario, self.context = world.scenario, context(world.scenario)
        self.advice: dict[int, Order] = {}
        rule, stock = self.scenario.rule, self.scenario.stock
        self.fbar_per_output = stock.fbar if rule.quantity == "effort" else 1.0
        self.balance = np.zeros(self.scenario.uncertainty.replicates)
        self.limits_previous = self.balance + self._initial(world)
        self.banking_previous = world.past_catch[-self.scenario.timing.management_lag]

    def decide(self, index: int, observed: Observation) -> "Decisions":
        scenario, rule, timing = self.scenario, self.scenario.rule, self.scenario.timing
        governed = index + timing.management_lag

        metric = _one_per_replicate(rule.measure(observed, self.context), len(self.balance))
        missing = ~np.isfinite(metric)
        output, tier = rule.decide(np.where(missing, 0, metric), self.context)
        output[missing] = tier[missing] = 0

        wanted = output
        if rule.sets_tac and rule.quantity != "catch":
            known = [self.advice.get(i) for i in range(index - timing.data_lag, governed)]
            wanted = forecast(observed, known, output * self.fbar_per_output)

        limited = scenario.limits.hold(
            wanted, self.limits_previous, ~(metric >= rule.trigger_level)
        )

        advice, banked, borrowed = scenario.banking.settle(
            limited, self.banking_previous, self.balance, tier
        )
        self.limits_previous = self.banking_previous = limited
        self.balance = banked - borrowed

        order = Order(advice if rule.sets_tac else advice * self.fbar_per_output, rule.sets_tac)
        self.advice |= dict.fromkeys(range(governed, governed + timing.interval), order)
        self.advice.pop(index - timing.data_lag - 1, None)
        return Decisions(metric, output, tier, wanted, limited, banked, borrowed, advice)

    def _initial(self, world: World) -> Array | float:
        start, initial = world.start_order, self.scenario.limits.initial
        if initial is not None:
            return initial
        if self.scenario.rule.sets_tac:
            return start.amount if start.is_catch else world.past_catch[-1]
        return (world.recent[-1].fbar if start.is_catch else start.amount) / self.fbar_per_output


def _record(rows: Array, series: tuple[Any, ...]) -> None:
    for row, values in zip(rows, series, strict=True):
        row[:] = values


def _one_per_replicate(metric: Any, replicates: int) -> Array:
    values = np.asarray(metric, dtype=float)
    if values.shape != (replicates,):
        raise InputError(
            f"The metric must give one number for each of the {replicates} replicates, and it "
            f"gave the shape {values.shape}."
        )
    return values


def _checked(multipliers: Any, scenario: Scenario) -> Array:
    shape = (scenario.uncertainty.replicates, scenario.timing.years)
    try:
        values = np.asarray(multipliers, dtype=float)
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.shape != shape or not np.all((values >= 0) & (values <= 1e6)):
        raise InputError(
            f"recruitment_multipliers must be {shape[0]} replicates × {shape[1]} years of "
            "numbers from 0 to 1,000,000."
        )
    return np.ascontiguousarray(values.T)
