"""Structures with one lateral degree of freedom a floor: storey springs, or a matrix."""

from dataclasses import dataclass

import numpy as np

from perfpoint.arrays import Array
from perfpoint.buildings.matrices import shear_matrix


@dataclass(frozen=True)
class Spring:
    """A storey's shear against its drift, the same both ways: corners from the origin to its failure."""

    drifts: Array
    shears: Array
    yield_corner: int = 1
    endless: bool = False
    """Whether its last corner only stands for a slope that goes on."""

    @classmethod
    def bilinear(cls, stiffness: float, strength: float, alpha: float, reach: float) -> "Spring":
        """A spring whose second slope is `alpha` times its first, for a further drift of `reach`."""
        if alpha < 0:
            reach = min(reach, strength / (-alpha * stiffness))
        yield_drift = strength / stiffness
        return cls(
            np.array([0, yield_drift, yield_drift + reach]),
            np.array([0, strength, strength + alpha * stiffness * reach]),
            endless=True,
        )


@dataclass(frozen=True)
class Storeys:
    """A shear building. Without springs it is elastic."""

    stiffnesses: Array
    springs: tuple[Spring, ...] = ()

    def stiffness_matrix(self) -> Array:
        return shear_matrix(self.stiffnesses)


@dataclass(frozen=True)
class Condensed:
    """Any structure, by its lateral stiffness matrix."""

    stiffness: Array

    def stiffness_matrix(self) -> Array:
        return self.stiffness
