"""A block of structures by every method asked for."""

import dataclasses
from collections.abc import Iterable
from functools import cached_property
from operator import add
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from perfpoint.analyses.inputs.demand import describe_demand
from perfpoint.analyses.performance_point.answers import Answers, longest_period
from perfpoint.analyses.performance_point.problem import Problem
from perfpoint.analyses.performance_point.result import HazardLevel, Limit, Objective, PerformancePoint
from perfpoint.analyses.schema.objects import Json
from perfpoint.arrays import Array, listed
from perfpoint.capacity.block import Capacities
from perfpoint.capacity.given import Structures
from perfpoint.capacity.plausibility import implausible
from perfpoint.capacity.scan import Scan
from perfpoint.demand.base import Demand
from perfpoint.errors import InvalidInput, field_path
from perfpoint.methods.diagram import plot_periods
from perfpoint.methods.search import UNCHANGED, Search
from perfpoint.methods.solution import Solution
from perfpoint.methods.what_if import TEN_PERCENT_MORE
from perfpoint.results.codes.assessment import METHODS_DISAGREE
from perfpoint.results.demand import DemandUsed
from perfpoint.results.flags import Faults, by_row
from perfpoint.results.point import CapacityUsed
from perfpoint.results.verdict import Check, Verdict
from perfpoint.results.warnings import Notice


class Judgement(NamedTuple):
    """All that is decided of one structure."""

    verdict: Verdict
    checks: list[Check]
    """Each method's worst."""
    objectives: list[Objective]
    warnings: list[Notice]


