"""How far one method's points are from their limits, in displacement and in demand."""

from functools import cached_property

import numpy as np

from perfpoint.analyses.performance_point.problem import Problem
from perfpoint.analyses.performance_point.schema import return_periods
from perfpoint.arrays import Array
from perfpoint.capacity.given import Structures
from perfpoint.methods.base import Method
from perfpoint.methods.multipliers import reaching
from perfpoint.methods.sismabonus import Risk
from perfpoint.methods.solution import Solution

Pair = tuple[str, str]
"""The names of a limit state and of a hazard level."""


class Margins:
    """Arrays have an entry for each structure of the block. Each is found when it is first asked for."""

    def __init__(
        self, problem: Problem, structures: Structures, own: Solution, levels: dict[str, Solution]
    ) -> None:
        self._problem, self._limits, self._own, self._levels = problem, structures.limits, own, levels
        self._curves = own.search.curves
        self.pairs = problem.objectives(structures.limits)

    def solution(self, level: str) -> Solution:
        return self._levels.get(level, self._own)

    def method_for(self, state: str) -> Method:
        """The method as it judges a limit state."""
        spec = next(spec for spec in self._problem.request["limit_states"] if spec["name"] == state)
        method = self._own.search.method
        return method.for_masonry(spec["masonry"]) if "masonry" in spec else method

    @cached_property
    def held_to(self) -> dict[Pair, Array]:
        """The least Sd of the limit state, the curve's end, and any limit of the method's own."""
        found = {}
        for state, level in self.pairs + self._problem.risk_pairs:
            limit = np.fmin(self._limits[state], self._curves.end)
            most = self.method_for(state).most_sd(self.solution(level).worked)
            found[state, level] = limit if most is None else np.minimum(limit, most)
        return found

    @cached_property
    def multipliers(self) -> tuple[Array, dict[str, Array]]:
        """The factors on the request's demand past which there is no point, and that reach each limit state.

        Without the what-ifs, only the first is wanted.
        """
        wanted = self._limits if self._own.variants.shape[1] > 1 else {}
        most, reached = self._reaching(self._own, list(wanted.values()))
        return most, dict(zip(wanted, reached, strict=True))

    @cached_property
    def safety_indices(self) -> dict[Pair, Array]:
        """ζE (NTC 2018 8.3): the factor on a level's spectrum at which the point passes `held_to`."""
        found, known = {}, self.multipliers[1]
        waiting: dict[Solution, list[Pair]] = {}
        for (state, level), limit in self.held_to.items():
            hazard = self._problem.levels[level]
            plain = np.array_equal(limit, np.fmin(self._limits[state], self._curves.end))
            if hazard.own is None and state in known and plain:
                found[state, level] = known[state] / hazard.scale
            else:
                waiting.setdefault(self.solution(level), []).append((state, level))
        for solution, pairs in waiting.items():
            reached = self._reaching(solution, [self.held_to[pair] for pair in pairs])[1]
            found.update(zip(pairs, reached, strict=True))
        # The root finder sees narrower dips than this scan, and a limit that is passed has no reserve.
        return {
            pair: np.where(self.solution(pair[1]).sd > self.held_to[pair], np.minimum(index, 1), index)
            for pair, index in found.items()
        }

    @cached_property
    def ground_accelerations(self) -> dict[str, Array]:
        """Each level's free-field Sa at T = 0; NaN for a table that does not reach there."""
        spectra = {level: self.solution(level).search.demand.free_field for _, level in self.pairs}
        return {
            level: np.broadcast_to(each.sa(0.0) if each.covers(0.0) else np.nan, len(self._curves))
            for level, each in spectra.items()
        }

    @cached_property
    def risk(self) -> Risk | None:
        if not self._problem.risk_pairs:
            return None
        at_sld, at_slv = (self.safety_indices[pair] for pair in self._problem.risk_pairs)
        return Risk(at_sld, at_slv, return_periods(self._problem.request))

    def _reaching(self, solution: Solution, limits: list[Array]) -> tuple[Array, Array]:
        most, reached = reaching(solution.search, np.reshape(limits, (len(limits), len(self._curves))).T)
        return most, reached.T
