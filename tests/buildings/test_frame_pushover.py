"""Frames with plastic hinges, against plastic theory."""

import numpy as np
import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

from perfpoint.analyses.local import run
from perfpoint.errors import InvalidInput
from tests.buildings.models import codes, grid, pushover, random_frame, refused
from tests.buildings.static_theorem import collapse_load

MP, EI = 1e5, 2e8
STRONG = {"plastic_moment": 1e7}
RIGID = {"inertia": 100, "plastic_moment": 1e9}


def test_the_lecture_portal_yields_in_its_order_and_collapses_at_three_mp_over_l():
    result = pushover(grid([3.0], [6], beam_loads=[{"base_shear_share": 1}]))
    hinges = result["hinges"]
    assert [(hinge["x"], hinge["y"]) for hinge in hinges] == [(6, 0), (6, 3), (3, 3), (0, 0)]
    assert [hinge["base_shear"] * 3 / MP for hinge in hinges] == pytest.approx(
        [80 / 33, 172 / 67, 68 / 23, 3]
    )
    assert all(hinge["in_mechanism"] for hinge in hinges)
    assert result["overstrength_ratio"] == pytest.approx(3 * 33 / 80)


@pytest.mark.parametrize(
    ("building", "load", "kind"),
    [
        (grid([3.0], [6]), 4 * MP / 3, "global"),
        (grid([3.0], [6], base="pinned"), 2 * MP / 3, "global"),
        (grid([3.0], []), MP / 3, "global"),
        (grid([3.0], [6], beam_loads=[{"force": 1e5}]), (6 * MP - 3e5) / 3, "global"),
        (grid([3.0] * 3, [6, 6], beam=STRONG), 6 * MP / 3, "storey"),
        # Twelve beam hinges and three at the base, under forces whose centre is 6 m up.
        (grid([3.0] * 3, [6, 6], column={"plastic_moment": 5 * MP}), (12 + 15) * MP / 6, "global"),
        (grid([3.0], [6], beam_loads=[{"base_shear_share": 4}]), 8 * MP / 6 / 4, "beam"),
    ],
)
def test_collapse_loads_match_closed_forms(building, load, kind):
    mechanism = pushover(building)["mechanism"]
    assert (mechanism["base_shear"], mechanism["type"]) == (pytest.approx(load), kind)


def test_a_spread_load_moves_the_hinge_into_the_span():
    w, span = 3e4, 6
    result = pushover(grid([3.0], [span], beam_loads=[{"uniform": w}]))
    from_right = np.sqrt(4 * MP / w)  # minimises the work equation of the combined mechanism
    exact = (2 * MP + 2 * MP * span / from_right - w * span * (span - from_right) / 2) / 3
    (sagging,) = (hinge for hinge in result["hinges"] if hinge["sense"] == "sagging")
    assert result["peak"]["base_shear"] == pytest.approx(exact, rel=1e-3)
    assert sagging["x"] == pytest.approx(span - from_right, abs=span / 40)


@given(st.integers(0, 10**6), st.sampled_from(["uniform", "modal"]), st.sampled_from([1, -1]))
def test_any_frame_collapses_at_the_load_of_the_static_theorem(seed, pattern, sign):
    building = random_frame(seed)
    try:
        result = pushover(building, pattern, "positive" if sign > 0 else "negative", drift_limit=0.2)
    except InvalidInput as fault:
        assert "of its beam loads" in str(fault)  # noqa: PT017 (only a few draws fail under gravity)
        reject()
    expected = collapse_load(building, sign * np.array(result["force_shares"]))
    assert result["mechanism"]["base_shear"] == pytest.approx(expected)
    assert result["end"]["base_shear"] == pytest.approx(expected)


@given(st.integers(0, 10**6), st.sampled_from([0.0, 0.02]), st.booleans())
def test_rigid_beams_make_a_storey_model_through_softening_and_snap_back(seed, alpha, p_delta):
    rng = np.random.default_rng(seed)
    storeys = int(rng.integers(2, 12))
    moments, inertias = rng.uniform(1e5, 3e5, storeys), rng.uniform(1e-4, 2e-4, storeys)
    columns = [
        {"name": str(i), "inertia": inertias[i], "plastic_moment": moments[i], "alpha": alpha}
        for i in range(storeys)
    ]
    sections = [*columns, {"name": "B"} | RIGID]
    frame = grid([3.0] * storeys, [6], sections=sections, columns=[column["name"] for column in columns])
    frame["gravity_loads"] = rng.uniform(0, 2.5e7) / storeys
    springs = {key: value for key, value in frame.items() if key != "frame"}
    springs |= {
        "storey_stiffnesses": 24 * 2e11 * inertias / 27,
        "storey_strengths": 4 * moments / 3,
        "alpha": alpha,
    }
    ours, theirs = (pushover(model, p_delta=p_delta, strength_loss=0.5)["end"] for model in (frame, springs))
    assert ours["reason"] == theirs["reason"]
    assert ours["base_shear"] == pytest.approx(theirs["base_shear"], rel=1e-3)
    assert ours["displacements"] == pytest.approx(theirs["displacements"], rel=2e-3, abs=1e-4)


def test_p_delta_takes_its_share_of_a_sway_mechanism():
    result = pushover(grid([3.0], [6]) | {"gravity_loads": 5e5}, p_delta=True)
    end = result["end"]
    assert end["base_shear"] == pytest.approx(4 * MP / 3 - 5e5 * end["roof_displacement"] / 3)


def test_a_column_shortens_only_if_it_has_an_area():
    def stiffness(**column):
        first = pushover(grid([3.0], [6], column=column, beam=RIGID))["first_yield"]
        return first["base_shear"] / first["roof_displacement"]

    assert stiffness() == pytest.approx(24 * EI / 27, rel=1e-4)
    assert stiffness(area=1e-9) == pytest.approx(6 * EI / 27, rel=1e-4)  # two cantilevers


