"""The built-in stocks. Saved scenarios and links name them, so their figures never change."""

from functools import cache
from importlib.resources import files

from hcrlab.errors import InputError, suggestion
from hcrlab.stock.stock import Stock

BUILTIN_STOCKS = (
    "north_sea_sole",
    "north_sea_cod",
    "north_sea_herring",
    "canary_rockfish",
    "south_atlantic_albacore",
)


@cache
def builtin_stock(name: str) -> Stock:
    """One of the stocks named in BUILTIN_STOCKS."""
    if name not in BUILTIN_STOCKS:
        raise InputError(
            f"There is no built-in stock {name!r:.60}. {suggestion(name, BUILTIN_STOCKS)}"
        )
    return Stock.from_toml(files("hcrlab.stock").joinpath("data", f"{name}.toml").read_bytes())


def builtin_name(stock: Stock) -> str | None:
    """The name under which this very stock is built in, if it is."""
    return next((name for name in BUILTIN_STOCKS if builtin_stock(name) == stock), None)
