"""Peaks that do not come at once: those of the modes, and those of the two directions."""

from collections.abc import Callable

import numpy as np

from perfpoint.arrays import Array

CLOSE_MODES = 0.9
"""Two modes are independent when the shorter period is at most this share of the longer."""


def cqc_correlation(frequencies: Array, damping: float) -> Array:
    """Der Kiureghian's ρ for modes of equal damping."""
    b = frequencies[:, None] / frequencies
    return 8 * damping**2 * (1 + b) * b**1.5 / ((1 - b**2) ** 2 + 4 * damping**2 * b * (1 + b) ** 2)


CORRELATIONS: dict[str, Callable[[Array, float], Array]] = {
    "cqc": cqc_correlation,
    "srss": lambda frequencies, damping: np.eye(len(frequencies)),
}


def combine_modes(modal_values: Array, correlation: Array) -> Array:
    """√(Σi Σj ρij·Ri·Rj), with the modes along the last axis."""
    return np.sqrt(np.maximum(((modal_values @ correlation) * modal_values).sum(axis=-1), 0))


# EN 1998-1 4.3.3.5.1(2) and (3), on magnitudes.
DIRECTION_RULES: dict[str, Callable[[Array, Array], Array]] = {
    "srss": np.hypot,
    "30-percent": lambda x, y: np.maximum(x + 0.3 * y, 0.3 * x + y),
}
