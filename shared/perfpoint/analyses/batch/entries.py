"""The entries of a batch: what each is called, which curves a file stands for, and how much work each is."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from perfpoint import analyses
from perfpoint.analyses.batch.isolation import describe, own_files, validate, writable
from perfpoint.analyses.batch.schema import without
from perfpoint.analyses.inputs.capacity import split_capacities
from perfpoint.analyses.inputs.curve_files import curve_file
from perfpoint.analyses.inputs.pushover import pushover_seconds
from perfpoint.analyses.performance_point import curve_seconds
from perfpoint.analyses.performance_point.schema import DEFAULT_METHODS, StructureSchema
from perfpoint.analyses.references import LocalFiles
from perfpoint.analyses.schema.fields import MAX_NUMBERS
from perfpoint.analyses.schema.objects import Json, load
from perfpoint.errors import within
from perfpoint.files import Files
from perfpoint.readers.curves.curve import Curve

ITEM_SECONDS = 1e-3  # to validate an item and write its result
_USUAL_POINTS = 600  # up to which a curve's length hardly matters
_MOST_PUSHES = 6  # of a building: three patterns, two directions
_LONGEST_NAME = 200


class Sized(NamedTuple):
    """An entry. Under a demand, it is `seconds` of work plus that of `weight` ordinary curves."""

    entry: Json
    seconds: float = ITEM_SECONDS
    weight: float = 0.0


def is_plain_capacity(capacity: Any) -> bool:
    """Whether its work shows without reading it."""
    return not (isinstance(capacity, dict) and ("file" in capacity or "building" in capacity))


def is_plain_request(request: Any) -> bool:
    """Whether its work shows without reading it: a typed curve, under spectra that need no records."""
    if not isinstance(request, dict) or request.get("analysis") not in analyses.NAMES:
        return True  # it fails at once
    demands = [request.get("demand"), *(_get(level, "demand") for level in _list(request, "hazard_levels"))]
    return (
        request["analysis"] == "performance-point"
        and request.get("verify", False) is False
        and is_plain_capacity(request.get("capacity"))
        and not any(str(_get(demand, "type")).lower() == "record" for demand in demands)
    )


def size_request(index: int, request: Any, curves: bool, files: Files) -> Sized:
    if _get(request, "analysis") == "performance-point":
        request = {"curves": curves} | request
    name = _name(request, _name(_get(request, "capacity"), f"request {index + 1}"))
    entry = {"field": f"requests[{index}]", "name": name}
    if is_plain_request(request):
        return Sized(entry | {"value": request}, ITEM_SECONDS + _plain_seconds(request))
    own = own_files(request, files)
    try:
        with within(entry["field"]):
            loaded = validate(request)
            seconds = analyses.named(loaded["analysis"]).plan(loaded, own).seconds
    except Exception as fault:
        return Sized(entry | {"error": describe(fault)})
    return Sized(entry | {"value": request}, ITEM_SECONDS + seconds)


def size_capacities(index: int, capacity: Any, alone: bool, files: Files) -> list[Sized]:
    """One entry, or one for each curve in its file. Those take the file's name too, unless it is `alone`."""
    entry = {"field": f"capacities[{index}]", "name": _name(capacity, f"capacity {index + 1}")}
    if is_plain_capacity(capacity):
        return [Sized(entry | {"value": capacity}, weight=_typed_weight(capacity))]
    own = own_files(capacity, files)
    if "name" not in capacity and isinstance(file_id := capacity.get("file"), str):
        entry["name"] = _label(own.by_id[file_id].name if file_id in own.by_id else file_id)
    try:
        with within(entry["field"]):
            spec = load(StructureSchema, capacity)
            if "building" in spec:
                return [Sized(entry | {"value": capacity}, pushover_seconds(spec), _MOST_PUSHES)]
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
        return 0.0
    methods = len(_list(request, "methods") or DEFAULT_METHODS)
    spectra = 1 + len(_list(request, "hazard_levels"))
    each = _solve_seconds(request.get("curves") is True, request.get("retrofit") is True)
    return methods * spectra * each * _typed_weight(request.get("capacity"))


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
    return _label(name if isinstance(name := _get(value, "name"), str) and name else default)


def _label(text: str) -> str:
    return writable(text[-_LONGEST_NAME:])  # the end of a path tells the most
