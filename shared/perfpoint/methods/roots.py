"""Every sign change of a family of functions, bracketed on a scan and refined together."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from perfpoint.arrays import Array

_STEPS = np.linspace(0, 1, 49)  # each round cuts a bracket into 48
_SMOOTH = 1e-4  # a relative rise across a bracket below which a straight line finds the root
_NARROW = 1e-11  # a relative width at which a bracket that is still not smooth holds a jump


class Roots(NamedTuple):
    """Sign changes, in order of their function and then of their place."""

    member: NDArray[np.intp]
    place: Array
    falling: NDArray[np.bool_]


def sign_changes(function: Callable[[Array, NDArray[np.intp]], Array], places: Array, values: Array) -> Roots:
    """Where functions pass between positive and not, given a row of `values` at `places` for each.

    `function(x, member)` evaluates row i of x with the function `member[i]`, in the units of x. A sign
    change at a jump is placed on the side that is not positive.
    """
    member = np.arange(len(values))
    places = np.broadcast_to(places, values.shape)
    while True:
        positive = values > 0
        row, before = (positive[:, 1:] != positive[:, :-1]).nonzero()
        member, after = member[row], before + 1
        left, right, at_left, at_right = (
            places[row, before],
            places[row, after],
            values[row, before],
            values[row, after],
        )
        smooth = np.abs(at_left - at_right) <= _SMOOTH * right
        if (smooth | (right - left <= _NARROW * right)).all():
            break
        places = left[:, None] * _STEPS[::-1] + right[:, None] * _STEPS
        places[:, 0], places[:, -1] = left, right
        values = function(places, member)
        values[:, 0], values[:, -1] = at_left, at_right  # so that rounding cannot lose a bracket
    falling = at_left > 0
    share = np.where(smooth, at_left / (at_left - at_right), falling)
    return Roots(member, np.where(share < 1, left + share * (right - left), right), falling)
