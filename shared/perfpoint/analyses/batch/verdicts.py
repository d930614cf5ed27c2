"""Whether a result passes, and which of its checks governs."""

import math

from perfpoint import analyses
from perfpoint.analyses.results import objectives_of
from perfpoint.analyses.schema.objects import Json

_CHECK = ("limit_state", "hazard_level", "status", "sd", "roof_displacement", "ratio", "passes")


def succeeded(result: Json) -> Json:
    """The fields of an item that has a result."""
    item = {"status": "succeeded", "passes": analyses.named(result["analysis"]).passes(result)}
    if checks := by_method(result):
        item["governing"] = max(checks, key=severity)
    return item | {"result": result}


def by_method(result: Json) -> list[Json]:
    """The worst check of each method of a performance point: one of its objectives, or the curve's end."""
    if result["analysis"] != "performance-point":
        return []
    worst = []
    for index, entry in enumerate(result["results"]):
        ratio = entry["point"] and entry["point"]["sd"] / result["capacity"]["end_sd"]
        end = (entry["point"] or {}) | {
            "status": entry["status"],
            "ratio": ratio,
            "passes": entry["status"] == "solved",
        }
        head = {"method": entry["method"], "capacity_multiplier": entry["capacity_multiplier"]}
        checks = [*objectives_of(result, index), end]
        worst.append(max((head | {key: each.get(key) for key in _CHECK} for each in checks), key=severity))
    return worst


def severity(check: Json) -> tuple[bool, float, float]:
    """A miss is worse than a pass; then no point, or the larger ratio; then the less reserve."""
    ratio, reserve = check["ratio"], check["capacity_multiplier"]
    return (
        not check["passes"],
        math.inf if ratio is None else ratio,
        -(math.inf if reserve is None else reserve),
    )


def warnings_of(result: Json, method: int | None = None) -> list[Json]:
    """All the warnings in a result; of a performance point's methods, those of one if it is named."""
    entries, objectives = result.get("results", []), result.get("objectives", [])
    if method is not None:
        entries, objectives = [entries[method]], objectives_of(result, method)
    return [
        notice | {"message": f"{each['method']}: {notice['message']}"} if "method" in each else notice
        for each in (result, *entries, *objectives)
        for notice in each.get("warnings", ())
    ]
