"""Measures of a ground motion's intensity."""

from dataclasses import dataclass

import numpy as np

from perfpoint.arrays import Array
from perfpoint.dynamics.record import Record
from perfpoint.units import G


@dataclass(frozen=True)
class Measures:
    pga: float
    """m/s²."""

    pgv: float
    """m/s, integrated from rest with no correction of the baseline."""

    arias_intensity: float
    """π/2g·∫a² dt, m/s."""

    significant_duration: float
    """The time from 5% to 95% of the Arias intensity, s."""


def measures(record: Record) -> Measures:
    arias = np.pi / (2 * G) * _integral(record.acceleration**2, record.dt)
    start, end = np.interp([0.05 * arias[-1], 0.95 * arias[-1]], arias, np.arange(len(arias)) * record.dt)
    return Measures(record.pga, float(np.abs(velocity(record)).max()), float(arias[-1]), float(end - start))


def velocity(record: Record) -> Array:
    """The ground's velocity at each sample, m/s."""
    return _integral(record.acceleration, record.dt)


def _integral(values: Array, dt: float) -> Array:
    return np.concatenate([[0.0], np.cumsum(values[:-1] + values[1:]) * (dt / 2)])
