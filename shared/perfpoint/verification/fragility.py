"""Incremental dynamic analysis (Vamvatsikos and Cornell 2002), and the fragility fitted to it."""

from typing import NamedTuple

import numpy as np

from perfpoint.arrays import Array
from perfpoint.dynamics.record import Record
from perfpoint.verification.oscillator import Oscillator

_REFINEMENT = np.linspace(0, 1, 17)[1:]


class LogNormal(NamedTuple):
    """P(limit reached | intensity x) = Φ(ln(x / median) / dispersion)."""

    median: float
    dispersion: float


def incremental(oscillator: Oscillator, record: Record, scales: Array, limits: Array) -> tuple[Array, Array]:
    """The peak Sd at each ascending scale, and the scale that first reaches each limit (NaN if none does)."""
    sd = oscillator.peak_sd(record, scales)
    curve_scales, curve_sd = np.append(0.0, scales), np.append(0.0, sd)
    reached = curve_sd >= limits[:, None]
    found = reached.any(axis=1)
    after = reached[found].argmax(axis=1)[:, None]
    # Run again within each step that reaches a limit, so that the answer does not hang on the steps' size.
    low, high = curve_scales[after - 1], curve_scales[after]
    fine_scales = np.hstack([low, low + (high - low) * _REFINEMENT[:-1], high])
    fine_sd = np.hstack(
        [curve_sd[after - 1], oscillator.peak_sd(record, fine_scales[:, 1:-1]), curve_sd[after]]
    )
    first = np.full(limits.size, np.nan)
    first[found] = [_first_passage(*row) for row in zip(fine_scales, fine_sd, limits[found], strict=True)]
    return sd, first


def _first_passage(scales: Array, sd: Array, limit: float) -> float:
    after = int((sd >= limit).argmax())
    step = slice(after - 1, after + 1)
    return float(np.interp(limit, sd[step], scales[step]) if np.isfinite(sd[after]) else scales[step].mean())


def fit_lognormal(intensities: Array, largest: float) -> LogNormal | None:
    """The maximum-likelihood fit; None with under two observations.

    NaN marks a record that had not reached the limit at the `largest` intensity that was run. It is
    right-censored there, as in Baker (2015), eq. 7.
    """
    observed = np.log(intensities[np.isfinite(intensities)])
    censored = np.full(intensities.size - observed.size, np.log(largest))
    if observed.size < 2:
        return None
    if not censored.size:
        return LogNormal(float(np.exp(observed.mean())), float(observed.std()))
    from scipy.stats import CensoredData, norm

    mean, deviation = norm.fit(CensoredData(observed, right=censored))
    return LogNormal(float(np.exp(mean)), float(deviation))
