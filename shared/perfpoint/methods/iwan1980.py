"""The effective parameters of Iwan (1980), as given in Guyader (2003) section 1.3.2.2."""

from dataclasses import dataclass

import numpy as np

from perfpoint.arrays import Array
from perfpoint.capacity.bilinear import Bilinear
from perfpoint.methods.base import MOST_DAMPING, EquivalentLinear


@dataclass(frozen=True)
class Iwan1980(EquivalentLinear):
    """Iwan's period and damping, which shift inelastic spectra onto elastic ones. For comparison."""

    def effective(self, fit: Bilinear) -> tuple[Array, Array]:
        m = fit.ductility - 1
        added = 0.0587 * m**0.371  # eq. 1.31
        return fit.period * (1 + 0.121 * m**0.939), np.minimum(fit.damping + added, MOST_DAMPING)  # eq. 1.30
