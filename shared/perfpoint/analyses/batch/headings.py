"""What each column of an inventory holds, by its heading or by the request. Nothing is guessed."""

import re
from functools import cache
from typing import Any, Literal

from marshmallow import fields
from msgspec import Struct

from perfpoint.analyses.batch.unread import likely_input
from perfpoint.analyses.inputs.capacity import CapacitySchema
from perfpoint.analyses.inputs.sites import site_parameters
from perfpoint.analyses.inputs.units import units_of
from perfpoint.analyses.schema.fields import Choice, Count, Flag, Number
from perfpoint.analyses.schema.objects import Json, instance
from perfpoint.errors import InvalidInput, suggest
from perfpoint.measures import ACCELERATION, FORCE, LENGTH, Measure
from perfpoint.readers.choices import Label, listing, pick, settle_units, unique
from perfpoint.readers.column import Column
from perfpoint.readers.inventory import Inventory
from perfpoint.readers.vocabulary import plain
from perfpoint.results.warnings import Notice
from perfpoint.units import UNITS, Units

POINTS = {
    "yield_sd": LENGTH,
    "ultimate_sd": LENGTH,
    "yield_sa": ACCELERATION,
    "ultimate_sa": ACCELERATION,
    "yield_force": FORCE,
    "ultimate_force": FORCE,
}

_FACTORS = ("participation_factor", "effective_mass")
_NAME = re.compile(r"name|(building|structure|asset)name")
_ID = re.compile(r"id|label|(building|structure|asset)(id|label|no|number)?")
_CURVE = re.compile(r"(capacity)?curve(name|id)?|taxonomy|typology|(building|structure|model)type")
_LIMIT = re.compile(r"(?<![a-z])limits?(?![a-z])", re.IGNORECASE)
_SD = re.compile(r"(?<![a-z])sd(?![a-z])", re.IGNORECASE)
_ROOF = re.compile(r"(?<![a-z])roof([ _]disp[a-z]*\.?)?(?![a-z])", re.IGNORECASE)

Part = Literal["label", "point", "capacity", "site", "limit"]


class Use(Struct, frozen=True):
    """A column that is read."""

    part: Part
    key: str
    """What it gives: `name`, a point, a field of the capacity or the demand, or a limit state's name."""
    index: int
    heading: str
    kind: Literal["text", "number", "count", "flag"] = "text"
    unit: str = ""
    factor: float = 1.0
    """To SI, or to the unit of a spectrum's parameter."""
    quantity: str | None = None
    """The one of a `units` object that applies to it; for a limit, its measure."""


@cache
def capacity_fields() -> dict[str, fields.Field[Any]]:
    every = instance(CapacitySchema).load_fields
    return {name: field for name, field in every.items() if isinstance(field, Number | Count | Flag | Choice)}


