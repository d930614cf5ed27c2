"""The two factors that turn a pushover curve into a capacity spectrum."""

from perfpoint.arrays import Array
from perfpoint.errors import InvalidInput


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
