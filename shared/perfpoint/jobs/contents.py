"""What a run keeps: its request, and its result with the items stored apart."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import orjson

from perfpoint.analyses.schema.objects import Json
from perfpoint.jobs import codec
from perfpoint.jobs.backend import Contents
from perfpoint.jobs.errors import Gone

if TYPE_CHECKING:
    from perfpoint.analyses.batch.packing import Items

_ITEMS = b',"items":'


def request_json(stored: Contents, run: str) -> bytes:
    """The validated request, with its defaults filled in."""
    return codec.decompress(stored.run_data(run, "request")[0])


def file_names(stored: Contents, run: str) -> dict[str, str]:
    """The name of each of the request's files, by its reference."""
    return orjson.loads(*stored.run_data(run, "files"))


@dataclass(frozen=True)
class Result:
    """A finished result. Its items are read a part at a time, so any number of them fit in memory."""

    stored: Contents
    run: str
    head_json: bytes
    """Every field but `items`."""

    counts: list[int] | None
    """The number of items from each part; None for a result without items."""

    @classmethod
    def of(cls, stored: Contents, run: str) -> "Result":
        head, counts = stored.run_data(run, "result", "counts")
        return cls(stored, run, codec.decompress(head), orjson.loads(counts))

    def head(self) -> Json:
        return orjson.loads(self.head_json)

    def items(self) -> "Items | None":
        if self.counts is None:
            return None
        from perfpoint.analyses.batch.packing import Items

        return Items(self.counts, lambda part: self.stored.run_data(self.run, f"items:{part}")[0])

    def whole(self) -> Json:
        """With any items, which are read when they are wanted."""
        return self.head() | ({} if self.counts is None else {"items": self.items()})

    def json_length(self, items: "Items") -> int | None:
        """The bytes in `json`, if they are known without unpacking the items."""
        if items.chosen is not None:
            return None
        try:
            lengths = orjson.loads(*self.stored.run_data(self.run, "lengths"))
        except Gone:  # an earlier version kept none
            return None
        return len(self.head_json) + len(_ITEMS) + lengths["summary" if items.summarised else "whole"] + 1

    def json(self, items: "Items | None" = None) -> Iterator[bytes]:
        """The result as JSON, in pieces: with these items, or else with all."""
        if (items := self.items() if items is None else items) is None:
            yield self.head_json
        else:
            yield from (self.head_json[:-1], _ITEMS)
            yield from items.json()
            yield b"}"
