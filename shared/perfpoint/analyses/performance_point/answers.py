"""One method on a block of structures, under the request's demand and each hazard level."""

import dataclasses
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from perfpoint.analyses.performance_point.checks import worst_check
from perfpoint.analyses.performance_point.margins import Margins
from perfpoint.analyses.performance_point.problem import Problem
from perfpoint.analyses.performance_point.result import (
    RESULT_TYPES,
    AtLevel,
    Construction,
    MethodResult,
    Objective,
    Reached,
    Retrofit,
    Sensitivity,
)
from perfpoint.analyses.performance_point.schema import OWN_LEVEL
from perfpoint.arrays import Array, listed
from perfpoint.capacity.block import Capacities
from perfpoint.capacity.given import Structures
from perfpoint.methods import diagram
from perfpoint.methods.damage import probabilities
from perfpoint.methods.equivalent_linear import EquivalentLinear
from perfpoint.methods.sismabonus import OWN_CHOICES
from perfpoint.methods.solution import Solution
from perfpoint.methods.what_if import MOST_RETROFIT, least_retrofit
from perfpoint.results.codes.assessment import EXCEEDS_CAPACITY, LIMIT_EXCEEDED, NO_RETROFIT
from perfpoint.results.flags import Flag, by_row
from perfpoint.results.point import Point
from perfpoint.results.quantities import length
from perfpoint.results.risk import Damage
from perfpoint.results.verdict import Check
from perfpoint.results.warnings import Notice

_PLOTTED_PERIOD = 4.0  # s, or further if the curve's secant period is
_EXCEEDS = "Demand exceeds capacity all along the curve."


