"""The management procedure, stage by stage: rule, F to TAC, change limits, banking."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hcrlab.arrays import Array, below
from hcrlab.errors import InputError
from hcrlab.rules.context import Context
from hcrlab.scenario import Scenario, context
from hcrlab.simulation.dynamics import Order
from hcrlab.simulation.observation import Estimate
from hcrlab.simulation.results import Decisions
from hcrlab.simulation.start import Start


class Stages(NamedTuple):
    """What the sliders change. A batch of variants has each act on its own replicates."""

    trigger: Array | float
    respond: Callable[[Array, Array | float, Context], tuple[Array, Array]]
    hold: Callable[[Array, Array, Array], Array]
    settle: Callable[[Array, Array, Array, Array], tuple[Array, Array, Array]]


def stages_of(scenario: Scenario) -> Stages:
    rule = scenario.rule
    return Stages(rule.trigger_level, rule.respond, scenario.limits.hold, scenario.banking.settle)


class Manager:
    """Knows only assessments, its own past decisions, and how the last data years were fished."""

    def __init__(self, scenario: Scenario, start: Start, stages: Stages | None = None) -> None:
        self.rule, self.stages = scenario.rule, stages or stages_of(scenario)
        self.timing, self.context = scenario.timing, context(scenario)
        self.fbar_per_output = scenario.stock.fbar if self.rule.quantity == "effort" else 1.0
        self.may_lack_metric = callable(getattr(self.rule, "metric", None))
        self.advice: dict[int, Order] = {}  # By year, counting from the first simulated one.
        self.before_the_rule = dict.fromkeys(range(self.timing.management_lag), start.order) | {
            index: Order(year.fbar, False, start.order.cap)
            for index, year in enumerate(start.past, -len(start.past))
        }
        self.previous, self.banking_previous = start.in_force, start.first_catch
        self.balance = np.zeros_like(start.in_force)

    def decide(self, index: int, estimate: Estimate) -> tuple[Decisions, Array | float]:
        """This year's decision, and the trend that the rule read."""
        rule, timing, governed = self.rule, self.timing, index + self.timing.management_lag
        trigger, respond, hold, settle = self.stages

        metric = self._checked(rule.measure(estimate.observed, self.context))
        trend, low = rule.trend(estimate.observed), below(metric, trigger)
        if not self.may_lack_metric or (known := np.isfinite(metric)).all():
            output, tier = respond(metric, trend, self.context)
        else:  # A missing metric closes the fishery.
            answer = respond(np.where(known, metric, 0), trend, self.context)
            output, tier, low = answer[0] * known, answer[1] * known, low | np.isnan(metric)

        wanted = output
        if rule.quantity == "change":
            wanted = np.minimum(output * self.previous, 1e100)
        elif rule.sets_tac and rule.quantity != "catch":
            years = range(index - timing.data_lag, governed)
            orders = [self.advice.get(year) or self.before_the_rule[year] for year in years]
            wanted = estimate.forecast(orders, self._as_fbar(output))
        if estimate.fits:
            wanted = np.where(estimate.fits.failed, self.previous, wanted)

        limited = hold(wanted, self.previous, low)

        advice, banked, borrowed = settle(limited, self.banking_previous, self.balance, tier)
        self.previous = self.banking_previous = limited
        self.balance = banked - borrowed

        amount = advice if rule.sets_tac else self._as_fbar(advice)
        order = Order(amount, rule.sets_tac, self.context.max_fbar)
        self.advice |= dict.fromkeys(range(governed, governed + timing.interval), order)
        self.advice.pop(index - timing.data_lag - 1, None)
        return Decisions(metric, output, tier, wanted, limited, banked, borrowed, advice), trend

    def _as_fbar(self, output: Array) -> Array:
        return output if self.fbar_per_output == 1 else output * self.fbar_per_output

    def _checked(self, metric: Any) -> Array:
        values = np.asarray(metric, dtype=float)
        if values.shape != self.balance.shape:
            raise InputError(
                f"The metric must give one number for each of the {len(self.balance)} replicates, "
                f"and it gave the shape {values.shape}."
            )
        return values
