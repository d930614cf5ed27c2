"""Each method on a bilinear curve, against its equations written out again."""

import numpy as np
import pytest

from perfpoint import InvalidInput
from perfpoint.methods.madrs_tables import COEFFICIENTS
from perfpoint.units import G
from tests.structures import EC8, SIX, answers, assess, bilinear, codes, one

ASCE7 = {"type": "asce7", "sds": 1.0, "sd1": 0.6, "tl": 8}
UBC = {"type": "ubc", "ca": 0.44, "cv": 0.64}
MADRS = SIX[1]


def sd_of(sa_in_g, period):
    return sa_in_g * G * (period / (2 * np.pi)) ** 2


@pytest.mark.parametrize("ag", [1e-4, 0.01, 0.05])
def test_an_elastic_answer_is_the_spectrums_own_value(ag):
    result = assess(bilinear(alpha=0.05), EC8 | {"ag": ag})
    assert answers(result) == pytest.approx([sd_of(ag * 1.2 * 2.5 * 0.5 / 0.6, 0.6)] * 6, rel=1e-9)
    assert {each["point"]["ductility"] for each in result["results"]} == {1}


def test_an_elastic_answer_follows_the_structures_own_damping():
    result = assess(bilinear(), EC8 | {"ag": 0.02}, damping=0.02)
    assert answers(result) == pytest.approx([sd_of(0.05, 0.6) * (10 / 7) ** 0.5] * 6)


def test_atc40():
    point = one(bilinear(0.8, 0.25), {"name": "atc40", "behaviour": "B"}, UBC)["point"]
    r = 1 - 1 / point["ductility"]
    beta = 5 + (0.845 - 0.446 * r) * 200 / np.pi * r
    period = 0.8 * point["ductility"] ** 0.5
    assert point["effective_damping"] == pytest.approx(beta / 100)
    assert point["sd"] == pytest.approx(sd_of((2.31 - 0.41 * np.log(beta)) / 1.65 * 0.64 / period, period))


def test_atc40_stops_at_its_floor():
    point = one(bilinear(0.5, 0.15, ductility=40), {"name": "atc40", "behaviour": "C"}, UBC)["point"]
    assert (point["srv"], point["hysteretic_damping"]) == pytest.approx((0.67, 0.45))
    assert point["secant_period"] == pytest.approx(0.67 * 0.64 / 0.15)


@pytest.mark.parametrize(
    ("motion", "row"),
    [
        ("far-field", lambda m: (4.1504 * m**2 - 0.8260 * m**3, 0.1145 * m**2 - 0.0178 * m**3)),
        ("near-field-short", lambda m: (13.2440 + 1.5075 * m, 0.1887 + 0.1311 * m)),
    ],
)
def test_madrs_changes_branch_at_4_far_from_a_fault_and_at_3_near_one(motion, row):
    method = {"name": "madrs", "hysteresis": "bilinear", "motion": motion}
    point = one(bilinear(alpha=0.05, yield_g=0.19), method)["point"]
    added, lengthening = row(point["ductility"] - 1)
    period = 0.6 * (1 + lengthening)
    assert 3 < point["ductility"] < 4
    assert point["sd"] == pytest.approx(sd_of(0.45 / period * (10 / (10 + added)) ** 0.5, period))


def test_madrs_is_linear_in_alpha_between_rows():
    point = one(bilinear(alpha=0.075), {"name": "madrs", "hysteresis": "bilinear"})["point"]
    assert point["coefficients"]["A"] == pytest.approx((4.1504 + 5.0731) / 2)


def test_the_two_branches_of_every_published_row_join():
    for (motion, _), rows in COEFFICIENTS.items():
        m = 3 if motion == "far-field" else 2
        for a, b, c, d, e, f, g, h in rows.values():
            assert a * m**2 + b * m**3 == pytest.approx(c + d * m, rel=0.15)
            assert e * m**2 + f * m**3 == pytest.approx(g + h * m, rel=0.15)


def test_madrs_says_where_its_tables_stop():
    assert codes(one(bilinear(alpha=0.2), MADRS)) == ["alpha-out-of-range"]
    assert codes(one(bilinear(alpha=0.05), MADRS | {"hysteresis": "pinching-2"})) == [
        "incomplete-coefficients"
    ]
    assert codes(one(bilinear(), MADRS, damping=0.15)) == ["damping-out-of-range"]
    with pytest.raises(InvalidInput, match=r"methods\[0\].hysteresis"):
        one(bilinear(), MADRS | {"hysteresis": "backbone"})


