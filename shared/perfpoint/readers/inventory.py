"""A long table with a row for each building. Its cells may be words, and it is read as a stream."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from perfpoint.errors import InvalidInput
from perfpoint.files import File
from perfpoint.readers.archive import is_zip
from perfpoint.readers.choices import Label, Need, Undecided, listing
from perfpoint.readers.column import Column, is_unit, read_header
from perfpoint.readers.grid import Grid, Origin, Row, cell_at
from perfpoint.readers.heading import read_heading
from perfpoint.readers.numbers import is_number
from perfpoint.readers.sheets import read_sheets
from perfpoint.readers.text import decode_in_pieces
from perfpoint.readers.workbook import as_shown

MAX_COLUMNS = 200

_SEPARATORS = "\t;|,"  # in order of preference
_HEAD = 60  # rows in which the headings are looked for
_COMPARED = 3  # buildings, with each row above the headings
_LONGEST_CELL = 2**15
_NOTE = re.compile(r"#|//|[-=_~`]{3}")

Rows = Iterator[tuple[int, Row]]
Knows = Callable[[Column], bool]


@dataclass(frozen=True)
class Inventory:
    grid: Grid
    """With none of its rows."""
    columns: list[Column]
    units: dict[str, str]
    """Those that are stated above the table, as in "Units: kN, mm"."""
    rows: Rows
    """Each building's line and its cells, which are not trimmed. It can be read once."""

    def fault(self, row: Row) -> str | None:
        """Why a row's cells may not be under their own headings."""
        width = len(self.columns)
        if any(map(str.strip, row[width:])):
            return f"there are more cells than the {width} headings. Quote any text that holds a separator."
        if len(row) < width and self.grid.separator:
            return (
                f"there are {len(row)} cell(s) under {width} headings. Keep the separator of an empty cell."
            )
        return None


def read_inventory(file: File, sheet: Label | None, knows: Knows) -> Inventory:
    """The table under the row with the most headings that the caller `knows`."""
    grid, rows = _sheet(file, sheet, knows) if sheet is not None or is_zip(file) else _text(file)
    head = [(line, [cell.strip() for cell in row]) for line, row in islice(rows, _HEAD)]
    if not head:
        raise InvalidInput(f"{grid.source} is empty. Give a row of headings, and a row for each building.")
    cells = [row for _, row in head]
    at = max(range(len(head)), key=lambda place: _heading_score(cells[place], knows))
    width = max(place for place, cell in enumerate(cells[at], 1) if cell)
    if width > MAX_COLUMNS:
        raise InvalidInput(f"{grid.source} has {width:,} columns, over the limit of {MAX_COLUMNS}.")
    below = cells[at + 1] if at + 1 < len(cells) and _is_unit_row(cells[at + 1]) else []
    columns = [read_header(cells[at][place], cell_at(below, place)) for place in range(width)]
    repeated, start = [cells[at], below], at + 1 + bool(below)
    for line, row in head[:at]:
        if _is_like_a_building(row, cells[start : start + _COMPARED], width):
            raise InvalidInput(
                f"{grid.place(line)} looks like a building, but is above the headings at "
                f"{grid.place(head[at][0])}. Keep one table, with its headings first."
            )
    data: Rows = (each for each in chain(head[start:], rows) if each[1] not in repeated)
    if grid.name is not None:
        data = as_shown(file, grid.name, data)
    return Inventory(grid, columns, read_heading(grid, cells[:at], 0).units if at else {}, data)


def _heading_score(row: Row, knows: Knows) -> tuple[int, int]:
    words = [cell for cell in row[:MAX_COLUMNS] if cell and not is_number(cell)]
    return sum(knows(read_header(cell)) for cell in words), len(words)


def _is_like_a_building(row: Row, buildings: list[Row], width: int) -> bool:
    """Whether it has numbers and words where they do, unlike a title."""
    if sum(map(is_number, row)) > 2:
        return True
    for other in buildings:
        alike = [
            is_number(a) for a, b in zip(row, other, strict=False) if a and b and is_number(a) == is_number(b)
        ]
        if len(alike) == width or (len(alike) > width / 2 and any(alike)):
            return True
    return False


def _is_unit_row(row: Row) -> bool:
    return any(map(is_unit, row[1:])) and not any(map(is_number, row)) and not _is_named(row)


def _is_named(row: Row) -> bool:
    """Whether it starts with a name, as a building's row does, whose ground may be "S" and its curve "M"."""
    first = row[0].strip("()[]-").lower()
    return bool(first) and not is_unit(first) and first not in ("text", "unit", "units")


def _sheet(file: File, sheet: Label | None, knows: Knows) -> tuple[Grid, Rows]:
    sheets = read_sheets(file, sheet)
    filled = [each for each in sheets if each.rows] or sheets
    headed = [each for each in filled if any(_heading_score(row, knows)[0] > 1 for row in each.rows[:_HEAD])]
    if not sheets:
        raise InvalidInput("The workbook has no sheets.")
    if len(found := headed or filled) > 1:
        names = [str(each.name) for each in found]
        raise Undecided(
            Need("sheet", f"'{file.name}' has several sheets. Name one of: {listing(names)}.", names)
        )
    (chosen,) = found
    rows = ([cell.replace("\r", "") for cell in row] for row in chosen.rows)
    return Grid(file.name, chosen.name, None, [], []), _filled(zip(chosen.lines, rows, strict=True))


def _text(file: File) -> tuple[Grid, Rows]:
    sample = [line[:_LONGEST_CELL] for line in islice(filter(str.strip, _lines(file)), _HEAD)]
    separator = max(_SEPARATORS, key=lambda each: _evenness(sample, each))
    return Grid(file.name, None, separator, [], []), _filled(_split(file, separator))


def _evenness(lines: list[str], separator: str) -> int:
    """The number of lines that it parts into the same number of cells."""
    widths = Counter(
        len(next(csv.reader([line], delimiter=separator, skipinitialspace=True))) for line in lines
    )
    return max((count for width, count in widths.items() if width > 1), default=0)


def _lines(file: File) -> Iterator[str]:
    return chain.from_iterable(io.StringIO(run.removesuffix("\n") + "\n") for run in decode_in_pieces(file))


def _split(file: File, separator: str) -> Rows:
    reader, line = csv.reader(_lines(file), delimiter=separator, skipinitialspace=True), 1
    width = 0
    try:
        for row in reader:
            # A cell may hold a line break, but one that holds whole rows was opened by a stray mark.
            if reader.line_num > line and any(_holds_rows(cell, separator, width) for cell in row):
                raise csv.Error
            yield line, row
            line, width = reader.line_num + 1, width if width > len(row) else len(row)
    except csv.Error:
        source = Origin(file.name).source
        raise InvalidInput(f"{source}, line {line} has a quotation mark that is not closed.") from None


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    return "\n" in cell and cell.count(separator) >= max(width - 1, 1)


def _filled(rows: Iterable[tuple[int, Row]]) -> Rows:
    """Without the empty rows, the comments and the ruled lines."""
    for line, row in rows:
        if len(row) > 1 and row[1].strip() and not row[1].startswith("---"):
            yield line, row
            continue
        filled = [cell for cell in map(str.strip, row) if cell]
        if filled and not (_NOTE.match(filled[0]) and (len(filled) == 1 or filled[1].startswith("---"))):
            yield line, row
