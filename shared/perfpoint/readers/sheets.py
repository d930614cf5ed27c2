"""A text file or a workbook as sheets of cells, and the choice of one."""

from collections.abc import Callable, Sequence
from functools import cached_property

from perfpoint.errors import InvalidInput
from perfpoint.files import File
from perfpoint.readers.archive import is_zip
from perfpoint.readers.choices import Label, Need, Undecided, listing, pick
from perfpoint.readers.delimited import split_text
from perfpoint.readers.grid import Grid
from perfpoint.readers.table import Table
from perfpoint.readers.tables import find_tables
from perfpoint.readers.text import decode
from perfpoint.readers.workbook import split_workbook


class Sheet(Grid):
    @cached_property
    def tables(self) -> list[Table]:
        return find_tables(self)


def read_sheets(file: File, sheet: Label | None = None) -> list[Sheet]:
    """The sheets of a workbook, or just the one named. A text file is one sheet with no name."""
    if not is_zip(file):
        if sheet is not None:
            raise InvalidInput(
                f"'{file.name}' is not a workbook, and has no sheets. Leave this out.", "sheet"
            )
        return [Sheet(**vars(split_text(decode(file), file.name)))]
    sheets = [Sheet(**vars(grid)) for grid in split_workbook(file)]
    if sheet is None:
        return sheets
    return [sheets[pick(sheet, [str(each.name) for each in sheets], f"'{file.name}'", "sheet")]]


def choose_sheet(sheets: Sequence[Sheet], is_headed: Callable[[Sheet], bool] = lambda sheet: False) -> Sheet:
    """The only sheet whose headers name what is wanted or, if none does, the only one with a table."""
    found = list(filter(is_headed, sheets)) or [sheet for sheet in sheets if sheet.tables]
    if len(found) == 1:
        return found[0]
    if not sheets:
        raise InvalidInput("The workbook has no sheets.")
    source = sheets[0].source if len(sheets) == 1 else f"'{sheets[0].file_name}'"
    if not found:
        fault = "has no table of numbers" if any(sheet.rows for sheet in sheets) else "is empty"
        raise InvalidInput(f"{source} {fault}. Give columns of bare numbers, with any units in the header.")
    names = [str(sheet.name) for sheet in found]
    raise Undecided(Need("sheet", f"{source} has several sheets. Name one of: {listing(names)}.", names))
