"""A request as a user saved or sent it."""

import json
import re
from collections import Counter
from typing import Any

import msgspec
import orjson

from perfpoint.analyses.references import MAX_DEPTH
from perfpoint.analyses.uncollected import uncollected
from perfpoint.errors import InvalidInput
from perfpoint.files import File
from perfpoint.readers.text import decode

_TOML = re.compile(r"\s*(#|[\w.-]+\s*=|\[\[?[a-z_.]+\]\]?\s*\n)")
_SQUARED, _NOT_STRUCTURE = bytes.maketrans(b"{}", b"[]"), bytes(set(range(256)) - set(b'[]{}"'))
_MOST_DIGITS = 18  # of a whole number that surely fits 64 bits


@uncollected()
def parse_request(file: File, *, toml: bool = False) -> Any:
    """The JSON in a file of any usual encoding: PowerShell and Notepad may write a mark, or UTF-16.

    With `toml`, a file that starts with a comment, a key or a table is read as TOML.
    """
    is_plain = file.content.isascii() and b"\0" not in file.content[:4]
    text = file.content if is_plain else decode(file)
    start = text[:4096].decode() if isinstance(text, bytes) else text[:4096]
    if (
        toml
        and (_TOML.match(start) or file.name.lower().endswith(".toml"))
        and not start.lstrip().startswith("{")
    ):
        return _parse_toml(file.name, text.decode() if isinstance(text, bytes) else text)
    content = text if isinstance(text, bytes) else text.encode()
    try:
        value = msgspec.json.decode(content)
    except (msgspec.MsgspecError, RecursionError):
        value = _loads(file.name, content)
    _check_depth(content)
    # Both readers keep the last of a repeated name and drop the other in silence. This pass builds nothing.
    whole_numbers: set[str] = set()
    json.loads(text, object_pairs_hook=_refuse_repeats, parse_float=bool, parse_int=whole_numbers.add)
    return _loads(file.name, content) if max(map(len, whole_numbers), default=0) > _MOST_DIGITS else value


def _loads(name: str, content: bytes) -> Any:
    """orjson needs twice the memory, but says where a fault is, and reads a huge whole number as a float."""
    try:
        return orjson.loads(content)
    except orjson.JSONDecodeError as error:
        raise InvalidInput(
            f"{name}, line {error.lineno}, column {error.colno}: not valid JSON ({error.msg}). It needs "
            "decimal points and straight double quotes, and takes no comments and no trailing commas."
        ) from None


def _parse_toml(name: str, text: str) -> Any:
    import tomllib

    try:
        as_json = orjson.dumps(tomllib.loads(text))  # so that a date becomes its text
    except (RecursionError, orjson.JSONEncodeError):
        raise InvalidInput(f"{name} is nested too deeply, or holds a number that is too large.") from None
    except tomllib.TOMLDecodeError as error:
        raise InvalidInput(
            f"{name}: not valid TOML: {error}. Numbers take decimal points. Text and quantities "
            'go in straight quotes: "120 mm". A Windows path goes in single quotes.'
        ) from None
    _check_depth(as_json)
    return orjson.loads(as_json)


def _check_depth(text: bytes) -> None:
    """From the brackets of valid JSON, which spares a walk through every number."""
    unescaped = text.replace(b"\\\\", b"").replace(b'\\"', b"") if b"\\" in text else text
    brackets = b"".join(unescaped.translate(_SQUARED, _NOT_STRUCTURE).split(b'"')[::2])
    for _ in range(MAX_DEPTH):
        brackets = brackets.replace(b"[]", b"")  # the innermost level
    if brackets:
        raise InvalidInput(f"The request is nested more than {MAX_DEPTH} levels deep.")


def _refuse_repeats(pairs: list[tuple[str, Any]]) -> None:
    if len(dict(pairs)) < len(pairs):
        ((name, _),) = Counter(name for name, _ in pairs).most_common(1)
        raise InvalidInput(f"{name!r:.80} is given twice in one object. Keep one.")
