"""Natural modes, and the share of the mass that each one moves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from perfpoint.arrays import Array
from perfpoint.errors import InvalidInput

ENOUGH_MASS = 0.90
SIGNIFICANT_MASS = 0.05

_REPEATED = 1e-9  # relative gap under which two eigenvalues are one
_MAX_SPREAD = 1e13  # of the eigenvalues; the lowest is then still good to 0.1%


@dataclass(frozen=True)
class Modes:
    """Modes from the longest period down. Each column of `shapes` has φᵀMφ = 1."""

    mass: Array
    frequencies: Array
    """In radians a second."""
    shapes: Array

    @property
    def periods(self) -> Array:
        return 2 * np.pi / self.frequencies

    def participation(self, influence: Array) -> Array:
        """Γ = φᵀM·r / φᵀMφ. Its square is the effective mass."""
        return self.shapes.T @ self.mass @ influence

    def mass_ratios(self, influence: Array) -> Array:
        return self.participation(influence) ** 2 / (influence @ self.mass @ influence)

    def fundamental(self, influence: Array) -> int:
        """The mode that moves the most mass in a direction."""
        return int(np.argmax(self.mass_ratios(influence)))

    def required(self, influence: Array) -> int:
        """How many modes reach 90% of the mass and take in all those over 5% (EN 1998-1 4.3.3.3.1(3))."""
        ratios = self.mass_ratios(influence)
        enough = np.argmax(np.cumsum(ratios) >= ENOUGH_MASS)
        return int(max([enough, *np.flatnonzero(ratios > SIGNIFICANT_MASS)])) + 1

    def first(self, count: int) -> "Modes":
        return Modes(self.mass, self.frequencies[:count], self.shapes[:, :count])


def natural_modes(mass: Array, stiffness: Array, influences: Sequence[Array] = ()) -> Modes:
    """Solve Kφ = ω²Mφ. Modes that share a period are turned to lie along the `influences`."""
    whiten = np.linalg.inv(np.linalg.cholesky(mass))
    squares, vectors = np.linalg.eigh(whiten @ stiffness @ whiten.T)
    if not squares[0] * _MAX_SPREAD > squares[-1]:
        raise InvalidInput(
            "The structure is all but a mechanism: its longest period is millions of times its shortest. "
            "Check for a stiffness or a mass far out of scale with the others."
        )
    shapes = whiten.T @ vectors
    distinct = np.flatnonzero(np.diff(squares) > _REPEATED * squares[1:]) + 1
    for group in np.split(np.arange(len(squares)), distinct):
        if len(group) > 1 and influences:
            turn, _ = np.linalg.qr(shapes[:, group].T @ mass @ np.transpose(influences), mode="complete")
            shapes[:, group] = shapes[:, group] @ turn
    return Modes(mass, np.sqrt(squares), shapes)
