"""The words of the trade, in plain language. Lessons, tooltips and the glossary share them."""

import re
from typing import NamedTuple

from hcrlab.analysis.statistics import STATISTICS
from hcrlab.conditions import Fishery, Timing, Uncertainty
from hcrlab.rules import RULES
from hcrlab.rules.banking import Banking
from hcrlab.rules.limits import Limits
from hcrlab.settings import parameters


class Term(NamedTuple):
    name: str
    meaning: str


# Each key is the pattern by which a text is found to use the term.
_GENERAL = {
    "(?i:harvest control rules?)|HCR": Term(
        "Harvest control rule (HCR)",
        "A formula, agreed in advance, that turns the latest estimate of a stock into the fishing "
        "allowed.",
    ),
    "(?i:assessments?)": Term(
        "Assessment",
        "The scientists' estimate of the size of a stock, made from catches and surveys. It is "
        "never exact.",
    ),
    "(?i:biomass)": Term("Biomass", "The weight of fish in the sea, in tonnes (t)."),
    "SSB|(?i:spawning (stock|biomass))": Term(
        "Spawning stock (SSB)",
        "The weight of all the fish that are old enough to breed. It is the usual measure of a "
        "stock's size.",
    ),
    "SSB0": Term(
        "Unfished stock (SSB0)", "The spawning stock there would be, on average, with no fishing."
    ),
    "Blim": Term(
        "Limit biomass (Blim)",
        "The danger line: the spawning stock below which too few young fish are likely to be born.",
    ),
    "Btrigger": Term(
        "Trigger biomass (Btrigger)",
        "The warning line: the spawning stock below which managers start to cut fishing.",
    ),
    "TACs?|(?i:quotas?)": Term(
        "Catch limit (TAC)",
        "The total allowable catch, or quota: the most that the fleet may take in a year.",
    ),
    r"F(?!0)|Fbar|(?i:fishing mortality)": Term(
        "Fishing mortality (F, Fbar)",
        "How hard a stock is fished. At F = 0.2 the fleet takes about one fish in six each year. "
        "Fbar is F averaged over the main ages caught.",
    ),
    "M|(?i:natural mortality)": Term(
        "Natural mortality (M)", "The rate at which fish die of causes other than fishing."
    ),
    "MSY|(?i:maximum sustainable yield)": Term(
        "Maximum sustainable yield (MSY)",
        "The largest catch that a stock can give on average, year after year.",
    ),
    "FMSY": Term(
        "Fishing that gives MSY (FMSY)",
        "The F that gives the largest catch in the long run. The advised FMSY is often set below "
        "the model's, to keep the risk low.",
    ),
    "SSBMSY": Term(
        "Stock that gives MSY (SSBMSY)",
        "The spawning stock that fishing at FMSY leaves in the end.",
    ),
    r"F0\.1": Term(
        "F0.1",
        "The F at which a little more fishing adds only a tenth as much catch per young fish as it "
        "would on an unfished stock.",
    ),
    "Fmax": Term("Fmax", "The F that gives the most catch for each young fish."),
    r"SPR\w*|(?i:spawning potential)": Term(
        "Spawning potential ratio (SPR)",
        "How much a fish spawns in its life, as a share of what it would with no fishing.",
    ),
    "(?i:recruits|recruitment|year class(es)?)": Term(
        "Young fish (recruits)",
        "The fish that join the stock each year, also called a year class. Their number is largely "
        "luck.",
    ),
    "(?i:depletion|depleted)": Term(
        "Depletion",
        "The spawning stock as a share of the unfished one. A depleted stock is one fished down "
        "to a small share.",
    ),
    "(?i:effort)": Term("Effort", "How much the fleet fishes, such as its days at sea."),
    "(?i:futures?|replicates?)": Term(
        "Future (replicate)",
        "One simulated run of the years ahead, with its own good and bad years and its own "
        "assessment errors.",
    ),
    "(?i:median)": Term("Median", "The middle value: half of the futures lie above it."),
    "(?i:risks?|risk[123])": Term(
        "Risk", "The chance that the spawning stock is below Blim. Managers often accept up to 5%."
    ),
    "(?i:tiers?)": Term(
        "Tier",
        "A stretch of a rule's curve: 3 is full fishing, 2 the slope, 1 the least fishing and 0 "
        "the emergency brake.",
    ),
    "40-10": Term(
        "40-10 rule",
        "Fish at FMSY while the stock is above 40% of its unfished size, and cut steadily to "
        "nothing at 10%.",
    ),
    "(?i:banking|banked|borrowing|borrowed)": Term(
        "Banking and borrowing",
        "Saving part of this year's TAC for next year, or taking part of next year's now.",
    ),
    "(?i:objectives?)": Term(
        "Objective", "What a rule must achieve, as a number: a risk of at most 5%, for example."
    ),
    "(?i:reference points?)": Term(
        "Reference point", "A level against which a stock or fishing is judged, such as Blim."
    ),
    "CV|(?i:coefficient of variation)": Term(
        "Coefficient of variation (CV)",
        "The usual size of an error, as a share of the value: 0.2 is about 20% either way.",
    ),
    "(?i:autocorrelation)": Term(
        "Autocorrelation",
        "How much one year resembles the last. Near 1, good and bad years come in long runs.",
    ),
    "(?i:Monte Carlo)": Term(
        "Monte Carlo error",
        "How much a figure would change with another set of futures. More futures make it smaller.",
    ),
    "ICES": Term(
        "ICES",
        "The International Council for the Exploration of the Sea, which advises on the fisheries "
        "of the north-east Atlantic.",
    ),
    "MSE|(?i:management strategy evaluation)": Term(
        "Management strategy evaluation (MSE)",
        "Testing rules on many simulated futures before one is used on the real stock.",
    ),
}


def terms_in(text: str) -> list[Term]:
    """The general terms that a text uses, in the order in which it first uses them."""
    found = [
        (match.start(), term)
        for pattern, term in _GENERAL.items()
        if (match := re.search(rf"\b(?:{pattern})\b", text))
    ]
    return [term for _, term in sorted(found)]


def glossary(search: str = "") -> dict[str, list[Term]]:
    """Every entry that holds all the words of `search`, by section and in alphabetical order."""
    classes = (*RULES.values(), Limits, Banking, Timing, Uncertainty, Fishery)
    sections = {
        "Words": set(_GENERAL.values()),
        "Settings": {
            Term(f"{about.label} ({name})", about.help)
            for settings in classes
            for name, about in parameters(settings).items()
        },
        "Statistics": {
            Term(f"{about.label} ({name})", about.sentence) for name, about in STATISTICS.items()
        },
    }
    words = search.casefold().split()
    return {
        section: sorted(
            (term for term in terms if all(word in " ".join(term).casefold() for word in words)),
            key=lambda term: (term.name.casefold(), term.meaning),
        )
        for section, terms in sections.items()
    }
