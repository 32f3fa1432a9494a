"""Roots and peaks of vectorised functions, found on ever finer grids.

Equilibrium yield can end in a cliff, where a smooth optimiser stops on either side. A grid always
keeps the side with the higher value, and it spares the app SciPy's import time.
"""

from collections.abc import Callable

import numpy as np

from hcrlab.arrays import Array

_ZOOMS = 8


def first_true(condition: Callable[[Array], Array], top: float) -> float | None:
    """The least x in [0, top] that meets the condition, or None if there is none."""
    grid = _first_grid(top)
    if not condition(grid).any():
        return None
    for _ in range(_ZOOMS):
        index = int(np.argmax(condition(grid)))
        grid = np.linspace(grid[max(index - 1, 0)], grid[index], 33)
    return float(grid[-1])


def peak(function: Callable[[Array], Array], top: float) -> float | None:
    """Where the function is highest in [0, top], or None if it is still rising at `top`."""
    grid = _first_grid(top)
    for _ in range(_ZOOMS):
        index = int(np.argmax(function(grid)))
        best = float(grid[index])
        grid = np.linspace(grid[max(index - 1, 0)], grid[min(index + 1, grid.size - 1)], 33)
    return None if best > top * (1 - 1e-6) else best


def _first_grid(top: float) -> Array:
    return top * np.linspace(0, 1, 401) ** 2  # Finest near zero, for long-lived stocks.
