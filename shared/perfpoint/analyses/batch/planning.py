"""Split a batch into parts. This runs in the API, so it reads no more of an item than its estimate needs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from perfpoint.analyses.batch import inventory
from perfpoint.analyses.batch.entries import (
    MAX_ITEM_SECONDS,
    Sized,
    is_plain_capacity,
    is_plain_request,
    item_seconds,
    size_capacities,
    size_request,
    too_heavy,
)
from perfpoint.analyses.batch.isolation import describe, renamed
from perfpoint.analyses.batch.schema import MAX_ITEMS, OWN_FIELDS
from perfpoint.analyses.contract import Plan, in_runs
from perfpoint.analyses.inputs.limit_states import require_unique_names
from perfpoint.analyses.performance_point import curve_seconds
from perfpoint.analyses.schema.objects import Json, without
from perfpoint.analyses.uncollected import uncollected
from perfpoint.errors import InvalidInput
from perfpoint.files import Files
from perfpoint.results.entry import to_json

MAX_READ = 20_000
"""Entries that the plan must read one by one."""

_PART_SECONDS = 0.75
_MOST_PARTS = 5_000
_MOST_ITEMS = 10_000  # in a part, unless one structure has more
_MOST_REPEATED_BYTES = 256 * 2**20  # of what several parts each hold a copy of
_CURVE_BYTES = 24_000  # of an ordinary curve, typed


@uncollected()
def plan(request: Json, files: Files) -> Plan:
    way = _plan_list if "requests" in request else inventory.plan if "inventory" in request else _plan_product
    named: Json = {key: request[key] for key in ("analysis", "name") if key in request}
    return replace(way(request, files), brief=named)


def _plan_list(request: Json, files: Files) -> Plan:
    requests = request["requests"]
    _limit_reading(sum(not is_plain_request(each) for each in requests), "requests")
    sized = [size_request(index, each, request["curves"], files) for index, each in enumerate(requests)]
    sized = [_within_limit(each, 0) for each in sized]
    seconds = [each.seconds for each in sized]
    runs = in_runs(seconds, _part_seconds(sum(seconds), 0))
    parts = [{"first": run.start, "requests": [each.entry for each in sized[run]]} for run in runs]
    return Plan([part | {"summary_only": request["summary_only"]} for part in parts], sum(seconds))


def _plan_product(request: Json, files: Files) -> Plan:
    options = without(request, *OWN_FIELDS)
    demands = [{"name": f"demand {index + 1}"} | each for index, each in enumerate(request["demands"])]
    require_unique_names(demands, "demands")
    demands = [
        {"field": f"demands[{index}]", "name": each["name"], "value": without(each, "name")}
        for index, each in enumerate(demands)
    ]
    alone = [_demand_seconds(demand, options, files) for demand in demands]
    in_blocks = [
        item_seconds(options | {"demand": demand["value"]}, each, request["summary_only"])
        for demand, each in zip(demands, alone, strict=True)
    ]
    longest, under_all = max(alone), (sum(in_blocks), sum(alone))
    sized = [_within_limit(each, longest) for each in _capacities(request, files)]
    seconds = [each.seconds * len(demands) + each.weight * under_all[each.is_building] for each in sized]
    repeated = len(to_json([options, demands])) + _CURVE_BYTES * max(each.weight for each in sized)
    part_seconds = _part_seconds(sum(seconds), repeated)

    parts: list[Json] = []
    for run in in_runs(np.maximum(seconds, len(demands) * part_seconds / _MOST_ITEMS).tolist(), part_seconds):
        # Several capacities under all the demands, or a heavy one under a few: either keeps the order.
        first, *others = sized[run]
        shares = [first.seconds + first.weight * each for each in (alone if first.is_building else in_blocks)]
        for some in [slice(0, None)] if others else in_runs(shares, part_seconds):
            part = {"capacities": [each.entry for each in sized[run]], "demands": demands[some]}
            parts.append(part | {"options": options, "first": run.start * len(demands) + some.start})
    return Plan([part | {"summary_only": request["summary_only"]} for part in parts], sum(seconds))


def _demand_seconds(demand: Json, options: Json, files: Files) -> float:
    """The work for an ordinary curve under a demand. A fault here is every structure's, so it is raised."""
    with renamed(demand=demand["field"]):
        seconds = curve_seconds(options | {"demand": demand["value"]}, files)
    if seconds > MAX_ITEM_SECONDS:
        raise too_heavy(seconds, demand["field"])
    return seconds


def _capacities(request: Json, files: Files) -> Iterator[Sized]:
    capacities, demands = request["capacities"], len(request["demands"])
    _limit_items(len(capacities), demands)
    _limit_reading(sum(not is_plain_capacity(each) for each in capacities), "capacities")
    count, alone = 0, len(capacities) == 1
    for index, capacity in enumerate(capacities):
        sized = size_capacities(index, capacity, alone, files)
        if alone and (errors := sized[0].entry.get("error", {}).get("errors")):
            raise InvalidInput(errors=errors)  # such as a table with no units: no item could succeed
        _limit_items(count := count + len(sized), demands)
        yield from sized


def _limit_items(capacities: int, demands: int) -> None:
    if capacities * demands > MAX_ITEMS:
        product = f"{capacities:,} structures under {demands:,} demand(s)"
        raise InvalidInput(f"{product} are over the limit of {MAX_ITEMS:,} items. Split them.", "capacities")


def _limit_reading(count: int, field: str) -> None:
    if count > MAX_READ:
        message = (
            f"{count:,} entries must be read before the job is accepted, over the limit of {MAX_READ:,}. "
            "Split the batch. Typed curves and the rows of a table do not count."
        )
        raise InvalidInput(message, field)


def _within_limit(sized: Sized, curve: float) -> Sized:
    seconds = sized.seconds + sized.weight * curve
    if seconds <= MAX_ITEM_SECONDS:
        return sized
    return Sized(
        without(sized.entry, "value") | {"error": describe(too_heavy(seconds, sized.entry["field"]))}
    )


def _part_seconds(total: float, repeated_bytes: float) -> float:
    """Parts are short, so that workers share them evenly; longer if there would be too many to store."""
    seconds = max(_PART_SECONDS, total / _MOST_PARTS, total * repeated_bytes / _MOST_REPEATED_BYTES)
    if min(seconds, total) > MAX_ITEM_SECONDS:
        raise InvalidInput(
            f"The batch is about {total:,.0f} s of work, too much for one job. "
            "Split it, and give long records and tables as files."
        )
    return seconds
