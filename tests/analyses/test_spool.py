import tempfile
from functools import partial
from pathlib import Path

import pytest

from perfpoint.analyses import spool

PIECES = [bytes([number]) * 100 * number for number in range(6)]


@pytest.mark.parametrize("disk", ["free", "full", "missing"])
def test_every_piece_comes_back_whatever_the_disk(disk, monkeypatch, tmp_path):
    monkeypatch.setattr(spool, "_MEMORY_BYTES", 250)
    if disk == "missing":
        monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "none"))
    elif disk == "full":
        if not Path("/dev/full").exists():
            pytest.skip("needs /dev/full")
        monkeypatch.setattr(tempfile, "TemporaryFile", partial(Path("/dev/full").open, "r+b"))
    kept = spool.Spool()
    for index, piece in enumerate(PIECES):
        kept.append(piece)
        assert kept.read(index // 2) == PIECES[index // 2]
    assert [kept.read(index) for index in range(len(kept))] == PIECES
