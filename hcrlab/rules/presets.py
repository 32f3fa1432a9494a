"""Ready-made procedures, each fitted to whatever stock it is given."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache

from hcrlab.language import tr_later
from hcrlab.rules import RULES
from hcrlab.rules.banking import Banking
from hcrlab.rules.base import Rule
from hcrlab.rules.buffer import Buffer
from hcrlab.rules.context import Context
from hcrlab.rules.depletion import Depletion
from hcrlab.rules.hockey_stick import HockeyStick
from hcrlab.rules.limits import Limits
from hcrlab.rules.ramp import Ramp
from hcrlab.rules.ratio import TRIGGER_OVER_LOWEST, IndexRatio
from hcrlab.rules.trend_target import TrendTarget
from hcrlab.wording import significant

DEFAULT_PRESET = "steady_tac"
STARTER = "starter"
_ICES_LIMITS = Limits(dlow=0.7, dupp=1.2, apply="above_trigger")


@dataclass(frozen=True)
class Preset:
    label: str
    description: str
    rule: Callable[[Context], Rule]
    limits: Limits = field(default_factory=Limits)
    banking: Banking = field(default_factory=Banking)
    interval: int | None = None  # Years between decisions, if the rule needs its own.


@lru_cache(maxsize=64)
def _starter(context: Context) -> Rule:
    from hcrlab.analysis.starter import start_of  # Only simulations can tell which F is safe.

    return HockeyStick.suited_to(context, start_of(context).target)


def _ices(context: Context) -> HockeyStick:
    target, trigger = significant(context.advised_fbar), significant(context.points.btrigger, 6)
    return HockeyStick(target=target, trigger=trigger)


def _sliding_catch(context: Context) -> Rule:
    points = context.points
    trigger = max(points.ssb_msy or 0, 1.5 * points.btrigger)
    return HockeyStick(
        output="catch",
        target=significant(0.9 * context.highest_yield, 2),
        trigger=significant(trigger, 2),
        lim=significant(0.25 * trigger, 2),
    )


def _constant_catch(context: Context) -> Rule:
    catch = significant(0.75 * context.highest_yield, 2)
    return HockeyStick(output="catch", target=catch, min=catch, trigger=0)


def _escapement(context: Context) -> Rule:
    # The surplus becomes a catch, so it must be in tonnes, which spawning output may not be.
    in_tonnes = context.stock.ssb_unit == "t"
    left = significant(context.points.btrigger * (1 if in_tonnes else context.biomass_per_ssb))
    most = significant(1.5 * context.highest_yield, 2)
    return HockeyStick(
        metric="ssb" if in_tonnes else "biomass",
        output="catch",
        target=most,
        lim=left,
        trigger=significant(left + most, 12),
    )


def _constant_harvest_rate(context: Context) -> Rule:
    """Catch = index × rate × min(1, index / trigger) × 0.5, which is a depletion rule."""
    unfished = significant(context.points.ssb0 * context.index_per_ssb)
    trigger = significant(min(TRIGGER_OVER_LOWEST * context.lowest_index / unfished, 1))
    rate = (float(context.at_advice.catch[0]) or context.highest_yield) / context.healthy_index
    return Depletion(
        metric="index", K=unfished, trigger=trigger, lim=0, min=0, hrmsy=significant(rate), mult=0.5
    )


PRESETS = {
    STARTER: Preset(
        tr_later("A safe start"),
        tr_later(
            "FMSY, or less where that is not safe, cut below Btrigger. Limits on change and "
            "banking apply only to a healthy stock."
        ),
        _starter,
        Limits(dlow=0.75, dupp=1.2, apply="above_trigger", first_from="start_year", reopen=True),
        Banking(rate=0.1, healthy=3),
    ),
    DEFAULT_PRESET: Preset(
        tr_later("F rule with a steady TAC"),
        tr_later("FMSY, cut below Btrigger, with limits on change and with banking."),
        HockeyStick.suited_to,
        Limits(dlow=0.8, dupp=1.25),
        Banking(rate=0.1),
    ),
    "ices": Preset(
        tr_later("ICES advice rule"),
        tr_later("FMSY, cut in proportion to SSB below Btrigger."),
        _ices,
    ),
    "40-10": Preset(
        tr_later("40-10"),
        tr_later("FMSY above 40% of the unfished SSB, falling to zero at 10%."),
        lambda _: Ramp(),
    ),
    "60-20": Preset(
        tr_later("60-20"),
        tr_later("FMSY above 60% of the unfished SSB, falling to zero at 20%."),
        lambda _: Ramp(LOCP=0.2, TOCP=0.6),
    ),
    "80-40_msy": Preset(
        tr_later("80-40 MSY"),
        tr_later("FMSY above 80% of SSBMSY, falling to zero at 40%."),
        lambda _: Ramp(LOCP=0.4, TOCP=0.8, control_point="ssb_ssbmsy"),
    ),
    "depletion": Preset(
        tr_later("Harvest rate by depletion"),
        tr_later("The harvest rate at MSY above 40% of the unfished SSB, falling to zero at 10%."),
        Depletion.suited_to,
    ),
    "sliding_catch": Preset(
        tr_later("Sliding catch"),
        tr_later("A fixed catch near MSY, cut as the stock falls."),
        _sliding_catch,
    ),
    "constant_f": Preset(
        tr_later("Constant F"),
        tr_later("FMSY, whatever the size of the stock."),
        lambda context: HockeyStick(target=significant(context.advised_fbar), trigger=0),
    ),
    "constant_catch": Preset(
        tr_later("Constant catch"),
        tr_later("Three quarters of MSY, whatever the size of the stock."),
        _constant_catch,
    ),
    "escapement": Preset(
        tr_later("Escapement"),
        tr_later("All of the SSB above Btrigger, up to 1.5 times MSY."),
        _escapement,
    ),
    "trend_target": Preset(
        tr_later("Index: trend and target"),
        tr_later("The last TAC, moved by the trend of a survey and its gap from a target."),
        TrendTarget.suited_to,
        Limits(dlow=0.7, dupp=1.25),
    ),
    "buffer": Preset(
        tr_later("Index: buffer"),
        tr_later("The last TAC while a survey stays in a band, cut below it and raised above."),
        Buffer.suited_to,
        Limits(dlow=0.8, dupp=1.15),
    ),
    "rb": Preset(
        tr_later("Index: ICES rb"),
        tr_later(
            "Every two years, half the last TAC times the survey's trend. It is meant to keep "
            "shrinking the catch."
        ),
        lambda context: IndexRatio.suited_to(context).replace(m=0.5),
        _ICES_LIMITS,
        interval=2,
    ),
    "chr": Preset(
        tr_later("Index: ICES chr"),
        tr_later(
            "A constant catch for each unit of a survey, halved for caution and cut below a "
            "trigger."
        ),
        _constant_harvest_rate,
        _ICES_LIMITS,
    ),
    "no_fishing": Preset(
        tr_later("No fishing"),
        tr_later("What the stock does when it is left alone."),
        lambda context: _ices(context).replace(target=0),
    ),
}


def starting_rule(kind: str, context: Context) -> Rule:
    """A rule of this type with values that suit the stock."""
    return RULES[kind].suited_to(context)
