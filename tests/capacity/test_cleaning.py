import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from perfpoint import InvalidInput
from perfpoint.capacity.cleaning import clean, clean_block, clean_one

U, V = [0, 1, 2, 3], [0, 10, 15, 16]
PUSH = np.array([[8, 16, 24, 32, 48, 96], [440, 880, 1320, 1650, 1950, 2100]], float)


def cleaned(displacement, force, *loss):
    displacement, force, notices = clean(np.array(displacement, float), np.array(force, float), *loss)
    return displacement.tolist(), force.tolist(), [notice.code for notice in notices]


@pytest.mark.parametrize(
    ("displacement", "force", "code"),
    [
        ([*U, np.nan, 5], [*V, 16, 16], "diverged-tail"),
        ([*U, 4], [*V, np.inf], "diverged-tail"),
        ([*U, 1e9], [*V, 16], "diverged-tail"),
        ([*U, 4], [*V, -1e9], "diverged-tail"),
        (U[1:], V[1:], "origin-added"),
        ([0, 0.25, 0.5, 1.5, 2.5, 3.5], [0, 1e-9, -1e-6, 10, 15, 16], "gravity-steps"),
        ([0, -1, -2, -3], [0, -10, -15, -16], "mirrored"),
        (U, [0, -10, -15, -16], "mirrored"),
    ],
)
def test_each_repair_gives_the_clean_curve_and_its_warning(displacement, force, code):
    assert cleaned(displacement, force) == (U, V, [code])


def test_a_clean_curve_is_left_alone():
    assert cleaned(U, V) == (U, V, [])


def test_a_snap_back_becomes_a_vertical_drop():
    assert cleaned([0, 2, 1.5, 3], [0, 10, 9, 9]) == ([0, 2, 2, 3], [0, 10, 9, 9], ["snap-back"])


def test_the_curve_ends_at_its_loss_of_strength_even_if_it_would_recover():
    assert cleaned([0, 1, 3, 4], [0, 10, 6, 15]) == ([0, 1, 2], [0, 10, 8], ["strength-loss"])
    assert cleaned([0, 1, 3, 4], [0, 10, 6, 15], 0.5)[2] == []


def test_a_drop_before_half_the_peak_does_not_end_the_curve():
    assert cleaned([0, 1, 1, 2, 4], [0, 4, 1, 9, 10])[2] == []


def test_a_curve_with_no_force_is_refused():
    with pytest.raises(InvalidInput, match="no force"):
        cleaned(U, [0, 0, 0, 0])


def test_a_curve_in_reverse_order_is_refused():
    with pytest.raises(InvalidInput, match="from the origin on"):
        cleaned(U[::-1], V[::-1])


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("sway", [12, 1, -5, -30])
@pytest.mark.parametrize("with_gravity_step", [True, False])
def test_sway_is_found_along_the_push_with_or_without_its_own_row(sign, sway, with_gravity_step):
    x, y = np.insert(PUSH, 0, 0, axis=1) if with_gravity_step else PUSH
    found = clean_one(sign * (x + sway), sign * y)
    assert found.sway[0] == pytest.approx(sway)
    assert found.curve()[0] == pytest.approx([0, *PUSH[0]])
    assert found.notices(0)[0].code == "gravity-steps"


def test_sway_is_found_in_fine_steps_that_rounding_bends():
    x = np.arange(1, 400) * 0.137
    found = clean_one(np.round(x + 12, 1), np.round(np.minimum(55 * x, 2000)))
    assert found.sway[0] == pytest.approx(12, abs=0.06)


@pytest.mark.parametrize(
    ("displacement", "force"),
    [
        PUSH,
        ([37, 80, 123, 166], [2000, 2060, 2120, 2180]),  # from the yield point
        ([2, 10, 18, 26, 90], [500, 900, 1300, 1700, 2000]),  # from the cracking point
        ([8, 16, 24, 90], [440, 872, 1297, 2000]),  # bending gently from the start
    ],
)
def test_a_curve_with_no_sway_starts_from_the_origin(displacement, force):
    assert cleaned(displacement, force) == ([0, *displacement], [0, *force], ["origin-added"])


def test_sway_that_the_first_rows_do_not_settle_is_not_passed_over():
    assert "stiffening-curve" in cleaned([20, 28, 36, 200], [440, 880, 1200, 2000])[2]


