"""Which rules do best, counting only differences beyond Monte Carlo error."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from hcrlab.analysis.objectives import clearly_better, goodness
from hcrlab.analysis.statistics import Estimate
from hcrlab.analysis.summary import Summaries

FEWEST_FUTURES = 20  # With fewer, the error itself is too uncertain to call anything a win.


class Standing(NamedTuple):
    """`shade` runs from 0 for the worst to 1 for the best."""

    shade: float = 0
    lead: Literal["best", "tied", ""] = ""


def estimates_of(summaries: Summaries, statistic: str, period: str) -> dict[str, Estimate]:
    return {name: run.estimates[statistic, period] for name, run in summaries.items()}


def can_rank(summaries: Summaries) -> bool:
    return all(run.scenario.uncertainty.replicates >= FEWEST_FUTURES for run in summaries.values())


def standings(statistic: str, found: Mapping[str, Estimate]) -> dict[str, Standing]:
    """Each rule's standing. The rules that the best of those left does not clearly beat tie."""
    scores = _scores(statistic, found)
    waiting = sorted(scores, key=scores.__getitem__, reverse=True)
    groups = []
    while waiting:
        leader = found[waiting[0]]
        groups.append([n for n in waiting if not clearly_better(statistic, leader, found[n])])
        waiting = [name for name in waiting if name not in groups[-1]]
    placed = dict.fromkeys(found, Standing())
    if len(groups) > 1:
        best, worst = scores[groups[0][0]], scores[groups[-1][0]]
        for group in groups[1:]:
            placed |= dict.fromkeys(group, Standing((scores[group[0]] - worst) / (best - worst)))
        placed |= dict.fromkeys(groups[0], Standing(1, "tied" if groups[0][1:] else "best"))
    return placed


def front(
    x: str, across: Mapping[str, Estimate], y: str, up: Mapping[str, Estimate]
) -> tuple[list[str], list[str]]:
    """The rules on the best-possible (Pareto) front in order along it, and those clearly beaten.

    A rule is clearly beaten if another is as good on both statistics and clearly better on one.
    """
    xs, ys = _scores(x, across), _scores(y, up)
    points = {name: (xs[name], ys[name]) for name in xs if name in ys}
    on_front, beaten = [], []
    for name, own in points.items():
        rivals = [
            n for n, at in points.items() if at != own and min(at[0] - own[0], at[1] - own[1]) >= 0
        ]
        if not rivals:
            on_front.append(name)
        elif any(
            clearly_better(x, across[rival], across[name]) or clearly_better(y, up[rival], up[name])
            for rival in rivals
        ):
            beaten.append(name)
    return sorted(on_front, key=points.__getitem__), beaten


def _scores(statistic: str, found: Mapping[str, Estimate]) -> dict[str, float]:
    return {n: goodness(statistic, e.value) for n, e in found.items() if e.value is not None}
