import numpy as np
import pytest

from segdash.dynamics.closures import spill

UNNAMED = np.array([False, False])


def flows(students, weights, room, named=UNNAMED):
    students = np.array(students, dtype=float)
    return students[:, None] * spill(
        students, np.array(weights, float), np.array(room, float), named
    )


def test_a_full_school_takes_the_same_part_of_each_closure_and_the_rest_spill():
    """The first school is asked for 75 and 25, and has 40 seats."""
    moved = flows([100, 50], [[3, 1, 0], [1, 0, 1]], [40, 500, 500])
    assert moved == pytest.approx(np.array([[30, 70, 0], [10, 0, 40]]))


def test_where_all_are_full_the_rest_are_placed_by_the_weights_alone():
    moved = flows([100], [[3, 1]], [10, 30], UNNAMED[:1])
    assert moved == pytest.approx(np.array([[10 + 45, 30 + 15]]))


def test_a_named_receiver_takes_everyone_and_has_first_claim_on_its_seats():
    moved = flows([100, 50], [[1, 0], [9, 1]], [60, 500], np.array([True, False]))
    assert moved == pytest.approx(np.array([[100, 0], [0, 50]]))


def test_named_receivers_all_fill_before_any_goes_over():
    named = np.array([True])
    assert flows([100], [[3, 1, 0]], [40, 500, 500], named) == pytest.approx(
        np.array([[40, 60, 0]])
    )
    assert flows([100], [[3, 1, 0]], [40, 20, 500], named) == pytest.approx(np.array([[70, 30, 0]]))
