"""Read what a caller sends, within limits."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import orjson
from flask import request
from werkzeug.exceptions import RequestEntityTooLarge

from perfpoint.analyses.references import MAX_DEPTH, MAX_FILE_BYTES
from perfpoint.errors import InvalidInput
from perfpoint.files import File
from perfpoint.readers.text import decode
from perfpoint_api.admission import hold
from perfpoint_api.context import context
from perfpoint_api.problems import Problem

_LARGE_BYTES = 4 * 2**20
_TURN_SECONDS = 30  # how long a large body waits for its turn
_FORM_BYTES = 2**16  # what a multipart form may add around its file
_LONGEST_NAME = 200


def read_json() -> Any:
    content = _read(context().store.settings.max_body_bytes)
    # PowerShell and Notepad may save a request with a byte-order mark, or as UTF-16.
    is_plain = content.isascii() and b"\0" not in content[:4]
    try:
        value = orjson.loads(content if is_plain else decode(File("the body", content)))
    except orjson.JSONDecodeError as error:
        raise InvalidInput(f"The body is not JSON: {error}.") from None
    _check_depth(value)
    return value


def read_file(name: str | None) -> File:
    """The body as a file, or the one file of a multipart form."""
    limit = min(MAX_FILE_BYTES, context().store.settings.max_body_bytes)
    if request.mimetype == "multipart/form-data":
        with _reading(limit, spare=_FORM_BYTES):
            parts = [part for _, part in request.files.items(multi=True)]
        if len(parts) != 1:
            raise InvalidInput(f"Send a form with one file; this one has {len(parts)}.")
        name, content = name or parts[0].filename, _within(parts[0].read(), limit)
    else:
        content = _read(limit)
    if not content:
        raise InvalidInput("The file is empty. Send its bytes as the body.")
    label = "".join(filter(str.isprintable, name or ""))[-_LONGEST_NAME:]
    return File(label or "upload", content)


def _read(limit: int) -> bytes:
    # Werkzeug cuts a chunked body off at its limit in silence, so read one byte more to tell.
    with _reading(limit, spare=1):
        content = request.get_data(cache=False)
    if len(content) < (request.content_length or 0):
        raise Problem(400, "The body is shorter than its Content-Length.")
    return _within(content, limit)


@contextmanager
def _reading(limit: int, spare: int) -> Iterator[None]:
    if request.headers.get("Content-Encoding", "identity").lower() != "identity":
        raise Problem(415, "Send the body as it is, without a Content-Encoding.")
    length = request.content_length
    if length is not None and length > limit + spare:
        raise _too_large(limit)
    if (length or 0) > _LARGE_BYTES or "Transfer-Encoding" in request.headers:
        hold(context().large_bodies, _TURN_SECONDS)
    request.max_content_length = limit + spare
    try:
        yield
    except RequestEntityTooLarge:
        raise _too_large(limit) from None


def _within(content: bytes, limit: int) -> bytes:
    if len(content) > limit:
        raise _too_large(limit)
    return content


def _too_large(limit: int) -> Problem:
    return Problem(413, f"The body is over the limit of {limit:,} bytes. Split it into several.")


def _check_depth(value: Any) -> None:
    level = [[value]]
    for _ in range(MAX_DEPTH + 1):
        inner = (each.values() if type(each) is dict else each for each in level)
        level = [child for children in inner for child in children if type(child) in (dict, list)]
        if not level:
            return
    raise InvalidInput(f"The request is nested more than {MAX_DEPTH} levels deep.")
