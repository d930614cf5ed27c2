"""What identifies a computation, for the cache."""

from collections.abc import Mapping
from functools import cache
from hashlib import sha256
from pathlib import Path

import orjson

import perfpoint


@cache
def engine() -> str:
    """The version with a digest of the source, so that an unreleased fix never meets a stale result."""
    digest = sha256()
    for path in sorted(Path(perfpoint.__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return f"{perfpoint.__version__}+{digest.hexdigest()[:12]}"


def cache_key(request_digest: str, file_names: Mapping[str, str]) -> str:
    """A request holds its files' content through their ids. Their names label results, so they count too."""
    return sha256(orjson.dumps([engine(), request_digest, sorted(file_names.items())])).hexdigest()
