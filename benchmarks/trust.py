"""Each method's error against the median time history, by period and strength, for docs/trust.md."""

from collections import defaultdict
from itertools import product

import numpy as np

import perfpoint
from benchmarks.common import record_files, table

DEMANDS = (
    {"type": "ec8", "ag": 0.3, "ground": "B", "spectrum_type": 1},
    {"type": "asce7", "sds": 1.0, "sd1": 0.6, "tl": 8},
)
PERIODS = {"0.2–0.3 s": (0.2, 0.3), "0.4–0.6 s": (0.4, 0.6), "0.8–1.2 s": (0.8, 1.2), "1.5–2 s": (1.5, 2.0)}
STRENGTH_RATIOS = (1.5, 2.5, 4)
BEHAVIOURS = {"bilinear": "A", "stiffness-degrading": "B"}  # ATC-40's type for each hysteresis
ALPHA, END = 0.05, 100  # the second slope, and the ductility at which the curve ends


def errors(demand: dict, period: float, ratio: float, model: str, records: list[dict]) -> dict[str, float]:
    elastic = perfpoint.run({"analysis": "demand-spectrum", "demand": demand, "periods": [period]})
    sd, sa = elastic["sd"][0] / ratio, elastic["sa"][0] / ratio
    methods = [
        {"name": "atc40", "behaviour": BEHAVIOURS[model]},
        {"name": "madrs", "hysteresis": model},
        {"name": "fema440"},
        {"name": "n2"},
        {"name": "asce41", "site_class": "D"},
        {"name": "fema356"},
        {"name": "calibrated", "hysteresis": model},
    ]
    request = {
        "analysis": "performance-point",
        "capacity": {"sd": [0, sd, END * sd], "sa": [0, sa, sa * (1 + ALPHA * (END - 1))]},
        "demand": demand,
        "methods": methods,
        "verify": {"records": records, "hysteresis": {"model": model}},
        "curves": False,
    }
    return {row["method"]: row["error"] for row in perfpoint.run(request)["verification"]["methods"]}


def section(model: str, records: list[dict]) -> str:
    rows, overall = [], defaultdict(list)
    for (label, periods), ratio in product(PERIODS.items(), STRENGTH_RATIOS):
        cases = [
            errors(demand, period, ratio, model, records) for demand, period in product(DEMANDS, periods)
        ]
        cells = []
        for method in cases[0]:
            values = [case[method] for case in cases]
            overall[method] += values
            mean = round(float(np.mean(values)), 2) + 0.0
            cells.append(f"{mean:+.0%}" if -0.1 <= mean <= 0.2 else f"**{mean:+.0%}**")
        rows.append((label, f"{ratio:g}", *cells))
    every = np.array(list(overall.values()))
    rows.append(
        ("within −10% to +20%", "", *(f"{share:.0%}" for share in ((every >= -0.1) & (every <= 0.2)).mean(1)))
    )
    rows.append(("lowest", "", *(f"{error:+.0%}" for error in every.min(1))))
    rows.append(("highest", "", *(f"{error:+.0%}" for error in every.max(1))))
    return f"## {model.capitalize()} hysteresis\n\n" + table(
        ("T0", "R", *(f"`{name}`" for name in overall)), rows
    )


if __name__ == "__main__":
    suite = [{"file": path} for path in record_files()]
    print("\n".join(section(model, suite) for model in BEHAVIOURS))
