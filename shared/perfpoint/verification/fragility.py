"""Incremental dynamic analysis (Vamvatsikos and Cornell 2002), and the fragility fitted to it."""

from typing import NamedTuple

import numpy as np

from perfpoint.arrays import Array
from perfpoint.dynamics.record import Record
from perfpoint.verification.oscillator import Oscillator

_INNER = np.linspace(0, 1, 17)[1:-1]
_FINE = 0.01  # of its scale: the widest step in which a limit is placed


class LogNormal(NamedTuple):
    """P(limit reached | intensity x) = Φ(ln(x / median) / dispersion)."""

    median: float
    dispersion: float


def incremental(oscillator: Oscillator, record: Record, scales: Array, limits: Array) -> tuple[Array, Array]:
    """The peak Sd at each ascending scale, and the scale that first reaches each limit (NaN if none does)."""
    peaks = oscillator.peak_sd(record, scales)
    found = peaks.max() >= limits
    wanted = limits[found, None]
    steps, sd = _reaching_step(np.append(0.0, scales), np.append(0.0, peaks), wanted)
    # Run again within each such step, so that the answer does not hang on the steps' size.
    while (np.diff(steps) > _FINE * steps[:, 1:]).any():
        inner = steps[:, :1] + np.diff(steps) * _INNER
        steps = np.hstack([steps[:, :1], inner, steps[:, 1:]])
        sd = np.hstack([sd[:, :1], oscillator.peak_sd(record, inner), sd[:, 1:]])
        steps, sd = _reaching_step(steps, sd, wanted)
    # Linear in the peak; half way if the run passes the end of the curve.
    share = np.where(np.isinf(sd[:, 1:]), 0.5, (wanted - sd[:, :1]) / np.diff(sd))
    first = np.full(limits.size, np.nan)
    first[found] = (steps[:, :1] + share * np.diff(steps)).ravel()
    return peaks, first


def _reaching_step(scales: Array, sd: Array, limits: Array) -> tuple[Array, Array]:
    """For each limit, the scales and the peaks at the two ends of the first step that reaches it."""
    reached = sd >= limits
    ends = reached.argmax(axis=1)[:, None] + [-1, 0]
    scales, sd = np.broadcast_arrays(scales, sd, reached)[:2]
    return np.take_along_axis(scales, ends, 1), np.take_along_axis(sd, ends, 1)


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
