"""The steps of the methods that multiply the elastic displacement by factors."""

from math import prod

from perfpoint.report.display import GRAVITY, RATIO, SECONDS
from perfpoint.report.presenters.performance_point import ordinates
from perfpoint.report.presenters.performance_point.worksheet import Worksheet

_PERIOD = "2π × √({dy} / ({ay} × {g}))"


def n2(sheet: Worksheet) -> None:
    point, length = sheet.point, sheet.length
    end, _ = sheet.fit_end("EN 1998-1 B.3")
    sheet.show(
        "Yield acceleration: the largest up to there", "ay", "yield_sa", GRAVITY, clause="EN 1998-1 B.3"
    )
    sheet.show(
        "Yield displacement, by equal areas",
        "dy",
        "yield_sd",
        length,
        f"2 × ({end} − {{Ea}} / {{ay}})",
        "EN 1998-1 B.3",
    )
    sheet.show("Ductility", "μ", "ductility", RATIO, "max({dp} / {dy}, 1)")
    sheet.show("Period", "T*", "effective_period", SECONDS, _PERIOD, "EN 1998-1 B.4")
    ordinates.by_own_rule(sheet, "{T*}", "{ζ0}", ordinates.as_acceleration(sheet, point["amplification"]))
    sheet.show("Strength ratio", "qu", "strength_ratio", RATIO, "{Sa} / {ay}", "EN 1998-1 B.5")
    if point["effective_period"] < ordinates.plateau(sheet)[1] and point["strength_ratio"] > 1:
        label, formula = "Amplification at a short period", "min((1 + ({qu} − 1) × {TC} / {T*}) / {qu}, 3)"
    else:
        label, formula = f"No amplification, as {'T* ≥ TC' if point['strength_ratio'] > 1 else 'qu ≤ 1'}", ""
    sheet.show(label, "C", "amplification", RATIO, formula, "EN 1998-1 B.5")
    sheet.show(
        "Target displacement",
        "Sd",
        "demand_sd",
        length,
        f"{{C}} × {ordinates.as_displacement('{T*}')}",
        "EN 1998-1 B.5",
    )


def asce41(sheet: Worksheet) -> None:
    point, factors = sheet.point, ("c1", "c2")
    end = _up_to_strength_ratio(sheet, factors, "ASCE 41-17 7.4.3.2.4", "ASCE 41-17 eq. 7-31")
    period, yields = point["effective_period"], _yields(sheet)
    if yields and period <= 1:
        sheet.show("Site class factor", "a", "site_factor", clause="ASCE 41-17 eq. 7-29")
    c1 = ("Inelastic displacement factor", "1 + ({R} − 1) / ({a} × max({Te}, 0.2)²)")
    c2 = ("Degradation factor", "1 + (({R} − 1) / {Te})² / 800")
    _factor(sheet, "c1", *c1, "Te > 1 s" if period > 1 else "", "ASCE 41-17 eq. 7-29")
    _factor(sheet, "c2", *c2, "Te > 0.7 s" if period > 0.7 else "", "ASCE 41-17 eq. 7-30")
    _target(sheet, factors, "ASCE 41-17 7.4.3.3.2")
    if "strength_ratio_limit" in point:
        sheet.know("αPΔ", sheet.options["p_delta_alpha"])
        sheet.know("λ", sheet.options["near_field_factor"])
        sheet.show(
            "Slope ratio from the peak down to 0.6Vy, or the end", "α2", "alpha_2", clause="the capacity"
        )
        sheet.show(
            "Effective falling slope",
            "αe",
            "alpha_e",
            RATIO,
            "{αPΔ} + {λ} × ({α2} − {αPΔ})",
            "ASCE 41-17 eq. 7-33",
        )
        limit = f"{end} / {{dy}} + abs({{αe}})^(−max(1 + 0.15 × ln({{Te}}), 0)) / 4"
        sheet.show(
            "The most that R may be", "Rmax", "strength_ratio_limit", RATIO, limit, "ASCE 41-17 eq. 7-32"
        )


