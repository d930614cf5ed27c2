"""Short made-up ground motions, and requests on them."""

from functools import cache

import numpy as np
from scipy.signal import bilinear, lfilter

from perfpoint.dynamics.record import Record

DT = 0.02


@cache
def motion(seed):
    """Twelve seconds of noise through a soil filter, under an envelope."""
    rng = np.random.default_rng(seed)
    time = np.arange(600) * DT
    omega = rng.uniform(9, 18)
    soil = bilinear([1.2 * omega, 0], [1, 1.2 * omega, omega**2], 1 / DT)
    shaking = lfilter(*soil, rng.standard_normal(time.size)) * time**2 * np.exp(-time / 1.5)
    return Record(f"motion {seed}", DT, 3 * shaking / np.abs(shaking).max())


def entry(seed, **fields):
    return {"acceleration": motion(seed).acceleration.tolist(), "dt": DT, "name": f"motion {seed}"} | fields


def study(records=3, **fields):
    return {
        "analysis": "linearization-study",
        "records": [entry(seed) for seed in range(records)],
        "systems": [{"model": "bilinear", "alpha": 0.05}],
        "periods": [0.4, 0.8, 1.2],
        "ductilities": [1.5, 3, 4, 6],
    } | fields


def codes(result):
    return [warning["code"] for warning in result["warnings"]]
