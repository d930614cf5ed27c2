"""The check by time history."""

from collections.abc import Sequence
from functools import partial

from perfpoint.analyses.schema.objects import Json
from perfpoint.report.display import ROUGH_PERCENT, Display, counted
from perfpoint.report.document import Block, Figure, Section
from perfpoint.report.presenters.performance_point.answers import Answer
from perfpoint.report.presenters.records import checks_table, match_chart, oscillator_table, statistics_table
from perfpoint.report.table import Column, Table, tabulate

_SCALINGS = {
    "band": "scaled to the demand's geometric mean from 0.2·T0 to 2·T0",
    "period": "scaled to the demand at T0",
    "none": "not scaled",
}


def errors_table(answers: Sequence[Answer], check: Json) -> Table:
    rows = [error | {"method": answer.label} for answer, error in zip(answers, check["methods"], strict=True)]
    columns = [
        Column("Method", "method"),
        Column("Error", "error", ROUGH_PERCENT),
        Column("Unsafe", "unsafe"),
    ]
    note = "Error = Sd / median − 1. Unsafe is under −10%, or a point where the median run leaves the curve."
    return tabulate("errors", "Against the median of the time histories", rows, columns, note)


def verification_section(check: Json, display: Display) -> Section:
    peaks = [
        Column("Sd", "sd", display.length),
        Column("Roof displacement", "roof_displacement", display.length),
    ]
    design = check["design_value"]
    value = (
        "past the end of the curve" if design["sd"] is None else f"Sd = {display.length.text(design['sd'])}"
    )
    chances = [Column("Limit state", "name"), Column("Share of the runs", "exceedance", ROUGH_PERCENT)]
    runs = [Column("Record", "name"), Column("Scale", "scale"), *peaks, Column("Past the end", "past_end")]
    blocks: list[Block] = [
        f"The capacity spectrum was run as an oscillator under {counted(len(check['records']), 'record')}, "
        f"{_SCALINGS[check['scaling']]}. Runs past the end of the curve: {check['past_end']}. "
        f"The design value of EN 1998-1 4.3.3.4.3(3), here the {design['rule']}, is {value}.",
        statistics_table("Peak displacements", check, peaks, "A dash lies past the end of the curve."),
        tabulate("exceedance", "Runs that exceed each limit state", check["limit_states"], chances),
        oscillator_table(check["system"], display),
        checks_table(check["ec8_checks"]),
    ]
    if spectrum := check.get("spectrum"):
        chart = partial(match_chart, spectrum["periods"], spectrum["demand_sa"], spectrum["sa"], [])
        blocks.append(Figure("suite-spectrum", "The scaled records' mean spectrum beside the demand.", chart))
    return Section(
        "The check by time history", [*blocks, tabulate("runs", "Each run", check["records"], runs)]
    )
