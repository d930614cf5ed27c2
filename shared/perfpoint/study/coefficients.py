"""Curves through the optima: the coefficients A to L. Guyader (2003) sections 3.4 and 3.4.1."""

import numpy as np

from perfpoint.arrays import Array

_MODIFICATION_CORNER = 2.0
_ROUNDING = 1e-9


def effective_parameters(
    ductility: Array, period_ratio: Array, added_damping: Array, corner: float
) -> dict[str, float] | None:
    """A to H of eqs. 3.5 to 3.12, with damping in percent as there. None if the optima are too few."""
    damping = _two_branches(ductility, 100 * added_damping, corner, power=2)
    period = _two_branches(ductility, period_ratio - 1, corner, power=2)
    return dict(zip("ABCDEFGH", damping + period, strict=True)) if damping and period else None


def modification_factor(ductility: Array, factor: Array) -> dict[str, float] | None:
    """I to L of eqs. 3.13 and 3.14. None if the optima are too few."""
    found = _two_branches(ductility, factor - 1, _MODIFICATION_CORNER, power=1)
    return {"I": found[0], "J": found[1], "K": 1 + found[2], "L": found[3]} if found else None


def _two_branches(ductility: Array, values: Array, corner: float, power: int) -> tuple[float, ...]:
    """a, b, c and d by least squares, with m = μ − 1, or nothing if the values do not settle them.

    From the corner on the curve is c + d·m. Below it, it is (a + b·m)·m^power, held to meet that line.
    """
    m, meeting = ductility - 1, corner - 1
    line = m >= meeting - _ROUNDING
    curved = ~line & (m > 0)
    if not curved.any() or not line.any() or np.ptp(m[line]) < _ROUNDING:
        return ()
    d, c = np.polyfit(m[line], values[line], 1)
    level = (c + d * meeting) / meeting**power  # a + b·m at the corner
    lead = m[curved] ** power
    shape = lead * (m[curved] - meeting)
    b = (shape * (values[curved] - level * lead)).sum() / (shape**2).sum()
    return float(level - b * meeting), float(b), float(c), float(d)
