"""Turns a reference case into the Scenario that the app would run."""

import json
import os
from pathlib import Path

from hcrlab import Scenario, Stock

OWN_CASES = Path(__file__).parent / "cases"
FOLDER = Path(os.environ.get("HCRLAB_REFERENCE") or OWN_CASES)


def cases(key):
    """The cases anywhere in the folder that have this key, by file name."""
    found = {path.stem: json.loads(path.read_text("utf-8")) for path in FOLDER.rglob("*.json")}
    return {name: case for name, case in sorted(found.items()) if key in case}


def scenario_of(case):
    timing, rule = dict(case["timing"]), dict(case["rule"])
    first_year, last_year = timing.pop("first_decision_year"), timing.pop("last_year")
    names = {"dlow": "dlow", "dupp": "dupp", "initial": "initial", "limits_apply": "apply"}
    limits = {ours: rule.pop(theirs, None) for theirs, ours in names.items()}
    if rule["type"] == "hockey_stick":
        rule |= {"as_tac": False, "metric": "depletion" if rule.get("ssb0") else "ssb"}
    start = {"numbers": case["start_numbers"], "fbar": case["start_fbar"]}
    return Scenario(
        stock=Stock(**case["stock"], **start, last_year=first_year - 1),
        rule=rule,
        limits={name: value for name, value in limits.items() if value is not None},
        banking=case.get("banking") or {},
        timing=timing | {"years": last_year - first_year + 1},
        uncertainty={"replicates": len(case["recruitment_multipliers"]), "observation_cv": 0},
    )
