"""The oscillator that stands for a structure."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from perfpoint.arrays import Array
from perfpoint.capacity.fits import fit_with_slope
from perfpoint.capacity.spectrum import CapacitySpectrum
from perfpoint.dynamics.hysteresis import Hysteresis
from perfpoint.dynamics.inelastic import peaks
from perfpoint.dynamics.record import Record


@dataclass(frozen=True)
class Oscillator:
    hysteresis: Hysteresis
    period: float
    damping: float
    yield_sd: float
    end: float
    """The capacity spectrum's last Sd. Nothing is known of the structure past it."""

    @classmethod
    def of(cls, capacity: CapacitySpectrum, model: str, fit_sd: float | None = None) -> "Oscillator":
        """The curve itself for the `backbone` model; else its bilinear fit at `fit_sd`, or at its end."""
        if model == "backbone":
            sd, sa = capacity.backbone
            hysteresis, yield_sd = Hysteresis.from_curve(sd, np.maximum(sa, 0)), float(sd[0])
        else:
            fit = fit_with_slope(
                capacity, np.array([fit_sd or capacity.end, capacity.end]), capacity.stiffness
            )
            # An elastic fit yields at its own trial, which is not where the structure does.
            which = 0 if fit.ductility[0] > 1 else 1
            alpha = 0.0 if model == "linear" else float(np.clip(fit.alpha[which], -1, 0.99))
            hysteresis, yield_sd = Hysteresis(model, alpha), float(fit.yield_sd[which])
        return cls(hysteresis, capacity.period, capacity.damping, yield_sd, capacity.end)

    @property
    def yield_sa(self) -> float:
        return self.yield_sd * (2 * np.pi / self.period) ** 2

    def peak_sd(self, record: Record, scale: ArrayLike) -> Array:
        """The peak under each scale of the record; infinite for a run that passes the end of the curve."""
        sd = peaks(record, self.hysteresis, self.period, self.damping, self.yield_sd, scale).displacement
        return np.where(sd <= self.end * (1 + 1e-9), sd, np.inf)
