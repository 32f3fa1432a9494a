"""What a report says besides its results: the finding, the stock, the settings, definitions."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from hcrlab.analysis.objectives import Objective
from hcrlab.analysis.statistics import STATISTICS
from hcrlab.analysis.summary import Summaries
from hcrlab.analysis.tidy import frame
from hcrlab.links import as_text
from hcrlab.scenario import PROCEDURE, Scenario, context, declared
from hcrlab.version import __version__
from hcrlab.wording import number

if TYPE_CHECKING:
    import pandas as pd


def finding(summaries: Summaries, objectives: Sequence[Objective]) -> str:
    """How many rules pass, in a sentence."""
    if not objectives:
        return "No objectives are stated."
    count, total = sum(run.passes(objectives) for run in summaries.values()), len(summaries)
    goals = "every objective" if objectives[1:] else "the objective"
    if total == 1:
        return f"The rule {'meets' if count else 'does not meet'} {goals}."
    if count == total:
        return f"{'Both' if total == 2 else f'All {total}'} rules meet {goals}."
    if not count:
        return f"No rule meets {goals}."
    return f"{count} of the {total} rules meet{'s' * (count == 1)} {goals}."


def in_words(scenario: Scenario) -> str:
    interval = scenario.timing.interval
    return scenario.describe() + f" A decision is made every {interval} years." * (interval > 1)


def reference_points(scenario: Scenario) -> dict[str, str]:
    stock, points = scenario.stock, context(scenario).points
    unit, advice = stock.ssb_unit, stock.advice
    rows = {
        f"Blim ({'advice' if advice.blim else '20% of SSB0'})": number(points.blim, unit),
        f"Btrigger ({'advice' if advice.btrigger else '1.4 × Blim'})": number(
            points.btrigger, unit
        ),
        "FMSY (advice)": number(advice.fmsy) if advice.fmsy else "none",
        "FMSY (model)": number(points.fmsy),
        "MSY (model)": number(points.msy, "t"),
        "SSBMSY (model)": number(points.ssb_msy, unit),
        "SSB0 (model)": number(points.ssb0, unit),
    }
    return rows | {"Last data year": str(stock.last_year)}


def settings(scenario: Scenario) -> dict[str, str]:
    """The conditions that all rules share, with the stock's own figure where none was given."""
    stock, values = scenario.stock, scenario.values()
    own = {
        "recruitment_sigma": stock.recruitment.sigma,
        "recruitment_autocorrelation": stock.recruitment.autocorrelation,
        "start_fbar": stock.fbar if values["start_catch"] is None else None,
    }
    rows = {}
    for name, about in declared(scenario, ("timing", "uncertainty", "fishery")).items():
        value = own.get(name) if values[name] is None else values[name]
        if value is not None and name != "interval":
            unit = "year" if (value, about.unit) == (1, "years") else about.unit
            text = str(value) if name == "seed" else number(value, unit, 7 if values[name] else 3)
            rows[f"{about.label} ({name})"] = text
    return rows


def about(title: str, scenario: Scenario) -> "pd.DataFrame":
    stock = scenario.stock
    rows = {"Title": title, "hcrlab version": __version__, "Stock": stock.name}
    rows |= {"Source": stock.source} | reference_points(scenario) | settings(scenario)
    return frame(list(rows.items()), ["item", "value"])


def rules(scenarios: Mapping[str, Scenario]) -> "pd.DataFrame":
    rows = []
    for name, scenario in scenarios.items():
        values = {"in words": in_words(scenario), "type": scenario.rule.kind} | {
            setting: scenario.values()[setting]
            for setting in (*declared(scenario, PROCEDURE), "interval")
        }
        rows += [
            (name, key, _in_a_cell(value)) for key, value in values.items() if value is not None
        ]
    return frame(rows, ["rule", "setting", "value"])


def definitions() -> "pd.DataFrame":
    rows = [(name, each.label, each.sentence, each.better) for name, each in STATISTICS.items()]
    return frame(rows, ["statistic", "label", "meaning", "better"])


def _in_a_cell(value: object) -> object:
    if callable(value):
        return "a Python function"
    return as_text(value) if isinstance(value, tuple) else value
