"""The entries of a batch: what each is called, which curves a file stands for, and how much work each is."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from perfpoint import analyses
from perfpoint.analyses.batch.isolation import describe, own_files, validate, writable
from perfpoint.analyses.inputs.capacity import split_capacities
from perfpoint.analyses.inputs.curve_files import curve_file
from perfpoint.analyses.inputs.pushover import pushover_seconds
from perfpoint.analyses.performance_point import curve_seconds
from perfpoint.analyses.performance_point.schema import DEFAULT_METHODS, StructureSchema
from perfpoint.analyses.references import LocalFiles
from perfpoint.analyses.schema.fields import MAX_NUMBERS
from perfpoint.analyses.schema.objects import Json, load, without
from perfpoint.errors import InvalidInput, within
from perfpoint.files import Files
from perfpoint.readers.curves.curve import Curve

MAX_ITEM_SECONDS = 600
"""An item is computed whole, by one worker, and must end well within a part's time limit."""

_ITEM_SECONDS = 1e-4  # to validate an item and to store it
_IN_A_BLOCK, _SUMMARISED = 1 / 8, 1 / 25  # of the work that a curve is alone
_USUAL_POINTS = 600  # up to which a curve's length hardly matters
_MOST_PUSHES = 6  # of a building: three patterns, two directions
_LONGEST_NAME = 200


class Sized(NamedTuple):
    """An entry. Under a demand, it is `seconds` of work plus that of `weight` ordinary curves."""

    entry: Json
    seconds: float = 0.0
    weight: float = 0.0
    is_building: bool = False


def item_seconds(request: Json, alone: float, summary_only: bool) -> float:
    """The work of a performance point in a batch, from its work `alone`."""
    if _has_records(request) or any(request.get(key) for key in ("verify", "retrofit", "curves")):
        return _ITEM_SECONDS + alone
    return _ITEM_SECONDS * (0.5 if summary_only else 1) + alone * (
        _SUMMARISED if summary_only else _IN_A_BLOCK
    )


def too_heavy(seconds: float, field: str) -> InvalidInput:
    size = f"An item is about {seconds:,.0f} s of work, over the limit of {MAX_ITEM_SECONDS} s in a batch."
    return InvalidInput(f"{size} Run it as a job of its own.", field)


def _has_records(request: Json) -> bool:
    demands = [request.get("demand"), *(_get(level, "demand") for level in _list(request, "hazard_levels"))]
    return any(str(_get(demand, "type")).lower() == "record" for demand in demands)


def is_plain_capacity(capacity: Any) -> bool:
    """Whether its work shows without reading it."""
    return not (isinstance(capacity, dict) and ("file" in capacity or "building" in capacity))


def is_plain_request(request: Any) -> bool:
    """Whether its work shows without reading it: a typed curve, under spectra that need no records."""
    if not isinstance(request, dict) or request.get("analysis") not in analyses.NAMES:
        return True  # it fails at once
    return (
        request["analysis"] == "performance-point"
        and request.get("verify", False) is False
        and is_plain_capacity(request.get("capacity"))
        and not _has_records(request)
    )


def size_request(index: int, request: Any, curves: bool, files: Files) -> Sized:
    if _get(request, "analysis") == "performance-point":
        request = {"curves": curves} | request
    name = _name(request, _name(_get(request, "capacity"), f"request {index + 1}"))
    entry = {"field": f"requests[{index}]", "name": name}
    if is_plain_request(request):
        return Sized(entry | {"value": request}, _plain_seconds(request))
    own = own_files(request, files)
    try:
        with within(entry["field"]):
            loaded = validate(request)
            seconds = analyses.named(loaded["analysis"]).plan(loaded, own).seconds
    except Exception as fault:
        return Sized(entry | {"error": describe(fault)})
    return Sized(entry | {"value": request}, _ITEM_SECONDS + seconds)


def size_capacities(index: int, capacity: Any, alone: bool, files: Files) -> list[Sized]:
    """One entry, or one for each curve in its file. Those take the file's name too, unless it is `alone`."""
    entry = {"field": f"capacities[{index}]", "name": _name(capacity, f"capacity {index + 1}")}
    if is_plain_capacity(capacity):
        return [Sized(entry | {"value": capacity}, weight=_typed_weight(capacity))]
    own = own_files(capacity, files)
    if "name" not in capacity and isinstance(file_id := capacity.get("file"), str):
        entry["name"] = label_of(own.by_id[file_id].name if file_id in own.by_id else file_id)
    try:
        with within(entry["field"]):
            spec = load(StructureSchema, capacity)
            if "building" in spec:
                return [Sized(entry | {"value": capacity}, pushover_seconds(spec), _MOST_PUSHES, True)]
            return list(_curves_in_file(entry, spec if alone else {"name": entry["name"]} | spec, own))
    except Exception as fault:
        return [Sized(entry | {"error": describe(fault)})]


def _curves_in_file(entry: Json, spec: Json, files: Files) -> Iterator[Sized]:
    found = curve_file(spec, files)
    for each in split_capacities(spec, files):
        key = found.choose(each.get("curve"))
        name = _name(each, key if "curve" in each else entry["name"])
        points = curve.force.size if isinstance(curve := found.curves[key], Curve) else 0
        yield Sized(entry | {"name": name, "value": without(each, "name")}, weight=_weight(points))


def _plain_seconds(request: Any) -> float:
    if not isinstance(request, dict):
        return _ITEM_SECONDS
    methods = len(_list(request, "methods") or DEFAULT_METHODS)
    spectra = 1 + len(_list(request, "hazard_levels"))
    each = _solve_seconds(request.get("curves") is True, request.get("retrofit") is True)
    return item_seconds(request, methods * spectra * each * _typed_weight(request.get("capacity")), False)


@cache
def _solve_seconds(curves: bool, retrofit: bool) -> float:
    """The estimate for one method under one code spectrum, whichever they are."""
    any_problem = {"methods": [{"name": "n2"}], "demand": {"type": "ubc", "ca": 0.4, "cv": 0.4}}
    options = {"curves": curves, "retrofit": retrofit, "verify": False}
    return curve_seconds(any_problem | options, LocalFiles(Path()))


def _typed_weight(capacity: Any) -> float:
    return _weight(min(MAX_NUMBERS, len(_list(capacity, "sd") or _list(capacity, "roof_displacement"))))


def _weight(points: int) -> float:
    return max(1.0, points / _USUAL_POINTS)


def _get(value: Any, key: str) -> Any:
    return value.get(key) if isinstance(value, dict) else None


def _list(value: Any, key: str) -> list[Any]:
    return found if isinstance(found := _get(value, key), list) else []


def _name(value: Any, default: str) -> str:
    return label_of(name if isinstance(name := _get(value, "name"), str) and name else default)


def label_of(text: str) -> str:
    return (text if text.isascii() else writable(text))[-_LONGEST_NAME:]  # the end of a path tells the most
