"""What was read from files, kept by their content: a job reads each file to plan, and again for each part."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from copy import copy
from threading import Lock
from typing import Generic, TypeVar

from perfpoint.errors import InvalidInput

T = TypeVar("T")

_ENTRY_BYTES = 2**14  # counted for every entry, so that small ones are bounded too


class Cache(Generic[T]):
    """The most recently used readings, within a budget of bytes. The newest stays even if it is over it."""

    def __init__(self, budget: int, size: Callable[[T], int]) -> None:
        self._room, self._size = budget, size
        self._entries: OrderedDict[Hashable, tuple[T | InvalidInput, int]] = OrderedDict()
        self._lock = Lock()

    def get(self, key: Hashable, read: Callable[[], T]) -> T:
        """What `read` returns or raises, computed once. A refusal can cost as much as a reading."""
        with self._lock:
            if entry := self._entries.get(key):
                self._entries.move_to_end(key)
        outcome = entry[0] if entry else self._read(key, read)
        if isinstance(outcome, InvalidInput):
            raise copy(outcome)
        return outcome

    def _read(self, key: Hashable, read: Callable[[], T]) -> T | InvalidInput:
        outcome: T | InvalidInput
        try:
            outcome = read()
            size = _ENTRY_BYTES + self._size(outcome)
        except InvalidInput as fault:
            outcome, size = copy(fault), _ENTRY_BYTES  # the copy holds no traceback, and so no file
        with self._lock:
            if key not in self._entries:
                self._entries[key] = outcome, size
                self._room -= size
            while self._room < 0 and len(self._entries) > 1:
                self._room += self._entries.popitem(last=False)[1][1]
        return outcome
