"""Warnings and faults for a block of structures: a mask says who has one, and it is worded on demand."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from msgspec.structs import replace

from perfpoint.arrays import Mask
from perfpoint.errors import InvalidInput
from perfpoint.results.warnings import Kind, Notice

Faults = dict[int, InvalidInput]
"""Why some structures of a block have no answer, by their row."""


class Flag(NamedTuple):
    """A kind of warning, the structures that it concerns, and how to word it for one of them."""

    kind: Kind
    where: Mask
    message: str
    values: Callable[[int], dict[str, object]] | None = None
    """What fills the message's braces, for a row."""


def by_row(
    flags: Iterable[Flag], count: int, method: str | None = None, hazard_level: str | None = None
) -> list[list[Notice]]:
    """Each structure's warnings, in the order of the flags, each naming what it concerns."""
    notices: list[list[Notice]] = [[] for _ in range(count)]
    for kind, where, message, values in flags:
        for row in where.nonzero()[0].tolist():
            notice = kind(message, **values(row)) if values else kind(message)
            notices[row].append(replace(notice, method=method, hazard_level=hazard_level))
    return notices


def raise_first(faults: Faults) -> None:
    for fault in faults.values():
        raise fault


def refuse(where: Mask, message: str, field: str = "") -> Faults:
    return {row: InvalidInput(message, field) for row in where.nonzero()[0].tolist()}
