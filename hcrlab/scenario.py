"""The Scenario: the one value that is saved, linked, cached and run."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, Self

from pydantic import field_validator, model_validator

from hcrlab.conditions import Fishery, Timing, Uncertainty
from hcrlab.errors import InputError, suggestion
from hcrlab.files import format_document, parse_document, read_file, write_file
from hcrlab.rules import RULES
from hcrlab.rules.banking import Banking
from hcrlab.rules.base import Rule
from hcrlab.rules.context import Context, context_of
from hcrlab.rules.limits import Limits
from hcrlab.rules.presets import DEFAULT_PRESET, PRESETS
from hcrlab.settings import Parameter, Settings, parameters
from hcrlab.stock.builtin import builtin_name, builtin_stock
from hcrlab.stock.stock import Stock

FORMAT_VERSION = 1
PROCEDURE = ("rule", "limits", "banking")
SECTIONS = (*PROCEDURE, "timing", "uncertainty", "fishery")
MAX_CELLS = 10_000_000  # Replicates × (years + ages × (data_lag + 1)); under 2 GB of memory.


class Scenario(Settings):
    """A stock, a procedure (rule, limits, banking) and the conditions under which it is tested.

    `stock` may be given as the name of a built-in stock. Equal scenarios give equal results.
    """

    stock: Stock
    rule: Rule
    limits: Limits = Limits()
    banking: Banking = Banking()
    timing: Timing = Timing()
    uncertainty: Uncertainty = Uncertainty()
    fishery: Fishery = Fishery()

    @field_validator("stock", mode="before")
    @classmethod
    def _stock_by_name(cls, stock: Any) -> Any:
        return _stock(stock)

    @field_validator("rule", mode="before")
    @classmethod
    def _rule_by_type(cls, rule: Any) -> Any:
        if isinstance(rule, Rule):
            return rule
        if not isinstance(rule, dict) or "type" not in rule:
            raise InputError(f"The rule needs a type: one of {', '.join(RULES)}.")
        values = dict(rule)
        return rule_class(str(values.pop("type")))(**values)

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        if self.banking.rate and not self.rule.sets_tac:
            raise InputError("Banking needs a TAC, and this rule sets F directly. Set rate to 0.")
        if self.banking.rate and self.timing.interval > 1:
            raise InputError(
                f"Banking needs a decision every year, and interval is {self.timing.interval}. "
                "Set rate to 0 or interval to 1."
            )
        each = self.timing.years + len(self.stock.ages) * (self.timing.data_lag + 1)
        if self.uncertainty.replicates * each > MAX_CELLS:
            raise InputError(
                f"replicates must be at most {MAX_CELLS // each:,} for these years and ages, "
                f"to stay within 2 GB of memory, not {self.uncertainty.replicates:,}."
            )
        self.rule.axes(context(self))  # Refuses a rule whose reference point is undefined.
        return self

    @classmethod
    def from_preset(
        cls, preset: str = DEFAULT_PRESET, stock: Stock | str = "north_sea_sole"
    ) -> Self:
        """A ready-made procedure, with values that suit the stock."""
        stock = _stock(stock)
        return cls(stock=stock, **_procedure(preset, context_of(stock)))

    def with_preset(self, preset: str) -> Self:
        """The same stock and conditions under a ready-made procedure."""
        procedure = _procedure(preset, context(self))
        if self.timing.interval > 1:
            procedure["banking"] = Banking()
        return self.replace(**procedure)

    def with_stock(self, stock: Stock | str) -> Self:
        """The like procedure on another stock: a preset is refitted, and any other is rescaled."""
        stock = _stock(stock)
        if stock == self.stock:
            return self
        old, new = context(self), context_of(stock, self.fishery.max_fbar)
        fishery = self.fishery.replace(start_fbar=None, start_catch=None)
        if preset := preset_name(self):
            return self.replace(stock=stock, fishery=fishery, **_procedure(preset, new))
        rule, limits = self.rule.rescaled(old, new), self.limits.replace(initial=None)
        return self.replace(stock=stock, fishery=fishery, rule=rule, limits=limits)

    def with_values(self, /, **values: Any) -> Self:
        """A copy with parameters of any part changed: `with_values(target=0.25, years=50)`."""
        homes = {name: part for part in SECTIONS for name in type(getattr(self, part)).model_fields}
        changes: dict[str, dict[str, Any]] = {}
        for name, value in values.items():
            if name not in homes:
                raise InputError(f"{name[:60]} is not a known setting. {suggestion(name, homes)}")
            changes.setdefault(homes[name], {})[name] = value
        return self.replace(
            **{part: getattr(self, part).replace(**changes[part]) for part in changes}
        )

    def values(self) -> dict[str, Any]:
        """Every parameter by name, as `with_values` takes them."""
        return {name: value for part in SECTIONS for name, value in getattr(self, part)}

    def describe(self) -> str:
        """The procedure in plain sentences."""
        parts = self.rule.sentence(context(self)), self.limits.sentence(), self.banking.sentence()
        return " ".join(filter(None, parts))

    def to_toml(self) -> str:
        """The text of a scenario file, with a comment on each setting."""
        return format_document("scenario", FORMAT_VERSION, _commented(self))

    @classmethod
    def from_toml(cls, content: str | bytes) -> Self:
        """The scenario in the text of a scenario file."""
        return cls(**parse_document(content, "scenario", FORMAT_VERSION))

    def save(self, path: str | Path) -> None:
        write_file(path, self.to_toml())

    @classmethod
    def load(cls, path: str | Path) -> Self:
        return cls.from_toml(read_file(path))


def context(scenario: Scenario) -> Context:
    return context_of(scenario.stock, scenario.fishery.max_fbar)


def declared(scenario: Scenario, parts: Iterable[str] = SECTIONS) -> dict[str, Parameter]:
    """The declaration of each of the scenario's parameters."""
    classes: list[type[Settings]] = [type(getattr(scenario, part)) for part in parts]
    return {name: found for settings in classes for name, found in parameters(settings).items()}


