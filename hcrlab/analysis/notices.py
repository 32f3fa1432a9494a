"""What a user should be told about a run: surprises, and settings that had no effect."""

import numpy as np

from hcrlab.analysis.statistics import ROUNDING
from hcrlab.arrays import Array
from hcrlab.rules.hockey_stick import HockeyStick
from hcrlab.scenario import context
from hcrlab.simulation.results import Results
from hcrlab.wording import number


def notices(results: Results) -> list[str]:
    """Sentences on anything surprising that happened, each with its share of the futures."""
    scenario, stages = results.scenario, results.decisions
    rule = scenario.rule
    held_up = stages.after_limits > stages.before_limits
    below_drop = stages.metric < (rule.drop if isinstance(rule, HockeyStick) else -np.inf)
    was_closed = stages.after_limits[:, :-1] == 0
    kept_closed = (stages.after_limits == 0) & (stages.before_limits > 0)
    kept_closed[:, 1:] &= was_closed
    events = {
        "the fleet cannot catch all that it is allowed in some year, even with F at its cap of "
        f"{number(scenario.fishery.max_fbar)}.": results.shortfall > ROUNDING * results.catch,
        "the fishery is stuck closed: the limit on rises (dupp) allows no rise from zero. To end "
        "this, let a closed fishery reopen (reopen).": kept_closed,
        "the limit on cuts (dlow) overrides the emergency brake (drop), and holds fishing up on a "
        "low stock.": held_up & below_drop,
        "the metric is missing in some year, so the rule gives zero.": ~np.isfinite(stages.metric),
    }
    found = [
        f"In {number(share, '%')} of futures, {sentence}"
        for sentence, happened in events.items()
        if (share := _share_of_futures(happened))
    ]
    start = scenario.timing.management_lag
    if _share_of_futures(results.ssb[:, start : start + 1] < context(scenario).points.blim) > 0.5:
        found.append(
            f"The stock is already below Blim in {results.years[start]}, when the rule first "
            "applies, so the early risk is high under any rule. Later years tell rules apart."
        )
    return found


def idle_parameters(results: Results) -> dict[str, str]:
    """The parameters that played no part in any future, each with the reason."""
    scenario, stages = results.scenario, results.decisions
    limits = scenario.limits
    idle = scenario.rule.idle(stages.metric, context(scenario))
    if np.all(stages.after_limits != stages.before_limits):
        idle = dict.fromkeys(scenario.rule.sliders, "the limits override every decision") | idle
    if limits.dupp is not None and not np.any(stages.after_limits < stages.before_limits):
        idle["dupp"] = "no rise is held back"
    if limits.dlow and not np.any(stages.after_limits > stages.before_limits):
        idle["dlow"] = "no cut is held back"
    if scenario.banking.rate and not (stages.banked.any() or stages.borrowed.any()):
        idle["rate"] = "no change of TAC sets it off"
    return idle


def _share_of_futures(happened: Array) -> float:
    return float(happened.any(axis=1).mean())
