"""Performance points that share their options, solved a block at a time by the code that solves one alone.

A structure that fails is left out, for the caller to run alone. So it fails in the words that it gets alone.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
from msgspec.structs import replace

from perfpoint.analyses import driver
from perfpoint.analyses.inputs.capacity import given_curves
from perfpoint.analyses.inputs.limit_states import limited
from perfpoint.analyses.inputs.sites import group_sites, site_parameters
from perfpoint.analyses.performance_point.assessment import Assessment
from perfpoint.analyses.performance_point.problem import Problem
from perfpoint.analyses.performance_point.result import PerformancePoint
from perfpoint.analyses.references import LocalFiles
from perfpoint.analyses.schema.objects import Json, without
from perfpoint.arrays import Index
from perfpoint.capacity.block import in_blocks
from perfpoint.capacity.given import GivenCurves
from perfpoint.demand.base import Demand
from perfpoint.errors import InvalidInput
from perfpoint.files import Files
from perfpoint.results.entry import to_json

T = TypeVar("T")

Reader = Callable[[Assessment, Iterable[tuple[int, int]]], Iterable[T]]
"""Gives what is wanted of each sound structure of a block, from its row and its member."""


class Group(NamedTuple):
    """Structures whose requests differ only in their curves, and in the numbers of their sites and limits."""

    request: Json
    """The number in a limit state may be a column."""
    demand: Demand
    """It may have a site for each structure."""
    curves: GivenCurves
    members: Index
    """The caller's number for each structure."""

    def take(self, rows: Index) -> "Group":
        request = self.request | {"limit_states": _limits_at(self.request["limit_states"], rows)}
        return Group(request, self.demand.take(rows), self.curves.take(rows), self.members[rows])

    def solved(self, files: Files, read: Reader[T], what_ifs: bool = True) -> dict[int, T]:
        """By member, for those that succeed."""
        found: dict[int, T] = {}
        waiting = [self.take(rows) for rows in in_blocks(self.curves.counts, self.demand.regular)]
        while waiting:
            block = waiting.pop()
            rows = np.arange(block.members.size)
            try:
                problem = Problem.of(block.request, files, block.demand)
                structures, faults = block.curves.structures(block.curves.clean())
                if not faults:
                    structures, faults = limited(structures, block.request["limit_states"])
                if faults:
                    waiting += [block.take(np.delete(rows, list(faults)))] if len(faults) < rows.size else []
                    continue
                assessment = Assessment(problem, structures, what_ifs=what_ifs or bool(problem.risk_pairs))
                sound = dict(enumerate(block.members.tolist()))
                for row in assessment.faults:
                    del sound[row]
                found.update(zip(sound.values(), read(assessment, sound.items()), strict=True))
            except Exception:  # it may be one structure's doing
                waiting += map(block.take, np.array_split(rows, 2)) if rows.size > 1 else []
        return found


def _limits_at(specs: list[Json], rows: Index) -> list[Json]:
    return [
        {key: value[rows] if isinstance(value, np.ndarray) else value for key, value in spec.items()}
        for spec in specs
    ]


def read_curves(specs: Sequence[Json | None], files: Files) -> list[GivenCurves | None]:
    """The curve of each loaded capacity. None for one that must be run alone."""
    found: list[GivenCurves | None] = [None] * len(specs)
    for place, spec in enumerate(specs):
        with suppress(Exception):
            found[place] = given_curves(spec, files) if spec and "building" not in spec else None
    return found


def alike(cases: Iterable[tuple[GivenCurves | None, Json | None]], files: Files) -> Iterator[Group]:
    """From each structure's curve, and its loaded request less its name and capacity.

    A member is a place in `cases`. Requests that are one object are compared once.
    """
    groups: dict[bytes, dict[int, tuple[GivenCurves, Json]]] = defaultdict(dict)
    likeness: dict[int, bytes] = {}
    for member, (curve, options) in enumerate(cases):
        if curve and options and not options["verify"]:
            key = likeness.get(id(options)) or likeness.setdefault(id(options), _likeness(options))
            groups[key][member] = curve, options
    for group in groups.values():
        yield from _by_site(group, files)


def solve_together(requests: Sequence[Json]) -> dict[int, PerformancePoint]:
    """By their places, the results of those validated requests that others are like. None may name a file."""
    files = LocalFiles(Path())

    def read(assessment: Assessment, sound: Iterable[tuple[int, int]]) -> Iterator[PerformancePoint]:
        for row, member in sound:
            head = driver.head("performance-point", requests[member].get("name"), {})
            yield replace(assessment.result(row), **head)

    curves = read_curves([request["capacity"] for request in requests], files)
    options = [without(request, "name", "project", "capacity") for request in requests]
    found: dict[int, PerformancePoint] = {}
    for group in alike(zip(curves, options, strict=True), files):
        found |= group.solved(files, read) if group.members.size > 1 else {}
    return found


def _likeness(options: Json) -> bytes:
    numbers = _site_numbers(options["demand"])
    limits = [
        {key: None if isinstance(value, float) else value for key, value in spec.items()}
        for spec in options.get("limit_states", [])
    ]
    return to_json(
        [without(options, "demand", "limit_states"), options["demand"] | dict.fromkeys(numbers), limits]
    )


def _site_numbers(demand: Json) -> list[str]:
    return [name for name in site_parameters(demand["type"]) if isinstance(demand.get(name), float)]


def _by_site(group: Mapping[int, tuple[GivenCurves, Json]], files: Files) -> Iterator[Group]:
    curves, requests = zip(*group.values(), strict=True)
    request, members = requests[0], np.array(list(group))
    distinct = {curve: place for place, curve in enumerate(dict.fromkeys(curves))}  # one may meet many sites
    joined = GivenCurves.joined(list(distinct)).take(np.array([distinct[curve] for curve in curves]))
    limits = [
        {
            key: np.array([each[key] for each in specs]) if isinstance(value, float) else value
            for key, value in specs[0].items()
        }
        for specs in zip(*(each.get("limit_states", []) for each in requests), strict=True)
    ]
    numbers = {
        name: np.array([each["demand"][name] for each in requests])
        for name in _site_numbers(request["demand"])
    }
    columns = {name: column for name, column in numbers.items() if np.ptp(column)}
    try:
        sites = list(group_sites(without(request["demand"], *columns), columns, members.size, files))
    except Exception:  # each is run alone, and meets it there
        return
    for rows, spec, demand in sites:
        if not isinstance(demand, InvalidInput):
            own = request | {"demand": spec, "limit_states": _limits_at(limits, rows)}
            yield Group(own, demand, joined.take(rows), members[rows])
