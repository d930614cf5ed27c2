"""A result as CSV, JSON Lines or JUnit XML, written as it is read so that its length costs no memory.

Each writer takes the result, and the items to write; `None` if it is not a batch. Nothing here judges: every
verdict is the result's own.
"""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from perfpoint.analyses.batch.packing import Items
from perfpoint.analyses.batch.result import Item, MethodSummary, Summary, codes_of
from perfpoint.analyses.batch.summaries import Done, Label, of_item, of_result
from perfpoint.analyses.batch.tally import Tally, conclusion
from perfpoint.analyses.schema.objects import Json
from perfpoint.analyses.stored import upgraded
from perfpoint.analyses.uncollected import uncollected
from perfpoint.errors import InvalidInput, field_path
from perfpoint.readers.numbers import is_number
from perfpoint.report.verdict import WORDS, reasons, shown
from perfpoint.results.display import DEFAULT_UNITS, GRAVITY, PERCENT, SECONDS, Display, Unit, display_units
from perfpoint.results.entry import to_json, typed
from perfpoint.results.result import FORMAT
from perfpoint.results.verdict import Verdict

AnyItems = Iterable[Json] | None

_CHUNK = 2**16  # characters gathered before they are handed on
_AT_ONCE = 200  # plain items
_ITEM = ("index", "name", "capacity", "demand")
_CHECK = ("ratio", "limit_state", "hazard_level", "capacity_multiplier")
_POINT = ("sd", "sa", "ductility", "effective_period", "effective_damping", "roof_displacement", "base_shear")
# Programs read these by their places, so any new one goes last.
_COLUMNS = (*_ITEM, "method", "status", "passes", *_CHECK, *_POINT, "warnings", "error", "outcome", "reasons")
_NUMBERS = ("ratio", "capacity_multiplier", *_POINT)
_RISK = ("risk_class", "pam", "is_v")
_USERS_TEXT = ("name", "capacity", "demand", "limit_state", "hazard_level", "error")
# A formula's first character, wherever a spreadsheet may start a cell: many locales split at a semicolon.
_FORMULA = re.compile(r"^(?=\s)|(^|[;\t\r\n])(?=[ \"]{0,9}[=+\-@＝＋－＠])")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def csv_cell(value: Any) -> Any:
    """The value for a CSV cell: text that a spreadsheet would take for a formula gets a leading `'`."""
    if isinstance(value, bool):
        return str(value).lower()
    return _FORMULA.sub(lambda match: f"{match[0]}'", value) if isinstance(value, str) else value


def csv_lines(rows: Iterable[Iterable[Any]]) -> Iterator[bytes]:
    """Rows as CSV, with the byte-order mark by which Excel knows UTF-8."""
    text = io.StringIO()
    text.write("\ufeff")
    writer = csv.writer(text)
    for row in rows:
        writer.writerow(map(csv_cell, row))
        if text.tell() > _CHUNK:
            yield text.getvalue().encode()
            text.seek(0)
            text.truncate()
    yield text.getvalue().encode()


def _alone(result: Json) -> Done:
    """A result that is not a batch, as the one item of a batch."""
    return of_result(Label(0, result.get("name") or result["analysis"]), result)


def _csv(head: Json, items: AnyItems, display: Display | None) -> Iterator[bytes]:
    """Not a generator, so that units which it cannot give are refused before anything is written."""
    if items is not None or head["analysis"] == "performance-point":
        return _table(head, items, _units(display) if display else {})
    if display:
        message = "This analysis's CSV lists every value in SI. Its report's tables come in the chosen units."
        raise InvalidInput(message, "units")
    return csv_lines(chain([("field", "value")], _leaves(head, "")))


def _units(display: Display) -> dict[str, Unit]:
    lengths = dict.fromkeys(("sd", "roof_displacement"), display.length)
    return lengths | {
        "sa": GRAVITY,
        "effective_period": SECONDS,
        "effective_damping": PERCENT,
        "base_shear": display.force,
    }


