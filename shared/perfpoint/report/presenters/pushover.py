"""`pushover`."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from perfpoint.analyses.schema.objects import Json
from perfpoint.report.chart import GREY, INK, Axis, Chart, Line, Panel, Series, Style, series_style
from perfpoint.report.display import PERCENT, SECONDS, Display, number
from perfpoint.report.document import Block, Document, Figure, Section, Verdict, Working
from perfpoint.report.formula import Sheet
from perfpoint.report.presenters.storeys import building_table, by_storey, drift_chart, hinge_table
from perfpoint.report.table import Column, Table, facts, numbered, tabulate

_EVENTS = {
    "first_yield": ("First yield", Style(INK).marks(hollow=True)),
    "mechanism": ("Mechanism", Style(INK, marker="D").marks(5.5)),
}


def present(request: Json, result: Json, display: Display) -> Document:
    pushes = result["results"]
    drifts = {push["name"]: push["end"]["drift_ratios"] for push in pushes}
    summary: list[Block] = [
        _outcomes(pushes, display),
        Figure("curves", "The pushover curves.", partial(_curves, pushes, display)),
    ]
    if "members" in result:
        caption = "The hinges at the end of each curve."
        summary.append(Figure("hinges", caption, partial(_frames, result["members"], pushes, display)))
    summary.append(Figure("drifts", "Storey drifts at the end of each curve.", partial(drift_chart, drifts)))
    settings = [
        Column("Elastic period", "period", SECONDS),
        Column("P-Δ", "p_delta"),
        Column("Largest drift ratio", "drift_limit", PERCENT),
        Column("Largest loss of strength", "strength_loss", PERCENT),
    ]
    return Document(
        "Pushover",
        _verdict(result, display),
        summary,
        [building_table(result, display), facts("settings", "The analysis", result, settings)],
        [Section(push["name"].capitalize(), list(_details(push, display))) for push in numbered(pushes)],
        [_points(push, display) for push in numbered(pushes)],
    )


def _verdict(result: Json, display: Display) -> Verdict:
    weakest = min(result["results"], key=lambda push: push["peak"]["base_shear"])
    headline = (
        f"The least strength is {display.force.text(weakest['peak']['base_shear'])} ({weakest['name']})."
    )
    details = []
    if ratio := result["overstrength_ratio"]:
        details.append(f"αu/α1 = {number(ratio, 3)}, the lowest of the curves (EN 1998-1 4.3.3.4.2.4).")
    mechanisms = (push["mechanism"] for push in result["results"] if push["mechanism"])
    if soft := sorted({one["storeys"][0] for one in mechanisms if one["type"] == "storey"}):
        details.append(f"A storey mechanism forms in storey {', '.join(map(str, soft))}.")
    return Verdict(headline, details)


def _outcomes(pushes: list[Json], display: Display) -> Table:
    columns = [
        Column("Curve", "name"),
        Column("First yield", "first_yield.base_shear", display.force),
        Column("Peak", "peak.base_shear", display.force),
        Column("αu/α1", "overstrength_ratio"),
        Column("Mechanism", "mechanism.type"),
        Column("Ends at", "end.roof_displacement", display.length),
        Column("Ends by", "end.reason"),
    ]
    return tabulate("curves", "The curves", pushes, columns)


def _curves(pushes: list[Json], display: Display) -> Chart:
    def line(points: Json, style: Style, label: str) -> Line:
        return Line(
            display.length.of(points["roof_displacement"]),
            display.force.of(points["base_shear"]),
            style,
            label,
        )

    lines = [
        line(push["curve"], series_style(index).line(), push["name"]) for index, push in enumerate(pushes)
    ]
    lines += [
        line(push[key], style, label)
        for key, (label, style) in _EVENTS.items()
        for push in pushes
        if push[key]
    ]
    x, y = Axis(display.length.heading("Roof displacement"), 0), Axis(display.force.heading("Base shear"), 0)
    return Chart([Panel(x, y, lines)])


def _frames(members: list[Json], pushes: list[Json], display: Display) -> Chart:
    length = display.length
    x, y = length.of([point for one in members for point in (one["start"], one["end"], [None, None])]).T
    panels = []
    for push in pushes:
        series: list[Series] = [Line(x, y, Style(GREY, width=1))]
        for moving, label in ((True, "Hinge of the mechanism"), (False, "Other hinge")):
            if places := [_place(hinge) for hinge in push["hinges"] if hinge["in_mechanism"] == moving]:
                style = Style(series_style(1).colour).marks(
                    5.5 if len(members) < 60 else 3, hollow=not moving
                )
                across, up = length.of(places).T
                series.append(Line(across, up, style, label))
        panels.append(Panel(Axis(length.heading("x")), Axis(length.heading("Height")), series, push["name"]))
    return Chart(panels, columns=2, height=2)


def _place(hinge: Json) -> list[float]:
    """Where to draw a hinge: a little into its member, so that those at one joint can be told apart."""
    inwards = 0.35 * float(np.sign(0.5 - hinge["position"])) if hinge["position"] in (0, 1) else 0.0
    return (
        [hinge["x"], hinge["y"] + inwards]
        if hinge["member"] == "column"
        else [hinge["x"] + inwards, hinge["y"]]
    )


def _details(push: Json, display: Display) -> Iterator[Block]:
    columns = [
        Column("Share of the force", "force_shares", PERCENT),
        Column("Shape", "mode_shape"),
        Column("Last displacement", "end.displacements", display.length),
        Column("Last drift ratio", "end.drift_ratios", PERCENT),
    ]
    note = (
        f"Γ = {number(push['participation_factor'])}, and M* = {display.mass.text(push['effective_mass'])}."
    )
    yield by_storey(f"storeys-{push['number']}", "The storeys", push, columns, note)
    yield hinge_table(f"hinges-{push['number']}", "The order of yielding", push["hinges"], display)
    if push["overstrength_ratio"]:
        sheet, shears = Sheet(display), push["curve"]["base_shear"]
        if push["mechanism"]:
            shears = shears[
                : push["curve"]["roof_displacement"].index(push["mechanism"]["roof_displacement"]) + 1
            ]
        sheet.add("Base shear at first yield", "V1", push["first_yield"]["base_shear"], display.force)
        sheet.add("Largest base shear up to the mechanism, or the end", "Vu", max(shears), display.force)
        clause = "EN 1998-1 4.3.3.4.2.4"
        sheet.add(
            "Overstrength ratio", "αu/α1", push["overstrength_ratio"], formula="{Vu} / {V1}", clause=clause
        )
        yield Working("Overstrength", sheet.steps)


def _points(push: Json, display: Display) -> Table:
    curve = push["curve"]
    columns = [
        ("Roof displacement", curve["roof_displacement"], display.length),
        ("Base shear", curve["base_shear"], display.force),
    ]
    return Table(f"curve-{push['number']}", f"The curve: {push['name']}", columns)
