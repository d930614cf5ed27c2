"""Values as they are stored: compressed JSON. Nothing is pickled."""

import json
import zlib
from base64 import b64decode, b64encode
from typing import Any

import msgspec
import numpy as np
import orjson
import zstandard

from perfpoint import analyses
from perfpoint.analyses.schema.objects import Json
from perfpoint.cores import usable_cores
from perfpoint.results.entry import plain, to_json, typed
from perfpoint.results.warnings import Notice

_ARRAY, _NOTICE = "\0array", "\0notice"
_LARGE_BYTES, _MOST_THREADS = 2**23, 4


def compress(content: bytes) -> bytes:
    threads = min(usable_cores(), _MOST_THREADS) if len(content) > _LARGE_BYTES else 0
    return zstandard.ZstdCompressor(1, threads=threads).compress(content)


def decompress(packed: bytes) -> bytes:
    """Format 1 used zlib, and its values stay as they are."""
    return (
        zstandard.decompress(packed) if packed.startswith(zstandard.FRAME_HEADER) else zlib.decompress(packed)
    )


def pack(value: Any) -> bytes:
    """A value as users would see it in JSON."""
    return compress(to_json(value))


def unpack(packed: bytes) -> Any:
    return orjson.loads(decompress(packed))


def pack_partial(partial: Json) -> bytes:
    """JSON values, entries and NumPy arrays in any nesting, without loss.

    The standard library's JSON keeps NaN and infinity, which orjson does not.
    """
    return compress(json.dumps(partial, default=_tagged, separators=(",", ":")).encode())


def unpack_partial(packed: bytes) -> Json:
    return json.loads(decompress(packed), object_hook=_untagged)


def as_partial(unpacked: Any, analysis: str) -> Any:
    """An unpacked partial, in the type that its analysis gave it."""
    named = analyses.named(analysis)
    kind = named.partial or named.result
    return msgspec.convert(unpacked, kind, dec_hook=lambda _, array: array) if kind else unpacked


def _tagged(value: Any) -> Any:
    if isinstance(value, Notice):
        return {_NOTICE: plain(value)}
    if isinstance(value, msgspec.Struct):
        return msgspec.to_builtins(value, enc_hook=_tagged)
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, np.ndarray) and not value.dtype.hasobject:
        return {_ARRAY: [value.dtype.str, value.shape, b64encode(value.tobytes()).decode()]}
    raise TypeError(f"A partial cannot hold a {type(value).__name__}.")


def _untagged(value: dict[str, Any]) -> Any:
    if _NOTICE in value:
        return typed(value[_NOTICE], Notice)
    if _ARRAY in value:
        dtype, shape, content = value[_ARRAY]
        return np.frombuffer(bytearray(b64decode(content)), dtype).reshape(shape)
    return value