def _table(head: Json, items: AnyItems, units: dict[str, Unit]) -> Iterator[bytes]:
    alone = [_alone(head)] if items is None else []
    summary = conclusion([Tally.of(alone)]).summary if alone else typed(head["summary"], Summary)
    states = list(dict.fromkeys(name for each in summary.damage or () for name in each.damage_states))
    asked = [*(["undamaged"] if states else []), *(_RISK if summary.risk_classes else ())]
    carried: list[str] = head.get("inventory", {}).get("carried", [])
    headings = [units[name].heading(name) if name in units else name for name in (*_COLUMNS, *asked)]
    headings += [f"damage: {name}" for name in states]
    taken = {heading.lower() for heading in headings}
    yield from csv_lines(
        [headings + [f"inventory: {name}" if name.lower() in taken else name for name in carried]]
    )

    @uncollected()
    def lines(some: Iterable[Item]) -> bytes:
        columns, text = _columns(some, asked, states, carried), io.StringIO()
        for name, unit in units.items():
            columns[name] = [value and value / unit.size for value in columns[name]]
        columns |= {name: _as_digits(columns[name]) for name in _NUMBERS}
        csv.writer(text).writerows(zip(*columns.values(), strict=True))
        return text.getvalue().encode()

    yield from map(lines, [[alone[0].summary]] if items is None else _summaries(items))


def _as_digits(numbers: list[float | None]) -> list[str]:
    """As in JSON, whose writer takes a quarter of the time that `repr` does."""
    return to_json(numbers)[1:-1].decode().replace("null", "").split(",")


def _summaries(items: Iterable[Json]) -> Iterator[Iterable[Item]]:
    if isinstance(items, Items):
        return items.summaries()
    each = (of_item(item).summary for item in items)
    return iter(lambda: list(islice(each, _AT_ONCE)), [])


def _columns(
    items: Iterable[Item], asked: list[str], states: list[str], carried: list[str]
) -> dict[str, list[Any]]:
    """One row for each method of a performance point, and one for any other item."""
    none: list[MethodSummary | None] = [None]
    rows = [(item, method) for item in items for method in item.methods or none]
    columns: dict[str, list[Any]] = dict.fromkeys(_COLUMNS, [])  # noqa: RUF024 (each is replaced)
    columns |= {name: [getattr(item, name) for item, _ in rows] for name in (*_ITEM, "outcome")}
    columns |= {
        name: [getattr(own, name, None) for _, own in rows] for name in ("method", *_CHECK, *_POINT, *asked)
    }
    columns |= {
        "status": [(own or item).status for item, own in rows],
        "passes": ["true" if (own or item).passes else "false" for item, own in rows],
        "warnings": [" ".join((own or item).codes or ()) for item, own in rows],
        "error": [item.error and item.error.message for item, _ in rows],
        "reasons": [(item.reasons and " ".join(codes_of(item.reasons))) or "" for item, _ in rows],
    }
    columns |= {name: _as_text(columns[name]) for name in _USERS_TEXT}
    for state in states:
        columns[f"damage: {state}"] = [own and (own.damage_states or {}).get(state) for _, own in rows]
    for heading in carried:
        columns[f"inventory: {heading}"] = _as_text(
            [(item.columns or {}).get(heading) for item, _ in rows], numbers=True
        )
    return columns


def _as_text(cells: Sequence[str | None], *, numbers: bool = False) -> list[str | None]:
    """Cells that a spreadsheet will not take for formulas. With `numbers`, a negative one stays a number."""
    suspects = (cell for cell in set(cells) if cell and not cell.isalnum() and _FORMULA.search(cell))
    safe = {
        cell: csv_cell(cell) for cell in suspects if not (numbers and cell[-1].isdigit() and is_number(cell))
    }
    return [safe.get(cell, cell) if cell else cell for cell in cells] if safe else list(cells)


