"""The conditions that the building analyses compute under."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np

from perfpoint.errors import InvalidInput


@cache
def _thread_pools() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


@contextmanager
def checked_arithmetic() -> Iterator[None]:
    """Refuse numbers that overflow. Keep BLAS to one thread, so that rounding is the same on any cores."""
    try:
        with _thread_pools().limit(limits=1), np.errstate(all="raise", under="ignore"):
            yield
    except (ArithmeticError, np.linalg.LinAlgError):
        raise InvalidInput(
            "The numbers differ too much in size to compute with. Check their units."
        ) from None