class Answers:
    """The numbers are found for the whole block. A structure's entries are built when they are asked for."""

    def __init__(
        self, name: str, problem: Problem, structures: Structures, own: Solution, levels: dict[str, Solution]
    ) -> None:
        """`levels` has those hazard levels that differ from the request's demand."""
        self.name, self.own, self.levels = name, own, levels
        self.margins = Margins(problem, structures, own, levels)
        self._problem, self._structures, self._pairs = problem, structures, self.margins.pairs
        curves = own.search.curves
        self._end, self._gamma = curves.end.tolist(), listed(curves.participation_factor)
        self._sd = {level: listed(each.sd) for level, each in ({None: own} | levels).items()}

    @cached_property
    def _most(self) -> list[float]:
        return self.margins.multipliers[0].tolist()

    @cached_property
    def notices(self) -> list[list[Notice]]:
        """Each structure's warnings under the request's demand."""
        most = self._most
        message = f"{_EXCEEDS} It must shrink to {{most:.3g}} times its size."
        exceeds = Flag(EXCEEDS_CAPACITY, ~self.own.found, message, lambda row: {"most": most[row]})
        assumed = [replace(each, method=self.name) for each in self.own.search.method.assumptions()]
        assumed += [replace(OWN_CHOICES, method=self.name)] if self._problem.risk_pairs else []
        found = by_row([*self.own.flags(), exceeds], len(most), method=self.name)
        return [assumed + each for each in found] if assumed else found

    @cached_property
    def _at_levels(self) -> dict[str, list[list[Notice]]]:
        return {
            level: by_row(
                [*each.flags(), Flag(EXCEEDS_CAPACITY, ~each.found, _EXCEEDS)],
                len(self._end),
                method=self.name,
                hazard_level=level,
            )
            for level, each in self.levels.items()
        }

    def objectives(self, row: int) -> list[Objective]:
        """Guyader (2003) section 1.4.1."""
        return [self._objective(row, *pair) for pair in self._pairs]

    def _objective(self, row: int, state: str, level: str) -> Objective:
        other, gamma = level in self.levels, self._gamma[row]
        status, sd = (
            (self.levels[level] if other else self.own).status[row],
            self._sd[level if other else None][row],
        )
        limit = self.margins.held_to[state, level].item(row)
        ratio, warnings = sd and sd / limit, self._at_levels[level][row] if other else []
        if sd and sd > limit:
            notice = LIMIT_EXCEEDED(
                "The {measure} is {demand}, or {ratio:.3f} times the {capacity} of the limit '{state}'.",
                measure="roof displacement" if gamma else "spectral displacement",
                demand=length(sd * (gamma or 1)),
                capacity=length(limit * (gamma or 1)),
                ratio=ratio,
                state=state,
            )
            # A request may give that name to a level of its own.
            at = level if other or level != OWN_LEVEL else None
            warnings = [*warnings, replace(notice, method=self.name, hazard_level=at)]
        objective = Objective(
            method=self.name,
            limit_state=state,
            hazard_level=level,
            status=status,
            sd=sd,
            roof_displacement=gamma and (sd or np.nan) * gamma,
            ratio=ratio,
            passes=status == "solved" and sd is not None and sd <= limit,
            capacity_sd=limit,
            warnings=warnings,
        )
        if self.own.variants.shape[1] > 1:  # it is one of the what-ifs
            objective.safety_index = index = self.margins.safety_indices[state, level].item(row)
            if (pga := self.margins.ground_accelerations[level].item(row)) > 0:
                objective.demand_pga, objective.capacity_pga = pga, index * pga
        return objective

    def check(self, row: int, objectives: list[Objective]) -> Check:
        sd, gamma, most = self._sd[None][row], self._gamma[row], self._most[row]
        roof = sd and gamma and sd * gamma
        return worst_check(self.name, self.own.status[row], sd, roof, self._end[row], most, objectives)

    @cached_property
    def _exceedances(self) -> Array | None:
        states, solved = self._problem.fragilities, self.own.found & ~self.own.outside
        return states.exceedances(np.where(solved, self.own.sd, np.nan)) if states else None

    @cached_property
    def damage(self) -> Array | None:
        """Structures × (1 + states): the chance of no damage, then of each state. NaN unless `solved`."""
        return None if self._exceedances is None else probabilities(self._exceedances)

    def _damage(self, row: int) -> tuple[float | None, list[Damage] | None]:
        states, exceedances, shares = self._problem.fragilities, self._exceedances, self.damage
        if not states or exceedances is None or shares is None or self.own.status[row] != "solved":
            return None, None
        undamaged, *each = shares[row].tolist()
        return undamaged, list(map(Damage, states.names, exceedances[row].tolist(), each))

    @cached_property
    def _sensitivity(self) -> list[list[float]]:
        return (self.own.variants[:, 1:] / self.own.variants[:, :1] - 1).tolist()

    def result(self, row: int, *, retrofit: bool, curves: bool) -> MethodResult[Point]:
        own, reached, risk = self.own, self.margins.multipliers[1], self.margins.risk
        point, found = own.governing[row], self._sd[None][row] is not None
        result = RESULT_TYPES[self.name](
            status=own.status[row],
            point=point if found else None,
            points=own.points[row],
            capacity_multiplier=self._most[row],
            limit_states=[Reached(name, each.item(row)) for name, each in reached.items()],
            sensitivity=Sensitivity(*self._sensitivity[row]) if found else None,
            end_sd=self._end[row] if self._end[row] < self._structures.curves.end[row] else None,
            risk_class=risk.entry(row) if risk else None,
            curve_end=None if found else point,
            curves=_construction(own, row) if curves else None,
            hazard_levels=list(self._other_levels(row, curves)) if self.levels else None,
            warnings=self.notices[row],
        )
        if self._problem.fragilities:
            result.undamaged, result.damage_states = self._damage(row)
        if retrofit:
            result.retrofit = self._retrofit(row)
            if not (result.retrofit.strength or result.retrofit.stiffness):
                message = (
                    f"Neither {MOST_RETROFIT:g} times the strength nor the stiffness meets the objectives."
                )
                result.warnings = [*result.warnings, replace(NO_RETROFIT(message), method=self.name)]
        return result

    def _other_levels(self, row: int, curves: bool) -> Iterator[AtLevel[Point]]:
        for level, each in self.levels.items():
            point, end = (each.governing[row], None) if each.found[row] else (None, each.governing[row])
            yield AtLevel(level, each.status[row], point, end, _construction(each, row) if curves else None)

    def _retrofit(self, row: int) -> Retrofit:
        tightest = {(self.own, self.own.search.method): self._end[row]}
        for state, level in self._pairs:
            goal = self.margins.solution(level), self.margins.method_for(state)
            tightest[goal] = min(tightest.get(goal, np.inf), self._structures.limits[state].item(row))
        goals = [
            (dataclasses.replace(solution.search.alone(row), method=method), limit)
            for (solution, method), limit in tightest.items()
        ]
        return Retrofit(least_retrofit(goals, "strength"), least_retrofit(goals, "stiffness"))


def _construction(solution: Solution, row: int) -> Construction:
    search, point = solution.search.alone(row), solution.governing[row]
    reduced = diagram.reduced_demand(search, point, longest_period(search.curves, 0))
    locus = diagram.locus(search) if isinstance(search.method, EquivalentLinear) else None
    return Construction(diagram.bilinear_fit(point), reduced, locus)


def longest_period(curves: Capacities, row: int) -> float:
    """Up to which spectra are drawn."""
    return max(_PLOTTED_PERIOD, 2 * np.pi * (2 * curves.end.item(row) / curves.strength.item(row)) ** 0.5)
