"""The `records` of a request, as ground motions in SI or as one self-contained spec for each."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from perfpoint.analyses.inputs import record_sources
from perfpoint.analyses.inputs.record_schemas import RecordSchema, records_field
from perfpoint.analyses.inputs.record_sources import Expansion, Loaded
from perfpoint.analyses.inputs.spectra import build_spectrum
from perfpoint.analyses.schema.objects import Json, without
from perfpoint.demand import artificial
from perfpoint.demand.base import Demand
from perfpoint.demand.record import RecordSpectrum
from perfpoint.dynamics.record import Record
from perfpoint.errors import InvalidInput, within
from perfpoint.files import Files
from perfpoint.readers.records.labels import Labels, key
from perfpoint.readers.records.suite import check_size, repeats
from perfpoint.results.entry import plain, typed
from perfpoint.results.warnings import Notice

__all__ = ["RecordSchema", "load_records", "records_field", "split_records"]

T = TypeVar("T")


def load_records(specs: list[Json], files: Files) -> tuple[list[Record], list[Notice]]:
    """The scaled records of a request's entries, or of any of the specs from `split_records`."""
    records, notices, sensors, samples = [], [], [], 0
    for index, spec in _single_specs(specs, files):
        with within(f"[{index}]"):
            record, found, sensor = (_generate if "artificial" in spec else record_sources.load)(spec, files)
        records.append(record)
        check_size(len(records), samples := samples + len(record.acceleration))
        notices += [*(typed(notice, Notice) for notice in spec.get("warnings", ())), *found]
        if "samples" not in spec:  # or else `split_records` has compared them
            sensors.append((record.name, sensor, spec.get("scale", 1.0)))
    return records, notices + repeats(sensors)


def split_records(specs: list[Json], files: Files) -> list[Json]:
    """A spec for each record, with its `name`, `samples` and `dt`, and any `earthquake` and `pulse_period`.

    Every file is read and checked, but nothing is generated or solved. The specs go to `load_records`
    unvalidated, in any grouping; between them they give each warning of the whole list once.
    """
    split, sensors, samples = [], [], 0
    for index, spec in _single_specs(specs, files):
        if "samples" not in spec:
            with within(f"[{index}]"):
                record, _, sensor = record_sources.load(spec, files)
            sensors.append((record.name, sensor, spec.get("scale", 1.0)))
            spec |= {"samples": len(record.acceleration), "dt": record.dt}
            spec |= {"earthquake": record.earthquake} if record.earthquake else {}
        split.append(spec)
        check_size(len(split), samples := samples + spec["samples"])
    if repeated := repeats(sensors):
        split[0]["warnings"] = [*split[0].get("warnings", ()), *plain(repeated)]
    return split


def record_spectrum(spec: Json, files: Files) -> RecordSpectrum:
    """The spectrum of a loaded `RecordDemandSchema`."""
    records, notices = demand_records(spec, files, load_records)
    return RecordSpectrum(records, spec.get("tc"), tuple(notices))


def demand_records(spec: Json, files: Files, read: Callable[[list[Json], Files], T]) -> T:
    """What `read` makes of the records of a loaded `RecordDemandSchema`."""
    if "records" in spec:
        with within("records"):
            return read(spec["records"], files)
    try:
        return read([without(spec, "type", "tc")], files)
    except InvalidInput as fault:  # the fields stand in the demand itself, not in a list
        errors = (error | {"field": error["field"].removeprefix("[0]").lstrip(".")} for error in fault.errors)
        raise InvalidInput(errors=errors) from None


def _single_specs(entries: list[Json], files: Files) -> list[tuple[int, Json]]:
    """A labelled spec for each record, after the index of its entry."""
    expansions = list(_expansions(entries, files))
    specs = [(index, spec) for index, each in enumerate(expansions) for spec in each.specs]
    if not specs:
        raise InvalidInput("This holds a table of labels, but no records. Add the records that it names.")
    notices = [notice for each in expansions for notice in each.notices]
    listed = [table for each in expansions if not each.specs for table in each.tables]
    for index, (each, entry) in enumerate(zip(expansions, entries, strict=True)):
        own = each.tables if each.specs else []
        with within(f"[{index}]"):
            for spec in each.specs:
                _label(spec, [*own, *listed])
        if "member" not in entry:
            notices += [notice for table in own for notice in table.mismatches(_sources(each.specs))]
    sources = _sources([spec for _, spec in specs])
    notices += [notice for table in listed for notice in table.mismatches(sources)]
    if notices:  # they travel with the first record
        specs[0][1]["warnings"] = plain(list(dict.fromkeys(notices)))
    return specs


def _expansions(entries: list[Json], files: Files) -> Iterator[Expansion]:
    count = 0
    for index, entry in enumerate(entries):
        with within(f"[{index}]"):
            if "samples" in entry:  # from `split_records`
                expansion = Expansion([entry])
            elif "artificial" in entry:
                expansion = _artificial_suite(entry, files)
            else:
                expansion = record_sources.expand(entry, index, files)
        check_size(count := count + len(expansion.specs))
        yield expansion


def _label(spec: Json, tables: list[Labels]) -> None:
    """Add the tables' labels to a spec. What its entry says comes first, and the two scales multiply."""
    labels: Json = {}
    for table in tables if "source" in spec else ():
        for field, value in table.rows.get(key(spec["source"]), {}).items():
            if labels.setdefault(field, value) != value:
                raise InvalidInput(f"Two tables give '{spec['source']}' a different {field}. Keep one.")
    for field, value in labels.items():
        spec[field] = spec.get(field, 1.0) * value if field == "scale" else spec.get(field, value)


def _sources(specs: list[Json]) -> list[str]:
    return [spec["source"] for spec in specs if "source" in spec]


def _artificial_suite(entry: Json, files: Files) -> Expansion:
    settings, prefix = entry["artificial"], f"{entry['name']}: " if "name" in entry else ""
    if not entry.get("scale", 1.0):
        raise InvalidInput("A scale of zero leaves no motion.", "scale")
    size = {"samples": artificial.sample_count(settings["duration"]), "dt": artificial.DT}
    specs = [
        entry | size | {"index": index, "name": prefix + artificial.record_name(index, settings["seed"])}
        for index in range(settings["count"])
    ]
    demand = _target(entry, files)
    with within("artificial.demand"):
        return Expansion(specs, artificial_notices(demand, settings["duration"]))


def artificial_notices(demand: Demand, duration: float) -> list[Notice]:
    """The warnings of a generated suite, with those of its demand. Matching makes no use of Tc."""
    doubts = [notice for notice in demand.notices() if notice.code != "tc-estimated"]
    return [*artificial.notices(demand, duration), *doubts]


def _generate(spec: Json, files: Files) -> Loaded:
    settings = spec["artificial"]
    made, notices = artificial.generate(
        _target(spec, files), spec["index"], settings["seed"], settings["duration"]
    )
    scaled = made.acceleration * spec.get("scale", 1.0)
    return Loaded(replace(made, name=spec["name"], acceleration=scaled), notices)


def _target(entry: Json, files: Files) -> Demand:
    spec = entry["artificial"]["demand"]
    with within("artificial.demand"):
        return record_spectrum(spec, files) if spec["type"] == "record" else build_spectrum(spec, files)
