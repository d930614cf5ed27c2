"""What the presenters of ground motions share: the table of records, and a suite's curves."""

from collections.abc import Sequence
from typing import Any

from perfpoint.analyses.schema.objects import Json
from perfpoint.arrays import Array
from perfpoint.report.chart import BACKGROUND, Line
from perfpoint.report.display import GRAVITY, SECONDS, Display, Unit, counted
from perfpoint.report.table import Column, Table, tabulate

MAX_CURVES = 50


def suite_in_words(records: Sequence[Json]) -> str:
    """Such as "3 artificial records": generated motions are always called so."""
    made = sum(bool(record.get("artificial")) for record in records)
    if made == len(records):
        return counted(made, "artificial record")
    return counted(len(records), "record") + (f" ({made} artificial)" if made else "")


def records_table(records: Sequence[Json], display: Display) -> Table:
    columns = [
        Column("Record", "name"),
        Column("Artificial", "artificial"),
        Column("Scale", "scale"),
        Column("Samples", "samples"),
        Column("Step", "dt", SECONDS),
        Column("PGA", "pga", GRAVITY),
        Column("PGV", "pgv", display.velocity),
        Column("Arias intensity", "arias_intensity", display.velocity),
        Column("Significant duration", "significant_duration", SECONDS),
    ]
    return tabulate("records", "The records", records, columns)


def each_record(x: Array, curves: Sequence[Any], unit: Unit) -> list[Line]:
    """A faint curve for each record, or for the first of very many."""
    label = "Each record" if len(curves) <= MAX_CURVES else f"The first {MAX_CURVES} records"
    return [Line(x, unit.of(curve), BACKGROUND, label) for curve in curves[:MAX_CURVES]]


def hysteresis_in_words(hysteresis: Json) -> str:
    return hysteresis["model"] + (f", α = {hysteresis['alpha']:g}" if "alpha" in hysteresis else "")
