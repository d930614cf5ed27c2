"""Read what a caller sends, within limits. A large body has its turn for as long as it is in use."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any, TypeVar

from flask import request
from werkzeug.formparser import FormDataParser

from perfpoint.analyses.parsing import parse_request
from perfpoint.analyses.uncollected import uncollected
from perfpoint.errors import InvalidInput
from perfpoint.files import MAX_FILE_BYTES, MAX_NAME, File
from perfpoint_api.admission import LARGE_BYTES, turn_for
from perfpoint_api.context import context
from perfpoint_api.problems import Problem

T = TypeVar("T")

_FORM_BYTES = 2**16  # what a multipart form may add around its file


def with_json(use: Callable[[Any], T]) -> T:
    """What `use` makes of the body. A large one is gone before the collector would search it."""
    with (
        _received(context().settings.max_body_bytes) as content,
        uncollected() if len(content) > LARGE_BYTES else nullcontext(),
    ):
        return use(parse_request(File("The body", content)))


@contextmanager
def received_file(name: str | None) -> Iterator[File]:
    """The body as a file, or the one file of a multipart form."""
    limit = min(MAX_FILE_BYTES, context().settings.max_body_bytes)
    is_form = request.mimetype == "multipart/form-data"
    with _received(limit, spare=_FORM_BYTES if is_form else 0) as content:
        file = _only_file(content) if is_form else File("", content)
        _check_size(len(file.content), limit)
        if not file.content:
            raise InvalidInput("The file is empty. Send its bytes as the body.")
        label = "".join(filter(str.isprintable, name or file.name))[-MAX_NAME:]
        yield File(label or "upload", file.content)


@contextmanager
def _received(limit: int, spare: int = 0) -> Iterator[bytes]:
    if request.headers.get("Content-Encoding", "identity").lower() != "identity":
        raise Problem(415, "Send the body as it is, without a Content-Encoding.")
    declared, body = request.content_length or 0, io.BytesIO()
    _check_size(declared - spare, limit)
    _read(body, min(LARGE_BYTES, limit + spare))  # a chunked body declares no length
    with turn_for(body.tell()):
        _read(body, limit + spare)
        _check_size(body.tell() - spare, limit)
        if body.tell() < declared:
            raise Problem(400, "The body is shorter than its Content-Length.")
        yield body.getvalue()


def _read(body: io.BytesIO, enough: int) -> None:
    """Go on until the body ends or holds more than `enough`."""
    try:
        while body.tell() <= enough and (chunk := request.stream.read(2**16)):
            body.write(chunk)
    except OSError:
        raise Problem(400, "The body stopped short, or its chunks are malformed.") from None


def _only_file(form: bytes) -> File:
    parser = FormDataParser(lambda *_, **__: io.BytesIO(), max_form_parts=100)
    *_, files = parser.parse(io.BytesIO(form), request.mimetype, len(form), request.mimetype_params)
    parts = [part for _, part in files.items(multi=True)]
    if len(parts) != 1:
        raise InvalidInput(f"Send a form with one file; this one has {len(parts)}.")
    return File(parts[0].filename or "", parts[0].read())


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        raise Problem(413, f"The body is over the limit of {limit:,} bytes. Split it into several.")
