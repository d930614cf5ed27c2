"""Modes and their combination, against closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from perfpoint.units import G
from tests.buildings.models import EC8, codes, grid, modal, plan, refused

FLAT = {"type": "table", "periods": [0, 10], "sa": [5, 5]}
SHEAR = {"masses": [2e5] * 5, "storey_heights": 3, "storey_stiffnesses": 3e8}


def column(result, field):
    return np.array([mode[field] for mode in result["modes"]])


@pytest.mark.parametrize("n", [1, 2, 7, 100])
def test_a_uniform_shear_building_has_its_closed_form_modes(n):
    result = modal({"masses": [2e5] * n, "storey_stiffnesses": 3e9})
    angles = (2 * np.arange(1, n + 1) - 1) * np.pi / (2 * n + 1)
    assert 2 * np.pi * column(result, "frequency") == pytest.approx(
        2 * np.sqrt(3e9 / 2e5) * np.sin(angles / 2), rel=1e-9
    )
    assert result["modes"][0]["mode_shape"] == pytest.approx(
        np.sin(np.arange(1, n + 1) * angles[0]) / np.sin(n * angles[0])
    )


@given(st.lists(st.tuples(st.floats(1e3, 1e6), st.floats(1e6, 1e10)), min_size=1, max_size=30))
def test_the_modes_add_up_to_the_whole_building(storeys):
    masses, stiffnesses = np.transpose(storeys)
    result = modal({"masses": masses, "storey_stiffnesses": stiffnesses})
    assert column(result, "effective_mass").sum() == pytest.approx(masses.sum())
    assert column(result, "participation_factor") @ column(result, "mode_shape") == pytest.approx(1)


def test_a_portal_frame_has_its_closed_form_stiffness():
    ratio = 0.25  # Ib/L over 2·Ic/h
    stiffness = 24 * 2e8 / 27 * (12 * ratio + 1) / (12 * ratio + 4)
    building = grid([3.0], [6])
    for p_delta, net in ((False, stiffness), (True, stiffness - 2e4 * G / 3)):
        assert column(modal(building, p_delta=p_delta), "period") == pytest.approx(
            2 * np.pi * np.sqrt(2e4 / net)
        )


def test_matrices_in_any_coordinates_give_the_same_periods_and_base_shear():
    mass, stiffness = np.diag([1.0, 2.0]), np.array([[500.0, -300], [-300, 300]])
    to_floors = np.array([[1.0, 0], [1, 1]])  # from drifts
    by_drift = {
        "mass_matrix": to_floors.T @ mass @ to_floors,
        "stiffness_matrix": to_floors.T @ stiffness @ to_floors,
        "influence": [1, 0],
    }
    floors, drifts = (
        modal(b, demand=FLAT) for b in ({"masses": [1, 2], "stiffness_matrix": stiffness}, by_drift)
    )
    assert column(drifts, "period") == pytest.approx(2 * np.pi / np.sqrt([50, 600]))
    assert drifts["base_shear"] == pytest.approx(floors["base_shear"])
    assert drifts["displacements"] == pytest.approx(floors["drifts"])


def test_each_quantity_is_combined_from_its_own_modal_values():
    result = modal(SHEAR, demand=EC8, combination="srss")
    for field in ("forces", "shears", "displacements", "drifts", "base_moment"):
        assert result[field] == pytest.approx(np.linalg.norm(column(result, field), axis=0))
    assert result["drifts"][-1] > 1.02 * np.diff(result["displacements"])[-1]
    assert result["shears"] == pytest.approx(3e8 * np.array(result["drifts"]))


def test_close_modes_need_cqc():
    building = {"mass_matrix": np.eye(2), "stiffness_matrix": np.diag([100, 100 / 0.95**2])}
    srss, cqc = (modal(building, demand=FLAT, combination=rule) for rule in ("srss", "cqc"))
    assert (codes(srss), codes(cqc)) == ({"close-modes"}, set())
    assert srss["base_shear"] == pytest.approx(5 * np.sqrt(2))
    assert cqc["base_shear"] == pytest.approx(5 * np.sqrt(2 + 2 * 0.7914), rel=1e-4)


def test_displacements_include_q_and_forces_do_not():
    building = {"masses": [1e5], "storey_heights": 3, "storey_stiffnesses": 4e7}
    elastic, design = modal(building, demand=EC8), modal(building, demand=EC8 | {"behaviour_factor": 4})
    assert design["base_shear"] == pytest.approx(elastic["base_shear"] / 4)
    assert design["displacements"] == pytest.approx(elastic["displacements"])
    assert design["displacements_without_q"][0] == pytest.approx(elastic["displacements"][0] / 4)
    assert design["stability_coefficients"] == pytest.approx([4 * 1e5 * G / (4e7 * 3)])


def test_a_mode_over_five_percent_is_required_even_past_ninety():
    building = {"masses": [2e5] * 2, "storey_stiffnesses": 3e8}
    result = modal(building, modes=1)
    assert result["modes"][0]["cumulative_mass_ratio"] > 0.9
    assert (result["modes_required"], codes(result)) == (2, {"too-few-modes"})
    assert not codes(modal(SHEAR, modes=2))


def test_a_symmetric_plan_is_two_storey_models_even_with_equal_periods():
    spatial = modal(plan(3), demand=EC8, combination="srss", accidental_eccentricity=0)
    planar = modal({"masses": [1e5] * 3, "storey_stiffnesses": 2e7}, demand=EC8, combination="srss")
    for axis in "xy":
        assert spatial[axis]["drifts"] == pytest.approx(planar["drifts"])
        assert sum(mode[axis]["effective_mass"] for mode in spatial["modes"]) == pytest.approx(3e5)
    assert spatial["elements"][0]["shears"] == pytest.approx(np.array(planar["shears"]) / 2)
    assert "close-modes" not in codes(spatial)


def test_an_eccentric_storey_has_its_closed_form_coupled_periods():
    sway, twist, coupling = 4e7 / 1e5, (32e7 + 36 * 4e7) / (1e5 * 208 / 12), 12e7 / (1e5 * np.sqrt(208 / 12))
    coupled = (sway + twist) / 2 + np.array([-1, 1]) * np.hypot((sway - twist) / 2, coupling)
    result = modal(plan(ky=(3e7, 1e7)), demand=FLAT, accidental_eccentricity=0)
    assert column(result, "period") == pytest.approx(2 * np.pi / np.sqrt([200, *coupled]))
    stiff, flexible = (element["displacements"][0] for element in result["elements"][2:])
    assert stiff < result["y"]["displacements"][0] < flexible


@pytest.mark.parametrize(("rule", "combine"), [("srss", np.hypot), ("30-percent", lambda a, b: a + 0.3 * b)])
def test_accidental_torques_add_to_each_direction_before_they_combine(rule, combine):
    result = modal(plan(), demand=FLAT, direction_combination=rule)
    force, share = 5e5, 6e7 / (32e7 + 72e7)  # the east frame's shear for a unit torque
    assert [one["torques"][0] for one in result["excitations"]] == pytest.approx([0.4 * force, 0.6 * force])
    expected = combine(force / 2 + 0.6 * force * share, 0.4 * force * share)
    assert result["elements"][3]["base_shear"] == pytest.approx(expected)


@given(st.floats(-180, 180))
def test_cqc_with_srss_does_not_depend_on_the_axes(angle):
    turned, square = (
        modal(plan(2, ky=(3e7, 1e7), angle=a), demand=EC8, accidental_eccentricity=0) for a in (angle, 0)
    )
    for ours, theirs in zip(turned["elements"], square["elements"], strict=True):
        assert ours["shears"] == pytest.approx(theirs["shears"])


@pytest.mark.parametrize(
    ("building", "code"),
    [
        ({"masses": [2e5, 1e5], "stiffness_matrix": [[3e7, -3e7], [-3e7, 5e7]]}, "floors-reversed"),
        (SHEAR | {"storey_stiffnesses": [1e8, 2e8, 2e8, 3e8, 2.5e8]}, "floors-reversed"),
        (SHEAR | {"storey_strengths": [1e6, 1e6, 1e6, 2e6, 2e6]}, "floors-reversed"),
        (plan(3, kx=[1e7, 2e7, 3e7]), "floors-reversed"),
        ({"masses": [2e5, 1e5], "stiffness_matrix": [[5e7, 3e7], [3e7, 3e7]]}, "implausible-stiffness"),
        (SHEAR | {"storey_stiffnesses": 3e5}, "implausible-period"),
        (SHEAR | {"storey_stiffnesses": 3e11}, "implausible-period"),
        (SHEAR | {"storey_heights": [3, 6, 9, 12, 15]}, "implausible-height"),
        (SHEAR | {"storey_heights": 0.003}, "implausible-height"),
        (SHEAR | {"masses": [200] * 5, "storey_stiffnesses": 3e5}, "implausible-mass"),
        (SHEAR | {"gravity_loads": 2000}, "implausible-mass"),
        (plan() | {"plan": plan()["plan"] | {"rotational_inertias": 1700}}, "implausible-mass"),
        (SHEAR | {"storey_strengths": 1500}, "implausible-strength"),
        (grid([3.0], [6], column={"plastic_moment": 100}), "implausible-strength"),
        (grid([3.0], [6000]), "implausible-span"),
        ({"masses": [2e5], "storey_stiffnesses": 3e3}, "implausible-period"),
        (SHEAR | {"storey_heights": 3000}, "implausible-height"),
        (plan() | {"plan": plan()["plan"] | {"centre_x": 6, "centre_y": 4}}, "element-off-plan"),
        (grid([3.0], [6], beam_loads=[{"uniform": 1e5}]), "loads-exceed-weight"),
    ],
)
def test_likely_slips_are_warned_of(building, code):
    assert codes(modal(building)) == {code}


@pytest.mark.parametrize(
    "unusual",
    [
        {"storey_stiffnesses": [1e8, 3e8, 3e8, 3e8, 3e8]},
        {"storey_stiffnesses": [2e6, 3e8, 3e8, 2e8, 2e8]},
        {"storey_heights": [3, 3, 3, 3, 6]},
        {"gravity_loads": 0},
    ],
    ids=["soft-storey", "isolated", "tall-top-storey", "weightless"],
)
def test_unusual_buildings_are_not_taken_for_slips(unusual):
    assert not codes(modal(SHEAR | unusual))


@pytest.mark.parametrize("eccentricity", [0, 0.05])
def test_a_direction_that_no_mode_taken_moves_has_no_stability_coefficient(eccentricity):
    result = modal(plan(ky=(3e7, 3e7)), demand=EC8, modes=1, accidental_eccentricity=eccentricity)
    assert result["x"]["stability_coefficients"] == pytest.approx([1e5 * 9.80665 / (2e7 * 3)])
    assert result["y"]["stability_coefficients"] == [None]
    assert codes(result) == {"too-few-modes"}


def test_second_order_effects_are_warned_of():
    assert "second-order-effects" in codes(modal(SHEAR | {"storey_stiffnesses": 2e7}, demand=EC8))


def matrix(stiffness):
    return {"masses": [1, 1], "stiffness_matrix": stiffness}


@pytest.mark.parametrize(
    ("building", "field", "words"),
    [
        (matrix([[2, -1], [-1.1, 1]]), ".stiffness_matrix", r"not symmetric: \[0\]\[1\]"),
        (matrix([[1, -1], [-1, 1]]), ".stiffness_matrix", "singular.*mechanism"),
        (matrix([[1, 0], [0, 0]]), ".stiffness_matrix", r"singular, chiefly in row \[1\]"),
        (matrix([[1, -2], [-2, 1]]), ".stiffness_matrix", "not positive definite"),
        (matrix([[1]]), ".stiffness_matrix", "2 degrees of freedom; found 1"),
        (matrix([[2, -1], [-1]]), ".stiffness_matrix[1]", "found 1"),
        ({"mass_matrix": [[1, 0], [0, 0]], "stiffness_matrix": np.eye(2)}, ".mass_matrix", "has no mass"),
        (SHEAR | {"storey_heights": [3, 3]}, ".storey_heights", "5 storeys; found 2"),
        (SHEAR | {"stiffness_matrix": [[1]]}, ".stiffness_matrix", "just one of"),
        (SHEAR | {"weights": [1]}, ".masses", "just one of"),
        ({"masses": [1]}, "", "needs the building's stiffness"),
        ({"masses": [1, 1], "storey_stiffnesses": [1, 1e15]}, "", "all but a mechanism"),
        (plan(kx=0), ".plan.elements", "Storey 1 is a mechanism: it can slide along x"),
        (plan(2, ky=([1e7, 0], [1e7, 0])), ".plan.elements", "Storey 2 is a mechanism: it can slide along y"),
    ],
)
def test_faults_in_a_building_name_their_cause(building, field, words):
    refused(f"building{field}", words, modal, building)


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        ({"modes": 6}, "modes", "only 5"),
        ({"combination": "srss"}, "combination", "needs a 'demand'"),
        ({"demand": EC8, "accidental_eccentricity": 0.1}, "accidental_eccentricity", "'plan'"),
        ({"demand": FLAT | {"periods": [0.15, 10]}}, "demand", "set 'modes' to 2 or fewer"),
        ({"demand": FLAT | {"periods": [0, 0.3]}}, "demand", "never extrapolated"),
    ],
)
def test_faults_in_a_request_name_their_cause(fields, field, words):
    refused(field, words, modal, SHEAR, **fields)
