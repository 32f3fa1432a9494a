"""The panel's headline numbers."""

from hcrlab.analysis.objectives import USUAL_OBJECTIVES
from hcrlab.analysis.statistics import STATISTICS, Estimate, estimates, statistics_for, years_text
from hcrlab.language import tr, tr_later
from hcrlab.scenario import Scenario, context
from hcrlab.simulation.results import Results
from hcrlab.ui.live.tooltips import explained
from hcrlab.ui.live.view import View
from hcrlab.wording import number

_SAFE = USUAL_OBJECTIVES[0].bound
_NOTABLE_COLLAPSE = 0.01
_SIZES = ("ssb_ssbmsy", "ssb_ssb0")
_CAPTIONS = {
    "risk3": tr_later("chance of being below Blim"),
    "collapse": tr_later("below a tenth of Blim"),
    "catch_variability": tr_later("typical change from year to year"),
    "ssb_ssbmsy": tr_later("times the size that gives MSY"),
    "ssb_ssb0": tr_later("of its unfished size"),
}


def headlines(results: Results, view: View, pinned: Results | None) -> list[dict[str, str]]:
    scenario, period = results.scenario, view.period
    no_msy = context(scenario).points.ssb_msy is None
    names = dict.fromkeys("ssb_ssb0" if no_msy and n == "ssb_ssbmsy" else n for n in view.headlines)
    keys = [(name, period) for name in names]
    discards = "mean_catch" in names and "mean_landings" in statistics_for(scenario)
    beside = [("mean_landings", period)] * discards
    beside += [("risk3", "long"), ("collapse", period)] * ("risk3" in names and not pinned)
    found = estimates(results, keys + beside)
    before = estimates(pinned, keys) if pinned else {}
    tiles = {key[0]: _tile(scenario, *key, found[key], before.get(key)) for key in keys}
    if discards:
        landed = number(found["mean_landings", period].value, "t")
        tiles["mean_catch"]["caption"] = tr("of which {amount} is landed", amount=landed)
    if "risk3" in names and not pinned:
        risks = (found[key].value or 0 for key in (("risk3", period), *beside[-2:]))
        tiles["risk3"] |= _beside_the_risk(*risks)
    if "ssb_ssbmsy" in names and not pinned:
        tiles["ssb_ssbmsy"] |= _beside_the_size(scenario, found["ssb_ssbmsy", period].value or 0)
    return list(tiles.values())


def _beside_the_size(scenario: Scenario, times_ssb_msy: float) -> dict[str, str]:
    """An SSBMSY below Btrigger, as a hockey stick often gives, would flatter the stock."""
    points = context(scenario).points
    if not (scenario.stock.has_ages and points.ssb_msy and points.ssb_msy < points.btrigger):
        return {}
    return {"change": f"{number(times_ssb_msy * points.ssb_msy / points.btrigger)} × Btrigger"}


def _beside_the_risk(risk: float, long_term: float, collapse: float) -> dict[str, str]:
    """A stock that starts low hides a safe rule, and a short period hides a dangerous one."""
    if (risk <= _SAFE) != (long_term <= _SAFE):
        return {"change": tr("long term: {risk}", risk=number(long_term, "%"))}
    if collapse >= _NOTABLE_COLLAPSE:  # On a phone, its notice is below the sliders.
        return {"change": tr("collapse: {risk}", risk=number(collapse, "%")), "trend": "worse"}
    return {}


def _tile(
    scenario: Scenario, name: str, period: str, found: Estimate, before: Estimate | None
) -> dict[str, str]:
    about = STATISTICS[name]
    label = about.label_for(scenario)
    unit = "%" if name == "ssb_ssb0" else about.unit_for(scenario)
    heading = tr("Size of the stock") if name in _SIZES else label
    tile = {
        "name": name,
        "label": f"{heading} ({years_text(scenario, period, name)})"
        if name == "next_tac"
        else heading,
        "value": number(found.value, unit),
        "caption": _caption(name, found, unit, scenario.uncertainty.replicates),
        "help": explained(label, about.sentence_for(scenario)),
        "change": "",
        "trend": "",
    }
    if before is not None and before.value is not None and found.value is not None:
        was, rose = number(before.value, unit), found.value > before.value
        tile["change"] = tr("no change")
        if was != tile["value"]:
            tile["change"] = ("▲ " if rose else "▼ ") + tr("from {value}", value=was)
            tile["trend"] = "better" if rose == (about.better == "higher") else "worse"
    return tile


def _caption(name: str, found: Estimate, unit: str, futures: int) -> str:
    caption = tr(_CAPTIONS.get(name, ""))
    if found.low is None and found.error is not None:
        return f"{caption} (± {number(found.error, unit).lstrip('<')})".lstrip()
    if caption or found.low is None or futures == 1:
        return caption
    low, high = number(found.low, "%" * (unit == "%")), number(found.high, unit)
    return tr("9 in 10 futures: {low} to {high}", low=low, high=high)
