"""What a record file holds and what it still needs, for `perfpoint inspect`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from perfpoint.errors import InvalidInput, Notice
from perfpoint.files import File
from perfpoint.readers import archive
from perfpoint.readers.choices import Label, Need, Undecided
from perfpoint.readers.records import formats, labels, suite
from perfpoint.readers.records.channel import Channel
from perfpoint.readers.records.motion import choose, needs, to_record

_FEWEST_SWINGS = 20
_MEMBERS_TRIED = 10


def is_record(file: File, sheet: Label | None = None) -> bool:
    """Whether the file, or a ZIP's first few, is an agency's, or a table that swings as no curve does."""
    if archive.is_archive(file):
        members = (archive.member(file, name) for name in archive.names(file)[:_MEMBERS_TRIED])
        return any(not archive.is_archive(member) and is_record(member, sheet) for member in members)
    try:
        return formats.is_agency_file(file) or all(map(_swings, formats.read(file, sheet).channels))
    except InvalidInput:
        return False


def _swings(channel: Channel) -> bool:
    signs = np.sign(channel.values - channel.values.mean())
    return int(np.count_nonzero(signs[1:] * signs[:-1] < 0)) >= _FEWEST_SWINGS


def describe(
    file: File,
    *,
    unit: str | None = None,
    dt: float | None = None,
    channel: int | None = None,
    sheet: Label | None = None,
    columns: Sequence[Label] | None = None,
) -> dict[str, Any]:
    """The `format`, `channels`, `needs` and `warnings` of a record file, or of the suite in a ZIP."""
    open_needs: list[Need] = []
    notices: list[Notice] = []
    if archive.is_archive(file):
        names = [name for name in archive.names(file) if not labels.read(archive.member(file, name))]
        chosen, notices = suite.select(
            file, names, lambda member: formats.read(member, sheet, columns), channel
        )
        layout = "zip"
        found = [
            (
                name,
                number or 1,
                choose(formats.read(archive.member(file, name), sheet, columns).channels, number, name),
            )
            for name, number in chosen
        ]
    else:
        reading = formats.read(file, sheet, columns)
        layout, found = reading.format, [(file.name, *entry) for entry in enumerate(reading.channels, 1)]
        try:
            found = [(file.name, channel or 1, choose(reading.channels, channel, file.name))]
        except Undecided as fault:
            open_needs += fault.needs
    rows = []
    for name, number, each in found:
        missing, pga = needs(each, name, unit, dt), None
        if not missing:
            record, doubts = to_record(each, name, unit, dt)
            pga, notices = record.pga, [*notices, *doubts]
        open_needs += [need for need in missing if need.field not in {known.field for known in open_needs}]
        rows.append({"name": name, "channel": number, "pga": pga, **_as_read(each, unit, dt)})
    return {"format": layout, "channels": rows, "needs": open_needs, "warnings": list(dict.fromkeys(notices))}


def _as_read(channel: Channel, unit: str | None, dt: float | None) -> dict[str, Any]:
    return {
        "label": channel.label,
        "vertical": channel.vertical,
        "earthquake": channel.earthquake,
        "samples": len(channel.values),
        "dt": channel.dt or dt,
        "unit": channel.unit or unit,
        "peak": float(np.abs(channel.values).max(initial=0)),
    }
