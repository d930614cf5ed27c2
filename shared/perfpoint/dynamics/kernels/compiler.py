"""How the kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from numba import njit
from numba.extending import register_jitable

F = TypeVar("F", bound=Callable[..., Any])

# Numba checks only the file of a cached function, not the files of what it inlines.
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_DIGEST = hashlib.sha256(_SOURCES).hexdigest()[:12]


def inlined(function: F) -> F:
    """Let kernels call a function. It stays plain Python, so a closure that holds it can be cached.

    It may not allocate, and so counts no references to arrays: that would put two calls in every step.
    """
    return register_jitable(forceinline=True, _nrt=False, error_model="numpy")(function)


def kernel(function: F, variant: str = "") -> F:
    """Compile a function at its first call, and keep the code on disk if there is anywhere to write.

    Numba names its cache files after the function. `variant` gives each closure of one function files
    of its own, so that two processes compiling at once cannot overwrite each other's.
    """
    function.__qualname__ = "_".join(filter(None, (function.__name__, variant, _DIGEST)))
    compiled = njit(function, nogil=True, error_model="numpy")
    with suppress(RuntimeError):  # no cache directory is writable
        compiled.enable_caching()
    return compiled
