"""Some rows of an inventory, as performance points. A bad row fails alone, with its line.

Rows that differ only in their numbers are one request whose numbers are columns. Its first row goes through
the schema, and the numbers of the others are held to the schema's bounds.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from perfpoint.analyses import driver
from perfpoint.analyses.batch.blocks import solve
from perfpoint.analyses.batch.cells import Cells
from perfpoint.analyses.batch.checking import ANY_CURVE, Checker
from perfpoint.analyses.batch.headings import Use, capacity_fields
from perfpoint.analyses.batch.isolation import alone, describe, own_files
from perfpoint.analyses.batch.library import Library
from perfpoint.analyses.batch.summaries import Done, failed
from perfpoint.analyses.inputs.capacity import column_fields, given_curves
from perfpoint.analyses.inputs.limit_states import LimitStateSchema
from perfpoint.analyses.inputs.sites import Sites, group_sites
from perfpoint.analyses.inputs.units import units_of
from perfpoint.analyses.performance_point.blocks import Group
from perfpoint.analyses.performance_point.schema import StructureSchema
from perfpoint.analyses.schema.fields import Number
from perfpoint.analyses.schema.objects import Json, load, without
from perfpoint.arrays import Index, grouped
from perfpoint.capacity.given import GivenCurves
from perfpoint.errors import InvalidInput, within
from perfpoint.files import Files

Rows = int | Index
"""One row, whose values are plain; or several that are alike, whose numbers are columns."""


class Buildings:
    def __init__(self, part: Json, files: Files) -> None:
        self.part, self._cells = part, Cells(part)
        self._files = own_files([part["library"], part["demand"], part["options"]], files)
        self._uses, self._names = self._cells.uses, self._cells.words("curve")
        along = "force" if "yield_force" in self._uses["point"] else "sa"
        self._axes = ("roof_displacement", "base_shear") if along == "force" else ("sd", "sa")
        keys = "yield_sd", "ultimate_sd", f"yield_{along}", f"ultimate_{along}"
        self._points = [self._uses["point"][key] for key in keys] if self._uses["point"] else []
        self._shared_limits = {spec["name"]: spec for spec in part["options"].get("limit_states", [])}
        self._readable = self._cells.sound()
        self.library = Library(part["library"], self._files)
        self._named = self._look_up_curves()
        self._fill_limits()
        self._refuse_gaps()

    def _value(self, use: Use, rows: Rows) -> Any:
        values = self._cells.values[use]
        return values.item(rows) if isinstance(rows, int) else values[rows]

    def _look_up_curves(self) -> dict[str, Json]:
        """The loaded capacity of each curve that a row names."""
        cells, found = self._cells, {}
        for rows in grouped(len(cells), [self._names]) if self._names.any() else ():
            try:
                if name := self._names[rows[0]]:
                    found[name] = self.library.capacity(name)
            except InvalidInput as fault:
                cells.refuse(rows, fault.errors[0]["message"])
        return found

    def _fill_limits(self) -> None:
        """Empty cells take the request's limit if it has their measure, so that their rows stay alike."""
        for name, use in self._uses["limit"].items():
            if use.quantity in (spec := self._shared_limits.get(name, {})):
                self._cells.fill(use, spec[use.quantity] * units_of(spec).factor("length"))

    def _refuse_gaps(self) -> None:
        """Each row needs one curve, and every limit."""
        cells, named = self._cells, self._names.astype(bool)
        filled = np.array([cells.filled[use] for use in self._points], bool).reshape(-1, len(cells))
        has_points = filled.any(axis=0)
        cells.refuse(np.flatnonzero(named & has_points), "give the name of a curve or its points, not both.")
        gaps = [(use, ~named & ~each) for use, each in zip(self._points, filled, strict=True)]
        if curve := self._uses["label"].get("curve"):
            gaps.insert(0, (curve, ~named & ~has_points))
        for use, empty in gaps:
            cells.refuse(np.flatnonzero(empty), f"'{use.heading}' is empty. Fill the gap, or delete the row.")
        if self._points:
            dy, du = (cells.values[use] for use in self._points[:2])
            cells.refuse(np.flatnonzero(du < dy), "the ultimate displacement is less than that at yield.")
        for name, use in without(self._uses["limit"], *self._shared_limits).items():
            mend = f"Fill the gap, or give a limit state '{name}' for the buildings that have none."
            cells.refuse(np.flatnonzero(~cells.filled[use]), f"'{use.heading}' is empty. {mend}")

    # The curves

    def _capacity(self, row: int) -> Json:
        """As a request would give it."""
        return self._shared_capacity(row) | self._own_capacity(row, row)

    def _shared_capacity(self, row: int) -> Json:
        return self._named[name] if (name := self._names[row]) else self.part["capacity"]

    def _own_capacity(self, first: int, rows: Rows) -> Json:
        shared, own = self._shared_capacity(first), {}
        for use in self._cells.given("capacity", first):
            value = self._value(use, rows if use.key in column_fields(shared) else first)
            own[use.key] = value / units_of(shared).factor(use.quantity) if use.quantity else value
        if not self._names[first]:
            dy, du, ay, au = (self._value(use, rows) for use in self._points)
            points = np.array([[0 * dy, dy, du], [0 * ay, ay, au]])
            own |= zip(self._axes, points.tolist() if isinstance(rows, int) else points.mT, strict=True)
        return own

    def check_shared_capacity(self) -> None:
        with within("inventory.capacity"):
            load(StructureSchema, self.part["capacity"] | ANY_CURVE)

    def _curves(self, rows: Index) -> Iterator[tuple[Index, GivenCurves]]:
        """Some rows and their curves, or the one curve that they share. Those left out must be run alone."""
        cells, checker = self._cells, Checker()
        for places in grouped(rows.size, [self._names[rows]] if self._named else []):
            named = rows[places]
            columns = column_fields(self._shared_capacity(named[0]))
            uses = self._uses["capacity"].values()
            keys = ((cells.filled if use.key in columns else cells.values)[use][named] for use in uses)
            for alike in grouped(named.size, keys):
                some = self._admitted(named[alike])
                loaded = checker.capacity(self._capacity(some.item(0))) if some.size else None
                if loaded and "building" not in loaded:
                    yield from self._given(loaded, some)

    def _admitted(self, rows: Index) -> Index:
        """Those whose numbers are within the schema's bounds."""
        own, admitted = self._own_capacity(rows.item(0), rows), np.ones(rows.size, bool)
        for key, value in own.items():
            if isinstance(field := capacity_fields().get(key), Number):
                admitted &= field.admits(value)
        return rows[admitted]

    def _given(self, loaded: Json, rows: Index) -> Iterator[tuple[Index, GivenCurves]]:
        own = self._own_capacity(rows.item(0), rows)
        columns = {key: value for key, value in own.items() if isinstance(value, np.ndarray)}
        try:
            yield rows, given_curves(loaded | columns, self._files)
        except Exception:  # it may be one row's doing
            for half in np.array_split(rows, 2) if columns and rows.size > 1 else ():
                yield from self._given(loaded, half)

    # The limits

    def _limits(self, first: int, rows: Rows) -> list[Json]:
        own = {}
        for use in self._cells.given("limit", first):
            form = load(LimitStateSchema, {"name": use.key, str(use.quantity): 1.0})
            own[use.key] = form | {str(use.quantity): self._value(use, rows)}
        return [
            own.get(name) or self._shared_limits[name]
            for name in {**self._shared_limits, **self._uses["limit"]}
        ]

    # The sites

    def _sites(self, rows: Index) -> Iterator[Sites]:
        """In groups that leave the same cells of sites and limits empty. The request has those values."""
        uses = [*self._uses["site"].values(), *self._uses["limit"].values()]
        for places in grouped(rows.size, (self._cells.filled[use][rows] for use in uses)):
            some = rows[places]
            own = {use.key: self._value(use, some) for use in self._cells.given("site", some[0])}
            shared = without(self.part["demand"], *own)
            for group, spec, demand in group_sites(shared, own, some.size, self._files):
                yield some[group], spec, demand  # type: ignore[misc]

    def first_site(self) -> Json | None:
        """The demand of a building. A fault that no cell can correct is raised, since it is every row's."""
        sites = sorted(self._sites(self._readable), key=lambda each: each[0][0])
        for _, spec, _ in sites:
            if spec:
                return spec
        for _, _, fault in sites[:1]:
            assert isinstance(fault, InvalidInput)
            for error in [each for each in fault.errors if each["field"] not in self._uses["site"]]:
                mend = " Give it here, or name its column in `inventory.columns`."
                with within("demand"):
                    is_missing = error["message"].startswith("Missing") and error["field"] != "type"
                    raise InvalidInput(error["message"] + mend * is_missing, error["field"])
        return None

    # The items

    def request(self, row: int) -> Json:
        """A building's performance point, as a request of its own."""
        if row in self._cells.faults:
            raise InvalidInput(self._cells.faults[row], "inventory.file")
        site = {use.key: self._value(use, row) for use in self._cells.given("site", row)}
        own: Json = {"name": self._cells.labels[row].name, "capacity": self._capacity(row)}
        own["demand"] = self.part["demand"] | site
        if limits := self._limits(row, row):
            own["limit_states"] = limits
        return {"analysis": "performance-point"} | self.part["options"] | own

    def compute(self) -> list[Done]:
        shared = own_files([self.part["demand"], self.part["options"]], self._files).names()
        labels = self._cells.labels

        def head(row: int) -> Json:
            own = own_files(self._named[name], self._files).names() if (name := self._names[row]) else {}
            return driver.head("performance-point", labels[row].name, shared | own)

        groups = () if self.part["options"]["verify"] else self._groups()
        solved = solve(groups, labels, None if self.part["summary_only"] else head, self._files)
        return [solved.get(row) or self._alone(row) for row in range(len(labels))]

    def _groups(self) -> Iterator[Group]:
        places, several, count = np.full(len(self._cells), -1), [], 0
        for rows, some in self._curves(self._cells.sound()):
            places[rows] = count + np.arange(rows.size) % len(some)
            several.append(some)
            count += len(some)
        if not several:
            return
        curves = GivenCurves.joined(several)
        for rows, site, demand in self._sites(np.flatnonzero(places >= 0)):
            if not isinstance(demand, InvalidInput):
                own = {"demand": site, "limit_states": self._limits(rows.item(0), rows)}
                yield Group(self.part["options"] | own, demand, curves.take(places[rows]), rows)

    def _alone(self, row: int) -> Done:
        label = self._cells.labels[row]
        try:
            request = self.request(row)
        except InvalidInput as fault:
            return failed(label, describe(fault))
        return alone(label, request, self._files, lambda: self._placed(row), unchecked=True)

    @contextmanager
    def _placed(self, row: int) -> Iterator[None]:
        try:
            yield
        except InvalidInput as fault:
            place = self._cells.place(row)
            fault.errors = [
                {"field": "inventory.file", "message": f"{place}: {InvalidInput(errors=[error])}"}
                for error in fault.errors
            ]
            raise
