"""Design of a building as a substitute structure (CTU Prague, lecture notes 132YSEI, part V)."""

from dataclasses import dataclass

import numpy as np

from perfpoint.arrays import Array
from perfpoint.buildings.building import Building
from perfpoint.buildings.design.period import Reading, read_period
from perfpoint.buildings.matrices import drifts_of
from perfpoint.demand.base import Demand


@dataclass(frozen=True)
class Substitute:
    """One degree of freedom with the building's secant stiffness and damping at its design displacement."""

    displacements: Array
    design_displacement: float
    effective_mass: float
    effective_height: float
    yield_displacement: float
    ductility: float
    damping: float
    reading: Reading

    @property
    def stiffness(self) -> float | None:
        """Ke = 4π²·me / Te²."""
        return self.reading.period and self.effective_mass * (2 * np.pi / self.reading.period) ** 2


def concrete_frame_damping(ductility: float) -> float:
    """ξ = 5 + 30·(1 − 1/√μ), in percent."""
    return 0.05 + 0.30 * (1 - max(ductility, 1) ** -0.5)


def substitute(
    building: Building, demand: Demand, shape: Array, drifts: tuple[float, float], damping: float | None
) -> Substitute:
    """`drifts` are the ratios at yield and in design; the worst storey of `shape` reaches the second."""
    yield_drift, design_drift = drifts
    displacements = shape * design_drift / np.abs(drifts_of(shape) / building.heights).max()
    moments = building.masses * displacements
    target = float(moments @ displacements / moments.sum())  # Δd = Σ m·Δ² / Σ m·Δ
    height = float(moments @ building.levels / moments.sum())
    ductility = target / (yield_drift * height)
    zeta = concrete_frame_damping(ductility) if damping is None else damping
    reading = read_period(lambda periods: demand.sd(periods, zeta), target, demand)
    mass = float(moments.sum() / target)  # me = Σ m·Δ / Δd
    return Substitute(displacements, target, mass, height, yield_drift * height, ductility, zeta, reading)
