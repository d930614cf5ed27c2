"""Which hinges turn, and how fast: the rate problem of plasticity.

With x the rotation rates of the sites at yield, w = Ax − b is the rate at which each falls back from yield.
A site turns forwards or unloads, never both: x ≥ 0, w ≥ 0, xᵀw = 0. The stable solutions are the minima of
½xᵀAx − bᵀx over x ≥ 0, found here by an active-set method that starts from the last event's answer.
P-Δ can make A indefinite, but it is kept positive definite on the sites that turn.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from perfpoint.arrays import Array

_ROUNDING = 1e-13


class Unstable(ArithmeticError):
    """The sites at yield make a mechanism that runs away under the load that is being controlled."""


class Flow:
    def __init__(self, times_a: Callable[[Array], Array], b: Array, stiffnesses: Array) -> None:
        """`stiffnesses` are those of the sites' members, which set the size of rounding errors."""
        self.times_a, self.b, self.scale = times_a, b, np.sqrt(stiffnesses)
        self.x, self.w = np.zeros_like(b), -b
        self.turning = np.zeros(0, np.intp)
        self.root = np.zeros((0, 0))  # R, with RᵀR the inverse of A on the turning sites

    def solve(self, at_yield: NDArray[np.bool_]) -> None:
        """Update `x`, `w` and `turning` for the sites now at yield."""
        if (gone := np.flatnonzero(~at_yield[self.turning])).size:
            for place in gone[::-1]:
                self._stop(place)
            self._settle()
        for _ in range(10 * int(at_yield.sum()) + 10):
            noise = _ROUNDING * (self.scale * (self.scale @ self.x) + 1e3 * np.abs(self.b).max())
            overloaded = at_yield & (self.w < -noise)
            overloaded[self.turning] = False
            if not overloaded.any():
                return
            # Rounded, so that of two sites alike the first is taken on any machine.
            urgency = np.where(overloaded, -self.w / self.scale, 0)
            self._start(int(np.argmax(np.round(urgency / urgency.max(), 6))))
            self._settle()
        raise ArithmeticError("Rounding keeps the hinges from settling.")

    def _start(self, site: int) -> None:
        """Let a site turn. Where that would make a mechanism, run along it until another site stops."""
        unit = np.zeros_like(self.b)
        unit[site] = 1
        column = self.times_a(unit)
        while True:
            others = -self.root.T @ (self.root @ column[self.turning])
            pivot = column[site] + column[self.turning] @ others
            if pivot > _ROUNDING * (self.scale[site] + self.scale[self.turning] @ np.abs(others)) ** 2:
                break
            place, distance = self._first_to_stop(np.where(np.abs(others) > 1e-7, others, 0))
            if np.isinf(distance):
                raise Unstable
            self.x[self.turning] += distance * others
            self.x[site] += distance
            self._stop(place)
        size = len(self.turning)
        root = np.zeros((size + 1, size + 1))
        root[:size, :size], root[size] = self.root, np.append(others, 1) / np.sqrt(pivot)
        self.root, self.turning = root, np.append(self.turning, site)

    def _settle(self) -> None:
        """Go to the minimum on the turning sites, stopping each one that would have to turn backwards."""
        while True:
            step = -self.root.T @ (self.root @ (self.times_a(self.x) - self.b)[self.turning])
            place, distance = self._first_to_stop(step)
            self.x[self.turning] += min(distance, 1) * step
            if distance > 1:
                self.w = self.times_a(self.x) - self.b
                return
            self._stop(place)

    def _first_to_stop(self, step: Array) -> tuple[int, float]:
        slowing = np.flatnonzero(step < 0)
        if not slowing.size:
            return 0, np.inf
        distances = np.maximum(self.x[self.turning[slowing]], 0) / -step[slowing]
        return int(slowing[np.argmin(distances)]), float(distances.min())

    def _stop(self, place: int) -> None:
        """Take a site out of R: a Householder reflection gathers its column into the last row."""
        mirror = self.root[:, place].copy()
        mirror[-1] += np.copysign(np.linalg.norm(mirror), mirror[-1])
        reflected = self.root - np.outer(mirror, mirror @ self.root * (2 / (mirror @ mirror)))
        self.x[self.turning[place]] = 0
        self.root, self.turning = np.delete(reflected[:-1], place, axis=1), np.delete(self.turning, place)
