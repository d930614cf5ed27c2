"""What the displacement coefficient methods share: δ = C0·ΠCi·Sd(Te), on a fit through the curve at 0.6Vy."""

from abc import abstractmethod
from dataclasses import dataclass
from math import prod

import numpy as np

from perfpoint.arrays import Array
from perfpoint.capacity.bilinear import Bilinear
from perfpoint.capacity.spectrum import CapacitySpectrum
from perfpoint.demand.base import Demand
from perfpoint.errors import InvalidInput
from perfpoint.methods.base import Estimate, Method, Point
from perfpoint.parameters import parameter


@dataclass(frozen=True)
class CoefficientMethod(Method):
    cm: float | None = parameter(
        "A tabulated effective mass factor Cm, in place of the structure's own. It needs the total mass.",
        None,
        least=0.1,
        most=1,
    )

    @abstractmethod
    def coefficients(self, fit: Bilinear, r: Array, demand: Demand) -> dict[str, Array]:
        """The factors on the elastic displacement, for strength ratios R of at least 1."""

    def assess(self, fit: Bilinear, demand: Demand) -> Estimate:
        elastic_ratio = demand.sa(fit.period, fit.damping) / fit.yield_sa
        r = elastic_ratio * self._mass_factor(fit)
        # An elastic trial has not met its yield strength, so its R says nothing.
        factors = self.coefficients(fit, np.where(fit.ductility > 1, np.maximum(r, 1), 1.0), demand)
        displacement = prod(factors.values(), start=elastic_ratio * fit.yield_sd)
        return Estimate(displacement, fit.period, fit.damping, {"strength_ratio": r} | factors)

    def _mass_factor(self, fit: Bilinear) -> float:
        """R = Cm·Sa·M/Vy (ASCE 41-17 eq. 7-31), and ay = Vy/M* already holds the structure's own Cm."""
        if self.cm is None:
            return 1.0
        if fit.mass_ratio is None:
            message = "Cm goes with the total mass. Give the capacity's `masses`, or its `total_mass`."
            raise InvalidInput(message, "cm")
        return self.cm / fit.mass_ratio

    def details(self, point: Point, capacity: CapacitySpectrum) -> Point:
        return {"c0": capacity.participation_factor} if capacity.participation_factor else {}
