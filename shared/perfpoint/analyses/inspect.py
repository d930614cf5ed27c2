"""What was understood of a file, and what its user has still to say."""

from itertools import islice
from typing import Any

import numpy as np
from marshmallow import ValidationError, validates_schema

from perfpoint.analyses.contract import Analysis, Plan
from perfpoint.analyses.inputs.curve_files import (
    CurveFileSchema,
    curve_file,
    file_curve,
    past_states,
    recorder_faults,
)
from perfpoint.analyses.inputs.limit_states import HINGE_OFFER
from perfpoint.analyses.inputs.records import split_records
from perfpoint.analyses.inputs.spectra import reduction_notices
from perfpoint.analyses.inputs.tables import columns_field
from perfpoint.analyses.inputs.units import units_of
from perfpoint.analyses.schema.fields import Choice, Count, Number, Text
from perfpoint.analyses.schema.objects import Json, Request
from perfpoint.arrays import Array
from perfpoint.capacity.cleaning import STRENGTH_LOSS, clean_one
from perfpoint.capacity.given import hinge_limits
from perfpoint.errors import InvalidInput
from perfpoint.files import File, Files
from perfpoint.measures import TIME
from perfpoint.readers import archive
from perfpoint.readers.choices import Undecided, about
from perfpoint.readers.curves import CurveFile, format_of
from perfpoint.readers.curves.curve import MULTIPLIERS, Faulty
from perfpoint.readers.kinds import KINDS, kind_of_table
from perfpoint.readers.records import formats, motion
from perfpoint.readers.records.channel import Channel
from perfpoint.readers.records.recognition import is_record
from perfpoint.readers.sheets import Sheet, named_sheet, read_sheets
from perfpoint.readers.spectra import find_spectrum, usgs
from perfpoint.readers.spectra.dampings import MAX_DAMPINGS
from perfpoint.results.codes.curves import FAULTY_CURVE
from perfpoint.results.entry import typed
from perfpoint.results.inspection import (
    CurveFound,
    FileChannel,
    FileColumn,
    Inspection,
    OpenChoice,
    Preview,
    RecordFound,
    SpectrumFound,
    SuiteMember,
)
from perfpoint.results.warnings import Notice
from perfpoint.units import UNITS

_PREVIEW_POINTS = 2000
_LISTED_FAULTS = 20
_SECONDS_PER_BYTE = 5e-7
_KINDS_OF_OPTION = {
    **dict.fromkeys(("reactions_file", "dofs", "dof", "strength_loss", *MULTIPLIERS), ("capacity",)),
    "curve": ("capacity", "spectrum"),
    "channel": ("record",),
    "dt": ("record",),
}
_DEFAULTS = {"strength_loss": STRENGTH_LOSS}


class InspectRequestSchema(Request, CurveFileSchema):
    """Show what is understood of a file, and which fields a request has yet to give."""

    file = Text("A capacity curve, a response spectrum or a ground motion.", required=True, longest=4096)
    kind = Choice("What to read the file as. By default its content decides.", KINDS)
    columns = columns_field("The columns to read, as in a capacity, a table or a record.", MAX_DAMPINGS + 1)
    channel = Count("The channel of a record that has several, from 1.", least=1)
    dt = Number(
        "The time step of a record that states none, s.",
        least=motion.SHORTEST_STEP,
        most=motion.LONGEST_STEP,
        measure=TIME,
    )

    @validates_schema
    def _check(self, data: Json, **kwargs: Any) -> None:
        if faults := dict(recorder_faults(data)):
            raise ValidationError(faults)


def plan(request: Json, files: Files) -> Plan:
    run(request, files)  # reading is all that there is to refuse
    return Plan([request], _SECONDS_PER_BYTE * len(files.get(request["file"]).content))


def run(request: Json, files: Files) -> Inspection:
    """The description grows as far as the request allows, and stops at the first choice that is open."""
    found = Inspection(kind=request.get("kind"), format=None, needs=[], warnings=[])
    try:
        with about("file"):
            found.kind = _kind(request, files.get(request["file"]), found)
            _DESCRIBE[found.kind](request, files, found)
    except Undecided as undecided:
        _ask(found, undecided)
    return found


