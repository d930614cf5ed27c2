"""Oscillators driven to known ductilities, and a method's errors on them. Guyader (2003) 4.2 and 4.3."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from perfpoint.arrays import Array
from perfpoint.methods.base import Method
from perfpoint.study.spectra import InterpolatedSpectra
from perfpoint.study.system import System

PERIODS = np.arange(1, 21) / 10  # section 3.2.1
DUCTILITIES = np.arange(5, 27) / 4  # section 2.5


class Errors(NamedTuple):
    """Each of shape (records, periods, ductilities)."""

    response: Array
    """Eq. 4.1: the method is told the true ductility."""
    point: Array
    """Eq. 4.5: it has to find the ductility itself. NaN where it finds none."""
    multiple: NDArray[np.bool_]
    """Where it finds several."""


@dataclass(frozen=True, eq=False)
class Cases:
    """One system at several periods, with the strengths at which each record drives it to each ductility."""

    system: System
    spectra: InterpolatedSpectra
    periods: Array
    ductilities: Array
    yield_sd: Array
    """Of shape (records, periods, ductilities)."""

    def of(self, records: Sequence[int]) -> "Cases":
        return replace(self, spectra=self.spectra.of(records), yield_sd=self.yield_sd[list(records)])

    def at(self, ductilities: Array) -> "Cases":
        kept = np.isin(self.ductilities, ductilities)
        return replace(self, ductilities=self.ductilities[kept], yield_sd=self.yield_sd[..., kept])

    def errors(self, method: Method) -> Errors:
        told = self.demanded(method, self.ductilities[:, None])[..., 0]
        found, multiple = largest_solution(self.system.trials, self.demanded(method, self.system.trials))
        return Errors(told / self.ductilities - 1, found / self.ductilities - 1, multiple)

    def demanded(self, method: Method, trials: Array) -> Array:
        """The ductility that the method demands of each case, with the trial ductilities as a last axis."""
        yield_sd = self.yield_sd[..., None]
        fit = self.system.fit(method, trials, self.periods[None, :, None, None], yield_sd)
        return method.assess(fit, self.spectra).displacement / yield_sd


def largest_solution(trials: Array, demanded: Array) -> tuple[Array, NDArray[np.bool_]]:
    """Procedure B: the largest ductility that equals its own demand, and whether there are others.

    Trials ascend from 1 along the last axis. Demand under the first is the elastic answer, and demand over
    the last has no solution (NaN).
    """
    over = demanded > trials
    last = np.minimum(len(trials) - 1 - over[..., ::-1].argmax(axis=-1), len(trials) - 2)
    before, after = (
        np.take_along_axis(demanded, k[..., None], -1)[..., 0] - trials[k] for k in (last, last + 1)
    )
    crosses = (before > 0) & (after <= 0)
    share = np.divide(before, before - after, out=np.zeros_like(before), where=crosses)
    found = np.where(crosses, trials[last] + share * np.diff(trials)[last], demanded[..., 0])
    multiple = np.count_nonzero(over[..., 1:] != over[..., :-1], axis=-1) > 1
    return np.where(over[..., -1], np.nan, found), multiple
