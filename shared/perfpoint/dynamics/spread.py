"""The spread of a response over a suite of records."""

import numpy as np
from numpy.typing import ArrayLike

from perfpoint.arrays import Array

PERCENTILES = {"p16": 0.16, "median": 0.5, "p84": 0.84}


def spread(values: ArrayLike) -> dict[str, Array]:
    """The mean, sample deviation and percentiles along the first axis. NaN stands for unknown.

    A run with no peak is given as infinity or NaN. It ranks above all others, so it leaves the mean and the
    deviation unknown, and any percentile that would draw on it.
    """
    ranked = np.sort(np.where(np.isfinite(values), values, np.nan), axis=0)
    std = ranked.std(axis=0, ddof=1) if len(ranked) > 1 else np.full(ranked.shape[1:], np.nan)
    return {"mean": ranked.mean(axis=0), "std": std} | {
        name: _percentile(ranked, share) for name, share in PERCENTILES.items()
    }


def _percentile(ranked: Array, share: float) -> Array:
    position = round(share * (len(ranked) - 1), 9)
    below, above = ranked[int(position)], ranked[int(np.ceil(position))]
    return below + (above - below) * (position % 1)
