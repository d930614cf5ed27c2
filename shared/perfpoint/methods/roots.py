"""Every sign change of a family of functions, bracketed on a scan and refined together."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from perfpoint.arrays import Array

# A call costs far more than a point, so a round cuts a bracket into many parts, and one usually serves.
_STEPS = np.linspace(0, 1, 101)

SMOOTH = 5e-4
"""The rise across a bracket, as a share of its place, below which a straight line finds the root."""

_NEAR = 0.02  # a value, as a share of its place, that could reach zero within one step of a scan
_NARROW = 1e-8  # the relative width at which a bracket that is still not smooth holds a jump


class Roots(NamedTuple):
    """Sign changes, in order of their function and then of their place."""

    member: NDArray[np.intp]
    place: Array
    falling: NDArray[np.bool_]


def sign_changes(
    function: Callable[[Array, NDArray[np.intp]], Array],
    places: Array,
    values: Array,
    rough: NDArray[np.bool_],
) -> Roots:
    """Where functions pass between positive and not, given a row of `values` at `places` for each.

    `function(x, member)` evaluates row i of x with the function `member[i]`, in the units of x. A sign
    change at a jump is placed on the side that is not positive. `rough` marks the steps between places
    that need a closer look whatever the values at their ends.
    """
    member, before = _where(_crossed(values) | _grazed(places, values) | rough)
    left, right = places[before], places[before + 1]
    at_left, at_right = values[member, before], values[member, before + 1]
    smooth, settled = np.zeros(0, bool), member.size == 0
    while not settled:
        places = left[:, None] + (right - left)[:, None] * _STEPS
        places[:, -1] = right
        values = function(places, member)
        values[:, 0], values[:, -1] = at_left, at_right  # so that rounding cannot lose a bracket
        row, before = _where(_crossed(values))
        member, after = member[row], before + 1
        left, right, at_left, at_right = (
            places[row, before],
            places[row, after],
            values[row, before],
            values[row, after],
        )
        smooth = np.abs(at_left - at_right) <= SMOOTH * right
        settled = bool((smooth | (right - left <= _NARROW * right)).all())
    falling = at_left > 0
    between = np.minimum(left + (right - left) * at_left / (at_left - at_right), right)
    return Roots(member, np.where(smooth, between, np.where(falling, right, left)), falling)


def _crossed(values: Array) -> NDArray[np.bool_]:
    positive = values > 0
    return positive[:, 1:] != positive[:, :-1]


def _grazed(places: Array, values: Array) -> NDArray[np.bool_]:
    """The steps on each side of a turning point near zero, where two sign changes may hide between places."""
    rising = values[:, 1:] > values[:, :-1]
    turns = np.zeros(values.shape, bool)
    turns[:, 1:-1] = rising[:, 1:] != rising[:, :-1]
    turns &= np.abs(values) < _NEAR * places
    return turns[:, 1:] | turns[:, :-1]


def _where(steps: NDArray[np.bool_]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """As `nonzero`, which is several times slower in two dimensions."""
    return np.divmod(steps.ravel().nonzero()[0], steps.shape[1])