def fema356(sheet: Worksheet) -> None:
    point, factors, clause = sheet.point, ("c1", "c2", "c3"), "FEMA 356 3.3.3.3.2"
    _up_to_strength_ratio(sheet, factors, "FEMA 356 3.3.3.2.4", clause)
    period, tc = point["effective_period"], ordinates.plateau(sheet)[1]
    most = "1.5" if period <= 0.1 else "1.5 − 0.5 × ({Te} − 0.1) / ({TC} − 0.1)"
    c1 = ("Inelastic displacement factor", f"min((1 + ({{R}} − 1) × {{TC}} / {{Te}}) / {{R}}, {most})")
    _factor(sheet, "c1", *c1, "Te ≥ TC" if period >= tc else "", clause)
    sheet.show("Hysteresis factor", "C2", "c2", clause="the request")
    c3 = ("P-Δ factor", "1 + abs({α}) × ({R} − 1)^1.5 / {Te}")
    _factor(sheet, "c3", *c3, "α ≥ 0" if point["alpha"] >= 0 else "", "FEMA 356 eq. 3-17")
    _target(sheet, factors, clause)


def _up_to_strength_ratio(sheet: Worksheet, factors: tuple[str, ...], fit_clause: str, clause: str) -> str:
    """Add the steps that both coefficient methods start with, and return the symbol of the fit's end."""
    point, length = sheet.point, sheet.length
    d, a = sheet.fit_end(fit_clause)
    if point["yield_sd"] < point["fit_sd"] * (1 - 1e-9):
        capped = point["yield_sa"] >= sheet.capacity["peak_sa"] * (1 - 1e-9)
        rule = "held at the curve's peak" if capped else "where equal areas hold"
        sheet.show(f"Yield acceleration, {rule}", "ay", "yield_sa", GRAVITY, clause=fit_clause)
        sheet.show(
            "Yield displacement: the curve's at 0.6·ay, over 0.6", "dy", "yield_sd", length, clause=fit_clause
        )
        if not capped:
            area = f"({{ay}} × {{dy}} + ({{ay}} + {a}) × ({d} − {{dy}})) / 2"
            sheet.show("Check: area under the fit", "Ea", "area", sheet.area, area)
        sheet.second_slope(d, a)
    else:
        sheet.show("The curve is straight up to there", "ay", "yield_sa", GRAVITY, a)
        sheet.show("Yield displacement", "dy", "yield_sd", length, d)
    sheet.show("Ductility", "μ", "ductility", RATIO, "{dp} / {dy}")
    sheet.show("Effective period", "Te", "effective_period", SECONDS, _PERIOD)
    ordinates.by_own_rule(
        sheet, "{Te}", "{ζ0}", ordinates.as_acceleration(sheet, prod(point[factor] for factor in factors))
    )
    ratio = "{Sa} / {ay}"
    if "cm" in sheet.options:
        sheet.know("Cm", sheet.options["cm"])
        sheet.know("M", sheet.capacity["total_mass"], sheet.display.mass)
        sheet.know("M*", sheet.capacity["effective_mass"], sheet.display.mass)
        ratio = "{Cm} × {Sa} × {M} / ({ay} × {M*})"
    sheet.show("Strength ratio", "R", "strength_ratio", RATIO, ratio, clause)
    return d


def _yields(sheet: Worksheet) -> bool:
    return sheet.yielded and sheet.point["strength_ratio"] > 1


def _factor(sheet: Worksheet, field: str, label: str, formula: str, unless: str, clause: str) -> None:
    """Add a factor, which is 1 if the structure stays elastic or there is a reason in `unless`."""
    reason = unless if _yields(sheet) else "R ≤ 1" if sheet.yielded else "the structure stays elastic"
    sheet.show(
        f"{label}: 1, as {reason}" if reason else label,
        field.upper(),
        field,
        RATIO,
        "" if reason else formula,
        clause,
    )


def _target(sheet: Worksheet, factors: tuple[str, ...], clause: str) -> None:
    formula = " × ".join(
        [*(f"{{{factor.upper()}}}" for factor in factors), ordinates.as_displacement("{Te}")]
    )
    sheet.show("Target displacement, before C0 = Γ", "Sd", "demand_sd", sheet.length, formula, clause)
