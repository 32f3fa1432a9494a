"""Curves by age from life-history figures."""

import numpy as np

from hcrlab.arrays import Array


def length_at_age(ages: Array, linf: float, k: float, t0: float) -> Array:
    """Von Bertalanffy growth."""
    return np.maximum(linf * (1 - np.exp(-k * (ages - t0))), 0)


def logistic(ages: Array, age_50: float, slope: float) -> Array:
    """A share that rises from 0 to 1, and is a half at `age_50`."""
    return 0.5 * (1 + np.tanh(0.5 * slope * (ages - age_50)))