def _ask(found: Inspection, undecided: Undecided) -> None:
    found.needs += [OpenChoice(need.field, need.message, list(need.choices)) for need in undecided.needs]


def _kind(request: Json, file: File, found: Inspection) -> str:
    """The kind that the request names or its options imply; else that which the content suggests."""
    options = [key for key in _KINDS_OF_OPTION if request.get(key) not in (None, _DEFAULTS.get(key))]
    kinds: tuple[str, ...] = (request["kind"],) if "kind" in request else KINDS
    for key in options:
        if not (fitting := tuple(kind for kind in kinds if kind in _KINDS_OF_OPTION[key])):
            wanted = " or a ".join(_KINDS_OF_OPTION[key])
            raise InvalidInput(f"This is for a {wanted}, not a {kinds[0]}. Leave it out.", key)
        kinds = fitting
    if archive.is_archive(file):
        found.format = "zip"
        return "record" if "record" in kinds and (not kinds[1:] or is_record(file)) else kinds[0]
    if formats.is_agency_file(file):
        if "record" not in kinds:
            raise InvalidInput(
                f"'{file.name}' is a ground motion, not a {kinds[0]}. Give it among 'records'."
            )
        return "record"
    if "spectrum" in kinds and usgs.parsed(file) is not None:
        found.format = "json"
        return "spectrum"
    sheets = _survey(request, file, found)
    suggested = kind_of_table(file, sheets, request.get("sheet")) if kinds[1:] else None
    return suggested if suggested in kinds else kinds[0]


def _survey(request: Json, file: File, found: Inspection) -> list[Sheet]:
    """Note the file's sheets and columns, and return the sheets that are in question."""
    sheets = read_sheets(file)
    found.sheets = [sheet.name for sheet in sheets if sheet.name is not None] or None
    if "sheet" in request:
        sheets = [named_sheet(sheets, request["sheet"], file.name)]
    tabled = [sheet for sheet in sheets if format_of(sheet)] or [sheet for sheet in sheets if sheet.tables]
    if len(tabled) == 1:
        found.sheet = tabled[0].name
        found.format = "opensees" if "reactions_file" in request else format_of(tabled[0]) or "columns"
    if len(tabled) == 1 and found.format != "gem":  # which has rows, and no columns
        table = max(tabled[0].tables, key=lambda table: len(table.rows))
        found.rows = len(table.rows)
        found.columns = [
            FileColumn(index + 1, column.label or None, column.unit)
            for index, column in enumerate(table.columns)
            if column.label or index in table.numeric
        ]
    return sheets


def _capacity(request: Json, files: Files, found: Inspection) -> None:
    curves = curve_file(request, files)
    found.format, found.curves = curves.format, list(curves.curves)
    found.curve = _shown_curve(curves, request, found)
    raw = curves.curve(found.curve)
    found.preview = _preview(raw.axes.displacement.label, raw.axes.force.label, raw.displacement, raw.force)
    read = file_curve(request | {"curve": found.curve}, files)
    curve, found.units, found.reading = read.curve, read.units, read.reading
    cleaned = clean_one(curve.displacement, curve.force, request["strength_loss"])
    x, y = (values.tolist() for values in cleaned.curve())
    found.capacity = CurveFound(
        roof_displacement=None if read.is_sd else x,
        base_shear=None if read.is_sa else y,
        sd=x if read.is_sd else None,
        sa=y if read.is_sa else None,
        participation_factor=curve.participation_factor,
        effective_mass=curve.effective_mass,
    )
    found.warnings += read.notices + cleaned.notices(0)
    if past := past_states(curve):
        found.capacity.hinge_limits = hinge_limits(past, curve.displacement, cleaned)
        found.warnings.append(HINGE_OFFER)


def _shown_curve(curves: CurveFile, request: Json, found: Inspection) -> str:
    """The curve that is named or, until one is, the first that can be read."""
    try:
        return curves.choose(request.get("curve"))
    except Undecided as undecided:
        _ask(found, undecided)
    faults = ((name, curve) for name, curve in curves.curves.items() if isinstance(curve, Faulty))
    for name, fault in islice(faults, _LISTED_FAULTS):
        found.warnings.append(FAULTY_CURVE(f"Curve '{name}': {fault.errors[0]['message']}"))
    return min(curves.curves, key=lambda name: isinstance(curves.curves[name], Faulty))


