"""Results as any release stored them, brought to today's format. The stored data is never changed."""

from typing import Any

import numpy as np

from perfpoint import analyses
from perfpoint.analyses.driver import judged
from perfpoint.analyses.schema.objects import Json, without
from perfpoint.results.codes import catalogue
from perfpoint.results.entry import plain, typed
from perfpoint.results.flags import by_row
from perfpoint.results.result import FORMAT
from perfpoint.results.warnings import Notice


def upgraded(result: Json) -> Json:
    """A result of format 1 gains severities and a verdict. A batch's `items` stay as they are."""
    if result.get("result_format", 1) >= FORMAT or result["analysis"] not in analyses.NAMES:
        return result
    head = _with_severities(without(result, "items"))
    if result["analysis"] == "performance-point":
        head |= _judged(head)
    elif result["analysis"] == "batch":
        from perfpoint.analyses.batch.loading import judged_again

        head |= judged_again(head, result.get("items"))
    elif (analysis := analyses.named(result["analysis"])).passes:
        now = judged(typed(head, analysis.result))
        head |= plain({"verdict": now.verdict, "passes": now.passes})
    return result | head | {"result_format": FORMAT}


def load(result: Json) -> Any:
    """A result of any release, as its analysis's type."""
    if result["analysis"] == "batch":
        from perfpoint.analyses.batch.loading import load as load_batch

        return load_batch(upgraded(result))
    kind = analyses.named(result["analysis"]).result if result["analysis"] in analyses.NAMES else None
    return typed(upgraded(result), kind) if kind else upgraded(result)


def _with_severities(value: Any) -> Any:
    if isinstance(value, list):
        return [_with_severities(each) for each in value] if value and isinstance(value[0], dict) else value
    if not isinstance(value, dict):
        return value
    inner = {key: _with_severities(each) for key, each in value.items()}
    if isinstance(value.get("warnings"), list):
        kinds = catalogue()
        inner["warnings"] = [
            {"severity": kinds[each["code"]].severity if each["code"] in kinds else "caution"} | each
            for each in value["warnings"]
        ]
    return inner


def _judged(result: Json) -> Json:
    """Format 1 kept the methods' warnings apart, and had no `accept` and no `governing_method`."""
    from perfpoint.analyses.performance_point.checks import by_method
    from perfpoint.analyses.performance_point.result import PerformancePoint
    from perfpoint.results.verdict import judge

    gathered = [
        *result["warnings"],
        *(notice | {"method": each["method"]} for each in result["results"] for notice in each["warnings"]),
        *(
            notice | {"method": each["method"], "hazard_level": each["hazard_level"]}
            for each in result["objectives"]
            for notice in each["warnings"]
        ),
    ]
    unjudged: Json = {"verdict": {"outcome": "fail", "reasons": [], "accepted": [], "governing": None}}
    warnings = list(dict.fromkeys([*typed(gathered, list[Notice]), *_later_doubts(result)]))
    verdict = judge(by_method(typed(result | unjudged, PerformancePoint)), warnings)
    return plain({"warnings": warnings, "verdict": verdict, "passes": verdict.outcome == "pass"})


def _later_doubts(result: Json) -> list[Notice]:
    """The doubts that format 1 did not raise, as far as its own figures show them."""
    from perfpoint.analyses.inputs.limit_states import past_the_end
    from perfpoint.analyses.performance_point.schema import OWN_LEVEL

    limits, end = {each["name"]: each["sd"] for each in result["limit_states"]}, result["capacity"]["end_sd"]
    columns = {name: np.array([sd]) for name, sd in limits.items()}
    (notices,) = by_row(
        (flag for name, sd in columns.items() for flag in past_the_end(name, sd, np.array([end]), sd)), 1
    )
    if verification := result.get("verification"):
        from perfpoint.verification.notices import limit_doubts

        held = {each["limit_state"] for each in result["objectives"] if each["hazard_level"] == OWN_LEVEL}
        median = verification["sd"]["median"] or float("inf")
        notices += limit_doubts(median, {name: sd for name, sd in limits.items() if name in held}, end)
    return [notice for notice in notices if notice.severity == "doubt"]
