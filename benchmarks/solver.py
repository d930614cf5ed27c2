"""The static solvers beside streng's capacity spectrum method, and the command's cold start."""

import contextlib
import io
import statistics
import subprocess
import sys
import time
from functools import partial

import numpy as np

from benchmarks.common import best_time, met, table
from perfpoint import examples
from perfpoint.capacity.spectrum import CapacitySpectrum
from perfpoint.demand.ec8 import Ec8
from perfpoint.methods import METHODS
from perfpoint.methods.search import Search
from perfpoint.methods.solution import solve

TARGET = 2000  # solves a second
SD = np.linspace(0, 0.25, 200)
SA = np.interp(SD, [0, 0.015, 0.03, 0.06, 0.25], [0, 1.7, 2.4, 2.7, 3.0])
DEMAND = Ec8(ag=0.3, ground="B", spectrum_type=1)


def solve_many(name: str, count: int) -> None:
    method = METHODS[name]()
    for _ in range(count):
        solve(Search(CapacitySpectrum(SD, SA), DEMAND, method))


def streng_solve() -> None:
    from streng.common.math.charts.linexy import LineXY

    # streng predates Python 3.11 and NumPy 2.
    LineXY.__hash__, np.trapz = object.__hash__, np.trapezoid  # noqa: NPY201
    from streng.codes.usa.atc40.cls.nl_static_analysis import csm

    periods = np.linspace(0.01, 4, 400)
    structure = csm.StructureProperties(np.ones(1), np.ones(1), 0.59, SA, SD, "B")
    demand = csm.Demand(periods, DEMAND.sa(periods), DEMAND.sd(periods), DEMAND.tc)
    with contextlib.redirect_stdout(io.StringIO()):
        csm.CapacitySpectrumMethod(structure, demand).calc_performance_point()


def cold_start(*flags: str) -> float:
    command, request = (
        [sys.executable, "-m", "perfpoint", "run", "-", *flags],
        examples.text("performance-point"),
    )
    times = []
    for _ in range(7):
        start = time.perf_counter()
        subprocess.run(command, input=request.encode(), capture_output=True, check=True)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main() -> None:
    rows = []
    for name in ("atc40", "madrs", "fema440", "n2", "asce41", "fema356", "calibrated"):
        rate = 200 / best_time(partial(solve_many, name, 200), repeats=15)
        rows.append((f"`{name}`", f"{rate:,.0f} solves/s", f"{TARGET:,}", met(rate >= TARGET)))
    rows.append(("streng, the peer", f"{1 / best_time(streng_solve):,.0f} solves/s", "", ""))
    for label, flags in (("table", ()), ("JSON", ("--json",))):
        seconds = cold_start(*flags)
        rows.append((f"`perfpoint run`, six methods, {label}", f"{seconds:.2f} s", "1 s", met(seconds < 1)))
    print("## Performance points\n")
    print(
        "A solve takes a new 200-point capacity spectrum in SI to every crossing, with the working and the "
        "warnings, on one core under a Eurocode 8 spectrum. It leaves out reading the request and the "
        "what-ifs; the batch figures include those. The command is a new process: the median of seven.\n"
    )
    print(table(("Work", "Measured", "Target", ""), rows))


if __name__ == "__main__":
    main()