def test_madrs_past_a_ductility_of_10_passes_no_objective():
    result = assess(
        bilinear(0.3, 0.1, ductility=60), methods=[MADRS], limit_states=[{"name": "far", "sd": 0.13}]
    )
    assert result["results"][0]["status"] == "outside-range"
    assert result["objectives"][0]["ratio"] < 1
    assert not result["objectives"][0]["passes"]


def test_fema440_finds_the_point_at_its_jump():
    result = one(bilinear(0.8, 0.2), {"name": "fema440"}, {"type": "ubc", "ca": 0.44, "cv": 0.57})
    assert result["point"]["ductility"] == pytest.approx(4, rel=1e-7)
    assert codes(result) == ["point-at-jump"]


def test_fema440_past_a_ductility_of_6_5():
    point = one(bilinear(0.8, 0.1, ductility=20), {"name": "fema440"}, ASCE7)["point"]
    m = point["ductility"] - 1
    ratio = 1 + 0.89 * ((m / (1 + 0.05 * (m - 1))) ** 0.5 - 1)
    beta = 5 + 19 * (0.64 * m - 1) / (0.64 * m) ** 2 * ratio**2
    assert point["sd"] == pytest.approx(sd_of(0.6 / (0.8 * ratio), 0.8 * ratio) * (5.6 - np.log(beta)) / 4)


@pytest.mark.parametrize(
    ("period", "amplification"), [(0.6, 1), (0.3, (1 + 2.6 * 0.5 / 0.3) / 3.6), (0.1, 3)]
)
def test_n2(period, amplification):
    sa = float(np.interp(period, [0, 0.15, 0.5, 0.6], [0.36, 0.9, 0.9, 0.75]))
    point = one(bilinear(period, ductility=40), {"name": "n2"})["point"]
    assert point["sd"] == pytest.approx(amplification * sd_of(sa, period))


def test_n2_without_iteration_fits_once_at_the_peak():
    result = one({"sd": [0, 0.02, 0.12], "sa": [0, 2, 3]}, {"name": "n2", "iterate": False})
    period = 2 * np.pi * (2 * (0.12 - 0.27 / 3) / 3) ** 0.5
    assert result["point"]["sd"] == pytest.approx(sd_of(0.45 / period, period))
    assert codes(result) == ["short-curve"]


def test_asce41():
    r = 1 / 0.3
    point = one(bilinear(0.4, 0.3), {"name": "asce41", "site_class": "C"}, ASCE7)["point"]
    assert point["sd"] == pytest.approx(
        (1 + (r - 1) / (90 * 0.16)) * (1 + ((r - 1) / 0.4) ** 2 / 800) * sd_of(1, 0.4)
    )


def test_a_tabulated_cm_goes_with_the_total_mass():
    method = {"name": "asce41", "site_class": "C", "cm": 0.9}
    capacity = bilinear(0.4, 0.3, effective_mass=800.0, total_mass=1000.0)
    assert one(capacity, method, ASCE7)["point"]["strength_ratio"] == pytest.approx(0.9 * 1000 / (0.3 * 800))
    with pytest.raises(InvalidInput, match=r"methods\[0\].cm"):
        one(bilinear(), method)


def test_asce41_checks_a_falling_branch_for_instability():
    method = {"name": "asce41", "site_class": "D", "near_field_factor": 0.8}
    result = one(bilinear(1.0, 0.12, alpha=-0.1, ductility=9, strength_loss=0.9), method, ASCE7)
    assert result["point"]["strength_ratio_limit"] == pytest.approx(1 + 1 / 0.08 / 4)
    assert codes(result) == ["dynamic-instability"]


def test_fema356():
    capacity = bilinear(0.4, 0.4, alpha=-0.02, ductility=9)
    point = one(capacity, {"name": "fema356", "c2": 1.1}, ASCE7)["point"]
    c1, c3 = min((1 + 1.5 * 0.6 / 0.4) / 2.5, 1.2), 1 + 0.02 * 1.5**1.5 / 0.4
    assert point["sd"] == pytest.approx(c1 * 1.1 * c3 * sd_of(1, 0.4))


def test_early_cracking_is_warned_of_and_the_secant_offered():
    capacity = {"sd": [0, 0.002, 0.03, 0.2], "sa": [0, 0.6, 2.4, 2.6]}
    initial, secant = one(capacity, SIX[2]), one(capacity, SIX[2] | {"first_slope": "secant"})
    assert "stiff-first-slope" in codes(initial)
    assert "stiff-first-slope" not in codes(secant)
    assert secant["point"]["ductility"] < initial["point"]["ductility"] / 2
