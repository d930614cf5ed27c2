"""What a presenter makes of a result. The page, the terminal summary, CSV and figures all render from it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from perfpoint.report.chart import Chart
from perfpoint.report.display import NO_VALUE, RATIO, Unit, number
from perfpoint.report.formula import Step

Cell = str | float | bool | None
Json = dict[str, Any]


@dataclass(frozen=True)
class Table:
    """Rows in display units. The page and the terminal show the first of them; CSV has them all."""

    name: str
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""

    def numeric(self) -> list[bool]:
        """For each column, whether it holds numbers alone, and so is aligned to the right."""
        columns = zip(*self.rows[:100], strict=True)
        return [not any(isinstance(cell, str | bool) for cell in column) for column in columns]


@dataclass(frozen=True)
class Figure:
    name: str
    caption: str
    chart: Callable[[], Chart]
    """Called only when the figure is drawn."""


@dataclass(frozen=True)
class Working:
    """A calculation that a checker can repeat."""

    title: str
    steps: Sequence[Step]
    note: str = ""


Block = Table | Figure | Working | str


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Verdict:
    headline: str
    details: Sequence[str] = ()
    tone: Literal["pass", "fail", "neutral"] = "neutral"


@dataclass(frozen=True)
class Document:
    title: str
    verdict: Verdict

    summary: Sequence[Block] = ()
    """The main results. The terminal shows these tables."""

    inputs: Sequence[Block] = ()
    """The inputs as they were understood. The request and its files are added to them."""

    sections: Sequence[Section] = ()

    data: Sequence[Table] = ()
    """The numbers behind the figures: to be had as CSV, but not printed."""

    warnings: Sequence[Json] | None = None
    """The warnings to show, where they are not just the result's own."""

    def blocks(self) -> Iterator[Block]:
        yield from self.summary
        yield from self.inputs
        yield from (block for section in self.sections for block in section.blocks)
        yield from self.data


@dataclass(frozen=True)
class Column:
    """A column, and where each entry holds its value: a dotted path of keys."""

    label: str
    path: str
    unit: Unit = RATIO


def at(value: Any, path: str) -> Any:
    """What lies at a dotted path of keys, or None."""
    for key in path.split("."):
        value = value.get(key) if isinstance(value, dict) else None
    return value


def tabulate(
    name: str, title: str, entries: Iterable[Json], columns: Sequence[Column], note: str = ""
) -> Table:
    """A row for each entry. A column with no value in any row is left out."""
    entries = list(entries)
    return from_arrays(
        name, title, [(c.label, [at(e, c.path) for e in entries], c.unit) for c in columns], note
    )


def from_arrays(
    name: str, title: str, columns: Iterable[tuple[str, Sequence[Any] | None, Unit]], note: str = ""
) -> Table:
    """A table from each column's label, SI values and unit. A column with no value is left out."""
    kept = [
        (label, values, unit)
        for label, values, unit in columns
        if values and values.count(None) < len(values)
    ]
    cells = [[_in_unit(value, unit) for value in values] for _, values, unit in kept]
    return Table(
        name, title, [unit.heading(label) for label, _, unit in kept], list(zip(*cells, strict=True)), note
    )


def facts(name: str, title: str, entry: Json, lines: Sequence[Column], note: str = "") -> Table:
    """A row for each value that one entry holds."""
    found = ((line, at(entry, line.path)) for line in lines)
    rows = [
        (line.label, _in_unit(value, line.unit), line.unit.symbol)
        for line, value in found
        if value is not None
    ]
    return Table(name, title, ("Quantity", "Value", "Unit"), rows, note)


def _in_unit(value: Any, unit: Unit) -> Cell:
    return value if unit.size == 1 or value is None or isinstance(value, str) else value / unit.size


def cell_text(cell: Cell) -> str:
    if cell is None:
        return NO_VALUE
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return number(cell) if isinstance(cell, float) else str(cell)
