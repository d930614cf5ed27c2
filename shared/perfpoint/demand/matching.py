"""Noise shaped into an accelerogram whose 5% spectrum follows a target.

A record is an envelope times a stationary signal. The signal's Fourier amplitudes are first scaled by the
ratio of target to response. What misfit remains is removed in the time domain: each oscillator's peak is
linear in the signal, so the least change that brings all the peaks to their targets is a sum of
time-reversed impulse responses.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial.legendre import legvander
from numpy.typing import NDArray

from perfpoint.arrays import Array
from perfpoint.demand.damping import NOMINAL_DAMPING

_FOURIER_PASSES, _WAVELET_PASSES = 2, 9
_RIDGE = 0.05  # neighbours that peak together ask for nearly the same wavelet: this keeps their sum small
_PGA_RANGE = 1.04, 1.12  # of the target: codes ask that the mean be no less than it
_DRIFT_DEGREE = 6  # of the polynomial baseline, which takes out swings slower than a third of the duration
_WRAP_DECAY = 7.0  # the weight e^(-7 t / duration) leaves 0.1% of a circular convolution's wrap-around


class Matcher:
    """Fits records of one envelope and step to pseudo-accelerations at ascending periods.

    The first period is 0, and stands for the peak ground acceleration: a target of 0 there leaves it free.
    Responses are in single precision, which is ample for a fit to 2% and twice as fast.
    """

    def __init__(self, periods: Array, envelope: Array, dt: float) -> None:
        self._periods, self._envelope, self._dt = periods, envelope, dt
        samples = len(envelope)
        pulses = np.vstack([np.eye(1, samples), _pulse_responses(periods[1:], samples, dt)])
        pulses = np.where(np.abs(pulses) > 1e-9, pulses, 0).astype(np.float32)  # no slow subnormal numbers
        self._weight = np.exp(-_WRAP_DECAY * np.arange(samples) / samples).astype(np.float32)
        self._transfer = np.fft.rfft(pulses * self._weight)
        # [i, samples - 1 - k] is what each sample adds to oscillator i's response at step k.
        self._influence = sliding_window_view(np.hstack([pulses[:, ::-1], np.zeros_like(pulses)]), samples, 1)
        # A signal orthogonal to these gives a record with no low moments: at its end, the ground is at rest.
        self._drifts = np.linalg.qr(
            legvander(np.linspace(-1, 1, samples), _DRIFT_DEGREE) * envelope[:, None]
        ).Q

    def fit(self, target: Array, random: np.random.Generator) -> tuple[Array, float]:
        """A record with this spectrum, and the root mean square of its relative misfit."""
        signal = self._shaped_noise(target, random)
        trials = []
        for _ in range(_WAVELET_PASSES):
            record = self._record(signal)
            steps, peaks = self._peaks(record)
            pga = np.clip(abs(peaks[0]), *np.multiply(_PGA_RANGE, target[0])) if target[0] else abs(peaks[0])
            aim = np.r_[pga, target[1:]]
            trials.append((record, np.abs(peaks) / aim - 1))
            signal = signal + self._wavelets(steps, np.sign(peaks) * aim - peaks)
        record, misfit = min(
            trials, key=lambda trial: np.sum(trial[1] ** 4)
        )  # the fourth power shuns outliers
        return record, float(np.sqrt(np.mean(misfit**2)))

    def _record(self, signal: Array) -> Array:
        return self._envelope * (signal - self._drifts @ (signal @ self._drifts))

    def _shaped_noise(self, target: Array, random: np.random.Generator) -> Array:
        samples = len(self._envelope)
        frequency = np.fft.rfftfreq(2 * samples, self._dt)[1:]
        lowest, highest = 1 / self._periods[-1], 1 / self._periods[1]

        def at_frequencies(values: Array) -> Array:
            return np.interp(-np.log(frequency), np.log(self._periods[1:]), values[1:])

        # Under broadband noise, Sa is proportional to the amplitude times the root of the frequency.
        band = np.minimum(frequency / lowest, 1) ** 3 * np.minimum(highest / frequency, 1) ** 4
        phase = np.exp(2j * np.pi * random.random(len(frequency)))
        spectrum = np.r_[0, phase * band * at_frequencies(target) / np.sqrt(frequency)]
        for _ in range(_FOURIER_PASSES):
            _, peaks = self._peaks(self._record(np.fft.irfft(spectrum)[:samples]))
            spectrum[1:] *= at_frequencies(target / np.abs(peaks))
        return np.fft.irfft(spectrum)[:samples]

    def _peaks(self, record: Array) -> tuple[NDArray[np.intp], Array]:
        """The step and the signed value of each oscillator's peak pseudo-acceleration."""
        weighted = np.fft.rfft(record.astype(np.float32) * self._weight)
        response = np.fft.irfft(self._transfer * weighted, len(record)) / self._weight
        steps = np.abs(response[:, 1:-1]).argmax(axis=1) + 1
        rows = np.arange(len(steps))
        before, peak, after = (response[rows, steps + shift].astype(float) for shift in (-1, 0, 1))
        # The top of a parabola through three samples. The ground's own acceleration peaks at a sample.
        bend, is_top = (
            2 * peak - before - after,
            (rows > 0) & (np.abs(peak) > np.maximum(abs(before), abs(after))),
        )
        return steps, peak + np.divide((after - before) ** 2, 8 * bend, out=np.zeros_like(bend), where=is_top)

    def _wavelets(self, steps: NDArray[np.intp], misfit: Array) -> Array:
        """The least change of the signal that moves each peak by its misfit and adds no drift."""
        shapes = self._influence[np.arange(len(steps)), len(self._envelope) - 1 - steps]
        shapes *= self._envelope.astype(np.float32)
        drifting = shapes @ self._drifts.astype(np.float32)
        gram = (shapes @ shapes.T - drifting @ drifting.T).astype(float)
        gram[np.diag_indices_from(gram)] *= 1 + _RIDGE
        return np.linalg.solve(gram, misfit).astype(np.float32) @ shapes


def _pulse_responses(periods: Array, samples: int, dt: float) -> Array:
    """Pseudo-accelerations under one unit sample: a triangle, which is the second difference of a ramp."""
    omega, zeta = 2 * np.pi / periods[:, None], NOMINAL_DAMPING
    damped = omega * np.sqrt(1 - zeta**2)
    time = np.arange(-1, samples + 1).clip(0) * dt
    swing = 2 * zeta / omega * np.cos(damped * time) + (2 * zeta**2 - 1) / damped * np.sin(damped * time)
    ramp = time - 2 * zeta / omega + np.exp(-zeta * omega * time) * swing
    return np.diff(ramp, 2) / dt
