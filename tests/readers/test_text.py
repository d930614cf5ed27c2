import pytest
from hypothesis import given
from hypothesis import strategies as st

from perfpoint.files import File
from perfpoint.readers.numbers import decimal_mark, is_number, is_word, parse_numbers
from perfpoint.readers.text import decode, decode_in_pieces
from tests.readers.samples import file, refusal

WIDE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("encoding", [*WIDE, "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(encoding, end):
    text = "Période;Sa (m/s²)\n0,1;2,5\n"
    assert decode(file(text.replace("\n", end).encode(encoding))) == text


@pytest.mark.parametrize(
    ("text", "encoding"), [("Перемещение крыши;Поперечная сила", "cp1251"), ("頂部の変位とせん断力", "cp932")]
)
def test_windows_code_pages(text, encoding):
    assert decode(file(f"{text}\n1;2".encode(encoding))) == f"{text}\n1;2"


def test_one_stray_byte_does_not_garble_utf8():
    assert decode(file("Перемещение ".encode() + b"\xe9")).startswith("Перемещение")


def test_padding_after_the_text_is_dropped():
    assert decode(file(b"1 2\n\x1a\x00\x00")) == "1 2\n"


@pytest.mark.parametrize(
    ("content", "mend"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99), "Save it as plain .xlsx"),
        (b"%PDF-1.7", "is a PDF"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "binary"),
        (b"1 2\n3 \x00\x00\x00\x00\x00 4\n" + b"5 6\n" * 20, "binary"),
        ("1 2".encode("utf-16")[:-1], "damaged"),
    ],
)
def test_what_is_not_text_gets_its_mend(content, mend):
    assert mend in refusal(decode, file(content))


@pytest.mark.parametrize(
    ("cell", "mark", "value"),
    [
        ("1,234,567.5", ".", 1234567.5),
        ("1.234.567,5", ",", 1234567.5),
        ("1 234,5", ",", 1234.5),
        ("1'234.5", ".", 1234.5),
        ("−.5", ".", -0.5),
        ("0.25D+03", ".", 250),
        ("2,5E-02", ",", 0.025),
        ("0.1234-100", ".", 0.1234e-100),
    ],
)
def test_ways_to_write_a_number(cell, mark, value):
    assert decimal_mark([cell]) == mark
    values, bad = parse_numbers([cell], mark)
    assert (values.tolist(), bad) == ([value], [])


@pytest.mark.parametrize(
    "cell", ["1_0", "1.2.3", "12O", "1,23,4", "10-100", "-", "n/a", "#DIV/0!", "2026-01-02"]
)
def test_slips_are_neither_numbers_nor_words(cell):
    assert not is_number(cell)
    assert not is_word(cell)
    assert parse_numbers(["1.5", cell], ".")[1] == [1]


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1), st.sampled_from(".,"))
def test_every_float_survives_either_mark(values, mark):
    cells = [f"{value:.17e}".replace(".", mark) for value in values]
    assert parse_numbers(cells, decimal_mark(cells))[0].tolist() == values


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r\r\n", "\r"])
def test_a_long_file_is_decoded_in_runs_of_whole_lines(encoding, end, monkeypatch):
    monkeypatch.setattr("perfpoint.readers.text._PIECE", 7)
    lines = [f"plain,{number}" for number in range(9)] + ["École,1", "Añejo,2", "last"]
    runs = list(decode_in_pieces(File("stock.csv", (end.join(lines) + "\x1a").encode(encoding))))
    assert "".join(runs) == "\n".join(lines)
    assert all(run.endswith("\n") for run in runs[:-1])
    assert len(runs) > 5 or end == "\r"
