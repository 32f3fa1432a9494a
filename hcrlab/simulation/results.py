"""What a simulation gives: arrays of [replicate, year], and the same as tidy tables."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from hcrlab.arrays import Array
from hcrlab.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd


class Decisions(NamedTuple):
    """Each stage of the procedure.

    From `before_limits` on, values are in tonnes if the rule sets a TAC, else in F or effort.
    """

    metric: Array
    rule_output: Array
    tier: Array
    before_limits: Array
    after_limits: Array
    banked: Array
    borrowed: Array
    advice: Array


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """The true course of every future, as read-only arrays of [replicate, year].

    `decisions` holds the stages of the procedure, as arrays of [replicate, decision].
    """

    scenario: Scenario
    decisions: Decisions
    ssb: Array
    catch: Array
    fbar: Array
    recruits: Array
    shortfall: Array

    @property
    def years(self) -> Array:
        return self.scenario.stock.last_year + 1 + np.arange(self.scenario.timing.years)

    @property
    def decision_years(self) -> Array:
        timing = self.scenario.timing
        return self.years[: -timing.management_lag : timing.interval]

    def trajectory_table(self) -> "pd.DataFrame":
        """One row for each replicate and year."""
        names = ("ssb", "catch", "fbar", "recruits", "shortfall")
        return _tidy(self.years, {name: getattr(self, name) for name in names})

    def decision_table(self) -> "pd.DataFrame":
        """One row for each replicate and decision, with every stage from metric to advice."""
        timing, stages = self.scenario.timing, self.decisions
        table = _tidy(self.decision_years, stages._asdict() | {"tier": stages.tier.astype(int)})
        table.insert(2, "data_year", table["year"] - timing.data_lag)
        table.insert(3, "advice_year", table["year"] + timing.management_lag)
        table.insert(len(table.columns) - 1, "balance", table["banked"] - table["borrowed"])
        return table

    def __repr__(self) -> str:
        first, last = self.years[[0, -1]]
        return f"<Results for {self.scenario.stock.name}: {len(self.ssb)} futures, {first}–{last}>"


def _tidy(years: Array, columns: dict[str, Array]) -> "pd.DataFrame":
    import pandas as pd

    count = len(next(iter(columns.values())))
    keys = {"replicate": np.arange(1, count + 1).repeat(len(years)), "year": np.tile(years, count)}
    return pd.DataFrame(keys | {name: values.ravel() for name, values in columns.items()})
