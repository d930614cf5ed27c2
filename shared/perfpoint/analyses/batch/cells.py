"""Some rows of an inventory, read by columns. A row with a bad cell is noted, with its line."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from msgspec import Struct, convert
from numpy.typing import NDArray

from perfpoint.analyses.batch.entries import label_of
from perfpoint.analyses.batch.headings import Use
from perfpoint.analyses.batch.summaries import Label
from perfpoint.analyses.schema.objects import Json
from perfpoint.arrays import Array, Index, Mask
from perfpoint.readers.grid import Grid
from perfpoint.readers.numbers import parse_numbers

JOINT = "\r"
"""Between the cells of a column, in a part. No cell holds one."""

_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．－", "0123456789.-")
_SIZES = 1e-9, 1e15  # of a point or a limit, in SI


class Layout(Struct):
    file: str
    sheet: str | None
    uses: list[Use]
    carried: dict[str, int]
    mark: str
    """The decimal mark."""


class Cells:
    def __init__(self, part: Json) -> None:
        self._part, self._layout = part, convert(part["layout"], Layout)
        self._grid = Grid(self._layout.file, self._layout.sheet, None, [], [])
        self._lines = part["lines"].split(JOINT)
        self.faults: dict[int, str] = {}
        """The first of each row."""
        for row, fault in part["faults"]:
            self.refuse([row], fault)
        self.uses: dict[str, dict[str, Use]] = defaultdict(dict)
        """By their part, and then by their key."""
        self.values: dict[Use, NDArray[Any]] = {}
        """Numbers in SI, with NaN for an empty cell; or else objects, with None for one."""
        self.filled: dict[Use, Mask] = {}
        for use in self._layout.uses:
            self.uses[use.part][use.key] = use
            self.values[use] = values = self._read(use)
            self.filled[use] = values != None if values.dtype.hasobject else ~np.isnan(values)  # noqa: E711

    def __len__(self) -> int:
        return len(self._lines)

    def place(self, row: int) -> str:
        return self._grid.place(int(self._lines[row]))

    def refuse(self, rows: Iterable[int] | Index, message: str) -> None:
        for row in map(int, rows):
            self.faults.setdefault(row, f"{self.place(row)}: {message}")

    def fill(self, use: Use, value: float) -> None:
        """Give a column of numbers this value wherever it has none."""
        self.values[use][~self.filled[use]], self.filled[use][:] = value, True

    def sound(self) -> Index:
        return np.delete(np.arange(len(self)), list(self.faults))

    def given(self, part: str, row: int) -> list[Use]:
        """The columns of a part in which this row has a value."""
        return [use for use in self.uses[part].values() if self.filled[use][row]]

    def words(self, key: str) -> NDArray[np.object_]:
        """The `name` or the `curve` of each row."""
        use = self.uses["label"].get(key)
        return self.values[use] if use else np.full(len(self), None)

    @cached_property
    def labels(self) -> list[Label]:
        carried = {heading: self._cells(index) for heading, index in self._layout.carried.items()}
        others = [dict(zip(carried, cells, strict=True)) for cells in zip(*carried.values(), strict=True)]
        kind, first, nothing = (
            "row" if self._layout.sheet else "line",
            self._part["first"],
            [None] * len(self),
        )
        named = zip(self.words("name").tolist(), self._lines, strict=True)
        names = [label_of(name or f"{kind} {line}") for name, line in named]
        places = range(first, first + len(self))
        rows = zip(places, names, self.words("curve").tolist(), nothing, others or nothing, strict=True)
        return list(map(Label._make, rows))

    def _cells(self, index: int) -> list[str]:
        return list(map(str.strip, self._part["cells"][index].split(JOINT)))

    def _read(self, use: Use) -> NDArray[Any]:
        cells = self._cells(use.index)
        values: list[Any]
        if use.kind == "number":
            return self._numbers(use, cells)
        if use.kind == "count":
            numbers = self._numbers(use, cells).tolist()
            values = [int(each) if each.is_integer() else each if each == each else None for each in numbers]
        elif use.kind == "flag":
            values = [_FLAGS.get(cell.lower(), cell or None) for cell in cells]
        else:
            values = [cell or None for cell in cells]
        return np.array(values, object)

    def _numbers(self, use: Use, cells: list[str]) -> Array:
        filled, texts, mark = np.array(cells, object) != "", list(filter(None, cells)), self._layout.mark
        numbers, bad = parse_numbers(texts, mark)
        if bad:  # they may be in full-width digits, or repeat the column's unit
            bare = [text.translate(_FULL_WIDTH).removesuffix(use.unit).strip() for text in texts]
            numbers, _ = parse_numbers(bare, mark)
        values = np.full(len(cells), np.nan)
        with np.errstate(over="ignore"):
            values[filled] = numbers * use.factor
        least, most = _SIZES if use.part in ("point", "limit") else (-np.inf, _SIZES[1])
        unfit, heading = filled & ~((values >= least) & (values <= most)), f"'{use.heading}'"
        for row in np.flatnonzero(unfit).tolist():
            if np.isnan(values[row]):
                self.faults.setdefault(
                    row, self._grid.bad_cell(int(self._lines[row]), heading, cells[row], mark)
                )
            else:
                wanted = "above zero" if values[row] <= 0 else "of a usual size"
                self.refuse([row], f"{heading} must be {wanted}; found {cells[row]:.40}.")
        return np.where(unfit, np.nan, values)
