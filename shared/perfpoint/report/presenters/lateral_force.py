"""`lateral-force`."""

from perfpoint.analyses.schema.objects import Json
from perfpoint.report.display import GRAVITY, SECONDS, Display, Unit
from perfpoint.report.document import Document, Section, Verdict, Working
from perfpoint.report.formula import Sheet
from perfpoint.report.presenters.demands import demand_table
from perfpoint.report.presenters.storeys import (
    base_shear_in_words,
    building_table,
    response_blocks,
    torsion_blocks,
)
from perfpoint.report.table import Column, Table, tabulate

_PERIOD_SOURCES = {"given": "the request", "model": "the model's mode"}
_SHAPES = {
    "height": "its height above the ground (eq. 4.11)",
    "mode": "its displacement in the mode (eq. 4.10)",
}


def present(request: Json, result: Json, display: Display) -> Document:
    cases = result.get("excitations", [result])
    shares = (
        "Each floor takes Fi = Fb·mi·si / Σ mj·sj, where si is "
        f"{_SHAPES[result['distribution']]}. EN 1998-1 4.3.3.2.3."
    )
    return Document(
        "Lateral force method",
        _verdict(result, display),
        response_blocks(result, display),
        [building_table(result, display), demand_table(result["demand"])],
        [
            Section("Base shear", [*(_base_shear(request, result, case, display) for case in cases), shares]),
            Section("Torsion", torsion_blocks(request, result, display)),
            Section("Conditions of use", [_criteria(result["conditions"])]),
        ],
    )


def _verdict(result: Json, display: Display) -> Verdict:
    conditions, shear = result["conditions"], f"The base shear is {base_shear_in_words(result, display)}."
    period = max(case["period"] for case in result.get("excitations", [result]))
    regular = "regular" if conditions["regular_in_elevation"] else "not regular"
    detail = (
        f"The period is {SECONDS.text(period)}, against a limit of "
        f"{SECONDS.text(conditions['period_limit'])}, and the building is {regular} in elevation by the "
        "criteria that can be computed (EN 1998-1 4.3.3.2.1)."
    )
    if conditions["applicable"]:
        return Verdict(f"The method applies. {shear}", [detail], "pass")
    return Verdict("The method does not apply to this building.", [detail, shear], "fail")


def _base_shear(request: Json, result: Json, case: Json, display: Display) -> Working:
    sheet = Sheet(display)
    if result["period_source"] == "formula":
        sheet.add("Height, in m for this formula", "H", sum(result["storey_heights"]), Unit("m"))
        formula = f"{request['ct']:g} × {{H}}^0.75"
        sheet.add("Fundamental period", "T1", case["period"], SECONDS, formula, "EN 1998-1 eq. 4.6")
    else:
        sheet.add(
            "Fundamental period",
            "T1",
            case["period"],
            SECONDS,
            clause=_PERIOD_SOURCES[result["period_source"]],
        )
    sheet.add("Spectral acceleration", "Sa", case["sa"], GRAVITY, clause="the spectrum")
    sheet.add("Total mass", "m", result["total_mass"], display.mass)
    sheet.weigh("Total weight", "W", result["total_mass"], "m")
    label = "Correction: 0.85 over two storeys if T1 < 2TC"
    sheet.add(label, "λ", case["correction_factor"], clause="EN 1998-1 4.3.3.2.2")
    # A plan model's own base shear includes torsion, so there the applied forces are summed.
    shear = sum(case["lateral_forces"]) if "direction" in case else case["base_shear"]
    sheet.add("Base shear", "Fb", shear, display.force, "{Sa} × {W} × {λ}", "EN 1998-1 eq. 4.5")
    return Working(
        f"Earthquake along {case['direction']}" if "direction" in case else "Base shear", sheet.steps
    )


def _criteria(conditions: Json) -> Table:
    rows = []
    for criterion in conditions["criteria"]:
        values = [value for value in criterion["values"] if value is not None]
        rows.append(criterion | {"lowest": min(values, default=None), "highest": max(values, default=None)})
    columns = [
        Column("Criterion", "name"),
        Column("Regularity in", "aspect"),
        Column("Lowest", "lowest"),
        Column("Highest", "highest"),
        Column("At least", "least"),
        Column("At most", "most"),
        Column("Met", "passes"),
        Column("Fails in storeys", "failing_storeys"),
    ]
    note = (
        "EN 1998-1 4.2.3. It gives no figures for the steps in mass and stiffness between storeys: those "
        "limits are perfpoint's. Its other criteria need the engineer's judgement."
    )
    return tabulate("criteria", "Regularity", rows, columns, note)
