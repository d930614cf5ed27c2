"""The `performance-point` analysis."""

import dataclasses

import numpy as np
from msgspec.structs import replace

from perfpoint.analyses.contract import Analysis, Plan
from perfpoint.analyses.inputs.capacity import build_structure
from perfpoint.analyses.inputs.demand import check_demand
from perfpoint.analyses.inputs.limit_states import limited, require_unique_names
from perfpoint.analyses.inputs.methods import build_methods
from perfpoint.analyses.inputs.pushover import Pushed, check_pushable, pushover_seconds
from perfpoint.analyses.inputs.verify import verify_seconds
from perfpoint.analyses.performance_point.assessment import Assessment
from perfpoint.analyses.performance_point.building import assess_building, drift_limits
from perfpoint.analyses.performance_point.problem import Problem
from perfpoint.analyses.performance_point.result import PerformancePoint
from perfpoint.analyses.performance_point.schema import PerformancePointSchema
from perfpoint.analyses.performance_point.verify import verify
from perfpoint.analyses.schema.objects import Json
from perfpoint.capacity.given import Structures
from perfpoint.capacity.spectrum import CapacitySpectrum
from perfpoint.errors import within
from perfpoint.files import Files
from perfpoint.results.codes.buildings import HIGHER_MODES
from perfpoint.results.flags import raise_first

_SOLVE_SECONDS = 8e-4  # one method on a curve of a few hundred points
_RETROFIT_SOLVES = 40
_MOST_CURVES = 6  # of a building: three patterns, two directions
_PERIODS_COMPARED = 32
_USUAL_PERIOD = 0.3  # s, for the estimate of a check by time history


def _structure(request: Json, files: Files) -> Structures:
    with within("capacity"):
        structure = build_structure(request["capacity"], files)
    structure, faults = limited(structure, request.get("limit_states", []))
    raise_first(faults)
    return structure


def run(request: Json, files: Files) -> PerformancePoint:
    problem = Problem.of(request, files)
    if "building" in request["capacity"]:
        pushed, result = assess_building(problem)
        return verified(problem, pushed.capacity()[0], result, files, pushed) if request["verify"] else result
    structure = _structure(request, files)
    result = Assessment(problem, structure).result(0)
    return verified(problem, structure.spectrum(0), result, files) if request["verify"] else result


def verified(
    problem: Problem,
    capacity: CapacitySpectrum,
    result: PerformancePoint,
    files: Files,
    pushed: Pushed | None = None,
) -> PerformancePoint:
    """The result with its check by time history, judged again."""
    request, limits = problem.request, {limit.name: limit.sd for limit in result.limit_states}
    pairs = [(state, problem.levels[level]) for state, level in problem.objectives(limits)]
    # A limit that must hold in a stronger earthquake must hold in this one.
    secant_period = 2 * np.pi * np.sqrt(capacity.end / capacity.sa.max())
    periods = np.geomspace(capacity.period, secant_period, _PERIODS_COMPARED)
    must_hold = [state for state, level in pairs if level.envelops(problem.demand, periods)]
    drifts = drift_limits(problem) if pushed else {}
    verification, notices = verify(
        request["verify"],
        problem.demand,
        dataclasses.replace(capacity, damping=request["damping"]),
        limits,
        must_hold,
        [(each.method, each.point.sd if each.point else None) for each in result.results],
        files,
        curves=request["curves"],
        pushed=pushed,
        drift_limits=drifts,
        drift_envelopes=_drift_envelopes(result),
    )
    warnings = result.warnings + notices
    judges_drift = any(state in drifts and level.is_the_demand for state, level in pairs)
    if judges_drift and not verification.building:  # the pushover alone judges them after all
        warnings = [
            HIGHER_MODES.as_doubt(each) if each.code == HIGHER_MODES.code and not each.hazard_level else each
            for each in warnings
        ]
    verdict = problem.judge(filter(None, [result.verdict.governing]), warnings)
    return replace(
        result,
        verification=verification,
        warnings=warnings,
        verdict=verdict,
        passes=verdict.outcome == "pass",
    )


def _drift_envelopes(result: PerformancePoint) -> list[list[float] | None]:
    """For each method, every storey's largest drift ratio under any pattern; None if one has no point."""
    by_method = zip(
        *([row.drift_ratios for row in each.results] for each in result.patterns or ()), strict=True
    )
    return [np.abs(np.array(ratios)).max(axis=0).tolist() if all(ratios) else None for ratios in by_method]


def plan(request: Json, files: Files) -> Plan:
    if "building" in request["capacity"]:
        with within("capacity"):
            check_pushable(request["capacity"])
        pushing = pushover_seconds(request["capacity"])
        others = (_MOST_CURVES - 1) * curve_seconds(request | {"verify": False}, files)
        return Plan([request], pushing + others + curve_seconds(request, files))
    structure = _structure(request, files)
    period = structure.curves.period.item() if request["verify"] else _USUAL_PERIOD
    return Plan([request], curve_seconds(request, files, structure.counts[0], period))


def curve_seconds(request: Json, files: Files, points: int = 200, period: float = _USUAL_PERIOD) -> float:
    """Check all of a request but its capacity, and estimate the work for one curve."""
    build_methods(request["methods"])
    levels = request.get("hazard_levels", [])
    for field in ("limit_states", "hazard_levels"):
        require_unique_names(request.get(field, []), field)
    with within("demand"):
        spectra = [check_demand(request["demand"], files)]
    for index, level in enumerate(levels):
        with within(f"hazard_levels[{index}].demand"):
            spectra.append(check_demand(level["demand"], files) if "demand" in level else spectra[0])
    solves = len(request["methods"]) * (1 + request["curves"] + _RETROFIT_SOLVES * request["retrofit"])
    seconds = solves * sum(_SOLVE_SECONDS + 3 * each for each in spectra) * max(1, points / 600)
    building = request.get("capacity", {}).get("building")
    return seconds + (verify_seconds(request["verify"], files, period, building) if request["verify"] else 0)


ANALYSIS: Analysis[PerformancePoint, PerformancePoint] = Analysis(
    PerformancePointSchema, plan, run, result=PerformancePoint
)
