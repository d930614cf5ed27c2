"""Reading the spectrum: its ordinate at 5% damping, at another damping, and as a displacement.

A period or a damping is passed as its symbol in braces. A spectrum with no formula here is simply read.
"""

import math

from perfpoint.demand.damping import NOMINAL_DAMPING
from perfpoint.report.display import GRAVITY
from perfpoint.report.presenters.performance_point.worksheet import THESIS, Worksheet

_SYMBOLS = {
    "ag": "ag",
    "s": "S",
    "f0": "F0",
    "ca": "CA",
    "cv": "CV",
    "sds": "SDS",
    "sd1": "SD1",
    "tb": "TB",
    "tc": "TC",
    "td": "TD",
    "tl": "TL",
}
_LIKE_EC8 = {"ec8": ("2.5", "EN 1998-1 3.2.2.2"), "ntc2018": ("{F0}", "NTC 2018 3.2.3.2.1")}
_LIKE_ASCE7 = {"asce7": "ASCE 7", "tbdy2018": "TBDY 2018"}
_DIVIDED_BY_B = (*_LIKE_ASCE7, "is1893", "nzs1170")


def plateau(sheet: Worksheet) -> tuple[float, float]:
    """TB (or TC, as a bound on it) and TC. The symbols of the spectrum's parameters are then known."""
    parameters = sheet.demand["parameters"]
    for key in _SYMBOLS.keys() & parameters.keys():
        sheet.know(_SYMBOLS[key], parameters[key])
    return parameters.get("tb", parameters["tc"]), parameters["tc"]


def sra(damping: str) -> str:
    return f"(3.21 − 0.68 × ln({damping})) / 2.12"


def srv(damping: str) -> str:
    return f"(2.31 − 0.41 × ln({damping})) / 1.65"


def five_percent(sheet: Worksheet, t: str) -> None:
    sheet.show("Spectrum at 5% damping", "Sa5", "elastic_sa", GRAVITY, *_branch(sheet, t))


def _branch(sheet: Worksheet, t: str) -> tuple[str, str]:
    kind, parameters = sheet.demand["type"], sheet.demand["parameters"]
    if kind in _LIKE_EC8:
        top, clause = _LIKE_EC8[kind]
        flat = f"{{ag}} × {{S}} × {top}"
        rising = f"{{ag}} × {{S}} × (1 + {t} / {{TB}} × ({top} − 1))"
        branches = [rising, flat, f"{flat} × {{TC}} / {t}", f"{flat} × {{TC}} × {{TD}} / {t}²"]
    elif kind in _LIKE_ASCE7:
        rising, clause = f"{{SDS}} × (0.4 + 0.6 × {t} / {{TB}})", _LIKE_ASCE7[kind]
        branches = [rising, "{SDS}", f"{{SD1}} / {t}", f"{{SD1}} × {{TL}} / {t}²"]
    elif kind == "ubc":
        branches, clause = (
            [f"{{CA}} × (1 + 1.5 × {t} / {{TB}})", "2.5 × {CA}", f"{{CV}} / {t}"],
            f"{THESIS} Fig. F.1",
        )
    else:
        return "", "the spectrum"
    corners = (*plateau(sheet), parameters.get("td") or parameters.get("tl") or math.inf)
    return branches[sum(sheet.point["effective_period"] > corner for corner in corners)], clause


def reduced(sheet: Worksheet, t: str, factor: str) -> str:
    """Sa5 times a factor, which fades to 1 below TB: no damping reduces the ground's own acceleration."""
    if sheet.point["effective_period"] >= plateau(sheet)[0]:
        return f"{{Sa5}} × {factor}"
    return f"{{Sa5}} × (1 + ({factor} − 1) × {t} / {{TB}})" if "tb" in sheet.demand["parameters"] else ""


def reduced_by_sra_and_srv(sheet: Worksheet, t: str, on_plateau: str, beyond: str) -> str:
    """ATC-40's reduced spectrum; or nothing, where it needs an ordinate that the result leaves out."""
    tc, demand = plateau(sheet)[1], sheet.demand
    if sheet.point["effective_period"] < tc:
        return reduced(sheet, t, on_plateau)
    if tc not in demand.get("periods", ()):
        return ""
    sheet.add(
        "Spectrum at the end of the plateau",
        "Sa5(TC)",
        demand["sa"][demand["periods"].index(tc)],
        GRAVITY,
        clause="the spectrum",
    )
    return f"min({{Sa5}} × {beyond}, {{Sa5(TC)}} × {on_plateau})"


def damped(sheet: Worksheet, sa: float, formula: str, clause: str) -> None:
    sheet.add("Spectrum at the damping", "Sa", sa, GRAVITY, formula, clause)


def by_own_rule(sheet: Worksheet, t: str, damping: str, sa: float) -> None:
    """Add Sa5, and Sa at the point's damping under the spectrum's own rule."""
    five_percent(sheet, t)
    kind, value = sheet.demand["type"], sheet.point["effective_damping"]
    held = damping if value >= 0.001 else "0.1"  # the logarithmic rules stop there
    if value == NOMINAL_DAMPING:
        damped(sheet, sa, "{Sa5}", "")
    elif kind in _LIKE_EC8:
        eta, top = f"max(√(10 / (5 + {damping})), 0.55)", _LIKE_EC8[kind][0]
        rising = f"{{ag}} × {{S}} × (1 + {t} / {{TB}} × ({top} × {eta} − 1))"
        on_rise = sheet.point["effective_period"] < plateau(sheet)[0]
        damped(sheet, sa, rising if on_rise else f"{{Sa5}} × {eta}", "EN 1998-1 eq. 3.6")
    elif kind == "ubc":
        damped(sheet, sa, reduced_by_sra_and_srv(sheet, t, sra(held), srv(held)), f"{THESIS} eqs. F.5, F.6")
    elif kind in _DIVIDED_BY_B or sheet.demand["parameters"].get("dampings") == [NOMINAL_DAMPING]:
        damped(sheet, sa, reduced(sheet, t, f"(5.6 − ln({held})) / 4"), "FEMA 440 eq. 6-17")
    else:
        damped(sheet, sa, "", "the spectrum")


def as_acceleration(sheet: Worksheet, factor: float = 1.0) -> float:
    """The ordinate behind the point's demanded displacement, before `factor` was applied to it."""
    return sheet.point["demand_sd"] / factor * (2 * math.pi / sheet.point["effective_period"]) ** 2


def as_displacement(t: str) -> str:
    return f"{{Sa}} × {{g}} × ({t} / 2π)²"
