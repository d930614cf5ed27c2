"""Channels already read, by the content of their file: a job reads each record to plan, then to run."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from threading import Lock

from perfpoint.readers.records.channel import Channel

_ENTRY_BYTES = 4096  # counted for each channel beside its samples, so that tiny records are bounded too


class ChannelCache:
    """The most recently used files' channels, within a budget of bytes."""

    def __init__(self, budget: int) -> None:
        self._room = budget
        self._entries: OrderedDict[Hashable, list[Channel]] = OrderedDict()
        self._lock = Lock()

    def get(self, key: Hashable, read: Callable[[], list[Channel]]) -> list[Channel]:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                return self._entries[key]
        channels = read()
        with self._lock:
            if key not in self._entries:
                self._entries[key] = channels
                self._room -= _size(channels)
            while self._room < 0:
                self._room += _size(self._entries.popitem(last=False)[1])
        return channels


def _size(channels: list[Channel]) -> int:
    return sum(channel.values.nbytes + _ENTRY_BYTES for channel in channels)
