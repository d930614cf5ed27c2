import subprocess
import sys

from numba.core import caching

from perfpoint import dynamics
from perfpoint.dynamics.kernels.compiler import kernel

_COUNT_COMPILATIONS = """
import sys
import perfpoint.analyses.response_spectrum, perfpoint.analyses.time_history
assert "numba" not in sys.modules
from numba.core import event
with event.install_recorder("numba:compile") as compiled:
    perfpoint.dynamics.warm()
print(len(compiled.buffer))
"""


def test_numba_loads_late_and_a_second_process_compiles_nothing():
    dynamics.warm()
    assert subprocess.check_output([sys.executable, "-c", _COUNT_COMPILATIONS], text=True).strip() == "0"


def test_a_kernel_runs_where_there_is_nowhere_to_cache_it(monkeypatch):
    def read_only(locator):
        raise PermissionError

    def double(x):
        return 2 * x

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", read_only)
    compiled = kernel(double)
    assert (compiled(4), compiled.stats.cache_path) == (8, None)
