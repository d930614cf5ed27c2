"""A demand times a factor."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from perfpoint.arrays import Array
from perfpoint.demand.base import Demand
from perfpoint.demand.damping import NOMINAL_DAMPING


@dataclass(frozen=True, eq=False)
class Scaled(Demand):
    demand: Demand
    factor: float

    def sa(self, period: ArrayLike, damping: ArrayLike = NOMINAL_DAMPING) -> Array:
        return self.factor * self.demand.sa(period, damping)

    @property
    def smooth(self) -> bool:
        return self.demand.smooth

    @property
    def tb(self) -> float | None:
        return self.demand.tb

    @property
    def tc(self) -> float:
        return self.demand.tc

    @property
    def period_range(self) -> tuple[float, float]:
        return self.demand.period_range