def _spectrum(request: Json, files: Files, found: Inspection) -> None:
    read = find_spectrum(files.get(request["file"]), *map(request.get, ("sheet", "columns", "curve")))
    raw, found.format = read.spectrum, read.format
    if read.names[1:]:
        found.curves, found.curve = read.names, read.name
    across = raw.abscissa.header if raw.abscissa.quantity == "period" else "Period (s)"
    found.preview = _preview(across, raw.labels[0], raw.periods, raw.sa[0])
    unit = raw.settle(units_of(request))
    found.units, found.reading = {"acceleration": unit}, raw.reading(unit, found.curve)
    sa = raw.sa * UNITS["acceleration"][unit]
    found.spectrum = SpectrumFound(raw.periods.tolist(), raw.dampings.tolist(), sa.tolist())
    found.warnings += [*raw.notices, *reduction_notices(raw)]


def _record(request: Json, files: Files, found: Inspection) -> None:
    if len(request.get("columns", ())) > 2:
        raise InvalidInput("Name the acceleration's column, after the time's if there is one.", "columns")
    if found.format == "zip":
        _suite(request, files, found)
        return
    file = files.get(request["file"])
    reading = formats.read(file, request.get("sheet"), request.get("columns"))
    found.format = reading.format
    found.channels = [_channel(number, each) for number, each in enumerate(reading.channels, 1)]
    try:
        channel = motion.choose(reading.channels, request.get("channel"), file.name)
    except Undecided as undecided:
        _ask(found, undecided)
        channel = reading.channels[0]
    found.channel = reading.channels.index(channel) + 1
    unit, dt = units_of(request).acceleration, channel.dt or request.get("dt")
    times = np.arange(len(channel.values), dtype=np.float64) * (dt or 1.0)
    found.preview = _preview(
        "time" if dt else "sample", channel.label or "acceleration", times, channel.values
    )
    record, notices = motion.to_record(channel, file.name, unit, request.get("dt"))
    found.units = {"acceleration": str(channel.unit or unit)}
    found.record = RecordFound(len(times), record.dt, record.pga, record.earthquake)
    found.warnings += notices


def _channel(number: int, channel: Channel) -> FileChannel:
    sensor, size = channel.sensor, (len(channel.values), channel.dt, channel.unit)
    return FileChannel(
        number, channel.label or None, *size, sensor.vertical, sensor.place, channel.uncorrected
    )


def _suite(request: Json, files: Files, found: Inspection) -> None:
    keys = request.keys() & {"file", "sheet", "columns", "channel", "dt", "units"}
    try:
        specs = split_records([{key: request[key] for key in keys}], files)
    except InvalidInput as fault:  # here the entry is the request, and not the first of a list
        fault.errors = [
            error | {"field": error["field"].removeprefix("[0]").lstrip(".")} for error in fault.errors
        ]
        raise
    found.records = [SuiteMember(spec["name"], spec["samples"], spec["dt"]) for spec in specs]
    found.warnings += typed(specs[0].get("warnings", []), list[Notice])


def _preview(x_label: str, y_label: str, x: Array, y: Array) -> Preview:
    """Of many points, it keeps the lowest and the highest of each run."""
    finite = np.isfinite(x) & np.isfinite(y)
    x, y = x[finite], y[finite]
    if len(x) > _PREVIEW_POINTS:
        runs = np.array_split(np.arange(len(x)), _PREVIEW_POINTS // 2 - 1)
        kept = np.unique(
            [0, len(x) - 1, *(run[pick(y[run])] for run in runs for pick in (np.argmin, np.argmax))]
        )
        x, y = x[kept], y[kept]
    return Preview(x_label, y_label, x.tolist(), y.tolist())


_DESCRIBE = {"capacity": _capacity, "spectrum": _spectrum, "record": _record}

ANALYSIS: Analysis[Inspection, Inspection] = Analysis(InspectRequestSchema, plan, run, result=Inspection)
