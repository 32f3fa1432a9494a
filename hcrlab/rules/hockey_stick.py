"""The hockey stick: flat, then a straight rise, then flat. FLR calls it hockeystick.hcr."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal, Self

import numpy as np
from pydantic import model_validator

from hcrlab.arrays import Array, above, below
from hcrlab.errors import InputError
from hcrlab.language import tr, tr_later
from hcrlab.rules.base import (
    METRIC_UNIT,
    OUTPUT_UNIT,
    Axis,
    Corner,
    Observed,
    Quantity,
    Rule,
    amount,
    index_axis,
    metric_in_words,
    output_axis,
)
from hcrlab.rules.context import Context
from hcrlab.settings import LARGEST, parameter
from hcrlab.stock.words import reworded
from hcrlab.wording import number, significant

_HIGHEST_F = 100


class HockeyStick(Rule):
    """`min` up to `lim`, a straight line to `target` at `trigger`, and `min` below `drop`.

    `metric` may also be a function of the observed stock, which has `ssb`, `biomass`, `fbar`,
    `dynamic_ssb0`, `numbers[replicate, age]`, `year`, and `index` and `catch` as [replicate, year]
    up to that year. It returns one value a replicate.
    """

    kind = "hockey_stick"
    label = tr_later("Hockey stick")
    ordered = (("lim", "trigger"), ("min", "target"))
    sliders = ("trigger", "lim", "target", "min", "drop")
    height, trigger_name = "target", "trigger"

    target: float = parameter(
        "Fishing on a healthy stock",
        "What the rule allows while the stock is at or above the trigger.",
        unit=OUTPUT_UNIT,
        bounds=(0, LARGEST),
    )
    trigger: float = parameter(
        "Biomass at which cuts begin",
        "Below this, fishing is cut in a straight line as the stock falls.",
        unit=METRIC_UNIT,
        bounds=(0, LARGEST),
    )
    lim: float = parameter(
        "Biomass at which cuts end",
        "At or below this, only the least fishing is allowed.",
        default=0.0,
        unit=METRIC_UNIT,
        bounds=(0, LARGEST),
    )
    min: float = parameter(
        "Least fishing allowed",
        "What the rule allows however low the stock is. Zero closes the fishery.",
        default=0.0,
        unit=OUTPUT_UNIT,
        bounds=(0, LARGEST),
    )
    drop: float = parameter(
        "Emergency brake biomass",
        "Below this, fishing drops at once to the least allowed. It acts only if it is above lim.",
        default=0.0,
        unit=METRIC_UNIT,
        bounds=(0, LARGEST),
    )
    metric: Literal["ssb", "depletion", "ssb_ssbmsy", "biomass", "index"] | Callable[[Any], Any] = (
        parameter(
            "What the rule reads",
            "The measure of stock size along the curve's horizontal axis.",
            default="ssb",
            choices={
                "ssb": tr_later("Spawning biomass (SSB)"),
                "depletion": tr_later("Share of unfished (SSB/SSB0)"),
                "ssb_ssbmsy": "SSB/SSBMSY",
                "biomass": tr_later("Total biomass"),
                "index": tr_later("Index of abundance"),
            },
        )
    )
    output: Literal["fbar", "catch", "effort"] = parameter(
        "What the rule sets",
        "Effort is a multiple of the Fbar in the stock's last data year.",
        default="fbar",
        choices={
            "fbar": tr_later("Fishing mortality (F)"),
            "catch": tr_later("Catch"),
            "effort": tr_later("Effort"),
        },
    )
    as_tac: bool = parameter(
        "Turn F into a catch limit",
        "A forecast turns the rule's F or effort into a TAC. Otherwise F is set directly.",
        default=True,
    )
    ssb0: float | None = parameter(
        "Unfished SSB for the metric",
        "What the depletion metric divides by. Left empty, it is the stock's SSB0.",
        default=None,
        bounds=(1e-9, LARGEST),
    )

    @model_validator(mode="after")
    def _target_suits_output(self) -> Self:
        if self.output == "fbar" and self.target > _HIGHEST_F:
            raise InputError(
                tr(
                    "target is an F here, so it must be from 0 to {most}, not {value}. For tonnes, "
                    'set output = "catch".',
                    most=_HIGHEST_F,
                    value=number(self.target, digits=10),
                )
            )
        return self

    @classmethod
    def suited_to(cls, context: Context, fbar: float | None = None) -> Self:
        """The advised F or this one, cut from Btrigger, and with a brake a little below Blim."""
        points, fbar = context.points, context.advised_fbar if fbar is None else fbar
        floor = min(points.blim, points.btrigger)
        return cls(
            target=significant(fbar),
            trigger=significant(points.btrigger, 6),
            lim=significant(0.5 * floor, 2),
            min=significant(0.2 * fbar, 1),
            drop=significant(0.8 * floor, 2),
        )

    @property
    def quantity(self) -> Quantity:
        return self.output

    @property
    def sets_tac(self) -> bool:
        return self.as_tac or self.output == "catch"

    @property
    def trigger_level(self) -> float:
        return self.trigger

    def measure(self, observed: Observed, context: Context) -> Array:
        if callable(self.metric):
            return self.metric(observed)
        if self.metric == "biomass":
            return observed.biomass
        if self.metric == "index":
            return observed.index[:, -1]
        return observed.ssb / self._ssb_divisor(context)

    def decide(self, metric: Array, context: Context) -> tuple[Array, Array]:
        unbraked = ~below(metric, self.drop)
        fishing = unbraked & above(metric, self.lim)
        full = fishing & ~below(metric, self.trigger)
        slope = (self.target - self.min) / (self.trigger - self.lim or 1)
        sloping = self.min + slope * (np.minimum(metric, self.trigger) - self.lim) * fishing
        tier = unbraked.view(np.int8) + fishing.view(np.int8) + full.view(np.int8)
        return np.where(full, self.target, sloping), tier

    def axes(self, context: Context) -> tuple[Axis, Axis]:
        if callable(self.metric):
            across = Axis(tr("Metric"), "", 2 * self.trigger or 1)
        elif self.metric == "index":
            across = replace(
                index_axis(context), typical=context.points.btrigger * context.index_per_ssb
            )
        else:
            name, unit = {
                "ssb": (tr("Estimated SSB"), context.stock.ssb_unit),
                "depletion": (tr("Estimated SSB/SSB0"), ""),
                "ssb_ssbmsy": (tr("Estimated SSB/SSBMSY"), ""),
                "biomass": (tr("Estimated total biomass"), "t"),
            }[self.metric]
            per_ssb = 1 / self._ssb_divisor(context)
            top = 1 if self.metric == "depletion" else context.high_ssb * per_ssb
            typical = context.points.btrigger * per_ssb
            name = reworded(name, context.stock)
            across = Axis(name, unit, top, typical, self.metric in ("ssb", "biomass"))
        return across, output_axis(self.output, context)

    def corners(self, context: Context) -> list[Corner]:
        top_of_cliff = float(self.decide(np.array([self.drop]), context)[0][0])
        return [
            Corner("lim", self.lim, self.min, "min"),
            Corner("trigger", self.trigger, self.target, "target"),
            Corner("drop", self.drop, top_of_cliff),
        ]

    def sentence(self, context: Context) -> str:
        full, least = (amount(self.output, y, context) for y in (self.target, self.min))
        if self.min == self.target or self.trigger == self.drop == 0:
            return tr("Allow {full}, whatever the size of the stock.", full=full)
        unit = self.axes(context)[0].unit
        lim, trigger, drop = (number(x, unit) for x in (self.lim, self.trigger, self.drop))
        words = {"full": full, "least": least, "metric": metric_in_words(self.metric, context)}
        if self.drop >= self.trigger or self.lim == self.trigger:
            return tr(
                "Allow {full} while {metric} is at least {level}, and {least} below.",
                level=drop if self.drop > self.trigger else trigger,
                **words,
            )
        sliding = tr(
            "Allow {full} while {metric} is at least {trigger}; below that, cut steadily to "
            "{least} at {lim}.",
            trigger=trigger,
            lim=lim,
            **words,
        )
        brake = tr("Below {drop}, go straight to {least}.", drop=drop, least=least)
        return f"{sliding} {brake}" if self.drop > self.lim else sliding

    def idle(self, metric: Array, context: Context) -> dict[str, str]:
        if self.min == self.target:
            return dict.fromkeys(("trigger", "lim", "drop"), tr("min and target are equal"))
        ends = np.array([metric.min(), np.fmax.reduce(metric, None)])  # NaN counts as low.
        lowest, highest = self.decide(ends, context)[1]
        idle = {}
        if self.drop <= self.lim:
            idle["drop"] = tr("it is not above lim")
        elif not np.any((metric > self.lim) & (metric < self.drop)):
            idle["drop"] = tr("no estimate lies between lim and drop")
        if lowest == 3:
            idle |= dict.fromkeys(
                ("trigger", "lim", "min"), tr("the stock stays above the trigger")
            )
        elif highest < 2:
            idle |= dict.fromkeys(
                ("trigger", "target"), tr("the stock never rises above lim or drop")
            )
        elif self.drop >= self.trigger > 0:
            idle |= dict.fromkeys(("trigger", "lim"), tr("drop is at or above the trigger"))
        return idle

    def rescaled(self, old: Context, new: Context, **changes: Any) -> Self:
        own_ssb0 = {} if old.stock == new.stock else {"ssb0": None}
        return super().rescaled(old, new, **own_ssb0 | changes)

    def _ssb_divisor(self, context: Context) -> float:
        if self.metric == "depletion":
            return self.ssb0 or context.points.ssb0
        if self.metric == "ssb_ssbmsy":
            return context.need("SSBMSY", context.points.ssb_msy)
        return 1 / context.biomass_per_ssb if self.metric == "biomass" else 1
