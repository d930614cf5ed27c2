"""Pieces that are kept in memory while they are few, and then in a temporary file."""

import tempfile
import weakref
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from threading import Lock
from typing import IO, Any

import orjson

from perfpoint.analyses.schema.objects import Json

_MEMORY_BYTES = 2 * 2**20


class Spool:
    """A piece that the disk has no room for stays in memory."""

    def __init__(self) -> None:
        self._pieces: list[bytes | range] = []
        self._size, self._lock = 0, Lock()

    def __len__(self) -> int:
        return len(self._pieces)

    @cached_property
    def _file(self) -> IO[bytes]:
        file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        weakref.finalize(self, file.close)
        return file

    def append(self, piece: bytes) -> None:
        kept: bytes | range = piece
        self._size += len(piece)
        with self._lock, suppress(OSError):
            if self._size > _MEMORY_BYTES:
                start = self._file.seek(0, 2)
                if self._file.write(piece) == len(piece):
                    kept = range(start, start + len(piece))
        self._pieces.append(kept)

    def read(self, index: int) -> bytes:
        if isinstance(piece := self._pieces[index], bytes):
            return piece
        with self._lock:
            self._file.seek(piece.start)
            return self._file.read(len(piece))


class SpooledParts(Sequence[Json]):
    """A plan's parts, each with the fields that they all have."""

    def __init__(self) -> None:
        self.shared: Json = {}
        self._own = Spool()

    def append(self, part: Json) -> None:
        self._own.append(orjson.dumps(part))

    def __len__(self) -> int:
        return len(self._own)

    def __getitem__(self, index: Any) -> Any:
        return self.shared | orjson.loads(self._own.read(index))
