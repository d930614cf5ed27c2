"""The `records` of a request: files, and typed accelerations."""

from dataclasses import replace
from typing import Any

import numpy as np
from marshmallow import ValidationError, validates_schema

from perfpoint.analyses.inputs.units import units_field, units_of
from perfpoint.analyses.schema.fields import Count, Many, Number, Numbers, Text
from perfpoint.analyses.schema.objects import Json, Strict, nested
from perfpoint.dynamics.record import Record
from perfpoint.errors import Notice, within
from perfpoint.files import Files
from perfpoint.readers.records import formats
from perfpoint.readers.records.cache import ChannelCache
from perfpoint.readers.records.channel import MAX_CHANNELS, MAX_SAMPLES, Channel
from perfpoint.readers.records.motion import LONGEST_STEP, SHORTEST_STEP, choose, to_record

MAX_RECORDS = 2000

_cache = ChannelCache(64 * 2**20)


class RecordSchema(Strict):
    """One ground motion."""

    file = Text("A record file in any known layout.", longest=4096)
    acceleration = Numbers("Typed accelerations, at the step `dt`.", shortest=2, longest=MAX_SAMPLES)
    units = units_field()
    dt = Number("The time step, s, if the file states none.", least=SHORTEST_STEP, most=LONGEST_STEP)
    channel = Count("Which channel of the file, from 1.", least=1, most=MAX_CHANNELS)
    scale = Number("A factor on the accelerations.", least=-1e6, most=1e6)
    name = Text("A label for results.")
    earthquake = Text("The event, to group records by. By default it comes from the file's header.")
    pulse_period = Number("The period Tp of a near-field record's pulse, s.", above=0, most=100)

    @validates_schema
    def _one_source(self, data: Json, **kwargs: Any) -> None:
        if ("file" in data) == ("acceleration" in data):
            raise ValidationError("Give one of: file, acceleration.")


def records_field(description: str = "The ground motions.", *, required: bool = True) -> Many:
    return Many(description, nested("", RecordSchema), required=required, longest=MAX_RECORDS)


def split_records(specs: list[Json], files: Files) -> list[Json]:
    """A checked spec for each record, with its `name`, `samples` and `dt`, that `load_records` takes alone."""
    records, _ = load_records(specs, files)
    return [
        spec
        | {"name": record.name, "samples": len(record.acceleration), "dt": record.dt}
        | ({"earthquake": record.earthquake} if record.earthquake else {})
        for spec, record in zip(specs, records, strict=True)
    ]


def load_records(specs: list[Json], files: Files) -> tuple[list[Record], list[Notice]]:
    """The scaled records of a request's entries, or of specs from `split_records`."""
    records, notices = [], []
    for index, spec in enumerate(specs):
        with within(f"[{index}]"):
            record, found = _load(spec, files, index)
        records.append(record)
        notices += found
    return records, notices


def _load(spec: Json, files: Files, index: int) -> tuple[Record, list[Notice]]:
    unit = units_of(spec).acceleration
    if "file" in spec:
        with within("file"):
            file = files.get(spec["file"])
            channels = _cache.get(spec["file"], lambda: formats.read(file))
        name, channel = file.name, choose(channels, spec.get("channel"), file.name)
    else:
        name, unit = f"record {index + 1}", unit or "m/s2"
        channel = Channel(np.array(spec["acceleration"]), None, None)
    record, notices = to_record(channel, spec.get("name", name), unit, spec.get("dt"), spec.get("scale", 1.0))
    earthquake = spec.get("earthquake", record.earthquake)
    return replace(record, earthquake=earthquake, pulse_period=spec.get("pulse_period")), notices
