"""The table of record formats, and `read`, which tells them apart by content."""

from collections.abc import Sequence
from typing import Protocol

from perfpoint.errors import InvalidInput
from perfpoint.files import File
from perfpoint.readers.records import cosmos, csmip, esm, geonet, itaca, knet, peer, smc
from perfpoint.readers.records.channel import Channel
from perfpoint.readers.text import decode


class Format(Protocol):
    """A module that reads one agency's layout. Its errors follow the file's name: "line 12 has ..."."""

    NAME: str

    def sniff(self, lines: Sequence[str]) -> bool:
        """Whether a file that starts with these lines has this layout."""

    def read(self, lines: Sequence[str]) -> list[Channel]:
        """The channels of acceleration, in the file's order."""


FORMATS: tuple[Format, ...] = (cosmos, smc, geonet, csmip, esm, itaca, knet, peer)


def read(file: File) -> list[Channel]:
    lines = decode(file).split("\n")
    for layout in FORMATS:
        if layout.sniff(lines):
            try:
                return layout.read(lines)
            except InvalidInput as fault:
                raise type(fault)(f"'{file.name}': {fault}") from None
    raise InvalidInput(f"'{file.name}' is not a record in a known format.")
