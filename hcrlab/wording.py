"""Numbers as people read them: "42,800 t", never "4.28e4"."""

import math


def significant(value: float, digits: int = 3) -> float:
    """The value rounded to so many significant digits."""
    return float(f"{value:.{digits}g}")


def number(value: float | None, unit: str = "", digits: int = 3) -> str:
    """A rounded number with its unit. The unit "%" shows a share as a percentage."""
    if value is None or not math.isfinite(value):
        return "undefined"
    if unit == "%":
        # Rounding must not turn "seldom" into "never", or "nearly always" into "always".
        percent = round(value * 100, 1 if abs(value) < 0.1 or 0.99 < value < 1 else 0)
        if 1e-9 < value < 1 - 1e-9 and percent in (0, 100):
            return ">99.9%" if percent else "<0.1%"
        return f"{percent + 0:,g}%"
    text = f"{significant(value, digits):,.6f}".rstrip("0").rstrip(".")
    unit = "year" if (text, unit) == ("1", "years") else unit
    return f"{'0' if text == '-0' else text} {unit}".rstrip()


def listed(items: list[str]) -> str:
    """The items as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
