"""A section for each method: its diagram, its working, and its crossings."""

from perfpoint.analyses.schema.objects import Json
from perfpoint.report.display import GRAVITY, PERCENT, SECONDS, Display
from perfpoint.report.document import Block, Section, Working
from perfpoint.report.presenters.performance_point import equivalent_linear as linear
from perfpoint.report.presenters.performance_point import modification
from perfpoint.report.presenters.performance_point.answers import Answer
from perfpoint.report.presenters.performance_point.diagram import method_diagram
from perfpoint.report.presenters.performance_point.equivalent_linear import Steps, linearised
from perfpoint.report.presenters.performance_point.worksheet import Worksheet
from perfpoint.report.table import Column, tabulate

_METHODS: dict[str, tuple[str, Steps]] = {
    "atc40": ("the capacity spectrum method of ATC-40", linearised(linear.atc40, "{Tsec}")),
    "madrs": ("Guyader's modified spectrum (MADRS)", linearised(linear.madrs)),
    "fema440": ("the equivalent linearization of FEMA 440", linearised(linear.fema440)),
    "n2": ("the N2 method of EN 1998-1, annex B", modification.n2),
    "asce41": ("the coefficient method of ASCE 41", modification.asce41),
    "fema356": ("the coefficient method of FEMA 356", modification.fema356),
    "calibrated": ("perfpoint's own method, which is in no code", linearised(linear.calibrated)),
    "iwan1980": ("Iwan's rule of 1980, for comparison", linearised(linear.iwan1980)),
    "gulkan-sozen": ("Gulkan and Sozen's rule, for comparison", linearised(linear.gulkan_sozen, "{Tsec}")),
    "kowalsky": ("Kowalsky's rule, for comparison", linearised(linear.kowalsky, "{Tsec}")),
}


def _as_reported(sheet: Worksheet) -> None:
    """For a method that has no steps here."""
    sheet.show("Ductility", "μ", "ductility")
    sheet.show("Effective period", "Teff", "effective_period", SECONDS)
    sheet.show("Effective damping", "ζeff", "effective_damping", PERCENT)
    sheet.show("Demanded displacement", "Sd", "demand_sd", sheet.length)


def method_section(answer: Answer, result: Json, display: Display) -> Section:
    title, steps = _METHODS.get(answer.entry["method"], ("its results", _as_reported))
    sheet = Worksheet(answer, result, display)
    steps(sheet)
    sheet.compare()
    if answer.entry["point"]:
        sheet.to_the_building()
    options = "; ".join(
        f"{key} {value}" for key, value in answer.options.items() if key not in ("name", "coefficients")
    )
    blocks: list[Block] = [f"{_outcome(answer, display)} {f'Options: {options}.' if options else ''}"]
    if "curves" in answer.entry:
        blocks.append(method_diagram(answer, result, display))
    note = f"The formulas take lengths ({display.length.symbol}), accelerations (g) and damping (%) as shown."
    blocks.append(Working(f"{answer.label}, step by step", sheet.steps, note))
    if len(points := answer.entry["points"]) > 1:
        rows = [point | {"governs": point["sd"] == answer.point["sd"]} for point in points]
        columns = [*point_columns("", display), Column("Governs", "governs")]
        blocks.append(tabulate(f"crossings-{answer.label}", "Every crossing", rows, columns))
    return Section(f"{answer.label}: {title}", blocks)


def point_columns(prefix: str, display: Display) -> list[Column]:
    return [
        Column("Sd", f"{prefix}sd", display.length),
        Column("Sa", f"{prefix}sa", GRAVITY),
        Column("Roof displ.", f"{prefix}roof_displacement", display.length),
        Column("Base shear", f"{prefix}base_shear", display.force),
        Column("Ductility", f"{prefix}ductility"),
        Column("Teff", f"{prefix}effective_period", SECONDS),
        Column("ζeff", f"{prefix}effective_damping", PERCENT),
    ]


def _outcome(answer: Answer, display: Display) -> str:
    found = f"Demand meets capacity at dp = {display.length.text(answer.point['sd'])}"
    if answer.entry["point"] is None:
        return "Demand exceeds capacity all along the curve. The steps are those at its end."
    if answer.entry["status"] == "outside-range":
        return f"{found}, past the ductility up to which the method may be used."
    if any(warning["code"] == "point-at-jump" for warning in answer.entry["warnings"]):
        return (
            f"{found}, at a jump in the rule or the curve. So the demand there is below dp, not equal to it."
        )
    return f"{found}. The steps check it: the demand Sd equals dp."