def rule_class(kind: str) -> type[Rule]:
    if kind not in RULES:
        raise InputError(f"There is no rule of type {kind!r:.60}. {suggestion(kind, RULES)}")
    return RULES[kind]


def preset_name(scenario: Scenario) -> str | None:
    """The preset that the scenario's procedure is, if it is one."""
    for name, preset in PRESETS.items():
        if (preset.limits, preset.banking) == (scenario.limits, scenario.banking):
            try:
                if preset.rule(context(scenario)) == scenario.rule:
                    return name
            except InputError:
                continue
    return None


def to_tables(scenario: Scenario) -> dict[str, Any]:
    """The scenario as plain data for TOML or JSON. `Scenario(**tables)` restores it."""
    if any(callable(value) for _, value in scenario.rule):
        raise InputError("A rule whose metric is a Python function cannot be saved or linked.")
    stock = builtin_name(scenario.stock) or scenario.stock.model_dump(exclude_none=True)
    tables = {part: getattr(scenario, part).model_dump(exclude_none=True) for part in SECTIONS}
    return tables | {"rule": {"type": scenario.rule.kind, **tables["rule"]}, "stock": stock}


def _commented(scenario: Scenario) -> dict[str, Any]:
    import tomlkit

    tables = to_tables(scenario)
    for part in SECTIONS:
        values, table = tables[part], tomlkit.table()
        if part == "rule":
            table.add("type", tomlkit.item(values["type"]).comment(" or ".join(RULES)))
        for name, about in declared(scenario, [part]).items():
            choices = f" It is {about.allowed}." if about.choices else ""
            table.add(tomlkit.comment(f"{about.label}. {about.help}{choices}"))
            table.add(
                *((name, values[name]) if name in values else (tomlkit.comment(f"{name} ="),))
            )
        tables[part] = table
    return tables


def _stock(stock: Any) -> Any:
    return builtin_stock(stock) if isinstance(stock, str) else stock


def _procedure(name: str, known: Context) -> dict[str, Any]:
    if name not in PRESETS:
        raise InputError(f"There is no preset {name!r:.60}. {suggestion(name, PRESETS)}")
    preset = PRESETS[name]
    return {"rule": preset.rule(known), "limits": preset.limits, "banking": preset.banking}
