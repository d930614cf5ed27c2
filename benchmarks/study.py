"""Time and memory of the linearization study: `python -m benchmarks.study --records DIR`."""

import resource
import sys
import time
from pathlib import Path
from typing import NamedTuple

import perfpoint
from benchmarks.common import processor, record_files, table
from benchmarks.guyader_tables import FAR_FIELD_SYSTEMS
from perfpoint import analyses
from perfpoint.analyses import driver
from perfpoint.analyses.references import LocalFiles

ROUNDS = 3


class Run(NamedTuple):
    wall: float
    cpu: float
    """Of every process."""
    ending: float
    """The CPU time after the last record is done, which no other worker can share."""
    result: dict


def cpu_seconds():
    others = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + others.ru_utime + others.ru_stime


def timed(request, workers):
    marks, wall, cpu = [], time.perf_counter(), cpu_seconds()
    result = perfpoint.run(request, workers=workers, progress=lambda _: marks.append(time.process_time()))
    return Run(time.perf_counter() - wall, cpu_seconds() - cpu, time.process_time() - marks[-1], result)


def planning_seconds(request):
    """The CPU time before the first record can start: reading, checking and splitting."""
    start, files = time.process_time(), LocalFiles(Path())
    driver.plan(analyses.validate(files.gather(request)), files)
    return time.process_time() - start


def peak_megabytes(who):
    return resource.getrusage(who).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main():
    records = [{"file": path} for path in record_files()]
    request = {"analysis": "linearization-study", "records": records, "systems": FAR_FIELD_SYSTEMS}
    perfpoint.run(request | {"records": records[:1]})  # loads the kernels
    planning = planning_seconds(request)
    rounds = [(timed(request, 2), timed(request, 1))]
    second = peak_megabytes(resource.RUSAGE_CHILDREN)  # a later child would inherit this process's peak
    rounds += [(timed(request, 2), timed(request, 1)) for _ in range(ROUNDS - 1)]
    two, one = (min(runs, key=lambda run: run.wall) for runs in zip(*rounds, strict=True))
    each = ", ".join(f"{alone.wall / shared.wall:.2f}" for shared, alone in rounds)
    serial = planning + two.ending
    print("## Linearization study\n")
    print(
        f"{len(records)} records, {len(FAR_FIELD_SYSTEMS)} systems, 20 periods, 22 ductilities, the 66 × 101 "
        f"grid and `madrs`, through `perfpoint.run`, on {processor()}. Compiled kernels are on disk. Two "
        "workers take more CPU time than one by the second's start, and by whatever the cores cost each "
        f"other. The times are the best of {ROUNDS} rounds, taken in turns.\n"
    )
    rows = [
        ["1 worker", f"{one.wall:.1f} s, and {one.cpu:.1f} s of CPU"],
        ["2 workers", f"{two.wall:.1f} s, and {two.cpu:.1f} s of CPU"],
        ["Gain from the second worker", f"{one.wall / two.wall:.2f}; by rounds, {each}"],
        [
            "Serial CPU time",
            f"{planning:.2f} s to plan and {two.ending:.2f} s to end: {serial / one.cpu:.1%}",
        ],
        ["Gain by CPU time, on two free cores", f"{one.cpu / (serial + (two.cpu - serial) / 2):.2f}"],
        ["Peak memory of the second worker", f"{second:.0f} MB"],
        ["Peak memory of the first, which also merges", f"{peak_megabytes(resource.RUSAGE_SELF):.0f} MB"],
        ["Results of 1 and 2 workers", "equal" if one.result == two.result else "unequal"],
    ]
    print(table(["Measure", "Measured"], rows))


if __name__ == "__main__":
    main()
