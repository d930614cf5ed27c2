"""Fitting the `calibrated` method, and the `calibration` analysis."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import perfpoint
from perfpoint.dynamics.hysteresis import Hysteresis
from perfpoint.errors import InvalidInput
from perfpoint.methods.calibrated import Calibrated, Calibration
from perfpoint.study.calibration import FITTED_DUCTILITIES, calibrate, split_into_folds
from perfpoint.study.cases import Cases
from perfpoint.study.spectra import InterpolatedSpectra
from perfpoint.study.system import System
from tests.study.suite import codes, entry, motion

SYSTEMS, PERIODS = [{"model": "bilinear", "alpha": 0.05}], [0.3, 0.6, 1.0]


def calibration(records, **fields):
    return perfpoint.run(
        {"analysis": "calibration", "records": records, "systems": SYSTEMS, "periods": PERIODS} | fields
    )


@given(st.lists(st.sampled_from("abcdefg"), min_size=1), st.integers(2, 9))
def test_each_record_is_in_one_fold_with_all_of_its_earthquake(earthquakes, count):
    folds = split_into_folds(earthquakes, count)
    assert sorted(index for fold in folds for index in fold) == list(range(len(earthquakes)))
    assert sum(len({earthquakes[index] for index in fold}) for fold in folds) == len(set(earthquakes))
    assert all(folds)


def test_the_fit_finds_a_rule_that_made_the_strengths():
    rule = Calibrated(coefficients=Calibration(a=0.6, p=1.5, b=7, q=2, c1=0.2, c2=0.3, c3=-0.6, d=-0.1))
    spectra = InterpolatedSpectra([motion(seed) for seed in range(4)])
    shape = (4, 5, len(FITTED_DUCTILITIES))
    cases = Cases(
        System(Hysteresis(), 0.05), spectra, np.linspace(0.5, 1.5, 5), FITTED_DUCTILITIES, np.ones(shape)
    )
    cases = replace(
        cases, yield_sd=cases.demanded(rule, FITTED_DUCTILITIES[:, None])[..., 0] / FITTED_DUCTILITIES
    )
    fitted = Calibrated(coefficients=calibrate(cases, (-0.1, 0.111)))
    assert np.abs(cases.errors(fitted).response).mean() < 0.01


def test_each_earthquake_is_judged_by_a_fit_to_the_others():
    def judged(fitted_to, records):
        methods = [
            {
                "name": "calibrated",
                "coefficients": calibration(fitted_to, folds=2)["systems"][0]["coefficients"],
            }
        ]
        request = {
            "analysis": "linearization-study",
            "records": records,
            "systems": SYSTEMS,
            "periods": PERIODS,
        }
        return perfpoint.run(request | {"methods": methods})["systems"][0]["errors"][0]["point_error"]

    result = calibration([entry(seed, earthquake="AABB"[seed]) for seed in range(4)])
    assert [record["fold"] for record in result["records"]] == [1, 1, 2, 2]
    first, second = [entry(0), entry(1)], [entry(2), entry(3)]
    expected = (judged(first, second)["within_range"] + judged(second, first)["within_range"]) / 2
    assert result["systems"][0]["errors"][0]["point_error"]["within_range"] == pytest.approx(expected)


def test_records_of_unknown_earthquakes_are_flagged():
    assert "earthquake-unknown" in codes(calibration([entry(0), entry(1)]))


def test_one_earthquake_is_refused():
    with pytest.raises(InvalidInput, match="two or more earthquakes"):
        calibration([entry(0, earthquake="Kobe 1995"), entry(1, earthquake="KOBE 1995")])
