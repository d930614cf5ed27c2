"""A `building` as the capacity: every pattern and direction is assessed, and the worst governs."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from msgspec.structs import asdict, replace

from perfpoint.analyses.inputs.limit_states import limited
from perfpoint.analyses.inputs.pushover import Pushed, push_building
from perfpoint.analyses.performance_point.assessment import Assessment, disagreements
from perfpoint.analyses.performance_point.checks import by_method
from perfpoint.analyses.performance_point.problem import Problem
from perfpoint.analyses.performance_point.result import (
    Objective,
    Pattern,
    PatternPoint,
    PerformancePoint,
    Push,
    Retrofit,
)
from perfpoint.analyses.performance_point.schema import return_periods
from perfpoint.buildings.matrices import drifts_of
from perfpoint.capacity.given import Structures
from perfpoint.errors import within
from perfpoint.methods.sismabonus import Risk
from perfpoint.results.codes.assessment import METHODS_DISAGREE
from perfpoint.results.codes.buildings import HIGHER_MODES
from perfpoint.results.flags import raise_first
from perfpoint.results.verdict import Check, badness, worst
from perfpoint.results.warnings import Notice


def assess_building(problem: Problem) -> tuple[Pushed, PerformancePoint]:
    """The governing curve and its assessment, with a summary of every curve under `patterns`."""
    with within("capacity"):
        pushes, notices = push_building(problem.request["capacity"])
        curves = [pushed.capacity() for pushed in pushes]
    roofs_at_drift = [partial(_roof_at_drift, each) for each in pushes]
    structures, faults = limited(
        Structures.of(curves), problem.request.get("limit_states", []), roofs_at_drift
    )
    raise_first(faults)
    assessment = Assessment(problem, structures)
    results = [assessment.result(row) for row in range(len(pushes))]
    checks = [_checks(pushed, result) for pushed, result in zip(pushes, results, strict=True)]
    deciding = [worst(check for check in each if problem.decides(check.method)) for each in checks]
    patterns = list(map(_add_storeys, pushes, results, deciding))
    index = deciding.index(worst(deciding))
    pushed, result = pushes[index], results[index]

    by_pattern = [_warnings(problem, *each) for each in zip(pushes, results, strict=True)]
    warnings = [*notices, *_higher_modes(assessment, pushed), *_labelled(by_pattern, patterns)]
    if "governing_method" in problem.request:
        warnings += disagreements(problem, map(worst, zip(*checks, strict=True)))
    _hold_for_all(problem, result, results, patterns)
    verdict = problem.judge(deciding, warnings)
    return pushed, replace(
        result,
        warnings=warnings,
        verdict=verdict,
        passes=verdict.outcome == "pass",
        storey_heights=pushed.building.heights.tolist(),
        governing=Push(pushed.push.pattern, pushed.push.direction),
        patterns=patterns,
    )


def drift_limits(problem: Problem) -> dict[str, float]:
    """The limit states that are given as a drift ratio."""
    specs = problem.request.get("limit_states", [])
    return {spec["name"]: spec["drift_ratio"] for spec in specs if "drift_ratio" in spec}


def _roof_at_drift(pushed: Pushed, limit: float) -> float:
    """The roof displacement at which a storey first drifts by this ratio. Past the end, in proportion."""
    curve = pushed.push.curve
    ratios = np.abs(drifts_of(curve.displacements.T).T) / pushed.building.heights
    roof = np.maximum.accumulate(np.abs(curve.roof_displacements))
    after = int((ratios >= limit).any(axis=1).argmax())
    if after == 0:
        return float(roof[-1] * limit / ratios.max())
    over = ratios[after] >= limit
    share = ((limit - ratios[after - 1, over]) / (ratios[after, over] - ratios[after - 1, over])).min()
    return float(roof[after - 1] + share * (roof[after] - roof[after - 1]))


def _checks(pushed: Pushed, result: PerformancePoint) -> list[Check]:
    return [
        replace(each, pattern=pushed.push.pattern, direction=pushed.push.direction)
        for each in by_method(result)
    ]


def _add_storeys(pushed: Pushed, result: PerformancePoint, governing: Check) -> Pattern:
    """Give each point its storeys' drifts and its hinges, and return the curve's summary."""
    rows = []
    for entry in result.results:
        points = [entry.point, *(level.point for level in entry.hazard_levels or ())]
        for point in filter(None, points):
            for name, value in asdict(pushed.state(point.roof_displacement or 0)).items():
                setattr(point, name, value)
        found = entry.point
        figures = (found.roof_displacement, found.base_shear, found.drift_ratios) if found else ()
        rows.append(PatternPoint(entry.method, entry.status, *figures))
    return Pattern(pushed.push.pattern, pushed.push.direction, governing.passes, rows, result.objectives)


def _warnings(problem: Problem, pushed: Pushed, result: PerformancePoint) -> list[Notice]:
    """Those of one curve, with θ at the furthest point of a deciding method."""
    points = [
        each.point
        for entry in result.results
        if problem.decides(entry.method)
        for each in (entry, *(entry.hazard_levels or ()))
    ]
    furthest = max((point.roof_displacement or 0 for point in points if point), default=0)
    own = [notice for notice in result.warnings if notice.code != METHODS_DISAGREE.code]
    return own + pushed.second_order_notices(furthest)


def _labelled(by_pattern: list[list[Notice]], patterns: list[Pattern]) -> Iterator[Notice]:
    """Every curve's warnings. One that all curves share is given once, and any other names its curve."""
    shared = set(by_pattern[0]).intersection(*by_pattern[1:])
    yield from (notice for notice in by_pattern[0] if notice in shared)
    for notices, push in zip(by_pattern, patterns, strict=True):
        yield from (
            replace(n, pattern=push.pattern, direction=push.direction) for n in notices if n not in shared
        )