class Headings:
    def __init__(self, request: Json) -> None:
        self._spec, self._has_library = request["inventory"], "capacities" in request
        self._sites, self._capacity = site_parameters(request["demand"].get("type")), capacity_fields()
        self._named: dict[str, Label] = self._spec.get("columns", {})
        known = ["name", "curve", *POINTS, *self._capacity, *self._sites]
        for key in self._named.keys() - known:
            raise InvalidInput(f"A column cannot give this. {suggest(key, known)}", f"columns.{key[:80]}")

    def knows(self, column: Column) -> bool:
        is_named = any(plain(str(label)) == plain(column.label) for label in self._named.values())
        return is_named or bool(
            self._key(column) or _ID.fullmatch(column.words) or _LIMIT.search(column.label)
        )

    def _key(self, column: Column) -> str | None:
        """What its heading says that a column gives."""
        words = column.words or plain(column.label)
        for name in self._sites:
            if plain(name) in (words, re.sub("(type|class)$", "", words), words.replace("*", "star")):
                return name
        if column.role in (*POINTS, *_FACTORS):
            return column.role
        if self._has_library and _CURVE.fullmatch(words):
            return "curve"
        return "name" if _NAME.fullmatch(words) else None

    def read(self, table: Inventory) -> tuple[list[Use], dict[str, int], list[Notice]]:
        """The columns that are read; the places of the others, by their headings; and warnings."""
        labels = [column.label for column in table.columns]

        def find(label: Label, field: str) -> int:
            try:
                return pick(label, labels, table.grid.source, "columns")
            except InvalidInput as fault:
                raise InvalidInput(fault.errors[0]["message"], field) from None

        places = {key: find(label, f"columns.{key}") for key, label in self._named.items()}
        limits = [
            (spec["name"], measure, find(spec[measure], f"limit_states[{index}].{measure}"))
            for index, spec in enumerate(self._spec.get("limit_states", []))
            for measure in spec.keys() - {"name"}
        ]
        kept = {find(label, f"carry[{index}]") for index, label in enumerate(self._spec.get("carry", []))}
        settled = {*places.values(), *(place for *_, place in limits), *kept}
        free = {place: column for place, column in enumerate(table.columns) if place not in settled}
        limits += [(*_limit(each, table), place) for place, each in free.items() if _LIMIT.search(each.label)]
        free = {place: each for place, each in free.items() if not _LIMIT.search(each.label)}
        places |= self._by_heading(free, table)

        notices: list[Notice] = []
        uses = [self._use(key, place, table, notices) for key, place in places.items()]
        for name, measure, place in limits:
            unit, factor = self._scale(table.columns[place], LENGTH, table, notices)
            uses.append(Use("limit", name, place, labels[place], "number", unit, factor, measure))
        self._check_curves(set(places), table)
        carried = [place for place in range(len(labels)) if place not in {use.index for use in uses}]
        unread = (free[place] for place in carried if place in free)
        if errors := [
            e for each in unread if (e := likely_input(each, table.grid.source, list(self._sites)))
        ]:
            raise InvalidInput(errors=errors)
        headings = unique([labels[place] or f"column {place + 1}" for place in carried])
        return sorted(uses, key=lambda use: use.index), dict(zip(headings, carried, strict=True)), notices

    def _by_heading(self, free: dict[int, Column], table: Inventory) -> dict[str, int]:
        found: dict[str, list[int]] = {}
        for place, column in free.items():
            if (key := self._key(column)) and key not in self._named:
                found.setdefault(key, []).append(place)
        for key, places in found.items():
            labels = listing([free[place].label for place in places])
            if len(places) > 1 and key != "name":
                message = (
                    f"{table.grid.source} has several columns that may give this. Name one of: {labels}."
                )
                raise InvalidInput(message, f"columns.{key}")
            if len(key) == 1:  # N may be the number of storeys as well as the near-fault factor
                message = (
                    f"{table.grid.source}: the heading {labels} may or may not be the spectrum's `{key}`. "
                    "If it is, name the column here. If not, list it in `carry`."
                )
                raise InvalidInput(message, f"columns.{key}")
        if "name" not in {*found, *self._named}:
            found["name"] = [place for place, column in free.items() if _ID.fullmatch(column.words)]
        return {key: places[0] for key, places in found.items() if places}

    def _use(self, key: str, place: int, table: Inventory, notices: list[Notice]) -> Use:
        column = table.columns[place]
        if key in ("name", "curve"):
            return Use("label", key, place, column.label)
        if key in POINTS:
            return Use(
                "point", key, place, column.label, "number", *self._scale(column, POINTS[key], table, notices)
            )
        part: Part = "site" if key in self._sites else "capacity"
        field = (self._sites if part == "site" else self._capacity)[key]
        if not isinstance(field, Number):
            if isinstance(field, Count):
                return Use(part, key, place, column.label, "count")
            return Use(part, key, place, column.label, "flag" if isinstance(field, Flag) else "text")
        measure = field.measure
        quantity = next(iter(measure.powers)) if measure and not measure.fixed else None
        return Use(
            part, key, place, column.label, "number", *self._scale(column, measure, table, notices), quantity
        )

    def _scale(
        self, column: Column, measure: Measure | None, table: Inventory, notices: list[Notice]
    ) -> tuple[str, float]:
        """The unit of a column of numbers, and its size."""
        source = table.grid.source
        if column.divisor:
            raise InvalidInput(
                f"{source}: '{column.label}' is headed as a ratio. Give the quantity itself.", "file"
            )
        if measure and not measure.fixed:
            (quantity,) = measure.powers
            stated, doubts = column.unit_of(quantity, source)
            notices += doubts
            stated = stated if column.unit else table.units.get(quantity)
            unit = settle_units({quantity: stated}, units_of(self._spec), f"{source}: '{column.label}'")[
                quantity
            ]
            return unit, UNITS[quantity][unit]
        column.refuse_power_of_ten(source)
        if not column.unit:  # a spectrum's parameter is in its own unit, as in a request
            return ("g" if measure and "acceleration" in measure.powers else ""), 1.0
        if not (factor := measure and measure.read(f"1 {column.unit}", Units())):
            takes = f"a unit of {measure.name}" if measure else "no unit"
            raise InvalidInput(f"{source}: '{column.label}' is in {column.unit}, but takes {takes}.", "file")
        return column.unit, factor

    def _check_curves(self, keys: set[str], table: Inventory) -> None:
        source, labels = table.grid.source, listing([column.label for column in table.columns])
        ordinate = "force" if keys & {"yield_force", "ultimate_force"} else "sa"
        wanted = ["yield_sd", f"yield_{ordinate}", "ultimate_sd", f"ultimate_{ordinate}"]
        if "curve" in keys and not self._has_library:
            raise InvalidInput(
                "This needs `capacities`, the library of curves that the rows name.", "columns.curve"
            )
        if self._has_library and "curve" not in keys:
            message = (
                f"{source} does not show which column names each building's curve. Name one of: {labels}."
            )
            raise InvalidInput(message, "columns.curve")
        if keys & POINTS.keys() - set(wanted):
            raise InvalidInput(
                f"{source} has both forces and accelerations. List one pair in `carry`.", "carry"
            )
        if not keys & {*POINTS, "curve"}:
            message = (
                f"{source} does not show the buildings' curves. Head four columns Dy, Ay, Du and Au, or name "
                f"them here; or give a library in `capacities`, and a column `curve`. It has: {labels}."
            )
            raise InvalidInput(message, "columns")
        for key in [key for key in wanted if key not in keys] if keys & POINTS.keys() else ():
            raise InvalidInput(f"Missing. Name the column of {source}, from: {labels}.", f"columns.{key}")


