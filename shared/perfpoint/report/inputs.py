"""The request and its files, as every report lists them."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from perfpoint.analyses.references import FILE_FIELDS
from perfpoint.analyses.schema.objects import Json, without
from perfpoint.errors import field_path
from perfpoint.files import split_reference
from perfpoint.report.table import Label, Table, from_rows

MAX_FIELDS = 200

_KEYS = re.compile(r"(?:^|(?<=; ))[a-z_]+(?= )")  # of an object that takes one row
_LISTED = 24  # values of a list that are written out
_NOTE = (
    "With defaults filled in. Numbers are SI, unless a units field beside them says otherwise; "
    "code spectrum parameters in g; damping as a fraction."
)


def input_tables(request: Json, result: Json) -> list[Table]:
    files = [(file["name"], file["id"]) for file in result.get("files", ())]
    names = {file_id: name for name, file_id in files}
    given = without(request, "analysis", "name", "project")
    rows = [
        (Label(_spelt(path), path), Label(_KEYS.sub(lambda key: key[0].replace("_", " "), words), words))
        for path, words in islice(fields(given, names), MAX_FIELDS + 1)
    ]
    note = _NOTE if len(rows) <= MAX_FIELDS else f"The first {MAX_FIELDS} fields only. {_NOTE}"
    return [
        from_rows("request", "The request", ("Field", "Value"), rows[:MAX_FIELDS], note),
        from_rows("files", "Files", ("Name", "SHA-256"), files),
    ]


def fields(value: Any, file_names: dict[str, str], path: str = "") -> Iterator[tuple[str, str]]:
    """Each field by its path, and its value in words. An object of plain values takes one row."""
    if isinstance(value, dict):
        value = {
            k: split_reference(v)[1] or file_names.get(v, v) if k in FILE_FIELDS and isinstance(v, str) else v
            for k, v in value.items()
        }
        if path and not any(isinstance(inner, dict | list) for inner in value.values()):
            yield (
                path,
                "; ".join(f"{key} {in_words(inner)}" for key, inner in value.items()) or "the defaults",
            )
        else:
            for key, inner in value.items():
                yield from fields(inner, file_names, field_path(path, key))
    elif isinstance(value, list) and value and isinstance(value[0], dict | list):
        for index, inner in enumerate(value):
            yield from fields(inner, file_names, f"{path}[{index}]")
    else:
        yield path, in_words(value)


def in_words(value: Any) -> str:
    if isinstance(value, list):
        if len(value) <= _LISTED:
            return ", ".join(map(in_words, value))
        return f"{in_words(value[:4])}, …, {in_words(value[-1])} ({len(value):,} values)"
    if isinstance(value, bool) or value is None:
        return {True: "true", False: "false", None: "null"}[value]
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _spelt(path: str) -> str:
    """`limit_states[0].units` as "Limit states 1, units"."""
    counted = re.sub(r"\[(\d+)\]", lambda index: f" {int(index[1]) + 1}", path)
    return counted.replace("_", " ").replace(".", ", ").capitalize()
