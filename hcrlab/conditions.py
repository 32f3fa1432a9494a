"""The conditions under which a rule is tested: its timing, the uncertainty and the fishery."""

from typing import Self

from pydantic import model_validator

from hcrlab.errors import InputError
from hcrlab.settings import LARGEST, Settings, parameter
from hcrlab.stock.reference_points import DEFAULT_MAX_FBAR


class Timing(Settings):
    """When decisions are made. The first is made in the year after the stock's last data year."""

    years: int = parameter(
        "Years to simulate", "How far ahead the futures run.", default=30, bounds=(2, 1000)
    )
    data_lag: int = parameter(
        "Age of the data",
        "A decision reads the stock as it was this many years before.",
        default=1,
        unit="years",
        bounds=(0, 10),
        slider=(0, 5),
    )
    management_lag: int = parameter(
        "Wait until a decision applies",
        "A decision governs the fishery from this many years after it is made.",
        default=1,
        unit="years",
        bounds=(1, 10),
        slider=(1, 5),
    )
    interval: int = parameter(
        "Years between decisions",
        "Each decision stands for this many years.",
        default=1,
        unit="years",
        bounds=(1, 20),
        slider=(1, 10),
    )

    @model_validator(mode="after")
    def _a_year_is_governed(self) -> Self:
        if self.years <= self.management_lag:
            raise InputError(
                f"years ({self.years}) must be more than management_lag ({self.management_lag}), "
                "or no decision would take effect."
            )
        return self


class Uncertainty(Settings):
    """What varies between futures, and how the real world differs from the manager's picture."""

    replicates: int = parameter(
        "Number of futures",
        "More futures give steadier figures, and take longer.",
        default=1000,
        bounds=(1, 1_000_000),
    )
    seed: int = parameter(
        "Random seed",
        "The same seed gives the same luck, so that rules are compared fairly.",
        default=1,
        bounds=(0, 2**32 - 1),
    )
    recruitment_sigma: float | None = parameter(
        "Recruitment variability",
        "The standard deviation of log recruitment. Left empty, it is the stock's own.",
        default=None,
        bounds=(0, 3),
        slider=(0, 1.2),
    )
    recruitment_autocorrelation: float | None = parameter(
        "Runs of good or bad years",
        "The autocorrelation of log recruitment. Left empty, it is the stock's own.",
        default=None,
        bounds=(-0.99, 0.99),
    )
    observation_cv: float = parameter(
        "Assessment error",
        "The coefficient of variation of the estimated stock size.",
        default=0.2,
        bounds=(0, 2),
        slider=(0, 0.8),
    )
    observation_autocorrelation: float = parameter(
        "Persistence of that error",
        "How much of one assessment's error carries over into the next.",
        default=0.5,
        bounds=(-0.99, 0.99),
    )
    observation_bias: float = parameter(
        "Assessment bias",
        "0.3 means that the assessment overestimates the stock by 30% on average.",
        default=0.0,
        bounds=(-0.9, 5),
        slider=(-0.5, 1),
    )
    implementation_cv: float = parameter(
        "Scatter of catch around advice",
        "The coefficient of variation of the catch or F, around what was decided.",
        default=0.0,
        bounds=(0, 2),
        slider=(0, 0.8),
    )
    implementation_bias: float = parameter(
        "Catch above advice",
        "0.2 means that the catch or F is 20% above what was decided, on average.",
        default=0.0,
        bounds=(-0.9, 5),
        slider=(-0.5, 1),
    )
    m_multiplier: float = parameter(
        "True natural mortality",
        "The real M as a multiple of the M that the manager assumes.",
        default=1.0,
        bounds=(0.1, 5),
        slider=(0.5, 2),
    )
    recruitment_shift: float = parameter(
        "Shift in recruitment",
        "0.5 halves recruitment in the first years, unknown to the manager.",
        default=1.0,
        bounds=(0, 5),
        slider=(0, 2),
    )
    recruitment_shift_years: int = parameter(
        "Length of that shift",
        "For how many years from the start recruitment is shifted.",
        default=10,
        unit="years",
        bounds=(0, 1000),
        slider=(0, 30),
    )


class Fishery(Settings):
    """How hard the fleet can fish, and what it does until the first decision applies."""

    start_fbar: float | None = parameter(
        "F until the rule applies",
        "Left empty, it is the Fbar of the stock's last data year.",
        default=None,
        unit="per year",
        bounds=(0, 20),
    )
    start_catch: float | None = parameter(
        "Catch until the rule applies",
        "A catch to take in those years, in place of an F.",
        default=None,
        unit="t",
        bounds=(0, LARGEST),
    )
    max_fbar: float = parameter(
        "Highest F the fleet can reach",
        "A TAC that would need a higher Fbar is not fully caught.",
        default=DEFAULT_MAX_FBAR,
        unit="per year",
        bounds=(0.01, 20),
    )

    @model_validator(mode="after")
    def _one_way_to_start(self) -> Self:
        if self.start_fbar is not None and self.start_catch is not None:
            raise InputError("Give start_fbar or start_catch, not both.")
        return self
