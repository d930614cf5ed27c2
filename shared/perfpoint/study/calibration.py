"""Fit the `calibrated` method to its performance-point error, and judge it on earthquakes left out."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import fields

import numpy as np
from threadpoolctl import threadpool_limits

from perfpoint.arrays import Array
from perfpoint.methods.calibrated import COEFFICIENT_NAMES, Calibrated, Calibration
from perfpoint.study.cases import DUCTILITIES, Cases, largest_solution

# Past the ductilities that are judged too: a fit that stopped there would learn never to predict more.
FITTED_DUCTILITIES = np.append(DUCTILITIES, [7, 8, 9, 10])

# Every fit starts here, and is drawn back by `_PULL` for each unit that a coefficient moves.
_START = Calibration(a=0.8, p=1.0, b=4.0, q=2.0, c1=0.0, c2=0.0, c3=0.0, d=0.0)
_PULL = np.array([4.0, 2.0, 0.5, 2.0, 1.0, 1.0, 1.0, 4.0])

_BIAS_WEIGHT = 0.6  # of each ductility's bias, against its scatter
_FULL_AIM_FROM = 1.6  # ductility. The aim fades to no error at yield, where there is no scatter to allow for.
_TRIALS = 32
_DECIMALS = 4


def calibrate(cases: Cases, acceptable: Sequence[float]) -> Calibration:
    """The coefficients that bring the most performance points close to the middle of the acceptable range."""
    from scipy.optimize import least_squares

    low, high = np.log1p(acceptable)
    aim = (low + high) / 2 * np.minimum(np.log(cases.ductilities) / np.log(_FULL_AIM_FROM), 1)
    start = np.array([getattr(_START, name) for name in COEFFICIENT_NAMES])

    def residuals(values: Array) -> Array:
        miss = (_log_error(cases, _calibration(values)) - aim) / ((high - low) / 2)
        # Cauchy's loss, so that a wild miss counts little more than a clear one, as in a share within range.
        scatter = np.sign(miss) * np.sqrt(np.log1p(miss**2))
        # Without this the fit buys a smaller scatter by drawing every answer towards middling ductilities.
        bias = _BIAS_WEIGHT * np.sqrt(miss[..., 0].size) * np.tanh(miss).mean(axis=(0, 1))
        return np.concatenate([scatter.ravel(), bias, _PULL * (values - start)])

    limits = [spec.metadata["bounds"] for spec in fields(Calibration) if spec.name in COEFFICIENT_NAMES]
    bounds = [limit["least"] for limit in limits], [limit["most"] for limit in limits]
    with threadpool_limits(1):  # the order of BLAS's sums must not depend on the machine's cores
        fitted = least_squares(residuals, start, bounds=bounds, x_scale=1 / _PULL, ftol=5e-5, max_nfev=40)
    return _calibration(fitted.x.round(_DECIMALS))


def _calibration(values: Array) -> Calibration:
    return Calibration(**dict(zip(COEFFICIENT_NAMES, values.tolist(), strict=True)))


def _log_error(cases: Cases, coefficients: Calibration) -> Array:
    """ln(1 + ε) of the performance point, on fewer trials than a study's: this method's demand is smooth."""
    every = cases.system.trials
    trials = every[
        np.unique(every.searchsorted(np.geomspace(1, every[-1], _TRIALS)).clip(max=len(every) - 1))
    ]
    found, _ = largest_solution(trials, cases.demanded(Calibrated(coefficients=coefficients), trials))
    return np.log(np.nan_to_num(found, nan=trials[-1]) / cases.ductilities)


def split_into_folds(earthquakes: Sequence[str], count: int) -> list[list[int]]:
    """Positions of records in up to `count` folds of like size, with each earthquake whole in one."""
    sizes = Counter(earthquakes)
    folds: list[list[int]] = [[] for _ in range(min(count, len(sizes)))]
    for name in sorted(sizes, key=lambda name: (-sizes[name], name)):
        min(folds, key=len).extend(index for index, own in enumerate(earthquakes) if own == name)
    return folds


def cross_validated(cases: Cases, folds: list[list[int]], acceptable: Sequence[float]) -> list[Calibration]:
    """For each record, the coefficients fitted on all folds but its own."""
    records = range(len(cases.yield_sd))
    fitted: dict[int, Calibration] = {}
    for fold in folds:
        others = [record for record in records if record not in fold]
        fitted |= dict.fromkeys(fold, calibrate(cases.of(others), acceptable))
    return [fitted[record] for record in records]
