"""The bias of `calibrated` on a smooth spectrum: `python -m benchmarks.calibrated_smooth --records DIR`.

The demand is a table of the records' geometric-mean 5% spectrum. The structures have the geometric mean
of the strengths at which the records drive them to each ductility.
"""

import numpy as np
from scipy.stats import gmean

import perfpoint
from benchmarks.common import record_files, table
from perfpoint.study.cases import PERIODS

SYSTEMS = [("bilinear", 0), ("bilinear", 0.05), ("stiffness-degrading", 0.05), ("pinching-1", 0.05)]
DUCTILITIES = [1.25, 2, 3, 4, 5, 6.5, 8, 10]
TABLE_PERIODS = np.geomspace(0.02, 20, 150)
LAST = 40  # the ductility at which the curves end


def mean_spectrum(quantity, **options):
    request = {"analysis": "response-spectrum", "records": [{"file": path} for path in record_files()]}
    return gmean([record[quantity] for record in perfpoint.run(request | options)["records"]])


def found_ductilities(model, alpha, period, yield_sd, demand):
    """By `calibrated` and by `madrs`."""
    yield_sa = yield_sd * (2 * np.pi / period) ** 2
    capacity = {
        "sd": [0, yield_sd, LAST * yield_sd],
        "sa": [0, yield_sa, (1 + alpha * (LAST - 1)) * yield_sa],
    }
    methods = [{"name": name, "hysteresis": model} for name in ("calibrated", "madrs")]
    request = {"analysis": "performance-point", "capacity": capacity, "demand": demand, "methods": methods}
    return [
        each["point"]["ductility"] if each["point"] else LAST for each in perfpoint.run(request)["results"]
    ]


def main():
    demand = {"type": "table", "periods": TABLE_PERIODS, "sa": mean_spectrum("psa", periods=TABLE_PERIODS)}
    rows = []
    for model, alpha in SYSTEMS:
        hysteresis = {"model": model, "alpha": alpha}
        strengths = mean_spectrum("yield_sd", periods=PERIODS, ductility=DUCTILITIES, hysteresis=hysteresis)
        row = [model, alpha]
        for ductility, yield_sd in zip(DUCTILITIES, strengths, strict=True):
            found = [
                found_ductilities(model, alpha, *each, demand) for each in zip(PERIODS, yield_sd, strict=True)
            ]
            own, rival = np.round(100 * (np.median(found, axis=0) / ductility - 1)).astype(int)
            row.append(f"{own} ({rival})")
        rows.append(row)
    print("## The calibrated method on a smooth spectrum\n")
    print("The median error in percent over T0 = 0.1 to 2 s, at each true ductility; `madrs` in brackets.\n")
    print(table(["Model", "α", *(f"μ = {ductility:g}" for ductility in DUCTILITIES)], rows))


if __name__ == "__main__":
    main()
