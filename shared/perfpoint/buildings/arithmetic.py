"""The conditions that the building analyses compute under."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from perfpoint.errors import InvalidInput


@contextmanager
def checked_arithmetic() -> Iterator[None]:
    """Refuse numbers that overflow. Keep BLAS to one thread, so that rounding is the same on any cores."""
    from threadpoolctl import threadpool_limits

    try:
        with threadpool_limits(1), np.errstate(all="raise", under="ignore"):
            yield
    except (ArithmeticError, np.linalg.LinAlgError):
        raise InvalidInput(
            "The numbers differ too much in size to compute with. Check their units."
        ) from None
