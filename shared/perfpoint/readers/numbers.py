"""Numbers as people and programs write them: either decimal mark, thousands marks, Fortran's exponents."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from perfpoint.arrays import Array

_SPACES = " '’\xa0\u202f\u2009"  # thousands marks that can never be decimal marks
_EXPONENT = r"(?:[ed][-+−]?\d{1,3}|(?<=\d{4})[-+]\d{3})?"  # past 1e99, Fortran drops the letter


def _style(fraction: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{thousands}{_SPACES}]\d{{3}}){{1,9}}|\d{{1,60}}"
    return re.compile(rf"[-+−]?(?=[.,]?\d)(?:{whole})?(?:{fraction})?{_EXPONENT}", re.IGNORECASE | re.ASCII)


_STYLES = {".": _style(r"\.\d{0,60}", ","), ",": _style(r",\d{1,60}", ".")}
_PLAIN = {
    ".": str.maketrans("dD−", "ee-", f",{_SPACES}"),
    ",": str.maketrans(",dD−", ".ee-", f".{_SPACES}"),
}
_NOT_FINITE = re.compile(
    r"[-+]?(?:nan(?:\(\w{1,9}\))?|inf(?:inity)?|1\.#(?:inf|ind|qnan)\d{0,9})", re.IGNORECASE
)
_TWO_WAYS = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")
_NOT_A_WORD = re.compile(r"[-+−(<>~]?[.,]?\d|(?:\W{1,30}|n/?a|null|none|#n/a|#.{1,12}[!?])$", re.IGNORECASE)


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark. A solver's NaN and infinity count."""
    return bool(_STYLES["."].fullmatch(cell) or _STYLES[","].fullmatch(cell) or _NOT_FINITE.fullmatch(cell))


def is_word(cell: str) -> bool:
    """Whether the cell is meant as text: neither a number, a mistyped one, nor a mark for a missing one."""
    return bool(cell) and not _NOT_A_WORD.match(cell) and not is_number(cell)


def reads_two_ways(cell: str) -> bool:
    """Whether the cell is like 1.234 or 1,234, whose mark may be for decimals or for thousands."""
    return bool(_TWO_WAYS.fullmatch(cell))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark of the first cell that can be read in only one way."""
    for cell in cells:
        if "." in cell or "," in cell:
            marks = [mark for mark, style in _STYLES.items() if style.fullmatch(cell)]
            if len(marks) == 1:
                return marks[0]
    return None


def parse_numbers(cells: Sequence[str], mark: str) -> tuple[Array, list[int]]:
    """The values of a series of cells, and the places of those that are not numbers, which become NaN."""
    other = "," if mark == "." else "."
    joined = "\n".join(cells)
    if other not in joined and "_" not in joined:
        try:
            plain = cells if mark == "." else [cell.replace(",", ".") for cell in cells]
            return np.fromiter(map(float, plain), float, len(cells)), []
        except ValueError:
            pass
    values = [_value(cell, mark) for cell in cells]
    # Amid decimals, a lone 1,234 may be a slip for 1.234: it needs a cell that surely marks its thousands.
    grouped = [place for place, cell in enumerate(cells) if other in cell and values[place] is not None]
    if mark in joined and all(reads_two_ways(cells[place]) for place in grouped):
        for place in grouped:
            values[place] = None
    return np.array(values, float), [place for place, value in enumerate(values) if value is None]


def _value(cell: str, mark: str) -> float | None:
    if not _STYLES[mark].fullmatch(cell):
        return math.nan if _NOT_FINITE.fullmatch(cell) else None
    plain = cell.translate(_PLAIN[mark])
    return float(f"{plain[:-4]}e{plain[-4:]}" if re.search(r"\d[-+]", plain) else plain)
