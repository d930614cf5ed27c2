"""`modal`."""

from dataclasses import replace
from functools import partial

from perfpoint.analyses.schema.objects import Json
from perfpoint.report.chart import Axis, Chart
from perfpoint.report.display import GRAVITY, PERCENT, RATIO, SECONDS, Display, Unit, counted
from perfpoint.report.document import Block, Document, Figure, Section, Verdict, Working
from perfpoint.report.formula import Sheet
from perfpoint.report.presenters.demands import demand_table
from perfpoint.report.presenters.storeys import (
    base_shear_in_words,
    building_table,
    profile,
    response_blocks,
    torsion_blocks,
)
from perfpoint.report.table import Column, Table, at, numbered, tabulate

_DRAWN = 4  # modes
_WORKED = 3
_RULES = {
    "srss": "the square root of the sum of their squares, E = √(Σ Ei²)",
    "cqc": "the complete quadratic combination, E = √(Σ Σ ρij·Ei·Ej)",
}


def present(request: Json, result: Json, display: Display) -> Document:
    modes = numbered(result["modes"])
    # Where each direction's values lie in a mode, and what to call it.
    directions = {"x.": " x", "y.": " y"} if "x" in modes[0] else {"": ""}
    caption = f"The shapes of the first {counted(min(len(modes), _DRAWN), 'mode')}."
    summary: list[Block] = [
        _modes(modes, directions, display),
        Figure("mode-shapes", caption, partial(_shapes, modes, directions, "masses" in result)),
    ]
    inputs, sections = [building_table(result, display)], []
    if "demand" in result:
        summary += response_blocks(result, display)
        inputs.append(demand_table(result["demand"]))
        sections = [
            Section("Modal responses", _responses(result, modes, directions, display)),
            Section("Torsion", torsion_blocks(request, result, display)),
        ]
    return Document(
        "Modal analysis", _verdict(result, display), summary, inputs, sections, [_shape_table(modes)]
    )


def _verdict(result: Json, display: Display) -> Verdict:
    headline = f"The fundamental period is {SECONDS.text(result['modes'][0]['period'])}."
    if "demand" in result:
        headline += (
            f" The base shear is {base_shear_in_words(result, display)}, by {result['combination'].upper()}."
        )
    taken, required = counted(len(result["modes"]), "mode"), result["modes_required"]
    detail = f"{taken} taken; the 90% and 5% rules of EN 1998-1 4.3.3.3.1 require {required}."
    return Verdict(headline, [f"{detail} The total mass is {display.mass.text(result['total_mass'])}."])


def _modes(modes: list[Json], directions: dict[str, str], display: Display) -> Table:
    columns = [Column("Mode", "number"), Column("Period", "period", SECONDS)]
    for prefix, suffix in directions.items():
        columns += [
            Column(f"Participation{suffix}", f"{prefix}participation_factor"),
            *([] if prefix else [Column("Effective mass", "effective_mass", display.mass)]),
            Column(f"Mass share{suffix}", f"{prefix}mass_ratio", PERCENT),
            Column(f"Sum{suffix}", f"{prefix}cumulative_mass_ratio", PERCENT),
        ]
    note = "Participation Γ = φᵀM·1 / φᵀMφ, for the shapes as drawn; effective mass M* = (φᵀM·1)² / φᵀMφ."
    return tabulate("modes", "Modes", modes, columns, note)


def _shapes(modes: list[Json], directions: dict[str, str], has_floors: bool) -> Chart:
    names = [f"Mode {mode['number']}, {SECONDS.text(mode['period'], 3)}" for mode in modes[:_DRAWN]]
    quantities = [Column(f"Shape{suffix}", f"{prefix}mode_shape") for prefix, suffix in directions.items()]
    if "rotation" in modes[0]:
        quantities.append(Column("Rotation", "rotation.mode_shape", Unit("rad/m")))
    panels = [
        profile(q.label, q.unit, {name: at(mode, q.path) for name, mode in zip(names, modes, strict=False)})
        for q in quantities
    ]
    if not has_floors:
        panels = [replace(panel, y=Axis("Degree of freedom", 0, scale="whole")) for panel in panels]
    return Chart(panels, columns=3, height=2.4)


def _shape_table(modes: list[Json]) -> Table:
    parts = {"mode_shape": "", "x.mode_shape": " x", "y.mode_shape": " y", "rotation.mode_shape": " rotation"}
    columns = [
        (f"Mode {m['number']}{suffix}", at(m, path), RATIO) for m in modes for path, suffix in parts.items()
    ]
    return Table("mode-shapes", "Mode shapes, from the ground up", columns)


def _responses(result: Json, modes: list[Json], directions: dict[str, str], display: Display) -> list[Block]:
    columns = [
        Column("Mode", "number"),
        Column("Period", "period", SECONDS),
        Column("Sa", "sa", GRAVITY),
        Column("Sd", "sd", display.length),
        *(Column(f"Base shear{s}", f"{prefix}base_shear", display.force) for prefix, s in directions.items()),
        Column("Base moment", "base_moment", display.moment),
    ]
    sheet = Sheet(display)
    for mode in modes[:_WORKED]:
        _work_mode(sheet, mode, directions)
    rule = f"Each quantity is combined from its own modal values by {_RULES[result['combination']]}"
    return [
        tabulate("modal-responses", "Each mode's response", modes, columns),
        Working(f"The first {counted(min(len(modes), _WORKED), 'mode')}", sheet.steps),
        f"{rule}, at {PERCENT.text(result['damping'])} damping (EN 1998-1 4.3.3.3.2).",
    ]


def _work_mode(sheet: Sheet, mode: Json, directions: dict[str, str]) -> None:
    display, n = sheet.display, mode["number"]
    sheet.add(f"Mode {n}: period", f"T{n}", mode["period"], SECONDS)
    sheet.add("Spectral acceleration", f"Sa{n}", mode["sa"], GRAVITY, clause="the spectrum")
    sheet.add(
        "Spectral displacement", f"Sd{n}", mode["sd"], display.length, f"{{Sa{n}}} × {{g}} × ({{T{n}}} / 2π)²"
    )
    for prefix, suffix in directions.items():
        mass, mark = at(mode, f"{prefix}effective_mass"), f"{n}{suffix.strip()}"
        if at(mode, f"{prefix}mass_ratio") > 1e-6:
            sheet.add(f"Effective mass{suffix}", f"M{mark}", mass, display.mass)
            sheet.weigh(f"Effective weight{suffix}", f"W{mark}", mass, f"M{mark}")
            shear, formula = at(mode, f"{prefix}base_shear"), f"{{W{mark}}} × {{Sa{n}}}"
            sheet.add(
                f"Base shear{suffix}", f"Fb{mark}", shear, display.force, formula, "EN 1998-1 4.3.3.3.1"
            )