def _limit(column: Column, table: Inventory) -> tuple[str, str]:
    """The name and the measure of the limit under a heading such as "Life safety limit Sd (mm)"."""
    stem = re.sub(r"[(\[][^()\[\]]*[)\]]", " ", column.label).strip()
    stem = re.sub(rf"([ _,]|\bin)+{re.escape(column.unit)}$", "", stem) if column.unit else stem
    roof, written = _ROOF.search(column.label), _SD.findall(column.label)
    # SD in capitals is also Eurocode 8's limit state of Significant Damage.
    sd = next((each for each in written if each != "SD"), written[0] if written and not roof else None)
    stem = re.sub(rf"(?<![A-Za-z]){sd}(?![A-Za-z])", " ", stem, count=1) if sd else _ROOF.sub(" ", stem)
    name = " ".join(_LIMIT.sub(" ", stem).replace("_", " ").split()).strip(" :,-")
    if bool(sd) == bool(roof) or (sd == "SD" and not name):
        message = (
            f"{table.grid.source}: '{column.label}' does not say whether it limits Sd or the roof. "
            "Put 'Sd' or 'roof' in its heading, or describe it here. If it is no limit, list it in `carry`."
        )
        raise InvalidInput(message, "limit_states")
    return name or "limit", "sd" if sd else "roof_displacement"
