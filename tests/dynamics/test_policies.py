import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from segdash.dynamics import Demand, Responses, simulate
from segdash.dynamics.policies import Rules, enforce
from segdash.dynamics.simulation import Year, follow
from tests.support.cities import random_city

STAYING = np.array([[50.0, 100, 100], [50, 100, 300]])
ENTERING = np.array([[10.0, 20, 20], [90, 20, 60]])
FIRST = np.array([True, False, False])


def test_a_band_turns_away_only_the_group_in_excess():
    counts = enforce(Rules(band=(0.4, 0.6), banded=FIRST), STAYING, ENTERING)
    assert counts[:, 0] == pytest.approx([60, 65])
    assert counts[:, 1:] == pytest.approx(np.array([[120, 120], [120 + 75 / 4, 360 + 75 * 3 / 4]]))


def test_a_seat_limit_is_a_lottery_among_entrants():
    counts = enforce(Rules(seats=np.array([150, np.inf, np.inf])), STAYING, ENTERING)
    assert counts[:, 0] == pytest.approx([55, 95])
    tight = enforce(Rules(seats=np.array([10, np.inf, np.inf])), STAYING, ENTERING)
    assert tight[:, 0] == pytest.approx(STAYING[:, 0])


def test_those_turned_away_pass_over_schools_that_are_full():
    counts = enforce(Rules(seats=np.array([100, 245, np.inf])), STAYING, ENTERING)
    assert counts.sum(axis=0) == pytest.approx([100, 245, 575])


def test_a_closed_schools_students_go_to_the_near():
    counts = enforce(Rules(closed=0, nearness=np.array([1, 1, 1e-12])), STAYING, ENTERING)
    assert counts == pytest.approx(np.array([[0, 180, 120], [0, 260, 360]]))


def test_paired_schools_keep_their_sizes_and_share_one_mix():
    counts = enforce(Rules(paired=((0, 1),)), STAYING, ENTERING)
    assert counts.sum(axis=0) == pytest.approx([200, 240, 480])
    assert (counts[1] / counts.sum(axis=0))[:2] == pytest.approx([260 / 440] * 2)


@given(
    st.integers(0, 1000),
    st.floats(0.1, 1.5),
    st.floats(0, 0.5),
    st.floats(0.5, 1),
    st.floats(0, 1),
    st.booleans(),
)
def test_no_mix_of_rules_makes_or_loses_a_student(seed, seats, low, high, turnover, everywhere):
    city = random_city(seed, 8)
    scope = np.arange(8) < (8 if everywhere else 3)
    rules = Rules(
        seats=np.where(scope, seats * city.counts.sum(axis=0), np.inf),
        band=(low, high),
        banded=scope,
        closed=1,
        paired=((0, 4),),
    )
    path = np.array(
        list(follow(city, [Year(Demand(Responses.linear(-2, 6)), rules)] * 5, turnover))
    )
    assert path.sum(axis=-1) == pytest.approx(np.tile(city.counts.sum(axis=-1), (5, 1)))
    assert path.min() >= 0
    assert not path[:, :, 1].any()


def test_with_no_rules_or_baseline_the_course_is_the_plain_simulation():
    city, demand = random_city(3), Demand(Responses.linear(-2, 6))
    assert np.array(list(follow(city, [Year(demand)] * 6, 0.3))) == pytest.approx(
        simulate(city, demand, 0.3, 6)[1:]
    )
