"""An inventory: the plan reads its headings and cuts it into runs of rows, and the workers read the cells."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from msgspec import to_builtins

from perfpoint.analyses.batch.buildings import Buildings
from perfpoint.analyses.batch.cells import JOINT, Layout
from perfpoint.analyses.batch.checking import ANY_CURVE
from perfpoint.analyses.batch.entries import MAX_ITEM_SECONDS, item_seconds, too_heavy
from perfpoint.analyses.batch.headings import Headings, Use
from perfpoint.analyses.batch.result import InventoryRead
from perfpoint.analyses.batch.schema import MAX_ITEMS, OWN_FIELDS
from perfpoint.analyses.contract import Plan
from perfpoint.analyses.performance_point import curve_seconds
from perfpoint.analyses.performance_point.schema import PerformancePointSchema
from perfpoint.analyses.references import file_references
from perfpoint.analyses.schema.objects import Json, load, without
from perfpoint.analyses.spool import SpooledParts
from perfpoint.errors import InvalidInput, within
from perfpoint.files import Files
from perfpoint.readers.choices import about
from perfpoint.readers.grid import Row
from perfpoint.readers.inventory import Inventory, read_inventory
from perfpoint.readers.numbers import decimal_mark
from perfpoint.results.codes.curves import ROWS_IGNORED
from perfpoint.results.entry import plain, to_json
from perfpoint.results.reading import ColumnRead
from perfpoint.results.warnings import Notice

MAX_BUILDINGS = 2_000_000
"""With `summary_only`."""

_SAMPLE = 50  # rows by which the demand is checked and the work is estimated
_MOST_ROWS = 5_000  # in a part
_PART_SECONDS = 0.75
_MOST_REPEATED_BYTES = 256 * 2**20
_TOTAL = re.compile(r"(grand |sub)?totals?:?|sum", re.IGNORECASE)
_ANY_DEMAND = {"type": "ubc", "ca": 0.4, "cv": 0.4}


def plan(request: Json, files: Files) -> Plan:
    spec = request["inventory"]
    with within("inventory"), about("file"):
        headings = Headings(request)
        table = read_inventory(files.get(spec["file"]), spec.get("sheet"), headings.knows)
        uses, carried, notices = headings.read(table)
        rows = _buildings(table, notices)
        if not (sample := list(islice(rows, _SAMPLE))):
            raise InvalidInput(f"{table.grid.source} has no buildings under its headings.")
        if "units" in spec.get("capacity", {}):
            raise InvalidInput('Write each number here with its unit, such as "900 t".', "capacity.units")
    _refuse_ignored(request, uses)
    layout = Layout(table.grid.file_name, table.grid.name, uses, carried, ".")
    shared = {
        "options": without(request, *OWN_FIELDS),
        "demand": request["demand"],
        "capacity": spec.get("capacity", {}),
        "library": request.get("capacities", []),
        "summary_only": request["summary_only"],
    }
    trial = shared | _cells(table, sample, 0) | {"layout": _with_mark(layout, table, sample)}
    each = _seconds(Buildings(trial, files), uses, request["summary_only"], files)
    most = MAX_BUILDINGS if request["summary_only"] else MAX_ITEMS
    size = min(max(round(_PART_SECONDS / each), 1), _MOST_ROWS)
    repeated, marks = len(to_json(shared)), _Marks(table, uses)

    parts = SpooledParts()
    count, rows = 0, chain(sample, rows)
    with within("inventory"), about("file"):
        # Parts grow as they go, so that their number and the copies of the library stay bounded.
        while run := list(islice(rows, size)):
            parts.append(_cells(table, run, count))
            marks.see(run)
            if (count := count + len(run)) > most:
                more = (
                    "" if request["summary_only"] else f", or set `summary_only` for up to {MAX_BUILDINGS:,}"
                )
                raise InvalidInput(f"{table.grid.source} has over {most:,} buildings. Split it{more}.")
            if len(parts) % max(min(2_000, _MOST_REPEATED_BYTES // 4 // repeated), 1) == 0:
                size = max(min(2 * size, int(MAX_ITEM_SECONDS / each)), 1)
        layout.mark = marks.settled()
    shared["layout"] = to_builtins(layout)
    read = [ColumnRead(_quantity(use), use.heading, use.unit) for use in uses]
    found = InventoryRead(table.grid.file_name, read, list(carried), table.grid.name)
    parts.shared = shared | {"read": plain([found, list(dict.fromkeys(notices))])}
    spent = {spec["file"]} - {reference for _, reference in file_references(shared)}
    return Plan(parts, count * each, spent=spent)


def _refuse_ignored(request: Json, uses: list[Use]) -> None:
    """Fields that the columns would override, or that would override the columns."""
    parts = {use.part for use in uses}
    if request["inventory"].get("capacity") and "point" not in parts:
        message = "This is for curves that rows give by their points. Put these fields in `capacities`."
        raise InvalidInput(message, "inventory.capacity")
    for index, level in enumerate(request.get("hazard_levels", [])):
        if "demand" in level and "site" in parts:
            message = (
                "One spectrum would take the place of every building's own site. Give this level a `scale`, "
                "or run a batch for each level with its own columns."
            )
            raise InvalidInput(message, f"hazard_levels[{index}].demand")


def _buildings(table: Inventory, notices: list[Notice]) -> Iterator[tuple[int, Row]]:
    """The rows, less a last one of totals."""
    last = next(table.rows, None)
    for following in table.rows:
        yield last or following
        last = following
    if last and _TOTAL.fullmatch(next(filter(None, map(str.strip, last[1])))):
        notices.append(ROWS_IGNORED(f"{table.grid.place(last[0])} is a total, and was not read."))
    elif last:
        yield last


def _cells(table: Inventory, run: list[tuple[int, Row]], first: int) -> Json:
    """Some rows by columns, each as one text."""
    width, faults = len(table.columns), []
    rows = [row for _, row in run]
    for place, row in enumerate(rows):
        if len(row) != width:
            faults += [[place, fault]] if (fault := table.fault(row)) else []
            rows[place] = (row + [""] * width)[:width]
    lines = JOINT.join([str(line) for line, _ in run])
    cells = list(map(JOINT.join, zip(*rows, strict=True)))
    return {"first": first, "lines": lines, "cells": cells, "faults": faults}


class _Marks:
    """The decimal mark of the whole file, which its first number that can be read in only one way shows."""

    def __init__(self, table: Inventory, uses: list[Use]) -> None:
        self._table, self._places = table, [use.index for use in uses if use.kind == "number"]
        self.mark: str | None = None
        self._doubt: InvalidInput | None = None

    def see(self, run: list[tuple[int, Row]]) -> None:
        if self.mark:
            return
        series = [[row[place].strip() for _, row in run if place < len(row)] for place in self._places]
        self.mark = decimal_mark(chain(*series))
        try:
            self._table.grid.decimal_mark(series)
        except InvalidInput as fault:
            self._doubt = self._doubt or fault

    def settled(self) -> str:
        if self._doubt and not self.mark:
            raise self._doubt
        return self.mark or "."


def _with_mark(layout: Layout, table: Inventory, sample: list[tuple[int, Row]]) -> Json:
    marks = _Marks(table, layout.uses)
    marks.see(sample)
    return to_builtins(layout) | {"mark": marks.mark or "."}


def _check_options(options: Json, uses: list[Use], demand: Json) -> None:
    """Validate the shared options beside a building's demand, and the limits that the columns give."""
    names, given = [use.key for use in uses if use.part == "limit"], options.get("limit_states", [])
    for name in [name for name in names if names.count(name) > 1]:
        message = f"Two columns give the limit '{name}'. Give each its own name."
        raise InvalidInput(message, "inventory.limit_states")
    more = [{"name": name, "sd": 1.0} for name in names if name not in [spec["name"] for spec in given]]
    own: Json = {"analysis": "performance-point", "capacity": ANY_CURVE, "demand": demand}
    load(PerformancePointSchema, options | own | ({"limit_states": given + more} if more else {}))


def _seconds(sample: Buildings, uses: list[Use], summary_only: bool, files: Files) -> float:
    """The work for one building. A fault that is every building's is raised."""
    sample.library.require_a_curve()
    sample.check_shared_capacity()
    request = sample.part["options"] | {"demand": sample.first_site() or _ANY_DEMAND}
    _check_options(sample.part["options"], uses, request["demand"])
    seconds = curve_seconds(request, files)
    if seconds > MAX_ITEM_SECONDS:
        raise too_heavy(seconds, "inventory")
    return item_seconds(request, seconds, summary_only)


def _quantity(use: Use) -> str:
    return f"limit '{use.key}', as {use.quantity}" if use.part == "limit" else use.key
