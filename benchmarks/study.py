"""Time and memory of the linearization study: `python -m benchmarks.study --records DIR`."""

import resource
import sys
import time

import perfpoint
from benchmarks.common import met, record_files, table
from benchmarks.guyader_tables import FAR_FIELD_SYSTEMS
from perfpoint.dynamics import warm

SIX = [
    {"model": "bilinear", "alpha": 0.0},
    {"model": "bilinear", "alpha": 0.05},
    {"model": "stiffness-degrading", "alpha": 0.05},
    {"model": "stiffness-degrading", "alpha": -0.05},
    {"model": "pinching-1", "alpha": 0.05},
    {"model": "pinching-2", "alpha": 0.02},
]


def timed(systems, workers):
    """Wall seconds, with reading the files and starting the workers, and the result."""
    records = [{"file": path} for path in record_files()]
    request = {"analysis": "linearization-study", "records": records, "systems": systems}
    start = time.perf_counter()
    result = perfpoint.run(request, workers=workers)
    return time.perf_counter() - start, result


def peak_megabytes(who):
    return resource.getrusage(who).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main():
    warm()
    six, _ = timed(SIX, 2)
    runs = [timed(FAR_FIELD_SYSTEMS, workers) for workers in (2, 1, 2, 1)]
    (shared, by_two), (alone, by_one) = (min(runs[first::2], key=lambda run: run[0]) for first in (0, 1))
    worker, merger = peak_megabytes(resource.RUSAGE_CHILDREN), peak_megabytes(resource.RUSAGE_SELF)
    print("## Linearization study\n")
    print(
        f"{len(record_files())} records, 20 periods, 22 ductilities, the 66 × 101 grid and `madrs`, through "
        "`perfpoint.run`. Compiled kernels are on disk. The 16 systems take the better of two runs.\n"
    )
    rows = [
        ["6 systems, 2 workers", f"{six:.1f} s", "20 s", met(six <= 20)],
        ["16 systems, 2 workers", f"{shared:.1f} s", "60 s", met(shared <= 60)],
        ["16 systems, 1 worker", f"{alone:.1f} s", "", ""],
        ["Speed-up from the second worker", f"{alone / shared:.2f}", "1.7", met(alone / shared >= 1.7)],
        ["Peak memory of a worker", f"{worker:.0f} MB", "1,000 MB", met(worker < 1000)],
        ["Peak memory of the process that merges", f"{merger:.0f} MB", "1,000 MB", met(merger < 1000)],
        [
            "Results of 1 and 2 workers",
            "equal" if by_one == by_two else "unequal",
            "equal",
            met(by_one == by_two),
        ],
    ]
    print(table(["Measure", "Measured", "Target", ""], rows))


if __name__ == "__main__":
    main()
