"""Two sexes as one stock, with the same numbers, survivors, SSB and catch in every year."""

from collections.abc import Mapping

import numpy as np

from hcrlab.arrays import Array


def ratio(above: Array, below: Array, otherwise: Array | float = np.nan) -> Array:
    """above / below, and `otherwise` where below is not above zero."""
    return np.where(below > 0, above / np.where(below > 0, below, 1), otherwise)


def share_caught(f: Array, m: Array) -> Array:
    """The Baranov equation: the share of the fish alive on 1 January that the year's F takes."""
    return ratio(-f * np.expm1(-f - m), f + m, f * m)


def share_spawning(tables: Mapping[str, Array]) -> Array:
    """The share of the fish alive on 1 January that live to spawn."""
    return np.exp(
        -tables["m"] * tables["m_before_spawning"] - tables["f"] * tables["f_before_spawning"]
    )


def pool_sexes(by_sex: Mapping[str, Array]) -> dict[str, Array]:
    """Tables of [sex, …] as tables of […]."""
    numbers = by_sex["numbers"]
    total = numbers.sum(axis=0)
    share = ratio(numbers, total, 1 / len(numbers))

    def mean(values: Array) -> Array:
        return np.sum(share * values, axis=0)

    pooled = {name: mean(values) for name, values in by_sex.items()} | {"numbers": total}
    # What a file lacks is asked for later, and until then it must not blank the other tables.
    needed = ("m", "m_before_spawning", "f_before_spawning")
    sexes = {**by_sex} | {name: np.nan_to_num(by_sex[name]) for name in needed}
    both = {name: mean(sexes[name]) for name in needed}
    survival = np.maximum(mean(np.exp(-sexes["m"] - sexes["f"])), 1e-300)
    f = np.where(pooled["f"] == 0, 0, np.maximum(-np.log(survival) - both["m"], 0))
    pooled["f"] = both["f"] = f

    caught = share_caught(sexes["f"], sexes["m"])
    pooled["catch_weight"] = ratio(
        mean(np.where(caught > 0, caught * sexes["catch_weight"], 0)),
        share_caught(f, both["m"]),
        pooled["catch_weight"],
    )
    spawning = ratio(share_spawning(sexes), share_spawning(both), 1)
    if "fecundity" in sexes:
        pooled["fecundity"] = mean(sexes["fecundity"] * spawning)
    else:
        mature = mean(sexes["maturity"] * sexes["stock_weight"] * spawning)
        pooled["maturity"] = ratio(mature, pooled["stock_weight"], pooled["maturity"])
    return pooled
