"""The path of a storey model.

Statics fixes each storey's shear as a share of the base shear. So the load rises until one storey can take
no more; that storey then leads along its own curve, while the others unload or reload elastically.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from perfpoint.arrays import Array
from perfpoint.buildings.matrices import sum_above
from perfpoint.buildings.pushover.path import Leg, Mechanism, Path, Site
from perfpoint.buildings.storeys import Spring

_SAME = 1e-10  # relative difference under which two base shears are one


class _Storey:
    """A spring with its shear net of P-Δ, as the base shear that goes with it, and how far it has gone."""

    def __init__(self, spring: Spring, share: float, p_delta_stiffness: float) -> None:
        self.drifts = spring.drifts
        self.loads = (spring.shears - p_delta_stiffness * spring.drifts) / share
        self.spring = spring
        self.corner = 0  # the last one passed
        self.reached = (0.0, 0.0)  # the furthest drift, and its load
        self.flexibility = self.drifts[1] / self.loads[1]  # on unloading: that of the steepest part so far

    @property
    def spent(self) -> bool:
        return self.corner == len(self.drifts) - 1

    @property
    def ahead(self) -> tuple[float, float]:
        return self.drifts[self.corner + 1], self.loads[self.corner + 1]

    @property
    def rises(self) -> bool:
        return self.ahead[1] > self.loads[self.corner] * (1 + _SAME)

    @property
    def steepness(self) -> float:
        """Orders flat and falling parts, from 0 down to −1 for a sheer drop."""
        fall = (self.ahead[1] - self.loads[self.corner]) * self.flexibility
        run = self.ahead[0] - self.drifts[self.corner]
        return round(fall / (run - fall), 9) if run > 0 else -1.0

    @property
    def is_mechanism(self) -> bool:
        """Whether it has reached its greatest strength, or a hardening that never ends."""
        hardening = self.spring.endless and self.corner > 0
        return hardening or self.loads[self.corner] * (1 + _SAME) >= self.loads[self.corner :].max()

    @property
    def has_yielded(self) -> bool:
        return self.corner >= self.spring.yield_corner or self.is_mechanism

    def on_curve(self, load: float) -> bool:
        return load >= self.reached[1] * (1 - _SAME)

    def drift(self, load: float) -> float:
        return self.reached[0] - max(self.reached[1] - load, 0) * self.flexibility

    def advance(self, load: float) -> None:
        """Go along the curve to a load no further than the next corner."""
        drift, start = self.drifts[self.corner], self.loads[self.corner]
        rising = self.rises
        flexibility = (self.ahead[0] - drift) / (self.ahead[1] - start) if rising else np.inf
        self.flexibility = min(self.flexibility, flexibility)
        if rising and load < self.ahead[1] * (1 - _SAME):
            self.reached = (drift + (load - start) * flexibility, load)
        else:
            self.reached = (self.ahead[0], load)
            self.corner += 1


def spring_path(springs: Sequence[Spring], forces: Array, p_delta_stiffnesses: Array) -> Path:
    """The path under floor `forces` that sum to 1."""
    count = len(springs)
    storeys = [_Storey(*row) for row in zip(springs, sum_above(forces), p_delta_stiffnesses, strict=True)]
    sites = [Site(hinge=index, storey=index + 1) for index in range(count)]
    return Path(sites, np.full(count, np.inf), np.zeros(count), np.zeros(0, np.intp), _legs(storeys))


def _legs(storeys: list[_Storey]) -> Iterator[Leg]:
    load, drifts = 0.0, np.zeros(len(storeys))
    while True:
        moving = [i for i, storey in enumerate(storeys) if storey.on_curve(load)]
        weak = [i for i in moving if not storeys[i].rises]
        if weak:  # Damage gathers in one storey: the one that softens fastest, or else the lowest.
            moving = [min(weak, key=lambda i: storeys[i].steepness)]
            target = storeys[moving[0]].ahead[1]
        else:
            target = min(s.ahead[1] if s.on_curve(load) else s.reached[1] for s in storeys)
        hinged = [i for i in moving if storeys[i].is_mechanism]
        yielding = np.array([i for i in moving if storeys[i].has_yielded], np.intp)
        for index in moving:
            storeys[index].advance(target)
        change = np.array([storey.drift(target) for storey in storeys]) - drifts
        deformations = np.zeros(len(storeys))
        deformations[yielding] = change[yielding]
        yield Leg(
            length=1.0,
            base_shear=target - load,
            displacements=np.cumsum(change),
            deformations=deformations,
            yielding=yielding,
            mechanism=Mechanism(tuple(i + 1 for i in hinged), frozenset(hinged)) if hinged else None,
            tied=tuple(i + 1 for i in weak) if len(weak) > 1 else (),
            failing=next((i + 1 for i in moving if storeys[i].spent), None),
        )
        load, drifts = target, drifts + change
