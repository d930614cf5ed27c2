"""Curves as they were given, and the block of structures that cleaning makes of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from perfpoint.arrays import Array, Index, listed
from perfpoint.capacity.block import Capacities
from perfpoint.capacity.cleaning import Cleaned, clean_block
from perfpoint.capacity.spectrum import CapacitySpectrum, stack
from perfpoint.results.flags import Faults
from perfpoint.results.reading import Reading
from perfpoint.results.warnings import Notice

Factor = float | Array
"""One value for all the curves, or one for each."""

Hinges = Mapping[str, float]
"""The Sd at which a hinge first passes each state."""


class Factors(NamedTuple):
    """What is known of some curves beside their points. None, or NaN in a block, is not known."""

    sd_divisor: Factor
    sa_divisor: Factor
    """What turns the points into Sd and Sa: Γ and M* (Guyader (2003) eqs. 5.1 and 5.2), or else 1."""
    strength_loss: Factor
    participation_factor: Factor | None = None
    effective_mass: Factor | None = None
    total_mass: Factor | None = None
    elastic_period: Factor | None = None
    storeys: Factor | None = None
    mass_from_period: Factor = False


class Source(NamedTuple):
    """What reading a curve found."""

    notices: list[Notice]
    reading: Reading | None = None
    hinges: Mapping[str, NDArray[np.bool_]] | None = None
    """For each state, whether a hinge is past it at each step."""


@dataclass(frozen=True, eq=False)
class Structures:
    """A block of cleaned curves, with what else is known of each."""

    curves: Capacities
    counts: Sequence[int]
    """The number of each curve's own points."""
    notices: Sequence[list[Notice]]
    """The warnings from reading each curve and its limits."""
    readings: Sequence[Reading | None]
    hinges: Sequence[Hinges | None]
    limits: dict[str, Array] = field(default_factory=dict)
    """The Sd of each limit state on each curve."""

    @classmethod
    def of(cls, built: Sequence[tuple[CapacitySpectrum, list[Notice]]]) -> "Structures":
        """From curves that were built one by one."""
        spectra, notices = zip(*built, strict=True)
        known = [each.reading for each in spectra], [each.hinge_limits for each in spectra]
        return cls(stack(spectra), [each.sd.size for each in spectra], notices, *known)

    def spectrum(self, row: int) -> CapacitySpectrum:
        curves, count = self.curves, self.counts[row]
        gamma, mass, total, period, storeys = (
            None if column is None else listed(column[row : row + 1])[0]
            for column in (
                *(curves.participation_factor, curves.effective_mass, curves.total_mass),
                *(curves.elastic_period, curves.storeys),
            )
        )
        return CapacitySpectrum(
            *(curves.sd[row, :count], curves.sa[row, :count], gamma, mass, total, curves.damping),
            sway=curves.sway.item(row),
            hinge_limits=self.hinges[row],
            reading=self.readings[row],
            full=(curves.full[0][row], curves.full[1][row]),
            elastic_period=period,
            storeys=int(storeys) if storeys else None,
            mass_from_period=curves.mass_from_period is not None and curves.mass_from_period.item(row),
        )


@dataclass(frozen=True, eq=False)
class GivenCurves:
    """Curves of any lengths in SI, before they are cleaned."""

    points: Array
    """Displacement and force × the points of one curve after another. Curves may share their points."""
    starts: Index
    counts: Index
    factors: Array
    """The fields of `Factors` × curves."""
    sources: Sequence[Source]

    def __len__(self) -> int:
        return self.counts.size

    @classmethod
    def of(cls, points: Array, counts: Index, factors: Factors, source: Source) -> "GivenCurves":
        """`points` is displacement and force × rows × points. One row may serve many `factors`."""
        size = max([counts.size, *(each.size for each in factors if isinstance(each, np.ndarray))])
        columns = np.empty((len(factors), size))
        for place, each in enumerate(factors):
            columns[place] = np.nan if each is None else each
        rows = np.arange(size) % counts.size
        return cls(points.reshape(2, -1), rows * points.shape[2], counts[rows], columns, [source] * size)

    @classmethod
    def joined(cls, several: Sequence["GivenCurves"]) -> "GivenCurves":
        offsets = np.cumsum([0, *(each.points.shape[1] for each in several[:-1])])
        return cls(
            np.concatenate([each.points for each in several], axis=1),
            np.concatenate([each.starts for each in several]) + offsets.repeat(list(map(len, several))),
            np.concatenate([each.counts for each in several]),
            np.concatenate([each.factors for each in several], axis=1),
            list(chain.from_iterable(each.sources for each in several)),
        )

    def take(self, rows: Index) -> "GivenCurves":
        sources = [self.sources[row] for row in rows.tolist()]
        return GivenCurves(self.points, self.starts[rows], self.counts[rows], self.factors[:, rows], sources)

    def clean(self) -> Cleaned:
        """The curves in their own units. They should be of a like length, since each is padded."""
        places = self.starts[:, None] + np.minimum(np.arange(self.counts.max()), self.counts[:, None] - 1)
        displacement, force = self.points.take(places, axis=1)
        return clean_block(displacement, force, self.counts, Factors(*self.factors).strength_loss)

    def structures(self, cleaned: Cleaned) -> tuple[Structures, Faults]:
        """The capacity spectra, and why some are of no use."""
        across, up, _, gamma, mass, total, period, storeys, derived = self.factors
        sd, sa = cleaned.full_displacement / across[:, None], cleaned.full_force / up[:, None]
        curves = Capacities(sd, sa, gamma, mass, total, cleaned.sway / across)
        if cleaned.was_cut:
            width = cleaned.counts.max()
            cut = cleaned.displacement[:, :width] / across[:, None], cleaned.force[:, :width] / up[:, None]
            curves = replace(curves, sd=cut[0], sa=cut[1], full_sd=sd, full_sa=sa)
        further = {"elastic_period": period, "storeys": storeys, "mass_from_period": derived > 0}
        if known := {name: column for name, column in further.items() if (column > 0).any()}:
            curves = replace(curves, **known)
        notices = [each.notices for each in self.sources]
        for row in cleaned.repaired.tolist():
            notices[row] = notices[row] + cleaned.notices(row)
        hinges = [
            None if each.hinges is None else self._hinge_limits(each.hinges, cleaned, row)
            for row, each in enumerate(self.sources)
        ]
        readings = [each.reading for each in self.sources]
        found = Structures(curves, cleaned.counts.tolist(), notices, readings, hinges)
        return found, curves.faults() | cleaned.faults

    def _hinge_limits(self, past: Mapping[str, NDArray[np.bool_]], cleaned: Cleaned, row: int) -> Hinges:
        displacement = self.points[0, self.starts[row] :][: self.counts[row]]
        reached = hinge_limits(past, displacement, cleaned, row)
        return {state: at / self.factors.item(0, row) for state, at in reached.items() if at is not None}


def hinge_limits(
    past: Mapping[str, NDArray[np.bool_]], displacement: Array, cleaned: Cleaned, row: int = 0
) -> dict[str, float | None]:
    """How far a cleaned curve has got by the first step at which a hinge is past each state."""
    reached = np.fmax.accumulate(displacement * cleaned.direction[row]) - cleaned.sway[row]
    reached = reached.clip(0, cleaned.full_displacement[row, -1])
    return {state: float(reached[steps.argmax()]) if steps.any() else None for state, steps in past.items()}
