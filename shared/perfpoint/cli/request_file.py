"""A request as a user saved it."""

import json
from collections import Counter
from pathlib import Path
from typing import Any

import click

from perfpoint.analyses.schema.objects import Json
from perfpoint.errors import InvalidInput
from perfpoint.files import File
from perfpoint.readers.text import decode

request_argument = click.argument(
    "request_file",
    metavar="REQUEST",
    type=click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path),
)


def read_request(path: Path) -> tuple[Json, Path]:
    """The JSON in a file of any usual encoding, or on standard input; and the folder its paths start from."""
    with click.open_file(str(path), "rb") as stream:
        text = decode(File(str(path), stream.read()))
    try:
        return json.loads(text, object_pairs_hook=_without_repeats), path.parent
    except json.JSONDecodeError as error:
        raise InvalidInput(
            f"{path}, line {error.lineno}, column {error.colno}: not valid JSON ({error.msg}). It needs "
            "decimal points and straight double quotes, and takes no comments and no trailing commas."
        ) from None
    except RecursionError:
        raise InvalidInput(f"{path} is nested far deeper than any request.") from None
    except ValueError as error:
        raise InvalidInput(f"{path}: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    """JSON's own rule, that the last of two values wins, would drop the other in silence."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        ((name, _),) = Counter(name for name, _ in pairs).most_common(1)
        raise ValueError(f"'{name}' is given twice in one object. Keep one.")
    return fields
