"""The text in a file, whatever its encoding and line ends."""

import codecs
import re
from collections.abc import Iterator
from typing import AnyStr

from perfpoint.errors import InvalidInput
from perfpoint.files import File

# UTF-32's marks come first, since one of them begins like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# In text that is mostly digits, the bytes of each group of four that are nearly always zero.
_ZEROS = {(1, 3): "utf-16-le", (0, 2): "utf-16-be", (1, 2, 3): "utf-32-le", (0, 1, 2): "utf-32-be"}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_SAMPLE = 2**16
_PIECE = 2**20

_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "is a legacy .xls workbook, or has a password. Save it as plain .xlsx or as CSV",
    b"PK\x03\x04": "is a ZIP archive or an office document, not text. Give the data as a text file",
    b"%PDF": "is a PDF. Copy its numbers into a text file",
    b"\x1f\x8b": "is compressed with gzip. Unpack it first",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def decode(file: File) -> str:
    """The file's text with `\\n` line ends and no byte-order mark, or `InvalidInput` if it is not text."""
    return "".join(decode_in_pieces(file))


def decode_in_pieces(file: File) -> Iterator[str]:
    """The same in runs of whole lines, so that a long file is not held twice."""
    for signature, fault in _SIGNATURES.items():
        if file.content.startswith(signature):
            raise InvalidInput(f"'{file.name}' {fault}.")
    try:
        for index, text in enumerate(_characters(file.content)):
            if not text.endswith("\n"):
                text = text.rstrip("\x00\x1a")  # padding, and DOS's end-of-file mark
            if "\x00" in text or (index == 0 and _CONTROL.search(text, 0, 4096)):
                raise InvalidInput(
                    f"'{file.name}' is a binary file, not text. Export the data as text or CSV."
                )
            if "\r" in text:
                text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
            yield text.replace("\ufeff", "")
    except UnicodeDecodeError as error:
        raise InvalidInput(
            f"'{file.name}' starts as {error.encoding.upper()} but is damaged at byte {error.start:,}. "
            "Save it again as UTF-8 text."
        ) from None


def _characters(content: bytes) -> Iterator[str]:
    if encoding := _wide_encoding(content):
        return _runs(content.decode(encoding), "\n")
    start, encoding = 0, "utf-8"
    if not content.isascii() and not all(map(_is_utf8, _runs(content, b"\n"))):
        start = len(codecs.BOM_UTF8) if content.startswith(codecs.BOM_UTF8) else 0
        head = content[start : start + _SAMPLE]
        sample = head.decode(errors="replace")
        if not len(re.findall("[^\x00-\x7f]", sample)) > 3 * sample.count("\ufffd") > 0:  # else a stray byte
            encoding = _code_page(head)
    # In none of these encodings is a line feed's byte part of another character.
    return (run.decode(encoding, "replace") for run in _runs(content, b"\n", start))


def _runs(content: AnyStr, line_feed: AnyStr, start: int = 0) -> Iterator[AnyStr]:
    while start < len(content):
        stop = content.find(line_feed, start + _PIECE) + 1 or len(content)
        yield content[start:stop]
        start = stop


def _is_utf8(content: bytes) -> bool:
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4096].rstrip(b"\x00")
    if b"\x00" not in head:
        return None
    zeros = tuple(place for place in range(4) if 2 * head[place::4].count(0) >= len(head[place::4]))
    return _ZEROS.get(zeros)


def _code_page(head: bytes) -> str:
    """The likeliest Windows code page. They all agree on digits, so a wrong one can only garble a label."""
    words = b"\n".join(line for line in head.splitlines() if not line.isascii())
    if not re.search(rb"[\x80-\xff]{3}", words):  # lone accents and signs: too few to tell a script by
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
