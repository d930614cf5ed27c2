"""Lists that must have one entry for each storey."""

from collections.abc import Sized

import numpy as np

from perfpoint.analyses.schema.objects import Json
from perfpoint.arrays import Array
from perfpoint.errors import InvalidInput

MAX_STOREYS = 200


def require_length(entries: Sized, count: int, field: str, each: str = "storeys") -> None:
    if len(entries) != count:
        raise InvalidInput(f"Give one entry for each of the {count} {each}; found {len(entries)}.", field)


def per_storey(spec: Json, field: str, count: int, factor: float = 1.0) -> Array:
    """A field's numbers in SI. One bare number stands for every storey."""
    if isinstance(spec[field], list):
        require_length(spec[field], count, field)
    return np.full(count, spec[field], dtype=float) * factor
