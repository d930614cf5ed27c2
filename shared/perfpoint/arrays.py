"""The array types of the numerical packages."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Index = NDArray[np.intp]
Mask = NDArray[np.bool_]


def over(value: Array | float, threshold: Array | float) -> Mask:
    """Whether a value is over a threshold by more than rounding. Engineers type a period of exactly 1 s."""
    return np.greater(value, threshold * (1 + 1e-9))


def keyed(row: Index, value: Array) -> NDArray[np.complex128]:
    """Pairs that NumPy sorts, searches and accumulates by row and then by value, with no rounding."""
    pairs = np.empty(value.shape, complex)
    pairs.real, pairs.imag = row, value
    return pairs


def grouped(count: int, columns: Iterable[NDArray[Any]]) -> list[Index]:
    """The rows, in groups that have the same value in every column."""
    if count <= 1:
        return [np.arange(count)] * count
    key = np.zeros(count, np.intp)
    for column in columns:
        if column.dtype.hasobject:  # in which 1, 1.0 and True must stay apart
            seen: dict[str, int] = {}
            column = np.array([seen.setdefault(text, len(seen)) for text in map(repr, column)], np.intp)
        choices, choice = np.unique(column, return_inverse=True)
        if len(choices) > 1:
            key = np.unique(key * len(choices) + choice, return_inverse=True)[1]
    order = key.argsort(kind="stable")
    return np.split(order, np.flatnonzero(np.diff(key[order])) + 1)


def listed(values: Array) -> list[float | None]:
    """The values, with None for NaN."""
    return [value if value == value else None for value in values.tolist()]


@cache
def keep_memory() -> None:
    """Before long work on arrays: stop the allocator from handing their memory back to the system.

    glibc keeps up to twice the largest piece that was ever freed. Page faults else take a third of the time
    of a block of structures, and a tenth of a study's.
    """
    np.empty(30 << 20, np.uint8)
