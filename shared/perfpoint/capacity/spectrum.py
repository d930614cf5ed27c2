"""The capacity spectrum: one structure as one degree of freedom."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from perfpoint.arrays import Array
from perfpoint.capacity.block import Capacities, Trials
from perfpoint.capacity.plausibility import implausible
from perfpoint.results.flags import by_row, raise_first
from perfpoint.results.reading import Reading
from perfpoint.results.warnings import Notice

_FACTORS = ("participation_factor", "effective_mass", "total_mass", "sway")
_OPTIONAL = {"elastic_period": float, "storeys": float, "mass_from_period": bool}


@dataclass(frozen=True, eq=False)
class CapacitySpectrum:
    """A cleaned curve of Sd in m and Sa in m/s². `Capacities` defines its properties."""

    sd: Array
    sa: Array
    participation_factor: float | None = None
    effective_mass: float | None = None
    total_mass: float | None = None
    damping: float = 0.05
    """The structure's own viscous damping, ζ0."""
    sway: float = 0.0
    """The Sd under gravity alone, along the push, from which the curve's displacements are measured."""
    hinge_limits: Mapping[str, float] | None = None
    """The Sd at which a hinge first passes each state, where the curve's file counts them."""
    reading: Reading | None = None
    full: tuple[Array, Array] | None = None
    """Sd and Sa before the curve was cut at its loss of strength, which may repeat their last point."""
    elastic_period: float | None = None
    storeys: int | None = None
    mass_from_period: bool = False

    def __post_init__(self) -> None:
        raise_first(self.block.faults())

    @cached_property
    def block(self) -> Capacities:
        return _stacked([self])

    @property
    def end(self) -> float:
        return float(self.sd[-1])

    @property
    def strength(self) -> float:
        return self.block.strength.item()

    @property
    def stiffness(self) -> float:
        return self.block.stiffness.item()

    @property
    def period(self) -> float:
        return self.block.period.item()

    @property
    def backbone(self) -> tuple[Array, Array]:
        """Sd and Sa from the elastic limit on, which is where the curve last touches the line of slope k."""
        (sd, sa), first = self.block.from_start, self.block.elastic_limit.item()
        return sd[0, first:], sa[0, first:]

    def at(self, sd: ArrayLike) -> Trials:
        return self.block.at(np.zeros(np.shape(sd), np.intp), sd)

    def doubts(self) -> list[Notice]:
        return by_row(implausible(self.block), 1)[0]


def stack(spectra: Sequence[CapacitySpectrum]) -> Capacities:
    """Structures of the same damping, as a block."""
    return spectra[0].block if len(spectra) == 1 else _stacked(spectra)


def _stacked(spectra: Sequence[CapacitySpectrum]) -> Capacities:
    columns: dict[str, Any] = {
        name: np.array([getattr(each, name) for each in spectra], float) for name in _FACTORS
    }
    for name, kind in _OPTIONAL.items():
        if any(values := [getattr(each, name) for each in spectra]):
            columns[name] = np.array(values, kind)
    if any(each.full for each in spectra):
        columns["full_sd"], columns["full_sa"] = _padded(
            [each.full or (each.sd, each.sa) for each in spectra]
        )
    sd, sa = _padded([(each.sd, each.sa) for each in spectra])
    return Capacities(sd, sa, **columns, damping=spectra[0].damping)


def _padded(curves: Sequence[tuple[Array, Array]]) -> tuple[Array, Array]:
    sd, sa = np.empty((2, len(curves), max(x.size for x, _ in curves)))
    for row, (x, y) in enumerate(curves):
        sd[row, : x.size], sa[row, : x.size] = x, y
        sd[row, x.size :], sa[row, x.size :] = x[-1], y[-1]
    return sd, sa
