"""An input file, known by its content."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol


@dataclass(frozen=True)
class File:
    """The bytes of a file. The name is for messages and labels; it never decides the format."""

    name: str
    content: bytes = field(repr=False)

    @cached_property
    def id(self) -> str:
        """The SHA-256 of the content, in hexadecimal."""
        return hashlib.sha256(self.content).hexdigest()


class Files(Protocol):
    """Where an analysis finds the files that its request names."""

    def get(self, file_id: str) -> File:
        """The file, or `InvalidInput` if there is none."""
        ...
