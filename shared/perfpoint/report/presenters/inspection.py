"""`inspect`."""

from collections.abc import Iterator
from functools import partial

from perfpoint.analyses.schema.objects import Json
from perfpoint.report.chart import Axis, Chart, Line, Panel, series_style
from perfpoint.report.display import GRAVITY, PERCENT, RATIO, SECONDS, Display, printable, shortened
from perfpoint.report.document import Block, Document, Figure, Section, Verdict
from perfpoint.report.table import Column, Table, facts, tabulate

_LONGEST_HEADER = 32


def present(request: Json, result: Json, display: Display) -> Document:
    if result["needs"]:
        details = [f"{need['field']}: {need['message']}" for need in result["needs"]]
        verdict = Verdict("A request has more to say before this file can be used.", details, "fail")
    else:
        verdict = Verdict(f"The file is read as a {result['kind']}, and can be used.", tone="pass")
    quantities = [
        *(Column(key.capitalize(), key) for key in ("kind", "format", "sheet", "rows", "curve", "channel")),
        *(Column(f"Unit of {key}", f"units.{key}") for key in result.get("units", ())),
        Column("Participation factor", "capacity.participation_factor"),
        Column("Effective mass", "capacity.effective_mass", display.mass),
        Column("Earthquake", "record.earthquake"),
        Column("Samples", "record.samples"),
        Column("Time step", "record.dt", SECONDS),
        Column("PGA", "record.pga", GRAVITY),
    ]
    summary: list[Block] = [facts("file", "The file", result, quantities)]
    if preview := result.get("preview"):
        summary.append(
            Figure(
                "preview",
                "The numbers as the file has them, in its own units.",
                partial(_preview, preview, result),
            )
        )
    sections = [
        Section("What the file holds", list(_contents(result))),
        Section("As it is understood", [_values(result, display)]),
    ]
    return Document("Inspection of a file", verdict, summary, sections=sections)


def _preview(preview: Json, result: Json) -> Chart:
    count = len(preview["x"])
    line = Line(preview["x"], preview["y"], series_style(0).for_points(count, 1.3 if count < 500 else 0.5))
    units = result.get("units", {})
    timed = "s" if result["kind"] != "capacity" and preview["x_label"] != "sample" else ""
    x = _axis(preview["x_label"], units.get("length", timed))
    y = _axis(preview["y_label"], units.get("force") or units.get("acceleration", ""))
    return Chart([Panel(x, y, [line])])


def _axis(header: str, unit: str) -> Axis:
    """The file's own header, with the unit where that is known and the header does not give it."""
    header = shortened(printable(header), _LONGEST_HEADER)
    return Axis(header if not unit or header.endswith((")", "]")) else f"{header} ({unit})")


def _contents(result: Json) -> Iterator[Table]:
    for key in ("sheets", "curves"):
        if len(result.get(key, ())) > 1:
            yield Table(key, key.capitalize(), [("Name", result[key], RATIO)])
    columns = [Column(key.capitalize(), key) for key in ("number", "header", "name", "samples", "unit")]
    for key in ("columns", "channels", "records"):
        yield tabulate(key, key.capitalize(), result.get(key, []), [*columns, Column("Step", "dt", SECONDS)])


def _values(result: Json, display: Display) -> Table:
    if spectrum := result.get("spectrum"):
        curves = zip(spectrum["dampings"], spectrum["sa"], strict=True)
        ordinates = [(f"Sa at {PERCENT.text(damping)}", sa, GRAVITY) for damping, sa in curves]
        return Table("spectrum", "The spectrum", [("Period", spectrum["periods"], SECONDS), *ordinates])
    capacity = result.get("capacity", {})
    columns = [
        ("Roof displacement", capacity.get("roof_displacement"), display.length),
        ("Base shear", capacity.get("base_shear"), display.force),
        ("Sd", capacity.get("sd"), display.length),
        ("Sa", capacity.get("sa"), GRAVITY),
    ]
    return Table("curve", "The curve, as cleaned", columns)