class Assessment:
    """The numbers are found for the whole block. A structure's result is built when it is asked for.

    A structure in `faults` has no result. Without `what_ifs`, there are judgements but no results.
    """

    def __init__(self, problem: Problem, structures: Structures, *, what_ifs: bool = True) -> None:
        damping = problem.foundation.damping if problem.foundation else problem.request["damping"]
        if damping != structures.curves.damping:
            damped = dataclasses.replace(structures.curves, damping=damping)
            structures = dataclasses.replace(structures, curves=damped)
        self.problem, self.structures, self.demand = problem, structures, problem.felt(problem.demand)
        self.faults: Faults = {}
        self.answers: list[Answers] = []
        self._described: dict[int, DemandUsed] = {}
        curves, self._pairs = structures.curves, problem.objectives(structures.limits)
        pairs = self._pairs + problem.risk_pairs
        named = dict.fromkeys(level for _, level in pairs if not problem.levels[level].is_the_demand)
        self.levels = {level: problem.felt(problem.levels[level].under(problem.demand)) for level in named}
        """The hazard levels that an objective names, and that differ from the request's demand."""
        hazards = [level.under(problem.demand) for level in problem.levels.values()]
        methods = (method.among(hazards) for method in problem.methods)
        for index, (name, method) in enumerate(zip(problem.names, methods, strict=True)):
            usable = method.usable(curves)
            own = Search(Scan.under(usable, self.demand.regular), self.demand, method)
            solution = Solution(own, TEN_PERCENT_MORE if what_ifs else UNCHANGED)
            levels = {
                level: Solution(Search(Scan.under(usable, demand.regular), demand, method))
                for level, demand in self.levels.items()
            }
            self.answers.append(Answers(name, problem, structures, solution, levels))
            self._refuse(method.faults(curves), within=f"methods[{index}]")
            self._refuse(solution.faults())
            for level, each in levels.items():
                self._refuse(each.faults(), level=level)

    def _refuse(self, faults: Faults, within: str = "", level: str | None = None) -> None:
        for row, fault in faults.items():
            field, message = field_path(within, fault.errors[0]["field"]), fault.errors[0]["message"]
            placed = (message, field) if level is None else (f"At '{level}': {message}", "hazard_levels")
            self.faults.setdefault(row, InvalidInput(*placed))

    def judgement(self, row: int) -> Judgement:
        return self._judgement(row, [each.notices[row] for each in self.answers])

    def _judgement(self, row: int, of_methods: list[list[Notice]]) -> Judgement:
        warnings = self.structures.notices[row] + self._doubts[row] + self._site_notices[row]
        checks, objectives = [], []
        for answers, notices in zip(self.answers, of_methods, strict=True):
            own = answers.objectives(row) if self._pairs else []
            checks.append(answers.check(row, own))
            objectives += own
            warnings += notices
            warnings += dict.fromkeys(notice for each in own for notice in each.warnings)
        if "governing_method" in self.problem.request:
            warnings += disagreements(self.problem, checks)
        return Judgement(self.problem.judge(checks, warnings), checks, objectives, warnings)

    def result(self, row: int) -> PerformancePoint:
        if row in self.faults:
            raise self.faults[row]
        request, capacity = self.problem.request, self._capacity(row)
        results = [
            each.result(row, retrofit=request["retrofit"], curves=request["curves"]) for each in self.answers
        ]
        verdict, _, objectives, warnings = self._judgement(row, [each.warnings for each in results])
        gamma, levels = capacity.participation_factor, self.problem.levels
        return PerformancePoint(
            warnings=warnings,
            verdict=verdict,
            passes=verdict.outcome == "pass",
            capacity=capacity,
            demand=self._describe(request["demand"], self.demand, row),
            limit_states=[
                Limit(name, sd.item(row), gamma and gamma * sd.item(row))
                for name, sd in self.structures.limits.items()
            ],
            hazard_levels=[
                HazardLevel(name, levels[name].scale, self._describe(levels[name].spec, demand, row))
                for name, demand in self.levels.items()
            ]
            or None,
            results=results,
            objectives=objectives,
        )

    @cached_property
    def _doubts(self) -> list[list[Notice]]:
        return by_row(implausible(self.structures.curves), len(self.structures.curves))

    @cached_property
    def _site_notices(self) -> list[list[Notice]]:
        count, spectra = (
            len(self.structures.curves),
            [each.own for each in self.problem.levels.values() if each.own],
        )
        shared = [notice for spectrum in spectra for notice in spectrum.notices()]
        shared += [self.problem.foundation.notice()] if self.problem.foundation else []
        shared += self.problem.unchecked(self.structures.limits)
        found = self.problem.demand.notices_by_site(count)
        found = [list(dict.fromkeys(each + shared)) for each in found] if shared else found
        weaker = self.problem.only_weaker(self.structures.limits, self.structures.curves.period)
        return list(map(add, found, by_row([weaker], count))) if weaker.where.any() else found

    def _describe(self, spec: Json, demand: Demand, row: int) -> DemandUsed:
        site = demand.take(row)
        if self.problem.request["curves"]:
            return describe_demand(
                spec, site, plot_periods(site, longest_period(self.structures.curves, row))
            )
        if site is not demand:
            return describe_demand(spec, site)
        if id(demand) not in self._described:
            self._described[id(demand)] = describe_demand(spec, demand)
        return self._described[id(demand)]

    @cached_property
    def _capacities(self) -> list[CapacityUsed]:
        curves = self.structures.curves
        figures = (each.tolist() for each in (curves.period, curves.strength, curves.end, curves.sway))
        factors = map(listed, (curves.participation_factor, curves.effective_mass, curves.total_mass))
        used = [
            CapacityUsed(
                initial_period=period,
                damping=curves.damping,
                peak_sa=strength,
                end_sd=end,
                participation_factor=gamma,
                effective_mass=mass,
                total_mass=total,
                sway=sway or None,
                reading=reading,
            )
            for period, strength, end, sway, gamma, mass, total, reading in zip(
                *figures, *factors, self.structures.readings, strict=True
            )
        ]
        for name, column in _further_facts(curves).items():
            for each, value in zip(used, listed(column), strict=True):
                setattr(each, name, int(value) if value and name == "storeys" else value)
        return used

    def _capacity(self, row: int) -> CapacityUsed:
        if not self.problem.request["curves"]:
            return self._capacities[row]
        curves, count = self.structures.curves, self.structures.counts[row]
        return replace(
            self._capacities[row], sd=curves.sd[row, :count].tolist(), sa=curves.sa[row, :count].tolist()
        )


def _further_facts(curves: Capacities) -> dict[str, Array]:
    """The fields of `CapacityUsed` that most blocks do not have."""
    columns = {"elastic_period": curves.elastic_period, "storeys": curves.storeys}
    if curves.mass_from_period is not None:
        slope = curves.stiffness * curves.effective_mass / curves.participation_factor
        columns["initial_stiffness"] = np.where(curves.mass_from_period, slope, np.nan)
    return {name: column for name, column in columns.items() if column is not None}


def disagreements(problem: Problem, checks: Iterable[Check]) -> list[Notice]:
    """A caution for each method that does not decide, and whose worst check ends otherwise."""
    checks = list(checks)
    passes = all(check.passes for check in checks if problem.decides(check.method))
    others = dict.fromkeys(c.method for c in checks if c.passes != passes and not problem.decides(c.method))
    message = (
        f"By this method the structure {'fails' if passes else 'passes'}, but "
        f"{problem.request['governing_method']} decides."
    )
    return [replace(METHODS_DISAGREE(message), method=method) for method in others]
