"""The files in a ZIP archive, unpacked in memory within stated limits."""

import io
import zipfile
from functools import lru_cache
from pathlib import PurePosixPath

from perfpoint.errors import InvalidInput
from perfpoint.files import File

MAX_MEMBERS = 20_000
MAX_UNPACKED_BYTES = 256 * 2**20

_LITTER = {"__macosx", "thumbs.db", "desktop.ini"}
_OFFICE_MARKS = {"[Content_Types].xml", "mimetype"}  # of Office Open XML, and of OpenDocument


def is_zip(file: File) -> bool:
    """Whether the file is a ZIP of any kind, a workbook included."""
    return file.content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_archive(file: File) -> bool:
    """Whether the file is a ZIP of files. A workbook is not."""
    return is_zip(file) and _OFFICE_MARKS.isdisjoint(open_zip(file).namelist())


def open_zip(file: File) -> zipfile.ZipFile:
    """The ZIP's directory, if what it declares is within the limits."""
    if file.content.count(b"PK\x01\x02") > MAX_MEMBERS:  # one for each entry: no need to list them first
        raise InvalidInput(f"'{file.name}' holds over {MAX_MEMBERS:,} files, the limit. Split it.")
    try:
        archive = zipfile.ZipFile(io.BytesIO(file.content))
    except Exception:  # zipfile lets a dozen kinds of error through
        raise _damaged(file) from None
    entries = archive.infolist()
    if sum(entry.file_size for entry in entries) > MAX_UNPACKED_BYTES:
        limit = MAX_UNPACKED_BYTES >> 20
        raise InvalidInput(f"'{file.name}' unpacks to over {limit} MiB, the limit. Split it.")
    if any(entry.flag_bits & 1 for entry in entries):
        raise InvalidInput(f"'{file.name}' has a password. Pack it again without one.")
    # Only for these two does zipfile stop at the declared size while it unpacks.
    if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
        raise InvalidInput(f"'{file.name}' uses an unusual compression. Pack it again as an ordinary ZIP.")
    return archive


def names(file: File) -> list[str]:
    """The sorted paths of the files in an archive, without hidden and system files."""
    return list(_entries(file)[1])


def member(file: File, name: str) -> File:
    """One file of an archive, named by its path there."""
    archive, entries = _entries(file)
    if name not in entries:
        raise InvalidInput(f"The archive '{file.name}' holds no file '{name}'.")
    try:
        return File(name, archive.open(entries[name]).read(entries[name].file_size + 1))
    except Exception:
        raise _damaged(file) from None


def members(file: File) -> list[File]:
    """Every file of an archive, in the order of `names`."""
    return [member(file, name) for name in names(file)]


@lru_cache(1)  # an archive is asked for its members one after another
def _entries(file: File) -> tuple[zipfile.ZipFile, dict[str, zipfile.ZipInfo]]:
    archive = open_zip(file)
    kept = sorted((entry for entry in archive.infolist() if not _is_litter(_path(entry))), key=_path)
    entries = {_path(entry): entry for entry in kept}
    if not entries:
        raise InvalidInput(f"The archive '{file.name}' holds no files.")
    if len(entries) < len(kept):
        raise InvalidInput(f"The archive '{file.name}' holds two files with the same path. Rename one.")
    return archive, entries


def _path(entry: zipfile.ZipInfo) -> str:
    return entry.filename.replace("\\", "/")


def _is_litter(path: str) -> bool:
    parts = [part for part in PurePosixPath(path.lower()).parts if part != ".."]
    return path.endswith("/") or any(part in _LITTER or part.startswith((".", "~$")) for part in parts)


def _damaged(file: File) -> InvalidInput:
    return InvalidInput(f"'{file.name}' is damaged or cut short. Save or pack it again.")