def _leaves(value: Any, path: str) -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _leaves(inner, field_path(path, key))
    elif isinstance(value, list):
        for index, inner in enumerate(value):
            yield from _leaves(inner, f"{path}[{index}]")
    else:
        yield path, value


def _jsonl(head: Json, items: AnyItems, display: Display | None) -> Iterator[bytes]:
    if items is None:
        return iter([to_json(_alone(head).whole()) + b"\n"])
    if head.get("result_format", 1) < FORMAT:
        return (to_json(of_item(item).whole() if "result" in item else item) + b"\n" for item in items)
    return (each + b"\n" for each in (items.lines() if isinstance(items, Items) else map(to_json, items)))


def _junit(head: Json, items: AnyItems, display: Display | None) -> Iterator[bytes]:
    """An item that fails or is doubtful is a failure; one that could not be computed is an error."""
    done: Iterable[Done]
    if items is None:
        done = [alone := _alone(head)]
        summary = {"total": 1, "not_passed": int(not alone.summary.passes), "failed": 0}
    else:
        done, summary = map(of_item, items), upgraded({"items": items} | head)["summary"]
    suite = head.get("name") or head["analysis"]
    counts = 'tests="{total}" failures="{not_passed}" errors="{failed}"'.format_map(summary)
    opening = f"<testsuites {counts}>\n<testsuite name={quoteattr(suite)} {counts}>\n"
    cases = (_test_case(each, suite, display or display_units(DEFAULT_UNITS)) for each in done)
    lines = chain(
        ['<?xml version="1.0" encoding="UTF-8"?>\n', opening], cases, ["</testsuite>\n</testsuites>\n"]
    )
    return (_NOT_XML.sub("\ufffd", line).encode() for line in lines)


def _test_case(done: Done, suite: str, display: Display) -> str:
    item, inner = done.summary, ""
    if item.error:
        inner = f"<error message={quoteattr(item.error.message)}>{escape(item.error.message)}</error>"
    elif item.outcome and not item.passes:
        verdict = Verdict(item.outcome, item.reasons or [], item.accepted or [], item.governing)
        text = f"{WORDS[item.outcome]}. " + "\n".join(reasons(verdict, display))
        inner = f'<failure type="{item.outcome}" message={quoteattr(text)}>{escape(text)}</failure>'
    if done.warnings:
        lines = "\n".join(f"warning [{each.code}] {each.text}" for each in shown(done.warnings, display))
        inner += f"<system-out>{escape(lines)}</system-out>"
    # The index keeps names unique: some CI servers show one test of each name.
    name = quoteattr(f"[{item.index}] {item.name}")
    return f"<testcase classname={quoteattr(suite)} name={name}>{inner}</testcase>\n"


def _records(head: Json, items: AnyItems, display: Display | None) -> Iterator[bytes]:
    """Not a generator, so that a result with no records is refused before anything is written."""
    from perfpoint.report.record_files import records_zip

    return iter([records_zip(head)])


@dataclass(frozen=True)
class Export:
    media_type: str
    suffix: str
    writer: Callable[[Json, AnyItems, Display | None], Iterator[bytes]]

    def write(self, head: Json, items: AnyItems, units: str | None = None) -> Iterator[bytes]:
        """`units` are those of a CSV's numbers, which are otherwise SI, and of JUnit's messages."""
        return self.writer(head, items, display_units(units) if units else None)

    def save(self, path: Path, head: Json, items: AnyItems, units: str | None = None) -> None:
        pieces = self.write(head, items, units)
        with path.open("wb") as stream:
            stream.writelines(pieces)


EXPORTS = {
    "csv": Export("text/csv; charset=utf-8", ".csv", _csv),
    "jsonl": Export("application/jsonl", ".jsonl", _jsonl),
    "junit": Export("application/xml", ".xml", _junit),
    "records": Export("application/zip", ".zip", _records),
}
