"""Records' damped spectra, for the millions of look-ups that a study makes."""

from collections.abc import Sequence
from copy import copy
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from perfpoint.arrays import Array
from perfpoint.demand.base import Demand
from perfpoint.demand.damping import NOMINAL_DAMPING
from perfpoint.demand.record import RecordSpectrum
from perfpoint.dynamics.record import Record
from perfpoint.methods.base import MOST_DAMPING

# Past these periods Sa, or Sd, is the ground's own.
_SHORTEST, _LONGEST = 1e-3, 1e3
_STEPS_PER_PEAK = 5  # a resonant peak is about ζ wide in ln T
_WIDEST_PERIOD_STEP = 0.01
_DAMPING_STEP = 0.2  # in ln ζ, at most
_STEPS_BELOW_NOMINAL = 20


class InterpolatedSpectra(Demand):
    """ln Sd on a lattice in ln T and ln ζ, linear between its nodes. A node is computed when first needed.

    The nominal damping is a node. Values are typically within 0.1% of exact, and 3% at a kink.
    The records lie along the fourth axis from the end, and periods and dampings broadcast against them.
    """

    smooth: ClassVar[bool] = False

    def __init__(self, records: Sequence[Record], nominal_damping: float = NOMINAL_DAMPING) -> None:
        self._exact = [RecordSpectrum([record]) for record in records]
        self._chosen = np.arange(len(records)).reshape(-1, 1, 1, 1)
        step = min(nominal_damping / _STEPS_PER_PEAK, _WIDEST_PERIOD_STEP)
        self._log_periods = np.arange(np.log(_SHORTEST), np.log(_LONGEST), step)
        span = np.log(MOST_DAMPING / nominal_damping)
        above = np.ceil(span / _DAMPING_STEP)
        self._log_dampings = (
            np.log(nominal_damping) + np.arange(-_STEPS_BELOW_NOMINAL, above + 1) * span / above
        )
        self._log_sd = np.full((len(records), self._log_periods.size, self._log_dampings.size), np.nan)

    def of(self, records: Sequence[int]) -> "InterpolatedSpectra":
        """The spectra of the records at these positions. They share their nodes with this object."""
        some = copy(self)
        some._chosen = self._chosen[list(records)]
        return some

    @property
    def tc(self) -> float:
        """That of the one record: a method that needs Tc is given a record at a time."""
        return self._exact[self._chosen.item()].tc

    def sa(self, period: ArrayLike, damping: ArrayLike = NOMINAL_DAMPING) -> Array:
        period = np.maximum(period, _SHORTEST)
        return self.sd(period, damping) * (2 * np.pi / period) ** 2

    def sd(self, period: ArrayLike, damping: ArrayLike = NOMINAL_DAMPING) -> Array:
        row, down = _place(period, self._log_periods)
        column, across = _place(damping, self._log_dampings)
        _, height, width = self._log_sd.shape
        corner = self._chosen * (height * width) + (row * width + column)
        a, b, c, d = (self._nodes(corner + offset) for offset in (0, 1, width, width + 1))
        shorter, longer = a + across * (b - a), c + across * (d - c)
        return np.exp(shorter + down * (longer - shorter))

    def _nodes(self, index: NDArray[np.intp]) -> Array:
        values = self._log_sd.take(index)
        if not (missing := np.isnan(values)).any():
            return values
        wanted = np.zeros(self._log_sd.shape, bool)
        wanted.put(index[missing], True)
        for record in np.flatnonzero(wanted.any(axis=(1, 2))):
            row, column = np.nonzero(wanted[record])
            sd = self._exact[record].sd(np.exp(self._log_periods[row]), np.exp(self._log_dampings[column]))
            self._log_sd[record, row, column] = np.log(sd)
        return self._log_sd.take(index)


def _place(value: ArrayLike, log_nodes: Array) -> tuple[NDArray[np.intp], Array]:
    """The node below each value, and the share of the way to the next. Values are held at the ends."""
    step = (log_nodes[-1] - log_nodes[0]) / (len(log_nodes) - 1)
    place = np.clip((np.log(np.maximum(value, 1e-300)) - log_nodes[0]) / step, 0, len(log_nodes) - 1 - 1e-9)
    below = place.astype(np.intp)
    return below, place - below
