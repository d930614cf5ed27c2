"""Whether a file holds ground motions at all, for `perfpoint inspect`."""

import numpy as np

from perfpoint.errors import InvalidInput
from perfpoint.files import File
from perfpoint.readers import archive
from perfpoint.readers.choices import Label
from perfpoint.readers.records import formats
from perfpoint.readers.records.channel import Channel

_FEWEST_SWINGS = 20
_MEMBERS_TRIED = 10


def is_record(file: File, sheet: Label | None = None) -> bool:
    """Whether the file, or a ZIP's first few, is an agency's, or a table that swings as no curve does."""
    if archive.is_archive(file):
        members = (archive.member(file, name) for name in archive.names(file)[:_MEMBERS_TRIED])
        return any(not archive.is_archive(member) and is_record(member, sheet) for member in members)
    try:
        return formats.is_agency_file(file) or all(map(_swings, formats.read(file, sheet).channels))
    except InvalidInput:
        return False


def _swings(channel: Channel) -> bool:
    signs = np.sign(channel.values - channel.values.mean())
    return int(np.count_nonzero(signs[1:] * signs[:-1] < 0)) >= _FEWEST_SWINGS
