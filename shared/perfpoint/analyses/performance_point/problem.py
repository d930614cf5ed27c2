"""A request's inputs as SI objects."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from perfpoint.analyses.inputs.damage import build_fragilities
from perfpoint.analyses.inputs.demand import build_demand
from perfpoint.analyses.inputs.foundation import build_foundation
from perfpoint.analyses.inputs.limit_states import require_unique_names
from perfpoint.analyses.inputs.methods import build_methods
from perfpoint.analyses.performance_point.schema import OWN_LEVEL
from perfpoint.analyses.schema.objects import Json
from perfpoint.arrays import Array
from perfpoint.demand.base import Demand
from perfpoint.demand.foundation import AtFoundation, Foundation
from perfpoint.demand.scaled import Scaled
from perfpoint.errors import within
from perfpoint.files import Files
from perfpoint.methods.base import Method
from perfpoint.methods.damage import Fragilities
from perfpoint.methods.sismabonus import RETURN_PERIODS
from perfpoint.results.codes.assessment import NOT_CHECKED
from perfpoint.results.flags import Flag
from perfpoint.results.verdict import Accepted, Check, Verdict, judge
from perfpoint.results.warnings import Notice

_ALIKE = 0.99  # of the demand: a spectrum that is this strong may be the same one, rounded


class Level(NamedTuple):
    """A hazard level: a factor on the request's demand, or on a spectrum of its own."""

    spec: Json
    own: Demand | None
    scale: float

    @property
    def is_the_demand(self) -> bool:
        return self.own is None and self.scale == 1

    def under(self, demand: Demand) -> Demand:
        spectrum = self.own or demand
        return spectrum if self.scale == 1 else Scaled(spectrum, self.scale)

    def envelops(self, demand: Demand, periods: Array) -> bool:
        """Whether this level is at least as strong as the request's demand, at these periods."""
        if self.own is None:
            return self.scale >= 1
        shared = periods[self.own.covers(periods) & demand.covers(periods)]
        return bool(
            shared.size and (self.scale * self.own.sa(shared) >= demand.sa(shared) * (1 - 1e-9)).all()
        )


@dataclass(frozen=True)
class Problem:
    """All of a request but its structure. `demand` may have a site for each structure of a block."""

    request: Json
    demand: Demand
    methods: list[Method]
    levels: dict[str, Level]
    """With `OWN_LEVEL` for the request's own demand."""
    accept: list[Accepted]

    @classmethod
    def of(cls, request: Json, files: Files, demand: Demand | None = None) -> "Problem":
        with within("demand"):
            demand = demand or build_demand(request["demand"], files)
        levels = {OWN_LEVEL: Level(request["demand"], None, 1.0)}
        require_unique_names(request.get("hazard_levels", []), "hazard_levels")
        for index, spec in enumerate(request.get("hazard_levels", [])):
            with within(f"hazard_levels[{index}].demand"):
                own = build_demand(spec["demand"], files) if "demand" in spec else None
            levels[spec["name"]] = Level(spec.get("demand", request["demand"]), own, spec["scale"])
        accept = [Accepted(**each) for each in request.get("accept", [])]
        return cls(request, demand, build_methods(request["methods"]), levels, accept)

    @property
    def names(self) -> list[str]:
        return [spec["name"] for spec in self.request["methods"]]

    def objectives(self, limit_states: Iterable[str]) -> list[tuple[str, str]]:
        """The names of a limit state and of a hazard level; by default, every pair."""
        if "objectives" in self.request:
            return [(spec["limit_state"], spec["hazard_level"]) for spec in self.request["objectives"]]
        levels = [spec["name"] for spec in self.request.get("hazard_levels", [])] or [OWN_LEVEL]
        return list(product(limit_states, levels))

    def unchecked(self, limit_states: Iterable[str]) -> Iterator[Notice]:
        """What a reader may take to be checked, and no objective checks."""
        pairs, specs = self.objectives(limit_states), self.request.get("limit_states", [])
        named = {state for state, _ in pairs + self.risk_pairs}
        for spec in specs:
            if spec["name"] not in named and "hinges" not in spec:  # those come as three, wanted or not
                yield NOT_CHECKED(
                    f"The limit state '{spec['name']}' is in no objective, so it is not checked."
                )

    def only_weaker(self, limit_states: Iterable[str], periods: Array) -> Flag:
        """The structures of these periods whose limits are all checked under less than the demand."""
        levels = [self.levels[name] for name in {name for _, name in self.objectives(limit_states)}]
        weaker = np.full(periods.shape, bool(levels))
        for level in levels:
            if level.own is None:
                weaker &= level.scale < 1
            else:
                weaker &= level.own.covers(periods) & self.demand.covers(periods)
                weaker &= level.scale * level.own.sa(periods) < _ALIKE * self.demand.sa(periods)
        message = (
            "The limits are checked only at hazard levels that are weaker than the demand. To check them "
            "under the demand too, add a level with a scale of 1."
        )
        return Flag(NOT_CHECKED, weaker, message)

    @cached_property
    def foundation(self) -> Foundation | None:
        return build_foundation(self.request)

    @cached_property
    def fragilities(self) -> Fragilities | None:
        return build_fragilities(self.request)

    def felt(self, free_field: Demand) -> Demand:
        """A spectrum as it reaches the structure."""
        return AtFoundation(free_field, self.foundation) if self.foundation else free_field

    @property
    def risk_pairs(self) -> list[tuple[str, str]]:
        """The pairs that `risk_class` needs, whether or not they are objectives."""
        return [(name, name) for name in RETURN_PERIODS] if self.request.get("risk_class") else []

    def decides(self, method: str) -> bool:
        return self.request.get("governing_method", method) == method

    def judge(self, checks: Iterable[Check], warnings: Iterable[Notice]) -> Verdict:
        return judge(checks, warnings, self.accept, self.request.get("governing_method"))
