import numpy as np
import pytest

from perfpoint import InvalidInput
from perfpoint.capacity.cleaning import clean

U, V = [0, 1, 2, 3], [0, 10, 15, 16]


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
    assert cleaned([0, 1, 1, 4], [0, 4, 1, 10])[2] == []


def test_a_curve_with_no_force_is_refused():
    with pytest.raises(InvalidInput, match="no force"):
        cleaned(U, [0, 0, 0, 0])


def test_a_curve_in_reverse_order_is_refused():
    with pytest.raises(InvalidInput, match="from the origin on"):
        cleaned(U[::-1], V[::-1])
