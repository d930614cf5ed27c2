"""The curves that the rows of an inventory may name."""

import re
from collections import defaultdict
from functools import cached_property
from itertools import islice
from pathlib import PurePosixPath
from typing import Any

from perfpoint.analyses.batch.entries import size_capacities
from perfpoint.analyses.batch.isolation import describe
from perfpoint.analyses.performance_point.schema import StructureSchema
from perfpoint.analyses.schema.objects import Json, load
from perfpoint.errors import InvalidInput, within
from perfpoint.files import Files
from perfpoint.readers.choices import folded, listing, unknown


class Library:
    """Each goes by its whole name or, if no other shares it, by a shorter one."""

    def __init__(self, capacities: list[Any], files: Files) -> None:
        self._entries = [
            each.entry
            for index, given in enumerate(capacities)
            for each in size_capacities(index, given, True, files)
        ]

    def require_a_curve(self) -> None:
        if self._entries and all("error" in entry for entry in self._entries):
            error = self._entries[0]["error"]
            raise InvalidInput(error["message"], errors=error.get("errors", ()))

    @cached_property
    def _by_name(self) -> list[dict[str, list[Json]]]:
        ways: list[dict[str, list[Json]]] = [defaultdict(list) for _ in range(3)]
        for entry in self._entries:
            name, given = entry["name"], entry.get("value")
            key = str(given.get("curve", name)) if isinstance(given, dict) else name
            ways[0][name].append(entry)
            ways[1][folded(name)].append(entry)
            path = PurePosixPath(key)
            for short in {
                key,
                *((path.name, path.stem) if re.fullmatch(r"\.[A-Za-z]\w{1,9}", path.suffix) else ()),
            }:
                ways[2][folded(short)].append(entry)
        return ways

    def capacity(self, name: str) -> Json:
        """The loaded capacity of this name, or `InvalidInput`."""
        exact, loose, short = self._by_name
        found = exact.get(name) or loose.get(folded(name)) or short.get(folded(name))
        if not found:
            raise unknown(name, list(islice(exact, 1000)), "`capacities`", "curve")
        if len(found) > 1:
            places = listing([f"{each['field']}: {each['name']}" for each in found])
            raise InvalidInput(f"Several curves are named {name!r:.80}: {places}.")
        (entry,) = found
        if "error" in entry:
            raise InvalidInput(f"its curve cannot be used. {entry['error']['message']}")
        try:
            with within(entry["field"]):
                return load(StructureSchema, entry["value"])
        except InvalidInput as fault:
            raise InvalidInput(f"its curve cannot be used. {describe(fault)['message']}") from None
