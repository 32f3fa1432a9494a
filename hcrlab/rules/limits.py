"""Limits on how fast the managed quantity may change."""

from typing import Literal

import numpy as np

from hcrlab.arrays import Array
from hcrlab.settings import LARGEST, Settings, parameter
from hcrlab.wording import listed, number


class Limits(Settings):
    """Holds each decision between `dlow` and `dupp` times the one before."""

    dupp: float | None = parameter(
        "Largest rise allowed",
        "1.2 lets each decision be at most 20% above the last. Left empty, there is no limit.",
        default=None,
        unit="× last",
        bounds=(1, 100),
        slider=(1, 2),
    )
    dlow: float = parameter(
        "Deepest cut allowed",
        "0.8 keeps each decision at no less than 80% of the last. Zero means no limit.",
        default=0.0,
        unit="× last",
        bounds=(0, 1),
    )
    initial: float | None = parameter(
        "Decision before the first",
        "The TAC, F or effort that the first decision is held to. Left empty, it is the catch, F "
        "or effort with which the simulation starts.",
        default=None,
        bounds=(0, LARGEST),
    )
    apply: Literal["always", "below_trigger", "above_trigger"] = parameter(
        "When the limits apply",
        "Many plans suspend the limits while the stock is below the trigger.",
        default="always",
        choices={
            "always": "Always",
            "below_trigger": "Only below the trigger",
            "above_trigger": "Only at or above the trigger",
        },
    )
    reopen: bool = parameter(
        "Let a closed fishery reopen",
        "Lifts the upper limit after a zero, which would otherwise keep the fishery shut for ever.",
        default=False,
    )

    def hold(self, wanted: Array, previous: Array, below_trigger: Array) -> Array:
        """The wanted decision, brought within the limits where they apply."""
        held = np.maximum(wanted, previous * self.dlow)
        if self.dupp is not None:
            capped = np.minimum(held, previous * self.dupp)
            held = np.where(previous == 0, held, capped) if self.reopen else capped
        if self.apply == "always":
            return held
        return np.where(below_trigger == (self.apply == "below_trigger"), held, wanted)

    def sentence(self) -> str:
        parts = [f"rise by at most {number(self.dupp - 1, '%')}"] if self.dupp else []
        parts += [f"fall by at most {number(1 - self.dlow, '%')}"] if self.dlow else []
        when = {
            "always": "Each",
            "below_trigger": "Below the trigger, each",
            "above_trigger": "At or above the trigger, each",
        }[self.apply]
        return f"{when} decision may {listed(parts)}." if parts else ""
