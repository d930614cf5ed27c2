"""The coefficient method of FEMA 356 (2000), 3.3.3.3.2; Guyader (2003) appendix F.2."""

from dataclasses import dataclass

import numpy as np

from perfpoint.arrays import Array
from perfpoint.capacity.bilinear import Bilinear
from perfpoint.capacity.fits import fit_through_secant
from perfpoint.capacity.spectrum import CapacitySpectrum
from perfpoint.demand.base import Demand
from perfpoint.methods.coefficient import CoefficientMethod
from perfpoint.parameters import parameter


@dataclass(frozen=True)
class Fema356(CoefficientMethod):
    """FEMA 356's coefficient method."""

    c2: float = parameter("C2, for pinched or degrading loops (its Table 3-3).", 1.0, least=1, most=3)

    def idealise(self, capacity: CapacitySpectrum, sd: Array) -> Bilinear:
        return fit_through_secant(capacity, sd, sd)

    def coefficients(self, fit: Bilinear, r: Array, demand: Demand) -> dict[str, Array]:
        te, tc = fit.period, demand.plateau[1]
        # C1 need not exceed its value in 3.3.1.3.1: 1.5 at 0.1 s, falling to 1 at Tc.
        most = np.interp(te, (min(0.1, tc), tc), (1.5, 1.0))
        c1 = np.minimum((1 + (r - 1) * np.maximum(tc / te, 1)) / r, most)
        c3 = 1 + np.maximum(-fit.alpha, 0) * (r - 1) ** 1.5 / te  # eq. 3-17
        return {"c1": c1, "c2": np.asarray(self.c2), "c3": c3}
