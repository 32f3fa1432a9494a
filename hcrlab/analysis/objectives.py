"""Objectives, and judging estimates against them and each other within Monte Carlo error."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from pydantic import model_validator

from hcrlab.analysis.statistics import (
    PERIODS,
    ROUNDING,
    Estimate,
    definition,
    estimate,
    period_years,
)
from hcrlab.errors import InputError, suggestion
from hcrlab.scenario import Scenario
from hcrlab.settings import LARGEST, Settings, parameter
from hcrlab.simulation.results import Results
from hcrlab.wording import number

CLEAR_ERRORS = 2  # A gap of more than this many standard errors is not put down to chance.
MAX_OBJECTIVES = 8


@dataclass(frozen=True)
class Verdict:
    """Whether an estimate meets an objective. It is `close` if other luck could reverse that."""

    estimate: Estimate
    passes: bool
    close: bool = False

    @property
    def words(self) -> str:
        if self.estimate.value is None:
            return "undefined"
        return ("passes" if self.passes else "fails") + ", too close to call" * self.close


class Objective(Settings):
    """A statistic must be at `bound` or on its better side: `Objective("risk3", 0.05)`.

    So the bound is a ceiling for risk and a floor for catch. Shares are from 0 to 1.
    """

    statistic: str
    bound: float = parameter("Bound", "The worst value that passes.", bounds=(0, LARGEST))
    period: str = "overall"

    def __init__(self, /, *in_order: object, **values: object) -> None:
        names = list(type(self).model_fields)[: len(in_order)]
        super().__init__(**dict(zip(names, in_order, strict=True)), **values)

    @model_validator(mode="after")
    def _known(self) -> Self:
        if self.period not in PERIODS:
            raise InputError(
                f"There is no period {self.period!r:.60}. {suggestion(self.period, PERIODS)}"
            )
        if self.bound > highest_bound(self.statistic):
            raise InputError(
                f"{self.statistic} is a share, so its bound must be from 0 to "
                f"{highest_bound(self.statistic):g}, not {self.bound:g}. For 5%, give 0.05."
            )
        return self

    def describe(self, scenario: Scenario) -> str:
        """The objective in a plain sentence, with the scenario's units and years."""
        first, last = period_years(scenario, self.period)
        label = definition(self.statistic).label
        return f"{label} ({self.statistic}) is {limit_words(self, scenario)} in {first}–{last}."

    def met_by(self, results: Results) -> bool:
        """Whether the results pass. A statistic that is undefined does not."""
        return judge(self, estimate(results, self.statistic, self.period)).passes


def highest_bound(statistic: str) -> float:
    """1 for a share. Catch variability reaches 2, when every other year is closed."""
    if definition(statistic).unit != "%":
        return LARGEST
    return 2 if statistic == "catch_variability" else 1


def limit_words(objective: Objective, scenario: Scenario) -> str:
    """The bound as "at most 5%" or "at least 12,000 t"."""
    about = definition(objective.statistic)
    side, unit = "at least" if about.better == "higher" else "at most", about.unit_for(scenario)
    exact = f"{objective.bound * 100:.6g}%" if unit == "%" else number(objective.bound, unit, 9)
    return f"{side} {exact}"


def goodness(statistic: str, value: float) -> float:
    """The value, signed so that more is better."""
    return value if definition(statistic).better == "higher" else -value


def judge(objective: Objective, found: Estimate) -> Verdict:
    if found.value is None:
        return Verdict(found, passes=False)
    margin = goodness(objective.statistic, found.value - objective.bound)
    passes = margin >= -ROUNDING * objective.bound
    return Verdict(found, passes, close=abs(margin) < CLEAR_ERRORS * (found.error or 0))


def clearly_better(statistic: str, one: Estimate, other: Estimate) -> bool:
    """Whether `one` beats `other` by more than Monte Carlo error.

    The errors are taken as independent, which is cautious for rules that meet the same futures.
    """
    if one.value is None or other.value is None:
        return False
    chance = CLEAR_ERRORS * math.hypot(one.error or 0, other.error or 0)
    return goodness(statistic, one.value - other.value) > chance + ROUNDING * max(one.value, 1)


def checked_objectives(objectives: Iterable[Objective]) -> tuple[Objective, ...]:
    """The objectives as a tuple, without repeats."""
    given = tuple(objectives)
    if not all(isinstance(objective, Objective) for objective in given):
        raise InputError('objectives must be a list such as [Objective("risk3", 0.05)].')
    if len(given) > MAX_OBJECTIVES:
        raise InputError(f"There can be {MAX_OBJECTIVES} objectives at most, not {len(given)}.")
    return tuple(dict.fromkeys(given))


USUAL_OBJECTIVES = (Objective("risk3", 0.05),)