def _higher_modes(assessment: Assessment, pushed: Pushed) -> Iterator[Notice]:
    """A doubt under any demand at which a drift limit is judged by the pushover alone; else a caution."""
    problem, by_drift = assessment.problem, drift_limits(assessment.problem)
    judged = {level for state, level in problem.objectives(assessment.structures.limits) if state in by_drift}
    # `verify` runs the whole building under the request's own demand.
    alone = bool(judged - assessment.levels.keys()) and not problem.request["verify"]
    own = pushed.higher_mode_notices(problem.demand)
    yield from map(HIGHER_MODES.as_doubt, own) if alone else own
    for level, demand in assessment.levels.items():
        for notice in pushed.higher_mode_notices(demand):
            if level in judged:
                yield replace(HIGHER_MODES.as_doubt(notice), hazard_level=level)
            elif not own:
                yield replace(notice, hazard_level=level)


def _hold_for_all(
    problem: Problem, governing: PerformancePoint, results: list[PerformancePoint], patterns: list[Pattern]
) -> None:
    """Objectives and what-ifs must hold under every pattern, so each takes the worst of any."""
    labelled: list[list[Objective]] = [
        [replace(row, pattern=each.pattern, direction=each.direction) for row in each.objectives]
        for each in patterns
    ]
    governing.objectives = [_worst_objective(rows) for rows in zip(*labelled, strict=True)]
    for entry, *alike in zip(*(result.results for result in (governing, *results)), strict=True):
        entry.capacity_multiplier = min(each.capacity_multiplier or 0 for each in alike)
        for index, state in enumerate(entry.limit_states):
            state.demand_multiplier = min(each.limit_states[index].demand_multiplier or 0 for each in alike)
        if risks := [each.risk_class for each in alike if each.risk_class]:
            at_sld, at_slv = np.min([[[each.safety_index_sld], [each.is_v]] for each in risks], axis=0)
            entry.risk_class = Risk(at_sld, at_slv, return_periods(problem.request)).entry(0)
        if entry.retrofit:
            needed = [each.retrofit for each in alike if each.retrofit]
            entry.retrofit = Retrofit(
                _largest([each.strength for each in needed]), _largest([each.stiffness for each in needed])
            )


def _worst_objective(rows: Sequence[Objective]) -> Objective:
    """The least safety index may be another pattern's than the largest ratio."""
    least = min(rows, key=lambda row: row.safety_index or 0)
    return replace(max(rows, key=badness), safety_index=least.safety_index, capacity_pga=least.capacity_pga)


def _largest(factors: list[float | None]) -> float | None:
    return None if None in factors else max(filter(None, factors))