def cycles(tips, reverse=1.0):
    """Loops to each tip, which reload to a lower force where they pass the last one."""
    rows, last = [(0, 0)], 0
    for x, y in tips:
        rows += [(1.01 * last, 0.6 * y)] * bool(last) + [(x, y), (0.7 * x, 0)]
        rows += [(-x, -reverse * y), (-0.7 * x, 0)] * bool(reverse) + [(1.001 * x, 0.7 * y), (0.7 * x, 0)]
        last = 1.001 * x
    return np.array(rows).T


@pytest.mark.parametrize("reverse", [1, 0.7, 0])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_cyclic_push_gives_the_envelope_of_its_first_cycles(reverse, sign):
    x, y, codes = cleaned(*sign * cycles([(1, 10), (2, 15), (4, 16), (8, 14)], reverse))
    assert (x, y, codes[-1]) == ([0, 1, 2, 4, 8], [0, 10, 15, 16, 14], "cyclic-envelope")


def test_a_last_long_push_after_the_cycles_keeps_its_peak():
    x, y = np.append(cycles([(1, 10), (2, 15)]), [[4, 6, 8], [17, 18, 16]], axis=1)
    assert cleaned(x, y)[1] == [0, 10, 15, 17, 18, 16]


def test_a_snap_back_to_no_force_is_a_collapse_and_no_cycle():
    x, y, codes = cleaned([0, 1, 3, 2, 4, 3, 6], [0, 10, 12, 0, 8, 0, 6])
    assert (x[-1], y[-1], codes) == (3, pytest.approx(9.6), ["snap-back", "strength-loss"])


@pytest.mark.parametrize(
    ("displacement", "force", "is_coarse"),
    [
        ([0, 120, 240], [0, 2146, 2243], True),
        ([0, 60, 120, 180, 200], [0, 2040, 2146, 2190, 2200], True),
        ([0, 37, 240], [0, 2035, 2240], False),
        ([0, 37, 74, 240], [0, 2035, 2240, 2240], False),
        ([0, 24, 48, 72], [0, 1320, 1957, 2085], False),
    ],
)
def test_equal_steps_that_skip_the_first_slope_are_coarse(displacement, force, is_coarse):
    assert cleaned(displacement, force)[2] == ["coarse-curve"] * is_coarse


def test_a_curve_that_stiffens_is_warned_of():
    assert cleaned([0, 1, 2, 3], [0, 1, 4, 9])[2] == ["stiffening-curve"]


def test_the_full_curve_runs_past_the_loss_of_strength():
    found = clean_one(np.array([0, 1, 3, 4.0]), np.array([0, 10, 6, 2.0]))
    assert (found.force.tolist(), found.full_force.tolist()) == ([[0, 10, 8, 8]], [[0, 10, 6, 2]])


NUMBERS = st.integers(-9, 20) | st.sampled_from([0, 1e-5, 1e9, np.nan, np.inf])
CURVES = st.lists(st.tuples(NUMBERS, NUMBERS), max_size=9) | st.sampled_from(
    [list((PUSH + np.array([[12], [0]])).T), list(cycles([(1, 10), (2, 15)]).T), list(zip(U, V, strict=True))]
)


def rows_of(curves, filler):
    points = np.full((2, len(curves), max(map(len, curves))), filler)
    for row, curve in enumerate(curves):
        points[:, row, : len(curve)] = np.reshape(curve, (-1, 2)).T
    found = clean_block(*points, list(map(len, curves)))
    assert (np.diff(found.displacement) >= 0).all()
    assert np.isfinite(found.force).all()
    for row, count in enumerate(found.counts):
        assert (found.force[row, count:] == found.force[row, count - 1]).all()
        full = np.unique([found.full_displacement[row], found.full_force[row]], axis=1)
        arrays = found.displacement[row, :count], found.force[row, :count], full
        yield [a.tobytes() for a in arrays], found.sway[row], found.notices(row), str(found.faults.get(row))


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.lists(CURVES, min_size=2, max_size=6))
def test_a_curve_is_cleaned_alike_in_any_block(curves):
    assert list(rows_of(curves, np.nan)) == [next(rows_of([curve], 7.0)) for curve in curves]


def test_a_solvers_noise_is_no_sway():
    assert clean_one(np.array([2e-12, 1, 2, 3]), np.array(V, float)).sway[0] == 0
