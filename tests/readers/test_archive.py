import zipfile

import pytest

from perfpoint.errors import InvalidInput
from perfpoint.files import File
from perfpoint.readers import archive
from perfpoint.readers.cache import Cache
from tests.readers.samples import refusal, workbook, zipped


def test_members_are_sorted_and_litter_is_skipped():
    litter = dict.fromkeys(["__MACOSX/._a.csv", "d/.DS_Store", "Thumbs.db", "d/~$book.xlsx", "d/"], "")
    found = archive.members(zipped({"d\\b.csv": "2", "a.csv": "1", **litter}))
    assert found == [File("a.csv", b"1"), File("d/b.csv", b"2")]


def test_a_workbook_is_not_an_archive():
    assert archive.is_archive(zipped({"a": "1"}))
    assert not archive.is_archive(workbook(One=[[1]]))
    assert not archive.is_archive(File("a", b"1,2"))


@pytest.mark.parametrize(
    ("limit", "words"), [("MAX_MEMBERS", "files, the limit"), ("MAX_UNPACKED_BYTES", "unpacks")]
)
def test_limits(monkeypatch, limit, words):
    monkeypatch.setattr(archive, limit, 2)
    assert words in refusal(archive.members, zipped({limit: "1", "b": "2", "c": "3"}))


def test_a_member_cannot_unpack_past_the_size_that_it_declares():
    content = zipped({"a": "0" * 100_000}).content
    lying = content.replace((100_000).to_bytes(4, "little"), (10).to_bytes(4, "little"))
    assert "damaged" in refusal(archive.members, File("a.zip", lying))


def test_refusals():
    assert "no files" in refusal(archive.members, zipped({}))
    assert "ordinary ZIP" in refusal(archive.members, zipped({"a": "1"}, zipfile.ZIP_BZIP2))
    assert "cut short" in refusal(archive.members, File("a.zip", zipped({"a": "1"}).content[:40]))
    assert "no file 'b'" in refusal(archive.member, zipped({"a": "1"}), "b")


def test_the_cache_drops_what_was_used_longest_ago():
    cache, reads = Cache(2_500_000, lambda value: 1_000_000), []
    for key in "abacab":
        cache.get(key, lambda key=key: reads.append(key))
    assert reads == list("abcb")


def test_the_cache_keeps_a_refusal_as_it_was():
    cache = Cache(10**6, len)

    def refuse():
        raise InvalidInput("Bad.", "file")

    with pytest.raises(InvalidInput) as caught:
        cache.get("a", refuse)
    caught.value.errors = []
    assert refusal(cache.get, "a", list) == "file: Bad."
