"""How much demand it takes to push a structure to a displacement. Guyader (2003) section 5.2."""

import numpy as np

from perfpoint.arrays import Array
from perfpoint.capacity.bilinear import Bilinear
from perfpoint.demand.base import Demand
from perfpoint.methods.base import Method
from perfpoint.methods.search import Search

_TOLERANCE = 1e-6
_MOST_ROUNDS = 60


def multipliers(method: Method, fit: Bilinear, demand: Demand, sd: Array) -> Array:
    """The factor λ on the demand at which each fitted system is asked for exactly `sd`."""

    def miss(log_factor: Array) -> Array:
        shrink = np.exp(-log_factor)
        return np.log(method.assess(fit.scaled(shrink, shrink), demand).displacement / (sd * shrink))

    at_far = np.log(method.assess(fit, demand).displacement / sd)
    if method.proportional:
        return np.exp(-at_far)
    # D grows at least in proportion to λ, so these two values of ln λ bracket the answer.
    far, near = np.zeros_like(at_far), -at_far
    at_near = miss(near)
    for _ in range(_MOST_ROUNDS):  # false position, in its Illinois form
        unsettled = np.abs(at_near) > _TOLERANCE
        if not unsettled.any():
            break
        guess = near + np.divide(
            at_near * (far - near), at_near - at_far, out=np.zeros_like(near), where=unsettled
        )
        at_guess = miss(guess)
        crossed = at_guess * at_near < 0
        far, at_far = np.where(crossed, near, far), np.where(crossed, at_near, at_far / 2)
        near, at_near = guess, at_guess
    return np.exp(near)


def reaching(search: Search, limits: list[float]) -> tuple[float, list[float]]:
    """The demand multiplier past which there is no point, and those at which the point passes each Sd."""
    capacity, method = search.capacity, search.method
    sd, fits = search.trials, search.fits
    if limits:
        sd = np.union1d(sd, np.clip(limits, sd[0], capacity.end))
        fits = method.idealise(capacity, sd)
    needed = multipliers(method, fits, search.demand, sd)
    most = float(needed.max())
    if not limits:
        return most, []
    # A trial is a stable point only if some later one takes more demand to reach.
    stable = needed < np.maximum.accumulate(needed[::-1])[::-1] * (1 - _TOLERANCE)
    return most, [float(needed[stable & (sd >= limit)].min(initial=most)) for limit in limits]
