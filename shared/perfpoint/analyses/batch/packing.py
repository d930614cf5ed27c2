"""A batch's items as they are kept: encoded by the worker that computed them, a part at a time.

A part holds its items and their summaries as compressed JSON lines, and the columns by which they are chosen
and ranked. So whoever serves or saves them passes bytes, and holds one part in memory.
"""

import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, get_args

import msgspec
import numpy as np
import orjson
import zstandard

from perfpoint.analyses.batch.result import Item
from perfpoint.analyses.batch.summaries import Done, of_item
from perfpoint.analyses.schema.objects import Json
from perfpoint.arrays import Array, Index
from perfpoint.results.entry import to_json
from perfpoint.results.verdict import OUTCOMES, badness

Order = Literal["index", "worst", "best"]
ORDERS: tuple[Order, ...] = get_args(Order)
KINDS = (*OUTCOMES, "error")
"""An item's outcome, or else that it could not be computed."""

_ZLIB = 0x78  # the first byte of a part in format 1, which held its items' lines alone
_PIECE = 2**18  # bytes that are unpacked at a time, which stay in the processor's cache
_UNRANKED = (np.nan,) * 3
_SUMMARIES = msgspec.json.Decoder(Item)


class _Part(msgspec.Struct, array_like=True):
    format: int
    ranks: bytes
    """For each item: its place in `KINDS`, and the `badness` of its worst check."""
    summaries: bytes
    items: bytes | None
    """None if only the summaries are kept."""


def pack(done: Sequence[Done], summary_only: bool = False) -> bytes:
    summaries = [each.summary for each in done]
    whole = None if summary_only else _compressed(each.whole() for each in done)
    ranks = zstandard.compress(_ranks(summaries).astype("<f8").tobytes(), 1)
    return msgspec.msgpack.encode(_Part(2, ranks, _compressed(summaries), whole))


def json_lengths(stored: bytes) -> dict[str, int]:
    """The bytes that a part adds to `Items.json`, with one comma or bracket, in each view."""
    held = _opened(stored)
    frames = {"whole": held.items or held.summaries, "summary": held.summaries}
    return {view: zstandard.frame_content_size(frame) + 1 for view, frame in frames.items()}


def _compressed(items: Iterable[Item]) -> bytes:
    return zstandard.compress(b"\n".join(map(to_json, items)), 1)


def _ranks(items: list[Item]) -> Array:
    rows = [
        (KINDS.index("error" if item.error else str(item.outcome)), *(_badness(item) or _UNRANKED))
        for item in items
    ]
    return np.array(rows, float)


def _badness(item: Item) -> tuple[bool, float, float] | None:
    return badness(item.governing) if item.governing else None


@dataclass(frozen=True)
class Items:
    """Some of a batch's items, read a part at a time as often as they are wanted."""

    counts: Sequence[int]
    fetch: Callable[[int], bytes]
    """A part, as `pack` gave it."""
    chosen: Index | None = None
    """The indices of the items, in their order; None for all."""
    summarised: bool = False

    def __len__(self) -> int:
        return sum(self.counts) if self.chosen is None else self.chosen.size

    def __iter__(self) -> Iterator[Json]:
        return (orjson.loads(line) for lines in self.lines() for line in lines.split(b"\n"))

    def ranked(self, order: Order = "index", kind: str | None = None) -> "Items":
        """Those of one of `KINDS`, in an order. Items that have no check come last."""
        if order == "index" and kind is None:
            return self
        ranks = np.concatenate([self._ranks(part) for part in range(len(self.counts))])
        chosen = np.flatnonzero(ranks[:, 0] == KINDS.index(kind)) if kind else np.arange(len(ranks))
        if order != "index":
            keys = ranks[chosen, :0:-1].T
            chosen = chosen[np.lexsort(-keys if order == "worst" else keys)]
        return replace(self, chosen=chosen)

    def page(self, offset: int = 0, limit: int | None = None) -> "Items":
        span = range(len(self))[offset:][:limit]
        if len(span) == len(self):
            return self
        if self.chosen is None:
            return replace(self, chosen=np.arange(span.start, span.stop))
        return replace(self, chosen=self.chosen[span.start : span.stop])

    def summaries(self) -> Iterator[Iterator[Item]]:
        """In runs, each of which is decoded when it is first read."""
        return map(_decoded, replace(self, summarised=True).lines())

    def json(self) -> Iterator[bytes]:
        """The items as a JSON list, in pieces."""
        yield b"["
        whole = (self._pieces(part) for part, count in enumerate(self.counts) if count)
        runs = whole if self.chosen is None else ([lines] for lines in self.lines())
        for index, pieces in enumerate(runs):
            if index:
                yield b","
            yield from (piece.replace(b"\n", b",") for piece in pieces)
        yield b"]"

    def lines(self) -> Iterator[bytes]:
        """Runs of items, with a line break between one item and the next."""
        if self.chosen is None:
            return (self._lines(part) for part, count in enumerate(self.counts) if count)
        if (np.diff(self.chosen) > 0).all():
            return self._ascending(self.chosen)
        ascending = np.sort(self.chosen)
        lines = b"\n".join(self._ascending(ascending)).split(b"\n")
        return iter([b"\n".join(lines[place] for place in ascending.searchsorted(self.chosen).tolist())])

    def _ascending(self, chosen: Index) -> Iterator[bytes]:
        for part, some in enumerate(np.split(chosen, chosen.searchsorted(self._starts[1:-1]))):
            if 0 < some.size == self.counts[part]:
                yield self._lines(part)
            elif some.size:
                places = (some - self._starts[part]).tolist()
                lines = self._lines(part).split(b"\n", places[-1] + 1)
                yield b"\n".join([lines[place] for place in places])

    @cached_property
    def _starts(self) -> Index:
        return np.cumsum([0, *self.counts])

    def _lines(self, part: int) -> bytes:
        return b"".join(self._pieces(part))

    def _pieces(self, part: int) -> Iterable[bytes]:
        stored = self.fetch(part)
        if stored[0] == _ZLIB and not self.summarised:
            return [zlib.decompress(stored)]
        return zstandard.ZstdDecompressor().read_to_iter(self._frame(stored), write_size=_PIECE)

    def _frame(self, stored: bytes) -> bytes:
        held = _opened(stored)
        return held.summaries if self.summarised else held.items or held.summaries

    def _ranks(self, part: int) -> Array:
        return np.frombuffer(zstandard.decompress(_opened(self.fetch(part)).ranks), "<f8").reshape(-1, 4)


def _decoded(lines: bytes) -> Iterator[Item]:
    yield from _SUMMARIES.decode_lines(lines)


def _opened(stored: bytes) -> _Part:
    if stored[0] == _ZLIB:
        stored = pack([of_item(orjson.loads(line)) for line in zlib.decompress(stored).split(b"\n")], True)
    return msgspec.msgpack.decode(stored, type=_Part)
