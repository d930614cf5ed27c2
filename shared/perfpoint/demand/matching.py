"""Noise shaped into an accelerogram whose 5% spectrum follows a target.

The Fourier amplitudes are first scaled by the ratio of target to response. What misfit remains is removed
in the time domain: each oscillator's peak is linear in the record, so the least change that brings all
peaks to their targets is a sum of time-reversed impulse responses.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial.legendre import legvander
from numpy.typing import NDArray

from perfpoint.arrays import Array
from perfpoint.demand.damping import NOMINAL_DAMPING

_FOURIER_PASSES, _WAVELET_PASSES = 2, 8
_RIDGE = 0.05  # neighbours that peak together ask for nearly the same wavelet: this keeps their sum small
_PGA_RANGE = np.array([1.04, 1.12])  # of the target: codes ask that the mean be no less than it
_DRIFT_DEGREE = 6  # of the polynomial baseline: it takes out swings slower than a third of the duration
_WRAP_DECAY = 7.0  # the weight e^(-7 t / duration) leaves 0.1% of a circular convolution's wrap-around


class Matcher:
    """Fits records of one envelope and step to pseudo-accelerations at ascending periods.

    The first period is 0, and stands for the peak ground acceleration: a target of 0 there leaves it free.
    """

    def __init__(self, periods: Array, envelope: Array, dt: float) -> None:
        self._periods, self._envelope, self._dt = periods, envelope, dt
        samples = len(envelope)
        pulses = np.vstack([np.eye(1, samples), _pulse_responses(periods[1:], samples, dt)]).astype(
            np.float32
        )
        self._weight = np.exp(-_WRAP_DECAY * np.arange(samples) / samples).astype(np.float32)
        self._transfer = np.fft.rfft(pulses * self._weight)
        # [i, samples - 1 - k] is what each sample adds to oscillator i's response at step k.
        self._influence = sliding_window_view(np.hstack([pulses[:, ::-1], np.zeros_like(pulses)]), samples, 1)
        self._moments = legvander(np.linspace(-1, 1, samples), _DRIFT_DEGREE).T
        shapes = self._moments * envelope
        self._drift = np.linalg.solve(shapes @ self._moments.T, shapes)

    def fit(self, target: Array, random: np.random.Generator) -> Array:
        """A record with this spectrum, at rest at both ends."""
        record = self._shaped_noise(target, random)
        best, least = record, np.inf
        for _ in range(_WAVELET_PASSES):
            steps, peaks = self._peaks(record)
            pga = np.clip(abs(peaks[0]), *_PGA_RANGE * target[0]) if target[0] else abs(peaks[0])
            aim = np.r_[pga, target[1:]]
            misfit = np.sign(peaks) * aim - peaks
            if (error := np.sum((misfit / aim) ** 4)) < least:
                best, least = record, error
            record = self._at_rest(record + self._wavelets(steps, misfit))
        return best

    def _shaped_noise(self, target: Array, random: np.random.Generator) -> Array:
        samples = len(self._envelope)
        frequency = np.fft.rfftfreq(2 * samples, self._dt)[1:]
        lowest, highest = 1 / self._periods[-1], 1 / self._periods[1]

        def at_frequencies(values: Array) -> Array:
            return np.interp(-np.log(frequency), np.log(self._periods[1:]), values[1:])

        # Under broadband noise Sa is proportional to the amplitude times the root of the frequency.
        band = np.minimum(frequency / lowest, 1) ** 3 * np.minimum(highest / frequency, 1) ** 4
        amplitude = band * at_frequencies(target) / np.sqrt(frequency)
        phase = np.exp(2j * np.pi * random.random(len(frequency)))
        for _ in range(_FOURIER_PASSES):
            record = self._at_rest(self._envelope * np.fft.irfft(np.r_[0, amplitude * phase])[:samples])
            amplitude *= at_frequencies(target / np.abs(self._peaks(record)[1]))
        return self._at_rest(self._envelope * np.fft.irfft(np.r_[0, amplitude * phase])[:samples])

    def _peaks(self, record: Array) -> tuple[NDArray[np.intp], Array]:
        """The step and the signed value of each oscillator's peak pseudo-acceleration."""
        weighted = np.fft.rfft(record.astype(np.float32) * self._weight)
        response = np.fft.irfft(self._transfer * weighted, len(record)) / self._weight
        steps = np.abs(response).argmax(axis=1).clip(1, len(record) - 2)
        rows = np.arange(len(steps))
        before, peak, after = (response[rows, steps + shift].astype(float) for shift in (-1, 0, 1))
        # The top of a parabola through three samples. The ground's own acceleration peaks at a sample.
        bend = 2 * peak - before - after
        between = np.divide((after - before) ** 2, 8 * bend, out=np.zeros_like(bend), where=bend * peak > 0)
        return steps, peak + between * (rows > 0)

    def _wavelets(self, steps: NDArray[np.intp], misfit: Array) -> Array:
        """The change of least energy, relative to the envelope, that moves each peak by its misfit."""
        envelope = self._envelope.astype(np.float32)
        shapes = self._influence[np.arange(len(steps)), len(envelope) - 1 - steps] * envelope
        gram = (shapes @ shapes.T).astype(float)
        gram[np.diag_indices_from(gram)] *= 1 + _RIDGE
        return np.linalg.solve(gram, misfit).astype(np.float32) @ shapes * self._envelope

    def _at_rest(self, record: Array) -> Array:
        """The record less its drift. With no moment of order 0 or 1, it ends with no velocity or displacement."""
        return record - (self._moments @ record) @ self._drift


def _pulse_responses(periods: Array, samples: int, dt: float) -> Array:
    """Pseudo-accelerations under one unit sample: a triangle, which is the second difference of a ramp."""
    omega, zeta = 2 * np.pi / periods[:, None], NOMINAL_DAMPING
    damped = omega * np.sqrt(1 - zeta**2)
    time = np.arange(-1, samples + 1).clip(0) * dt
    swing = 2 * zeta / omega * np.cos(damped * time) + (2 * zeta**2 - 1) / damped * np.sin(damped * time)
    ramp = time - 2 * zeta / omega + np.exp(-zeta * omega * time) * swing
    return np.diff(ramp, 2) / dt
