"""The two factors that turn a pushover curve into a capacity spectrum."""

import numpy as np
from numpy.typing import ArrayLike

from perfpoint.arrays import Array
from perfpoint.capacity.block import Capacities
from perfpoint.capacity.cleaning import Cleaned
from perfpoint.errors import InvalidInput

# ASCE 41-17 Table 7-5 and FEMA 356 Table 3-2. The rows of shear buildings are not checked against a source.
_STOREYS = (1, 2, 3, 5, 10)
_C0 = (1.0, 1.2, 1.3, 1.4, 1.5)
_SHEAR_C0 = {"triangular": (1.0, 1.2, 1.2, 1.3, 1.3), "uniform": (1.0, 1.15, 1.2, 1.2, 1.2)}
LOAD_PATTERNS = tuple(_SHEAR_C0)


def modal_factors(masses: Array, mode_shape: Array) -> tuple[float, float]:
    """Γ at the roof and the effective mass M* in kg, for storeys listed from the ground up."""
    if len(masses) != len(mode_shape):
        message = f"Give one value for each of the {len(masses)} storeys; found {len(mode_shape)}."
        raise InvalidInput(message, "mode_shape")
    excitation = float(masses @ mode_shape)
    if mode_shape[-1] * excitation <= 0:
        message = "The roof must move with the building's mass. Give the first mode, from the ground up."
        raise InvalidInput(message, "mode_shape")
    modal_mass = float(masses @ mode_shape**2)
    # Guyader (2003) eqs. 5.1 and 5.2: Γ = φ_roof Σmφ / Σmφ², M* = (Σmφ)² / Σmφ²
    return float(mode_shape[-1]) * excitation / modal_mass, excitation**2 / modal_mass


def tabulated_c0(storeys: ArrayLike, shear_building: bool = False, load_pattern: str = "triangular") -> Array:
    """C0, which stands for Γ where there is no mode shape."""
    return np.interp(np.asarray(storeys, float), _STOREYS, _SHEAR_C0[load_pattern] if shear_building else _C0)


def mass_from_period(pushovers: Cleaned, gamma: Array | float, period: Array | float) -> Array:
    """M* = Γ·Ki·(Ti/2π)², with which each capacity spectrum starts at Ti. It is NaN for a faulty curve."""
    unknown = np.full(pushovers.sway.size, np.nan)
    curves = Capacities(pushovers.displacement, pushovers.force, unknown, unknown, unknown, pushovers.sway)
    with np.errstate(all="ignore"):
        # `**` would round one period otherwise than a column of them.
        mass = gamma * curves.stiffness * np.square(period / (2 * np.pi))
    return np.where(np.isfinite(mass), mass, np.nan)
