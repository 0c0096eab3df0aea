import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from segdash.dynamics import Demand, Responses, share_curves
from tests.support.cities import city_of, random_city, slow_curve, straight

seeds = st.integers(0, 10_000)
responses = st.floats(-12, 12)
GRID = np.linspace(0, 1, 11)[:, None]
PUBLISHED = Responses.linear(-1.85, 5.86)


@given(seeds, responses, responses)
def test_the_curve_equals_equations_4_to_6(seed, white, minority):
    city = random_city(seed, schools=5)
    shifts = np.random.default_rng(seed).normal(0, 0.5, (2, 5))
    curves = share_curves(city, Demand(Responses.linear(white, minority), shifts))
    expected = [
        [slow_curve(city, school, straight(white, minority), share, shifts) for school in range(5)]
        for share in GRID[:, 0]
    ]
    np.testing.assert_allclose(curves(GRID), expected, atol=1e-12)


@given(seeds, responses, responses)
def test_last_years_share_leads_to_this_years(seed, white, minority):
    city = random_city(seed)
    curves = share_curves(city, Demand(Responses.linear(white, minority)))
    np.testing.assert_allclose(curves(city.earlier_shares), city.shares, atol=1e-12)


@given(seeds, st.floats(-2, 2), st.floats(-2, 2))
def test_an_equal_change_everywhere_does_nothing(seed, white, minority):
    city = random_city(seed)
    shifts = np.repeat([[white], [minority]], len(city), axis=1)
    np.testing.assert_allclose(
        share_curves(city, Demand(PUBLISHED, shifts))(GRID),
        share_curves(city, Demand(PUBLISHED))(GRID),
        atol=1e-12,
    )


def test_a_school_with_no_white_students_counts_half_of_one():
    city = city_of([0, 400, 100], [500, 100, 300], [1, 0.2, 0.7])
    curve = share_curves(city, Demand(PUBLISHED), unit=0)
    assert curve(np.array(0.4)) == pytest.approx(slow_curve(city, 0, straight(-1.85, 5.86), 0.4))


def test_a_lone_school_keeps_the_citys_mix():
    curve = share_curves(city_of([30], [70]), Demand(PUBLISHED))
    np.testing.assert_allclose(curve(GRID), 0.7, atol=1e-6)


def test_draws_of_the_responses_each_give_their_own_curve():
    city = random_city(1)
    draws = np.array([[[-1.0], [4.0]], [[-3.0], [6.0]]])
    together = share_curves(city, Demand(Responses(draws)), unit=3)(GRID)
    apart = [share_curves(city, Demand(Responses(draw)), unit=3)(GRID) for draw in draws]
    np.testing.assert_allclose(together, np.hstack(apart))
