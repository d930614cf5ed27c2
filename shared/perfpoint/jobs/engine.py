"""What identifies a computation, for the cache."""

from collections.abc import Mapping
from functools import cache
from hashlib import sha256
from pathlib import Path

import orjson

from perfpoint.version import __version__


@cache
def engine() -> str:
    """The version with a digest of the source, so that an unreleased fix never meets a stale result."""
    digest = sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*")):
        if path.is_file() and path.parent.name != "__pycache__":
            digest.update(path.read_bytes())
    return f"{__version__}+{digest.hexdigest()[:12]}"


def cache_key(request_json: bytes, file_names: Mapping[str, str]) -> str:
    """A request holds its files' content through their ids. Their names label results, so they count too."""
    digest = sha256(orjson.dumps([engine(), sorted(file_names.items())]))
    digest.update(request_json)
    return digest.hexdigest()
