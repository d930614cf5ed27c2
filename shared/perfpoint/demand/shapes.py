"""The four-branch shape that most codes share."""

import numpy as np

from perfpoint.arrays import Array


def four_branches(
    period: Array, ground: float, plateau: Array | float, tb: float, tc: float, td: float | None = None
) -> Array:
    """Linear from `ground` to `plateau` at TB, level to TC, then as 1/T to TD, and as 1/T² beyond."""
    sa = (ground + (plateau - ground) * np.minimum(period / tb, 1)) * (tc / np.maximum(period, tc))
    return sa if td is None else sa * (td / np.maximum(period, td))