def test_a_rotation_capacity_ends_the_curve():
    result = pushover(grid([3.0], [], column={"rotation_capacity": 0.02}))
    assert result["end"]["reason"] == "rotation-capacity"
    assert result["end"]["roof_displacement"] == pytest.approx(MP * 9 / (3 * EI) + 0.02 * 3)
    assert result["hinges"][0]["plastic_rotation"] == pytest.approx(0.02)
    assert "default-drift-limit" not in codes(result)


def test_hardening_past_the_mechanism_does_not_raise_the_overstrength_ratio():
    result = pushover(grid([3.0], [6], column={"alpha": 0.05}, beam=RIGID))
    assert result["overstrength_ratio"] == pytest.approx(1, abs=1e-4)
    assert result["end"]["base_shear"] == pytest.approx(
        0.95 * 4 * MP / 3 + 0.05 * 24 * EI / 27 * 0.12, rel=1e-3
    )


def test_pushing_left_is_pushing_the_mirror_image_right():
    def curve(bays, position, direction):
        loads = [{"uniform": 1e4}, {"force": 4e4, "position": position}]
        return pushover(
            grid([3.0, 3.0], bays, column={"plastic_moment": 3e5}, beam_loads=loads), "modal", direction
        )

    left, right = curve([4, 7], 0.3, "negative"), curve([7, 4], 0.7, "positive")
    assert left["curve"]["base_shear"] == pytest.approx(right["curve"]["base_shear"])
    assert left["curve"]["roof_displacement"] == pytest.approx(right["curve"]["roof_displacement"])


def test_hinges_that_form_under_gravity_are_reported_and_can_close_again():
    result = pushover(
        grid([3.0], [6], column={"inertia": 0.1, "plastic_moment": 3e5}, beam_loads=[{"uniform": 4e4}])
    )
    windward, leeward = result["hinges"][:2]
    assert (windward["base_shear"], windward["in_mechanism"], leeward["in_mechanism"]) == (0, False, True)
    assert windward["plastic_rotation"] < 1e-3 < leeward["plastic_rotation"]
    assert "gravity-yield" in codes(result)
    assert result["overstrength_ratio"] is None


def test_units_do_not_change_the_result():
    loads = [{"uniform": 1e4}, {"force": 2e4}]
    si = grid([3.0], [6], {"area": 0.02}, {"sagging_moment": 8e4}, beam_loads=loads)
    section = {"inertia": 1e9, "plastic_moment": 1e5}
    other = grid(
        [3000],
        [6000],
        section | {"area": 2e4},
        section | {"sagging_moment": 8e4},
        beam_loads=[{"uniform": 0.01}, {"force": 20}],
        elastic_modulus=200,
    ) | {"masses": [20], "units": {"length": "mm", "force": "kN", "mass": "t"}}
    ours, theirs = (pushover(building, p_delta=True)["curve"] for building in (si, other))
    assert ours["base_shear"] == pytest.approx(theirs["base_shear"])
    assert ours["roof_displacement"] == pytest.approx(theirs["roof_displacement"])


def test_the_default_is_two_patterns_both_ways_and_the_least_overstrength():
    result = run({"analysis": "pushover", "building": grid([3.0, 3.0], [6])})
    names = [one["name"] for one in result["results"]]
    assert names == ["uniform, positive", "uniform, negative", "modal, positive", "modal, negative"]
    assert result["overstrength_ratio"] == min(one["overstrength_ratio"] for one in result["results"])
    assert len(result["members"]) == 6


@pytest.mark.parametrize(
    ("building", "field", "words"),
    [
        (grid([3.0], [], base="pinned"), "", "mechanism: "),
        (grid([3.0, 3.0], [6], columns=["C", None]), ".columns", "Storey 2 has no column"),
        (
            grid([3.0], [6], beam_loads=[{"uniform": 16 * MP / 36 * 2}]),
            ".beam_loads",
            r"under 50\.0% of its beam loads",
        ),
        (grid([3.0], [6], columns=[["C"]]), ".columns[0]", "2 column lines; found 1"),
        (grid([3.0], [6], beams=["B", "B"]), ".beams", "1 storeys; found 2"),
        (grid([3.0], [6], beams="b"), ".beams", "Did you mean 'B'"),
        (grid([3.0], [6], beams=[[1]]), ".beams", "a section's name"),
        (grid([3.0], [6], beam_loads=[{"force": 1, "bay": 2}]), ".beam_loads[0]", "no such beam"),
        (grid([3.0], [6], beam_loads=[{"force": 1, "uniform": 1}]), ".beam_loads[0]", "just one of"),
        (grid([3.0], [6], column={"sagging_moment": 1}), ".columns", "for beams only"),
        (grid([3.0], [6], beam={"name": "C"}), ".sections[1].name", "earlier section"),
        (grid([3.0], [6], beam={"inertia": 1e6}), ".sections", "as good as rigid"),
        (grid([3.0], [], sections=[{"name": "C", "inertia": 1}]), ".sections", "'plastic_moment' of 'C'"),
        (grid([3.0] * 40, [6] * 10), "", "over the limit of 600"),
    ],
)
def test_faults_name_their_cause(building, field, words):
    refused(f"building.frame{field}", words, pushover, building)


def test_a_tall_wall_is_warned_of_its_higher_modes():
    wall = grid([3.0] * 10, [], column={"inertia": 1, "plastic_moment": 1e7})
    assert "higher-modes" in codes(run({"analysis": "pushover", "building": wall}))
