"""Units of measure. Everything inside perfpoint is SI; these factors apply at its edges."""

from dataclasses import dataclass

G = 9.80665
"""Standard gravity, m/s²."""

_INCH, _FOOT, _POUND = 0.0254, 0.3048, 0.45359237
_KIP = 1000 * _POUND * G

# The SI value of one of each unit.
UNITS: dict[str, dict[str, float]] = {
    "length": {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": _INCH, "ft": _FOOT},
    "force": {
        "N": 1.0,
        "daN": 10.0,
        "kN": 1e3,
        "MN": 1e6,
        "kgf": G,
        "tonf": 1000 * G,
        "lbf": _POUND * G,
        "kip": _KIP,
    },
    "mass": {
        "kg": 1.0,
        "t": 1000.0,
        "lb": _POUND,
        "slug": _POUND * G / _FOOT,
        "kip-s2/in": _KIP / _INCH,
        "kip-s2/ft": _KIP / _FOOT,
        "kgf-s2/m": G,
        "kgf-s2/cm": 100 * G,
        "tonf-s2/m": 1000 * G,
    },
    "acceleration": {"m/s2": 1.0, "cm/s2": 0.01, "mm/s2": 0.001, "in/s2": _INCH, "ft/s2": _FOOT, "g": G},
}

_ALIASES = {"kips": "kip", "inch": "in", "tonne": "t", "tf": "tonf", "gal": "cm/s2"}


def unit_name(quantity: str, text: str) -> str | None:
    """The name in `UNITS` of a unit written in any letter case or usual spelling, if it is one."""
    plain = text.lower().replace(" ", "").replace("²", "2").replace("^", "").replace("sec", "s")
    plain = _ALIASES.get(plain, plain)
    return next((name for name in UNITS[quantity] if name.lower() == plain), None)


@dataclass(frozen=True)
class Units:
    """The units that a user named. None means not named."""

    length: str | None = None
    force: str | None = None
    mass: str | None = None
    acceleration: str | None = None

    def factor(self, quantity: str) -> float:
        """What a typed number of this quantity is multiplied by to become SI."""
        name = getattr(self, quantity)
        return UNITS[quantity][name] if name else 1.0
