import numpy as np
import pytest

from perfpoint.methods.roots import sign_changes

PLACES = np.linspace(0.5, 10, 400)


def roots_of(function, members=1):
    return sign_changes(
        function, PLACES, function(PLACES, np.arange(members)), np.zeros(PLACES.size - 1, bool)
    )


def test_every_root_of_every_function_is_found():
    roots = roots_of(lambda x, member: np.sin(x / (1 + member[:, None])), 2)
    assert roots.member.tolist() == [0, 0, 0, 1]
    assert roots.place == pytest.approx(np.pi * np.array([1, 2, 3, 2]), rel=1e-9)
    assert roots.falling.tolist() == [True, False, True, True]


def test_a_jump_is_placed_on_its_side_that_is_not_positive():
    roots = roots_of(lambda x, member: np.atleast_2d(np.where((x < 4) | (x >= 7), 1.0, -1.0)))
    assert roots.place == pytest.approx([4, 7], rel=1e-7)
    assert 4 <= roots.place[0] < roots.place[1] < 7


def test_a_function_that_keeps_its_sign_has_no_roots():
    assert roots_of(lambda x, member: np.atleast_2d(x)).place.size == 0


def test_two_sign_changes_within_one_step_of_the_scan_are_both_found():
    roots = roots_of(lambda x, member: np.atleast_2d(np.where(x < 4.001, 1.0, x - 4.003)))
    assert roots.place == pytest.approx([4.001, 4.003])
