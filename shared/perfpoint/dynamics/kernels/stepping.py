"""Time stepping of yielding oscillators by central differences, compiled rule by rule.

With displacement x and force f in units of their values at yield, a step is

    step ← keep·step − pull·(f + drive·a),    x ← x + step.

`keep` and `pull` give an elastic oscillator its exact period and decay, and the ground's acceleration a is
averaged over the steps on either side, which is exact for a record that is linear between its samples.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from perfpoint.arrays import Array
from perfpoint.dynamics.kernels.compiler import inlined, kernel
from perfpoint.dynamics.kernels.lanes import WIDTH, larger, load, store
from perfpoint.dynamics.kernels.rules import RULES, Shape


@inlined
def _coefficients(theta: float, damping: float) -> tuple[float, float]:
    """`keep` and `pull` for a step of θ = ω·h: |E|² and |1 − E|², where E is the pole's exponential."""
    decay = math.exp(-damping * theta)
    swing = math.sin(theta * math.sqrt(1 - damping * damping) / 2)
    return decay * decay, (1 - decay) ** 2 + 4 * decay * swing * swing


@inlined
def _ramp(ground: Array, n: int, substeps: int) -> tuple[float, float]:
    """The rise of the ground's acceleration in each substep after sample n, and its average about the sample."""
    rise = (ground[n + 1] - ground[n]) / substeps
    if n == 0:
        return rise, ground[0] / 2 + rise / 6
    return rise, ground[n] + (rise - (ground[n] - ground[n - 1]) / substeps) / 6


@cache
def peaks(rule: str) -> Callable[..., Array]:
    """The kernel that gives the largest |x| of many oscillators."""
    at_rest, move = RULES[rule]

    def peaks(
        ground: Array, substeps: int, shape: Shape, theta: Array, damping: Array, drive: Array
    ) -> Array:
        result = np.empty(len(theta) + WIDTH)
        block = np.empty((3, WIDTH))
        for first in range(0, len(theta), WIDTH):
            for lane in range(WIDTH):
                i = min(first + lane, len(theta) - 1)
                block[0, lane], block[1, lane] = _coefficients(theta[i] / substeps, damping[i])
                block[2, lane] = block[1, lane] * drive[i]
            keep, pull, push = load(block[0]), load(block[1]), load(block[2])
            x = step = force = peak = 0.0 * keep
            state = at_rest(x)
            for n in range(len(ground) - 1):
                rise, a = _ramp(ground, n, substeps)
                for substep in range(1, substeps + 1):
                    step = keep * step - push * a - pull * force
                    x = x + step
                    state, force = move(state, x, step, shape)
                    peak = larger(peak, abs(x))
                    a = ground[n] + substep * rise
            store(result[first:], peak)
        return result[: len(theta)]

    return kernel(peaks, move.__name__)


@cache
def history(rule: str) -> Callable[..., tuple[Array, float, float]]:
    """The kernel that follows one oscillator until the record ends or |x| passes `limit`.

    It gives a row for every `stride` substeps, with x, its rate per substep, f, ∫f dx, ∫rate dx and
    ∫drive·a dx; then the largest |x|, and the count of substeps at which it came.
    """
    at_rest, move = RULES[rule]

    def history(
        ground: Array,
        substeps: int,
        shape: Shape,
        theta: float,
        damping: float,
        drive: float,
        stride: int,
        limit: float,
    ) -> tuple[Array, float, float]:
        rows = np.zeros(((len(ground) - 1) * substeps // stride + 1, 6))
        keep, pull = _coefficients(theta / substeps, damping)
        x = step = force = peak = restoring = viscous = applied = 0.0
        state, count, peak_count = at_rest(x), 0, 0
        for n in range(len(ground) - 1):
            rise, a = _ramp(ground, n, substeps)
            for substep in range(1, substeps + 1):
                step, before = keep * step - pull * (force + drive * a), force
                x, count = x + step, count + 1
                state, force = move(state, x, step, shape)
                a = ground[n] + substep * rise
                restoring += (before + force) / 2 * step
                viscous += step * step
                applied += drive * (a - rise / 2) * step
                if abs(x) > peak:
                    peak, peak_count = abs(x), count
                    if peak > limit:
                        return rows[: (count - 1) // stride + 1], peak, peak_count
                if substep % stride == 0:
                    row = rows[count // stride]
                    row[0], row[1], row[2] = x, (step + keep * step - pull * (force + drive * a)) / 2, force
                    row[3], row[4], row[5] = restoring, viscous, applied
        return rows, peak, peak_count

    return kernel(history, move.__name__)
