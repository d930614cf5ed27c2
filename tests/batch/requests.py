"""Small requests. `STRONG` stays elastic under both demands; `WEAK` is carried past its end by `RARE`."""

STRONG = {"name": "strong", "sd": [0, 0.1, 0.4], "sa": [0, 12, 13]}
WEAK = {"name": "weak", "sd": [0, 0.01, 0.04], "sa": [0, 2.0, 2.1]}
FREQUENT = {"type": "ubc", "ca": 0.05, "cv": 0.05}
RARE = {"type": "ubc", "ca": 0.4, "cv": 0.6}
METHODS = [{"name": "n2"}, {"name": "fema440"}]


def point(capacity=STRONG, demand=RARE, **options):
    return {
        "analysis": "performance-point",
        "capacity": capacity,
        "demand": demand,
        "methods": METHODS,
    } | options


def listed(*requests, **options):
    return {"analysis": "batch", "requests": list(requests)} | options


def crossed(*capacities, **options):
    demands = [{"name": "frequent"} | FREQUENT, {"name": "rare"} | RARE]
    return {
        "analysis": "batch",
        "capacities": list(capacities),
        "demands": demands,
        "methods": METHODS,
    } | options
