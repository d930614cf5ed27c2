"""What a change to the structure or to the demand would do. Guyader (2003) section 5.2."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from perfpoint.arrays import Array
from perfpoint.methods.search import Changes, Search, governing
from perfpoint.methods.solution import Solution

# The problem as it is, then with 10% more of each of `Changes` in turn.
TEN_PERCENT_MORE = Changes(*(1 + 0.1 * np.eye(4)[1:]))

MOST_RETROFIT = 10.0
_RETROFIT_STEPS = (48, 16, 16)  # 5% apart, then 0.3%, then 0.02%


def sensitivity(solution: Solution) -> dict[str, float]:
    """The relative change of Sd under each of `TEN_PERCENT_MORE`; NaN where no point is left."""
    change = solution.variants[1:] / solution.variants[0] - 1
    return dict(zip(Changes._fields, change.tolist(), strict=True))


def least_retrofit(
    goals: Sequence[tuple[Search, float]], measure: Literal["strength", "stiffness"]
) -> float | None:
    """The least factor, from 1 to 10, that keeps each search's point within its limit on Sd."""
    low, high = 1.0, MOST_RETROFIT
    for steps in _RETROFIT_STEPS:
        factors = np.geomspace(low, high, steps + 1)
        changes = Changes(*np.ones((3, factors.size)))._replace(**{measure: factors})
        met = np.all([_meets(search, limit, changes) for search, limit in goals], axis=0)
        if not met.any():
            return None if high == MOST_RETROFIT else high
        first = int(met.argmax())
        if first == 0:
            return low
        low, high = float(factors[first - 1]), float(factors[first])
    return high


def _meets(search: Search, limit: float, changes: Changes) -> NDArray[np.bool_]:
    sd: Array = governing(search.crossings(changes), changes)
    place = np.nan_to_num(sd * changes.stiffness / changes.strength, nan=search.capacity.end)
    fit = search.method.idealise(search.capacity, place)
    changed = fit.scaled(changes.strength / changes.stiffness, changes.strength)
    known = search.demand.covers(search.method.assess(changed, search.demand).period)
    # Strengthening is given no credit for a longer curve.
    return (sd <= min(limit, search.capacity.end)) & (fit.ductility <= search.method.ductility_limit) & known
