"""The search for performance points: the places on a curve where D(d) − d changes sign.

Iterating d ← D(d) oscillates, and finds one point of several. So the whole curve is scanned.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from perfpoint.arrays import Array
from perfpoint.capacity.bilinear import Bilinear
from perfpoint.capacity.spectrum import CapacitySpectrum
from perfpoint.demand.base import Demand
from perfpoint.methods.base import Method
from perfpoint.methods.roots import Roots, sign_changes

_LEAP = 0.1  # of ln μ between trials: the fit changes abruptly there, as at a drop or where a curve stiffens
_TOUCHING = 1 + 1e-12  # demand that equals capacity to rounding does not exceed it


class Changes(NamedTuple):
    """Variants of a problem: factors on the demand, on strength at equal stiffness, and the reverse."""

    demand: Array
    strength: Array
    stiffness: Array


UNCHANGED = Changes(np.ones(1), np.ones(1), np.ones(1))


@dataclass(frozen=True, eq=False)
class Search:
    """One structure under one demand, by one method."""

    capacity: CapacitySpectrum
    demand: Demand
    method: Method

    @property
    def trials(self) -> Array:
        return self.capacity.trials

    @cached_property
    def fits(self) -> Bilinear:
        return self.method.idealise(self.capacity, self.trials)

    def crossings(self, changes: Changes = UNCHANGED) -> Roots:
        """The crossings of each variant, as places on the unchanged curve."""
        # A larger demand is the same problem as a curve that is smaller along both axes.
        sa_factor = (changes.strength / changes.demand)[:, None]
        sd_factor = sa_factor / changes.stiffness[:, None]

        def gap(sd: Array, fit: Bilinear, variant: NDArray[np.intp] | slice) -> Array:
            stretch = sd_factor[variant]
            scaled = fit.scaled(stretch, sa_factor[variant])
            return self.method.assess(scaled, self.demand).displacement / stretch - sd * _TOUCHING

        log_ductility = np.log(self.fits.ductility)
        return sign_changes(
            lambda sd, variant: gap(sd, self.method.idealise(self.capacity, sd), variant),
            self.trials,
            gap(self.trials, self.fits, slice(None)),
            rough=np.abs(log_ductility[1:] - log_ductility[:-1]) > _LEAP,
        )


def governing(roots: Roots, changes: Changes) -> Array:
    """Each variant's largest Sd at which demand falls below capacity; NaN where there is none.

    The largest is the conservative choice of Guyader (2003) section 5.2.
    """
    largest = np.full(len(changes.demand), np.nan)
    for variant, place, falling in zip(*(column.tolist() for column in roots), strict=True):
        if falling:
            largest[variant] = place
    return largest * changes.strength / changes.stiffness
