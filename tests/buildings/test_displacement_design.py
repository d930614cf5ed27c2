"""Direct displacement-based design."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from perfpoint.analyses.local import run
from perfpoint.buildings.design.inelastic_spectrum import strength_reduction
from perfpoint.units import G
from tests.buildings.models import EC8, codes, refused

VELOCITY = 0.25 * G * 1.2 * 2.5 * 0.5 / (4 * np.pi**2)  # Sd / T of `EC8` from TC to TD
PIER = {"mass": 5e5, "height": 5, "yield_displacement": 0.03, "plastic_rotation": 0.015}
FRAME = {"building": {"masses": [1e5] * 3, "storey_heights": 3}, "yield_drift": 0.0025, "design_drift": 0.01}


def pier(**fields):
    return run(
        {"analysis": "displacement-design", "procedure": "inelastic-spectrum", "demand": EC8} | PIER | fields
    )


def frame(**fields):
    request = {"analysis": "displacement-design", "procedure": "substitute-structure", "demand": EC8}
    return run(request | FRAME | fields)


def sections(*pairs):
    return [{"strength": strength, "stiffness": strength / uy} for strength, uy in pairs]


def test_newmark_and_halls_reduction_at_and_between_its_corners():
    periods = np.array([0.01, 1 / 33, np.sqrt(1 / 33 / 8), 1 / 8, 0.36, 0.48, 0.6, 3])
    assert strength_reduction(periods, 5, 0.6) == pytest.approx([1, 1, np.sqrt(3), 3, 3, 4, 5, 5])


def test_past_tc_displacements_are_equal():
    result = pier()
    assert (result["status"], result["section"], len(result["iterations"])) == ("solved", None, 1)
    assert result["period"] == pytest.approx(0.105 / VELOCITY)
    assert result["yield_strength"] == pytest.approx(5e5 * (2 * np.pi * VELOCITY / 0.105) ** 2 * 0.03)


def test_on_the_plateau_energies_are_equal():
    result = pier(yield_displacement=0.005, plastic_rotation=0.001)
    assert result["yield_strength"] == pytest.approx(5e5 * 0.25 * G * 1.2 * 2.5 / np.sqrt(3))


@given(st.lists(st.tuples(st.floats(2e5, 9e5), st.floats(0.005, 0.1)), min_size=1, max_size=6))
def test_the_chosen_section_is_strong_enough_at_its_own_yield_displacement(pairs):
    result = pier(sections=sections(*pairs))
    if result["status"] == "solved":
        section = result["section"]
        assert result["yield_displacement"] == pytest.approx(section["strength"] / section["stiffness"])
        assert section["strength"] >= result["yield_strength"]
    else:
        assert all(strength < pier(yield_displacement=uy)["yield_strength"] for strength, uy in pairs)


def test_a_choice_that_alternates_settles_on_a_sound_section():
    result = pier(sections=sections((4.8e5, 0.06), (6e5, 0.02)))
    assert (result["section"]["index"], codes(result)) == (1, {"alternating-sections"})


def test_no_section_is_a_result():
    result = pier(sections=sections((1e5, 0.03)))
    assert (result["status"], result["section"], codes(result)) == ("no-section", None, {"no-section"})


def test_the_substitute_structure_by_hand():
    result = frame()
    period = 0.07 / (VELOCITY * np.sqrt(10 / 25))
    assert (result["design_displacement"], result["effective_height"]) == pytest.approx((0.07, 7))
    assert (result["ductility"], result["effective_damping"]) == pytest.approx((4, 0.2))
    assert (result["effective_mass"], result["effective_period"]) == pytest.approx((1.8e4 / 0.07, period))
    assert result["forces"] == pytest.approx(1.8e4 * (2 * np.pi / period) ** 2 * np.array([1, 2, 3]) / 6)


def test_the_worst_storey_of_a_given_shape_takes_the_design_drift():
    assert frame(mode_shape=[4, 7, 9])["drift_ratios"] == pytest.approx([0.01, 0.0075, 0.005])


@pytest.mark.parametrize(
    ("compute", "fields", "period", "largest"),
    [
        (pier, {"plastic_rotation": 0.05}, "period", 2 * VELOCITY),
        (frame, {"design_drift": 0.04, "damping": 0.2}, "effective_period", 2 * VELOCITY * np.sqrt(0.4)),
    ],
)
def test_a_target_beyond_the_spectrum_is_a_result(compute, fields, period, largest):
    result = compute(**fields)
    assert (result["status"], result[period], codes(result)) == (
        "exceeds-spectrum",
        None,
        {"exceeds-spectrum"},
    )
    assert result["spectrum"]["largest_displacement"] == pytest.approx(largest)


def test_faults_name_their_field():
    refused("design_drift", "for 'substitute-structure'", pier, design_drift=0.02)
    refused("mode_shape", "3 storeys; found 2", frame, mode_shape=[1, 2])
    refused("demand.behaviour_factor", None, pier, demand=EC8 | {"behaviour_factor": 3})
    refused("demand", "under 2 s", pier, demand={"type": "table", "periods": [2, 4], "sa": [3, 1]})


def test_a_shape_from_the_roof_down_is_refused():
    refused("mode_shape", "from the ground up", frame, mode_shape=[1, 0.7, 0.35])


def test_a_ductility_that_no_structure_has_is_warned_of():
    assert codes(pier(sections=sections((2e6, 3e-5)))) == {"implausible-ductility"}
    assert codes(frame(yield_drift=2.5e-5)) == {"implausible-ductility"}
