"""Harvest control rules, change limits and banking."""

from hcrlab.rules.base import Rule
from hcrlab.rules.depletion import Depletion
from hcrlab.rules.hockey_stick import HockeyStick
from hcrlab.rules.ramp import Ramp

RULES: dict[str, type[Rule]] = {rule.kind: rule for rule in (HockeyStick, Depletion, Ramp)}
