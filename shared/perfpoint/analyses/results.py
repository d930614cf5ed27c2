"""A result as users receive it: plain JSON, under the fields that all results share."""

from collections.abc import Mapping
from typing import Any

import orjson

from perfpoint.analyses.contract import Partial
from perfpoint.analyses.schema.objects import Json
from perfpoint.version import __version__


def to_json(value: Any) -> bytes:
    """JSON for values that may hold arrays and `Notice`s. NaN and infinity become null."""
    return orjson.dumps(value, default=lambda array: array.tolist(), option=orjson.OPT_SERIALIZE_NUMPY)


def plain(value: Any) -> Any:
    """The value as a JSON reader would see it."""
    return orjson.loads(to_json(value))


def finish(request: Json, merged: Partial, file_names: Mapping[str, str]) -> Json:
    """The result of a request, from what its analysis merged and the names of its files by id."""
    head: Json = {"analysis": request["analysis"], "version": __version__}
    if "name" in request:
        head["name"] = request["name"]
    if file_names:
        head["files"] = [{"id": file_id, "name": name} for file_id, name in sorted(file_names.items())]
    return plain(head | {"warnings": []} | merged)


def objectives_of(result: Json, method: int) -> list[Json]:
    """A method's objectives, by its place in the request: it may be there twice, with other options."""
    share = len(result["objectives"]) // len(result["results"])
    return result["objectives"][method * share : (method + 1) * share]
