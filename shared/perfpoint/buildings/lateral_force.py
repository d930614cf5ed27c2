"""The lateral force method (EN 1998-1 4.3.3.2)."""

from dataclasses import dataclass

import numpy as np

from perfpoint.arrays import Array
from perfpoint.buildings.building import Building
from perfpoint.demand.base import Demand

MAX_PERIOD = 2.0
MAX_FORMULA_HEIGHT = 40.0


@dataclass(frozen=True)
class LateralForces:
    period: float
    sa: float
    correction_factor: float
    """λ."""
    forces: Array


def lateral_forces(
    building: Building, demand: Demand, period: float, shape: Array, damping: float
) -> LateralForces:
    """Fb = λ·m·Sd(T1), shared among the floors in proportion to mass times `shape`."""
    demand.require(np.array([period]))
    sa = float(demand.sa(period, damping))
    reduced = len(building.masses) > 2 and demand.tc is not None and period < 2 * demand.tc
    correction = 0.85 if reduced else 1.0
    weights = building.masses * shape
    return LateralForces(
        period, sa, correction, correction * building.masses.sum() * sa * weights / weights.sum()
    )


def formula_period(building: Building, ct: float) -> float:
    """T1 = Ct·H^(3/4), with H in m (EN 1998-1 4.3.3.2.2(3))."""
    return ct * float(building.levels[-1]) ** 0.75


def longest_period(demand: Demand) -> float:
    """The method holds up to 4·TC and up to 2 s."""
    return min(4 * (demand.tc or np.inf), MAX_PERIOD)
