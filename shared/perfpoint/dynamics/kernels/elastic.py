"""Peaks of linear oscillators by the exact recurrence, between the samples as well as at them.

Time is counted in steps of the record, so θ = ω·dt and the pole is z = θ(−ζ + i√(1 − ζ²)). The response
is y = Re r with r′ = z·r + g·a, where g makes y either ω²x or the absolute acceleration.

A vector pass finds y at every sample. Only a few stretches of the record can then hide a higher peak
between two samples. Two upper bounds find those, and they alone are sampled finely.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from perfpoint.arrays import Array
from perfpoint.dynamics.kernels.compiler import inlined, kernel
from perfpoint.dynamics.kernels.lanes import WIDTH, Lanes, larger, load, store

_STRETCH = 32  # steps
_MARGIN = 1.001  # a stretch is passed over if it cannot raise the peak by this factor


class _Oscillator(NamedTuple):
    z: complex
    decay: complex  # E = exp(z)
    now: complex  # r[n+1] = E·r[n] + now·a[n] + then·a[n+1]
    then: complex
    lag: (
        complex  # under a load a + Δ·t the forced part of r is −(lag·a + lag/z·Δ); the rest is free vibration
    )
    ramp: complex  # lag/z
    forced_slope: float  # the forced part of y is at most |a| + forced_slope·|Δ|
    load_slope: float  # y obeys the oscillator's equation under a load of at most |a| + load_slope·|Δ|
    sag: float  # how far the nearest sample can lie under a peak, over that peak plus the load


@inlined
def _oscillator(theta: float, damping: float, absolute: bool) -> _Oscillator:
    root = math.sqrt(1 - damping * damping)
    if theta > 1 and abs(math.sin(theta * root)) < 1e-6:  # a real E has no two-term recurrence: step aside
        theta += 2e-6 / root
    z = complex(-damping * theta, root * theta)
    decay, inverse = cmath.exp(z), z.conjugate() * (1 / theta**2)
    phi2 = (decay - 1 - z) * inverse * inverse
    if theta < 0.05:  # where that cancels, its series
        phi2 = 1 / 2 + z * (1 / 6 + z * (1 / 24 + z * (1 / 120 + z * (1 / 720 + z * (1 / 5040)))))
    gain = (1j * z * z if absolute else -1j * theta**2) * (1 / z.imag)
    slope = 2 * damping / theta
    return _Oscillator(
        z,
        decay,
        gain * (1 + z * phi2 - phi2),
        gain * phi2,
        gain * inverse,
        gain * inverse * inverse,
        0.0 if absolute else slope,
        slope if absolute else 0.0,
        theta**2 / 8 * math.exp(damping * theta),
    )


@inlined
def _survey(ground: Array, survey: Array) -> None:
    """For each stretch: the largest |a|, the largest |Δa|, and the sum of |Δ²a|."""
    steps = len(ground) - 1
    for stretch in range(len(survey)):
        first = stretch * _STRETCH
        level, slope, kinks, before = abs(ground[first]), 0.0, 0.0, ground[first + 1] - ground[first]
        for n in range(first, min(first + _STRETCH, steps)):
            rise = ground[n + 1] - ground[n]
            level, slope = larger(abs(ground[n + 1]), level), larger(abs(rise), slope)
            kinks, before = kinks + abs(rise - before), rise
        survey[stretch, 0], survey[stretch, 1], survey[stretch, 2] = level, slope, kinks


@inlined
def _set_filter(filters: Array, lane: int, o: _Oscillator, first_sample: float) -> None:
    """The recurrence in four multiplications a step.

    With w[n+1] = 2 Re E·w[n] − |E|²·w[n−1] + a[n] and D = now + E·then,
    r[n] = D·(w[n] − Ē·w[n−1]) + then·a[n]. The first two w make r[0] zero.
    """
    drive = o.now + o.decay * o.then
    start = -first_sample * o.then / drive
    filters[0, lane] = 2 * o.decay.real
    filters[1, lane] = o.decay.real**2 + o.decay.imag**2
    filters[2, lane] = drive.real / o.then.real
    filters[3, lane] = (drive * o.decay.conjugate()).real / o.then.real
    filters[4, lane] = start.imag / o.decay.imag
    filters[5, lane] = start.real + o.decay.real * filters[4, lane]


@inlined
def _sweep(ground: Array, filters: Array, marks: Array) -> Lanes:
    """Mark each stretch with w[n−1] and w[n] at its start, and its largest sampled |y| / Re `then`.

    Return the largest of those.
    """
    trace, norm, of_w, of_before = load(filters[0]), load(filters[1]), load(filters[2]), load(filters[3])
    before, w = load(filters[4]), load(filters[5])
    peak = size = 0.0 * trace
    for stretch in range(len(marks)):
        store(marks[stretch, 0], before)
        store(marks[stretch, 1], w)
        samples = ground[stretch * _STRETCH : (stretch + 1) * _STRETCH + 1]
        top = size
        for n in range(len(samples) - 1):
            before, w = w, trace * w + (samples[n] - norm * before)
            size = abs(of_w * w + (samples[n + 1] - of_before * before))
            top = larger(size, top)
        store(marks[stretch, 2], top)
        peak = larger(top, peak)
    return peak


@inlined
def _sags_from(o: _Oscillator, peak: float, sampled: float, level: float, slope: float) -> bool:
    """Whether samples this high could lie beside a higher peak. A close test for long periods."""
    return sampled + o.sag * (level + o.load_slope * slope) > (1 - o.sag) * _MARGIN * peak


@inlined
def _swings_to(o: _Oscillator, peak: float, free: complex, level: float, slope: float) -> bool:
    """Whether the forced and the free part together could pass the peak. A close test for short periods."""
    room = _MARGIN * peak - level - o.forced_slope * slope
    return room < 0 or free.real**2 + free.imag**2 > room * room


@inlined
def _search(o: _Oscillator, peak: float, r: complex, samples: Array) -> float:
    """The peak, raised by whatever lies between these samples. `r` is the state at the first."""
    parts = 32 + int(16 * abs(o.z))  # over 100 a cycle
    turn = cmath.exp(o.z * (1 / parts))
    for n in range(len(samples) - 1):
        a, rise = samples[n], samples[n + 1] - samples[n]
        level, after = larger(abs(a), abs(a + rise)), o.decay * r + (o.now * a + o.then * (a + rise))
        if _sags_from(o, peak, larger(abs(r.real), abs(after.real)), level, abs(rise)):
            free = r + o.lag * a + o.ramp * rise
            if _swings_to(o, peak, free, level, abs(rise)):
                forced, creep = r.real - free.real, o.lag.real * rise / parts
                for part in range(1, parts):
                    free *= turn
                    peak = larger(abs(forced - creep * part + free.real), peak)
        r = after
    return peak


@inlined
def _refine(o: _Oscillator, peak: float, ground: Array, survey: Array, marks: Array, lane: int) -> float:
    """The true peak of one lane, from its largest sample."""
    drive = o.now + o.decay * o.then
    for stretch in range(len(survey)):
        level, slope = survey[stretch, 0], survey[stretch, 1]
        if _sags_from(o, peak, marks[stretch, 2, lane] * o.then.real, level, slope):
            n = stretch * _STRETCH
            w = marks[stretch, 1, lane] - o.decay.conjugate() * marks[stretch, 0, lane]
            r = drive * w + o.then * ground[n]
            free = r + o.lag * ground[n] + o.ramp * (ground[n + 1] - ground[n])
            # Each kink in the record adds |Δ²a| / Im z to the free vibration, at most.
            if _swings_to(o, peak, free, level + survey[stretch, 2] / o.z.imag, slope):
                peak = _search(o, peak, r, ground[n : n + _STRETCH + 1])
    return peak


@kernel
def peaks(ground: Array, theta: Array, damping: Array, absolute: bool) -> Array:
    """The largest |ω²x| of each oscillator, or with `absolute` its largest absolute acceleration."""
    result = np.empty(len(theta))
    survey = np.empty(((len(ground) - 2) // _STRETCH + 1, 3))
    _survey(ground, survey)
    filters, highest, marks = np.zeros((6, WIDTH)), np.empty(WIDTH), np.empty((len(survey), 3, WIDTH))
    for first in range(0, len(theta), WIDTH):
        block = [
            _oscillator(theta[i], damping[i], absolute) for i in range(first, min(first + WIDTH, len(theta)))
        ]
        for lane, o in enumerate(block):
            _set_filter(filters, lane, o, ground[0])
        store(highest, _sweep(ground, filters, marks))
        for lane, o in enumerate(block):
            result[first + lane] = _refine(o, highest[lane] * o.then.real, ground, survey, marks, lane)
    return result
