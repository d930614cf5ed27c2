"""Compute the items of one part of a list of requests, or of capacities under demands."""

from collections.abc import Callable
from functools import partial
from itertools import count, product
from typing import Any, NamedTuple

from perfpoint.analyses import driver
from perfpoint.analyses.batch.blocks import solve
from perfpoint.analyses.batch.checking import Checker
from perfpoint.analyses.batch.isolation import alone, own_files, renamed
from perfpoint.analyses.batch.summaries import Done, Label, failed
from perfpoint.analyses.performance_point.blocks import alike, read_curves
from perfpoint.analyses.schema.objects import Json
from perfpoint.errors import within
from perfpoint.files import Files


class Task(NamedTuple):
    """An item, as its request would be if it were sent alone."""

    label: Label
    request: Any
    error: Json | None
    """One that the plan found."""
    placed: Callable[[], Any]
    """A context that moves the request's faults to their fields in the batch."""


def tasks(part: Json) -> list[Task]:
    if "requests" in part:
        return [
            Task(Label(i, each["name"]), each.get("value"), each.get("error"), partial(within, each["field"]))
            for i, each in enumerate(part["requests"], part["first"])
        ]
    pairs = zip(count(part["first"]), product(part["capacities"], part["demands"]))
    return [_pair(index, capacity, demand, part["options"]) for index, (capacity, demand) in pairs]


def _pair(index: int, capacity: Json, demand: Json, options: Json) -> Task:
    label = Label(index, f"{capacity['name']} / {demand['name']}", capacity["name"], demand["name"])
    own = {"name": label.name, "capacity": capacity.get("value"), "demand": demand["value"]}
    placed = partial(renamed, capacity=capacity["field"], demand=demand["field"])
    return Task(label, {"analysis": "performance-point"} | options | own, capacity.get("error"), placed)


def compute(part: Json, files: Files) -> list[Done]:
    every, checker = tasks(part), Checker()
    if "requests" in part:
        options = [checker.options(task.request) for task in every]
        given = [
            task.request.get("capacity") if own else None for task, own in zip(every, options, strict=True)
        ]
    else:
        options = [part["options"] | {"demand": demand["value"]} for demand in part["demands"]]
        given = [capacity.get("value") for capacity in part["capacities"]]
    specs = list(map(checker.capacity, given))
    in_files = [spec for spec in specs if spec and "file" in spec]
    held = own_files([in_files, list({id(each): each for each in options}.values())], files)
    curves = read_curves(specs, held)
    groups = alike(
        zip(curves, options, strict=True) if "requests" in part else product(curves, options), held
    )

    def head(member: int) -> Json:
        request = every[member].request
        names = own_files(request, held).names() if held.by_id else {}
        return driver.head("performance-point", request.get("name"), names)

    solved = solve(groups, [task.label for task in every], None if part["summary_only"] else head, held)
    return [
        solved.get(member) or _alone(task, files, "requests" in part) for member, task in enumerate(every)
    ]


def _alone(task: Task, files: Files, unchecked: bool) -> Done:
    if task.error:
        return failed(task.label, task.error)
    return alone(task.label, task.request, files, task.placed, unchecked=unchecked)
