"""Uploaded files, known to each owner by their content."""

import zlib
from collections.abc import Iterable, Mapping

from perfpoint.errors import InvalidInput
from perfpoint.files import File
from perfpoint.jobs.codec import compress
from perfpoint.jobs.store import Store, key

_KEPT_BYTES = 256 * 2**20


def save(store: Store, owner: str, file: File) -> bool:
    """Keep a file under the name given last. Whether it is new."""
    return store.call("upload", compress(file.content), owner=owner, id=file.id, name=file.name)


def names(store: Store, owner: str, file_ids: Iterable[str]) -> dict[str, str]:
    """The names of those among the files that the owner has."""
    wanted = list(dict.fromkeys(file_ids))
    pipeline = store.redis.pipeline(transaction=False)
    for file_id in wanted:
        pipeline.hget(key("file", owner, file_id), "name")
    return {file_id: name.decode() for file_id, name in zip(wanted, pipeline.execute(), strict=True) if name}


class StoredFiles:
    """The files of one request, under the names that they had when it was submitted."""

    def __init__(self, store: Store, owner: str, names: Mapping[str, str]) -> None:
        self.names = names
        self._store, self._owner = store, owner
        self._kept: dict[str, File] = {}
        self._kept_bytes = 0

    def get(self, file_id: str) -> File:
        if file_id not in self._kept:
            file = self._fetch(file_id)
            if self._kept_bytes + len(file.content) > _KEPT_BYTES:
                self._kept, self._kept_bytes = {}, 0
            self._kept[file_id] = file
            self._kept_bytes += len(file.content)
        return self._kept[file_id]

    def _fetch(self, file_id: str) -> File:
        if file_id in self.names and (
            packed := self._store.redis.hget(key("file", self._owner, file_id), "content")
        ):
            return File(self.names[file_id], zlib.decompress(packed))
        raise InvalidInput(f"There is no readable file '{file_id}'.")
