"""The time that `verify` and `fragility` take on real records."""

import time
from functools import partial

import numpy as np

import perfpoint
from benchmarks.common import best_time, met, record_files, table
from perfpoint.dynamics import warm

SD = np.linspace(0, 0.3, 200)
CAPACITY = {"sd": SD, "sa": 2.8 * np.tanh(SD / 0.025) - 1.5 * SD}  # T0 = 0.6 s, with a falling branch
DEMAND = {"type": "ec8", "ag": 0.3, "ground": "B", "spectrum_type": 1}
LIMITS = [{"name": "damage", "sd": 0.04}, {"name": "life safety", "sd": 0.12}]


def main() -> None:
    records = [{"file": path} for path in record_files()]
    common = {"capacity": CAPACITY, "limit_states": LIMITS}
    verify = common | {"analysis": "performance-point", "demand": DEMAND, "verify": {"records": records}}
    fragility = common | {"analysis": "fragility", "records": records}
    warm()
    rows = []
    for label, request, target in (
        (f"six methods and `verify`, {len(records)} records", verify, 0.3),
        (f"`fragility`, {len(records)} records × 40 intensities", fragility, 1.0),
    ):
        start = time.perf_counter()
        perfpoint.run(request)
        first, seconds = time.perf_counter() - start, best_time(partial(perfpoint.run, request))
        rows.append((label, f"{first:.2f} s", f"{seconds:.2f} s", f"{target:g} s", met(seconds <= target)))
    print("## Verification and fragility\n")
    print(
        "`perfpoint.run` on one core, with the kernels loaded, for a 200-point softening backbone. "
        "The first call also parses the record files and imports what it needs; later ones reuse them.\n"
    )
    print(table(("Work", "First call", "Later calls", "Target", ""), rows))


if __name__ == "__main__":
    main()
