"""The Stock: everything about a fish stock that a simulation needs, as one immutable value."""

from collections.abc import Mapping
from itertools import pairwise
from numbers import Real
from typing import Annotated, Any, Self, cast

from pydantic import Field, model_validator

from hcrlab.errors import InputError
from hcrlab.files import parse_document
from hcrlab.language import tr
from hcrlab.lenient import ByAge, MaybeByAge, MaybeSeveral, Several, default
from hcrlab.stock.base import FORMAT_VERSION, Amount, BaseStock, Rate, Share, Variability
from hcrlab.stock.production import ProductionStock
from hcrlab.stock.recruitment import Recruitment

MAX_AGES = 200

_BY_AGE = (
    *("m", "maturity", "stock_weight", "catch_weight", "selectivity"),
    *("m_before_spawning", "f_before_spawning", "fecundity", "numbers"),
    *("landed_share", "landings_weight"),
)


class Stock(BaseStock):
    """An age-structured stock. Numbers are in thousands, weights in kg and biomass in tonnes.

    A field by age also takes one number for all ages. `numbers` are at 1 January of `last_year`,
    the last year with data, which was fished at `fbar`. `fecundity`, where given, is the spawning
    output per fish in place of maturity × stock_weight, and SSB is then in `ssb_unit`. With
    `numbers_by_iteration` (and `fbar_by_iteration`), replicates start from each in turn. Where
    fish are discarded, `landed_share` of the numbers caught are landed, at `landings_weight` (else
    the catch weight). `tac` is the TAC in force in the year after `last_year`, if it is known.
    """

    has_ages = True

    ages: Several[Annotated[int, Field(ge=0, le=1000)]] = Field(min_length=1, max_length=MAX_AGES)
    plus_group: bool = True
    fbar_ages: tuple[int, int]
    m: ByAge[Rate]
    maturity: ByAge[Share]
    stock_weight: ByAge[Amount]
    catch_weight: ByAge[Amount]
    selectivity: ByAge[Amount]
    m_before_spawning: ByAge[Share] = default(())
    f_before_spawning: ByAge[Share] = default(())
    fecundity: MaybeByAge[Amount] = default(None)
    landed_share: MaybeByAge[Share] = default(None)
    landings_weight: MaybeByAge[Amount] = default(None)
    numbers: ByAge[Amount]
    fbar: Rate
    numbers_by_iteration: MaybeSeveral[tuple[Amount, ...]] = default(
        None, min_length=1, max_length=10_000
    )
    fbar_by_iteration: MaybeSeveral[Rate] = default(None)
    recruitment: Recruitment

    @model_validator(mode="before")
    @classmethod
    def _spread_over_ages(cls, values: Any) -> Any:
        if not isinstance(values, dict):
            return values
        count = len(values["ages"]) if hasattr(values.get("ages"), "__len__") else 1
        values = {"m_before_spawning": 0, "f_before_spawning": 0, **values}
        return values | {
            name: (values[name],) * count for name in _BY_AGE if isinstance(values.get(name), Real)
        }

    @model_validator(mode="after")
    def _shapes_agree(self) -> Self:
        if any(older != younger + 1 for younger, older in pairwise(self.ages)):
            raise InputError(tr("The ages must be consecutive and rising."))
        by_age = [(name, getattr(self, name)) for name in _BY_AGE]
        by_age += [("numbers_by_iteration", row) for row in self.numbers_by_iteration or ()]
        for name, values in by_age:
            if values is not None and len(values) != len(self.ages):
                raise InputError(
                    tr(
                        "{name} has {count} values for {ages} ages.",
                        name=name,
                        count=len(values),
                        ages=len(self.ages),
                    )
                )
        iterations = len(self.numbers_by_iteration or ())
        if self.fbar_by_iteration is not None and len(self.fbar_by_iteration) != iterations:
            raise InputError(
                tr("fbar_by_iteration needs a value for each of numbers_by_iteration.")
            )
        if self.history and not self.history.recruits:
            raise InputError(
                tr("The history's {name} needs one value for each of its years.", name="recruits")
            )
        return self

    @model_validator(mode="after")
    def _can_live_and_be_fished(self) -> Self:
        first, last = self.fbar_ages
        if not self.ages[0] <= first <= last <= self.ages[-1]:
            raise InputError(
                tr(
                    "fbar_ages must be a rising pair within ages {first} to {last}.",
                    first=self.ages[0],
                    last=self.ages[-1],
                )
            )
        in_fbar = self.selectivity[first - self.ages[0] : last - self.ages[0] + 1]
        if max(in_fbar) <= 1e-6 * max(self.selectivity):
            raise InputError(
                tr(
                    "Selectivity is zero over the Fbar ages, {first} to {last}.",
                    first=first,
                    last=last,
                )
            )
        if not any(s * w for s, w in zip(self.selectivity, self.catch_weight, strict=True)):
            raise InputError(tr("No fished age has a catch weight above zero."))
        if self.plus_group and self.m[-1] < 1e-4:
            raise InputError(tr("m must be above zero in the plus group, or its fish never die."))
        if not any(self.spawning_output):
            raise InputError(tr("No age above 0 has both maturity and weight, so there is no SSB."))
        return self

    @property
    def spawning_output(self) -> tuple[float, ...]:
        """What one fish of each age adds to SSB. Age 0 adds nothing."""
        output = self.fecundity or [
            share * weight for share, weight in zip(self.maturity, self.stock_weight, strict=True)
        ]
        return tuple(value if age else 0.0 for age, value in zip(self.ages, output, strict=True))

    @property
    def variability(self) -> Variability:
        own = self.recruitment
        return Variability(own.sigma, own.autocorrelation, own.last_residual)

    @classmethod
    def from_toml(cls, content: str | bytes) -> Self:
        """The stock in the text of a stock file. One with no ages comes as a ProductionStock."""
        return cast(Self, stock_from_toml(content))

    def __repr__(self) -> str:
        return f"<Stock {self.name!r}, ages {self.ages[0]}–{self.ages[-1]}, to {self.last_year}>"


AnyStock = Stock | ProductionStock


def stock_from_tables(tables: Mapping[str, Any]) -> AnyStock:
    """The stock, of either kind, that `model_dump` gave these tables for."""
    return ProductionStock(**tables) if "kind" in tables else Stock(**tables)


def stock_from_toml(content: str | bytes) -> AnyStock:
    return stock_from_tables(parse_document(content, "stock", FORMAT_VERSION))
