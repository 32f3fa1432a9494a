"""The yearly loop: observe, rule, F to TAC, change limits, banking, implement, project."""

from typing import Any

import numpy as np

from hcrlab.arrays import Array
from hcrlab.errors import InputError
from hcrlab.scenario import Scenario, as_scenario
from hcrlab.simulation.manager import Manager, Stages
from hcrlab.simulation.noise import Noise, noise_of
from hcrlab.simulation.record import Record
from hcrlab.simulation.refit import Refit
from hcrlab.simulation.results import Results
from hcrlab.simulation.world import World


def simulate(scenario: Scenario, *, recruitment_multipliers: Any = None) -> Results:
    """Run the scenario's futures.

    `recruitment_multipliers[replicate][year]`, if given, take the place of the random ones.
    """
    scenario = as_scenario(scenario)
    noise = noise_of(scenario)
    if recruitment_multipliers is not None:
        given = _checked(recruitment_multipliers, scenario)
        noise = noise._replace(recruitment=given, shift=np.ones(len(given)))
    return run_with(scenario, noise)


def run_with(scenario: Scenario, noise: Noise, stages: Stages | None = None) -> Results:
    """The scenario's futures, given their luck."""
    timing, world = scenario.timing, World(scenario, noise)
    manager = Manager(scenario, world.start, stages)
    refit = Refit(scenario) if scenario.uncertainty.assessment == "fitted" else None
    decision_years = range(0, timing.years - timing.management_lag, timing.interval)
    record = Record(scenario, world.dynamics.by_products, len(decision_years))

    for index in range(timing.years):
        year, shortfall = world.advance(manager.advice.get(index))
        more = (world.dynamics.by_product(name, year) for name in world.dynamics.by_products)
        record.year(index, (year.ssb, year.catch, year.fbar, shortfall, *more))
        if index in decision_years:
            estimate = refit.assess(world.data()) if refit else world.imitate_assessment()
            record.decision(
                index // timing.interval, *manager.decide(index, estimate), estimate.fits
            )
    return record.results()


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
