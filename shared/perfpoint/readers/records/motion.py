"""From a file's channel to a record in SI: its unit and step settled, and its size checked for sense."""

import math

import numpy as np

from perfpoint.dynamics.record import Record
from perfpoint.errors import InvalidInput, Notice
from perfpoint.readers.records.channel import MAX_SAMPLES, Channel
from perfpoint.units import UNITS, G

SHORTEST_STEP, LONGEST_STEP = 1e-5, 1.0  # s

_SAME_STEP = 1e-3  # headers round the step
_PEAK_TOLERANCE = 0.05
_RARE_PGA, _IMPOSSIBLE_PGA, _FAINT_PGA = 2.0, 100.0, 1e-3  # g


def choose(channels: list[Channel], number: int | None, name: str) -> Channel:
    """The channel with this number, from 1. A file of one channel needs none."""
    if len(channels) == 1 and number is None:
        return channels[0]
    if number is not None and number <= len(channels):
        return channels[number - 1]
    listed = ", ".join(f"{at} ({channel.label or 'unnamed'})" for at, channel in enumerate(channels, 1))
    fault = "has several channels" if number is None else f"has no channel {number}"
    raise InvalidInput(f"'{name}' {fault}. Choose from: {listed}.", "channel")


def to_record(
    channel: Channel, name: str, unit: str | None = None, dt: float | None = None, scale: float = 1.0
) -> tuple[Record, list[Notice]]:
    """The record, from a channel and the unit and step that the request gives. Neither is ever guessed."""
    if not 2 <= len(channel.values) <= MAX_SAMPLES:
        raise InvalidInput(f"'{name}' has {len(channel.values):,} samples. Give from 2 to {MAX_SAMPLES:,}.")
    factor = UNITS["acceleration"][_unit(channel, unit, name)] * scale
    record = Record(name, _step(channel, dt, name), channel.values * factor, earthquake=channel.earthquake)
    notices = [*channel.notices, *_peak_notices(channel), *_pga_notices(record, channel.unit is None)]
    if channel.vertical:
        notices.append(Notice("vertical-component", "it is vertical, and is applied like any other record."))
    return record, [Notice(notice.code, f"'{name}': {notice.message}") for notice in notices]


def _unit(channel: Channel, given: str | None, name: str) -> str:
    unit = channel.unit or given
    if unit is None:
        raise InvalidInput(
            f"'{name}' does not state its unit; its peak is {np.abs(channel.values).max():.4g}. "
            f"Give one of: {', '.join(UNITS['acceleration'])}.",
            "units.acceleration",
        )
    if given not in (None, unit):
        raise InvalidInput(
            f"'{name}' states that it is in {unit}, not {given}. Leave this field out, or mend the file.",
            "units.acceleration",
        )
    return unit


def _step(channel: Channel, given: float | None, name: str) -> float:
    dt = given if channel.dt is None else channel.dt
    if dt is None:
        raise InvalidInput(f"'{name}' has no times and does not state its step. Give it in seconds.", "dt")
    if given is not None and not math.isclose(given, dt, rel_tol=_SAME_STEP):
        raise InvalidInput(f"'{name}' has a step of {dt:g} s, not {given:g} s. Leave this field out.", "dt")
    if not SHORTEST_STEP <= dt <= LONGEST_STEP:
        raise InvalidInput(
            f"'{name}' has a step of {dt:g} s, outside {SHORTEST_STEP:g} to {LONGEST_STEP:g} s. "
            "Check that its times are in seconds."
        )
    return dt


def _peak_notices(channel: Channel) -> list[Notice]:
    if not channel.stated_peak:
        return []
    stated, found = abs(channel.stated_peak), float(np.abs(channel.values).max())
    if math.isclose(stated, found, rel_tol=_PEAK_TOLERANCE):
        return []
    message = f"the header's peak is {stated:.4g} {channel.unit}, but that of the values is {found:.4g}."
    return [Notice("peak-mismatch", f"{message} The file may have been scaled or edited.")]


def _pga_notices(record: Record, unit_from_request: bool) -> list[Notice]:
    pga, mend = record.pga / G, "Check its units and its scale."
    if not 1e-15 < pga <= _IMPOSSIBLE_PGA:
        raise InvalidInput(f"'{record.name}' has a peak of {pga:.4g} g, which is no ground motion. {mend}")
    if pga > _RARE_PGA:
        return [Notice("implausible-pga", f"its peak is {pga:.3g} g, which few records reach. {mend}")]
    if pga < _FAINT_PGA and unit_from_request:
        return [Notice("implausible-pga", f"its peak is only {pga:.3g} g. {mend}")]
    return []
