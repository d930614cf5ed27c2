"""The largest yield displacement at which an oscillator reaches a given ductility.

Ductility is not monotonic in strength, so a root finder can land on a weaker oscillator that has the same
ductility. This scans down from the elastic peak, looks into each hump that comes close, and then refines.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from perfpoint.arrays import Array
from perfpoint.dynamics.hysteresis import Hysteresis
from perfpoint.dynamics.oscillators import Indices, Oscillators
from perfpoint.dynamics.record import Record
from perfpoint.errors import InvalidInput

_STEP = 0.01  # between the strengths of the scan, in their logarithm
_ROUND = 32  # strengths tried at a time for each period
_DEEPEST = 1400  # steps: a millionth of the elastic strength
_SHOULDER = 0.007  # the share by which the ductility may rise unseen between two steps
_HUMP = np.linspace(-1, 1, 17)
_HALVINGS = 2

Ductility = Callable[[Indices, Array], Array]
"""The ductility of the oscillators with these indices, at these depths in steps of the scan."""


def yield_sd(
    record: Record, hysteresis: Hysteresis, periods: ArrayLike, damping: ArrayLike, ductilities: ArrayLike
) -> Array:
    """Yield displacements in m, with a row for each period and a column for each ductility.

    `periods` and `damping` broadcast, and are flattened. The peak is the ductility times the result.
    NaN means that no strength gives that ductility, as under a record that is all zeros.
    """
    targets = np.asarray(ductilities, float).ravel()
    check(hysteresis, targets)
    oscillators = Oscillators.under(record, hysteresis, periods, damping)
    moved = np.flatnonzero(oscillators.elastic_sd > 0)

    def ductility(which: Indices, depth: Array) -> Array:
        strength = oscillators.elastic_sd[moved[which]] * np.exp(-_STEP * depth)
        return np.minimum(oscillators.ductility(moved[which], strength), hysteresis.limit)

    depths = np.full((len(oscillators.omega), len(targets)), np.nan)
    depths[moved] = _depths(ductility, len(moved), targets)
    return oscillators.elastic_sd[:, None] * np.exp(-_STEP * depths)


def check(hysteresis: Hysteresis, ductilities: ArrayLike) -> None:
    """Refuse a ductility that is not on the curve."""
    targets = np.asarray(ductilities)
    if not ((targets >= 1) & (targets < hysteresis.limit)).all():
        end = f" and below {hysteresis.limit:.4g}, where the curve ends" if hysteresis.limit < np.inf else ""
        raise InvalidInput(f"Must be at least 1{end}.", "ductility")


def _depths(ductility: Ductility, count: int, targets: Array) -> Array:
    scan = _scan(ductility, count, targets.max(initial=1))
    reached = scan[:, None, :] >= targets[:, None]
    first = reached.argmax(axis=2)
    depths = np.where(reached.any(axis=2), 0.0, np.nan)
    which, column = np.nonzero(first)
    target, end = targets[column], first[which, column]
    # A column for each search: the depth and ductility short of the target, and those that reach it.
    brackets = np.array([end - 1, scan[which, end - 1], end, scan[which, end]])
    _prefer_humps(ductility, brackets, scan[which], which, target)
    for _ in range(_HALVINGS):
        middle = (brackets[0] + brackets[2]) / 2
        tried = np.array([middle, ductility(which, middle)])
        brackets = np.where(tried[1] >= target, [*brackets[:2], *tried], [*tried, *brackets[2:]])
    short, below, past, above = brackets
    depths[which, column] = short + (past - short) * np.log(target / below) / np.log(above / below)
    return depths


def _scan(ductility: Ductility, count: int, highest: float) -> Array:
    """A row of ductilities for each oscillator, at each step down until it reaches `highest`; then NaN."""
    rounds, active = [np.ones((count, 1))], np.arange(count)
    for start in range(1, _DEEPEST, _ROUND):
        if not len(active):
            break
        depths = np.tile(np.arange(start, start + _ROUND, dtype=float), len(active))
        rounds.append(np.full((count, _ROUND), np.nan))
        rounds[-1][active] = ductility(np.repeat(active, _ROUND), depths).reshape(-1, _ROUND)
        active = active[rounds[-1][active].max(axis=1) < highest]
    return np.hstack(rounds)


def _prefer_humps(ductility: Ductility, brackets: Array, scan: Array, which: Indices, target: Array) -> None:
    """Move a bracket to an earlier hump of the scan if, seen closely, that reaches the target."""
    before, here, after = scan[:, :-2], scan[:, 1:-1], scan[:, 2:]
    hump = here >= np.maximum(before, after)
    # Between steps a hump may rise by twice what it is seen to fall, and a shoulder by a little.
    hidden = _SHOULDER * here + np.where(hump, 2 * (here - np.minimum(before, after)), 0)
    close = (here + hidden >= target[:, None]) & (after < target[:, None])
    searches, steps = np.nonzero(close & (np.arange(1, scan.shape[1] - 1) < brackets[2, :, None]))
    depths = steps[:, None] + 1 + _HUMP
    found = ductility(np.repeat(which[searches], len(_HUMP)), depths.ravel()).reshape(depths.shape)
    for search, depth, values in zip(searches[::-1], depths[::-1], found[::-1], strict=True):
        if end := np.argmax(values >= target[search]):
            brackets[:, search] = depth[end - 1], values[end - 1], depth[end], values[end]
