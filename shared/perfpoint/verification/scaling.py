"""Scaling ground motions to a demand."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from perfpoint.arrays import Array
from perfpoint.demand.base import Demand
from perfpoint.demand.suite_checks import band
from perfpoint.dynamics.linear import pseudo_acceleration
from perfpoint.dynamics.record import Record
from perfpoint.errors import InvalidInput

SCALINGS = ("band", "period", "none")

_BAND_POINTS = 63  # evenly spaced in ln T; with T0 itself they fill two blocks of the kernel


@dataclass(frozen=True)
class ScaledSuite:
    scales: Array
    periods: Array
    """The band from 0.2T0 to 2T0, as far as the demand is known."""
    mean_sa: Array
    """The geometric mean of the scaled records' spectra at those periods."""
    demand_sa: Array


def scale_suite(
    records: Sequence[Record], demand: Demand, period: float, damping: float, scaling: str
) -> ScaledSuite:
    """A factor for each record: equal Sa at T0 (`period`), an equal geometric mean over the band, or 1."""
    periods = np.append(np.geomspace(*band(period), _BAND_POINTS), period)
    used = {"band": slice(None, -1), "period": slice(-1, None), "none": slice(0)}[scaling]
    demand.require(periods[used])
    spectra = np.log([record_sa(record, periods, damping) for record in records])
    target = demand.sa(periods, damping)
    misfit = (np.log(target) - spectra)[:, used]
    log_scales = misfit.mean(axis=1) if misfit.size else np.zeros(len(records))
    shown = np.flatnonzero(demand.covers(periods[:-1]))
    mean_sa = np.exp(spectra.mean(axis=0) + log_scales.mean())
    return ScaledSuite(np.exp(log_scales), periods[shown], mean_sa[shown], target[shown])


def record_sa(record: Record, periods: Array, damping: float) -> Array:
    """A record's pseudo-acceleration, which must be above zero for the record to be scaled."""
    sa = pseudo_acceleration(record, periods, damping)
    if not (sa > 1e-12).all():
        raise InvalidInput(f"'{record.name}' holds no motion, so it cannot be scaled. Leave it out.")
    return sa
