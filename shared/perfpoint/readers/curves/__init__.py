"""The capacity curves in a file. A format is a module with `sniff` and `read`, and a line in `_FORMATS`."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from perfpoint.errors import InvalidInput
from perfpoint.files import File
from perfpoint.readers import archive
from perfpoint.readers.cache import Cache
from perfpoint.readers.choices import Label, Need, Undecided, about, folded, listing, unknown
from perfpoint.readers.curves import columns as plain
from perfpoint.readers.curves import csi, gem, hazus, opensees
from perfpoint.readers.curves.curve import Curve, Faulty
from perfpoint.readers.sheets import Sheet, choose_sheet, read_sheets
from perfpoint.readers.workbook import workbook_bytes

# The first whose `sniff` knows a sheet reads it. If none does, the sheet is plain columns.
_FORMATS = {"gem": gem, "hazus": hazus, "etabs-sap2000": csi, "columns": plain}

MAX_ARCHIVE_BYTES = 64 * 2**20  # of all the curves in a ZIP, with workbooks unpacked too


@dataclass(frozen=True)
class CurveFile:
    source: str
    format: str
    sheet: str | None
    curves: dict[str, Curve | Faulty]
    """By a name that is unique in the file, in the file's order."""

    def choose(self, name: Label | None) -> str:
        """The key of the curve that a user named, or of the only one."""
        if name is None and len(self.curves) == 1:
            return next(iter(self.curves))
        if name is None:
            names = self._names
            message = f"{self.source} holds {len(names):,} curves. Name one of: {listing(names)}."
            raise Undecided(Need("curve", message, names))
        key = str(name) if str(name) in self.curves else self._by_folded.get(folded(str(name)))
        if key is None:
            raise unknown(name, self._names, self.source, "curve")
        return key

    def curve(self, name: Label | None) -> Curve:
        found = self.curves[self.choose(name)]
        if isinstance(found, Faulty):
            raise InvalidInput(errors=found.errors)
        return found

    @cached_property
    def _names(self) -> list[str]:
        return list(self.curves)

    @cached_property
    def _by_folded(self) -> dict[str, str | None]:
        found: dict[str, str | None] = {}
        for name in self.curves:
            found[folded(name)] = None if folded(name) in found else name
        return found


def _size(file: CurveFile) -> int:
    return sum(
        600 + (2 * each.force.nbytes if isinstance(each, Curve) else 0) for each in file.curves.values()
    )


_CACHE = Cache(128 * 2**20, _size)


def read_curves(
    file: File,
    sheet: Label | None = None,
    columns: Sequence[Label] | None = None,
    reactions: File | None = None,
) -> CurveFile:
    """The curves in a text file, a workbook, a ZIP of those, or an OpenSees pair. Each is parsed once."""
    key = (file.id, file.name, sheet, tuple(columns or ()), reactions and (reactions.id, reactions.name))
    return _CACHE.get(key, lambda: _read(file, sheet, columns, reactions))


def format_of(sheet: Sheet) -> str | None:
    """The format that a sheet's headers show, if they show one."""
    return next((name for name, module in _FORMATS.items() if module.sniff(sheet)), None)


def _read(
    file: File, sheet: Label | None, columns: Sequence[Label] | None, reactions: File | None
) -> CurveFile:
    if reactions:
        displacements = choose_sheet(read_sheets(file, sheet))
        with about("reactions_file"):
            supports = choose_sheet(read_sheets(reactions))
        curve = opensees.read(displacements, supports, columns)
        return CurveFile(displacements.source, "opensees", displacements.name, _by_name([curve]))
    if archive.is_archive(file):
        return CurveFile(f"'{file.name}'", "zip", None, _by_name(list(_members(file, sheet, columns))))
    return _read_table(file, sheet, columns)


def _read_table(file: File, sheet: Label | None, columns: Sequence[Label] | None) -> CurveFile:
    chosen = choose_sheet(read_sheets(file, sheet), lambda each: format_of(each) is not None)
    name = format_of(chosen) or "columns"
    return CurveFile(chosen.source, name, chosen.name, _by_name(_FORMATS[name].read(chosen, columns)))


def _members(file: File, sheet: Label | None, columns: Sequence[Label] | None) -> Iterable[Curve | Faulty]:
    """The curves of every file in a ZIP, named by its path. One that cannot be read fails alone."""
    members = archive.members(file)
    if sum(map(_unpacked_bytes, members)) > MAX_ARCHIVE_BYTES:
        limit = MAX_ARCHIVE_BYTES >> 20
        raise InvalidInput(f"The curves in '{file.name}' unpack to over {limit} MiB, the limit. Split it.")
    for member in members:
        try:
            curves = _read_table(member, sheet, columns).curves
        except InvalidInput as fault:
            yield Faulty(member.name, fault.errors)
            continue
        for name, curve in curves.items():
            yield replace(curve, name=f"{member.name}: {name}" if len(curves) > 1 else member.name)


def _unpacked_bytes(member: File) -> int:
    try:
        return workbook_bytes(member) if archive.is_zip(member) else len(member.content)
    except InvalidInput:  # it is refused again, by itself, when it is read
        return 0


def _by_name(curves: Sequence[Curve | Faulty]) -> dict[str, Curve | Faulty]:
    """A curve with no name takes its place in the file. A shared name is numbered, and means neither."""
    names = [curve.name[:300] or str(place) for place, curve in enumerate(curves, 1)]
    total, seen = Counter(names), Counter[str]()
    named: dict[str, Curve | Faulty] = {}
    for name, curve in zip(names, curves, strict=True):
        key = name
        while key in named or total[key] > (key == name):
            seen[name] += 1
            key = f"{name} #{seen[name]}"
        named[key] = curve
    return named
