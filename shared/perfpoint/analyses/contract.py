"""What an analysis is: a schema, and how a request splits, runs and merges.

`driver` takes every request through these three steps, in process and in a worker alike.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from perfpoint.analyses.schema.objects import Json, Request
from perfpoint.files import Files
from perfpoint.results.result import Result
from perfpoint.results.warnings import Kind

P = TypeVar("P")
R = TypeVar("R", bound=Result)


class Computed(NamedTuple):
    """What one part yields, with any items of a batch.

    The runner keeps those, and `merge` never sees them, so a batch needs no more memory than one part.
    """

    partial: Any
    items: bytes | None = None
    """As `batch.packing` encodes them."""
    size: int | None = None
    """Their number."""


@dataclass(frozen=True)
class Plan:
    """The work in a request."""

    parts: Sequence[Json]
    """Plain JSON, each enough by itself for `run`. They depend on the request, never on the machine."""

    seconds: float
    """A rough estimate of all the parts on one core. It picks the queue and enforces the limit on work."""

    brief: Json | None = None
    """All that `merge` needs of the request, if the whole would fill a worker's memory."""

    spent: Collection[str] = ()
    """The references of files whose content is in the parts, so that no other process needs them."""


def in_runs(seconds: Sequence[float], most: float) -> Iterator[slice]:
    """Consecutive entries that together take at most `most`, or one alone that takes more."""
    start, held = 0, 0.0
    for index, each in enumerate(seconds):
        if index > start and held + each > most:
            yield slice(start, index)
            start, held = index, 0.0
        held += each
    yield slice(start, len(seconds))


def only_part(request: Json, partials: Iterable[Any], files: Files) -> Any:
    """The merge of an analysis that does not split."""
    (partial,) = partials
    return partial


@dataclass(frozen=True)
class Analysis(Generic[P, R]):
    schema: type[Request]

    plan: Callable[[Json, Files], Plan]
    """Read the inputs of a validated request, refuse bad ones, and split it. The API runs it: no solving."""

    run: Callable[[Json, Files], P | Computed]
    """Compute one part."""

    merge: Callable[[Json, Iterable[P], Files], R] = only_part
    """The result's own fields and `warnings`, from the partials: one pass, in the order of the parts."""

    passes: Callable[[R], bool] | None = None
    """Whether a result meets its checks, for an analysis that leaves its verdict to the driver."""

    _: KW_ONLY
    failures: Sequence[Kind] = ()
    """The kinds of warning that say why it does not."""

    result: type[R]

    partial: type[P] | None = None
    """The type of what one part yields, an `Entry` that may hold arrays; by default that of the result."""
