import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.special import logit

from segdash.dynamics import City, Demand, Responses, find_crossings, share_curves, tipping_range
from tests.support.cities import (
    city_of,
    random_city,
    slow_curve,
    small_school_in_a_vast_city,
    straight,
)

seeds = st.integers(0, 10_000)
shares = st.floats(0.01, 0.99)
PUBLISHED = Responses.linear(-1.85, 5.86)


def crossings_of(city, responses=PUBLISHED, shifts=0.0, unit=0):
    return find_crossings(share_curves(city, Demand(responses, shifts), unit))


def only_the_first(white, minority, schools=2):
    shifts = np.zeros((2, schools))
    shifts[:, 0] = white, minority
    return shifts


def slow_roots(city, appeals):
    def gap(share):
        return slow_curve(city, 0, appeals, share) - share

    grid = np.linspace(0, 1, 1001)
    above = np.array([gap(share) > 0 for share in grid])
    return [brentq(gap, grid[at], grid[at + 1]) for at in np.flatnonzero(np.diff(above))]


@given(seeds, st.floats(-15, 15), st.floats(-15, 15))
def test_crossings_are_those_that_scipy_finds_on_a_fine_grid(seed, white, minority):
    city = random_city(seed, schools=4)
    found = crossings_of(city, Responses.linear(white, minority))
    assert found.share == pytest.approx(slow_roots(city, straight(white, minority)), abs=1e-9)


@given(seeds)
def test_so_are_the_crossings_of_a_spline(seed):
    knots = (0.0, 0.3, 0.7, 0.9, 1.0)
    slopes = np.random.default_rng(seed).uniform(-12, 12, (2, 4))
    heights = np.hstack([np.zeros((2, 1)), np.cumsum(slopes * np.diff(knots), axis=1)])
    appeals = [lambda share, row=row: np.interp(share, knots, row) for row in heights]
    city = random_city(seed, schools=4)
    found = crossings_of(city, Responses(slopes, knots))
    assert found.share == pytest.approx(slow_roots(city, appeals), abs=1e-9)


@pytest.mark.parametrize(("nudge", "expected"), [(-1e-9, 3), (1e-9, 1)])
def test_two_crossings_a_hair_apart_are_both_found(nudge, expected):
    # logit S = 7.71 (s - 0.5) + shift touches the 45-degree line at the range's lower end.
    touch = tipping_range(7.71)[0]
    shift = logit(touch) - 7.71 * (touch - 0.5) + nudge
    found = crossings_of(small_school_in_a_vast_city(0.5), shifts=only_the_first(0, shift))
    assert len(found.share) == expected
    assert found.share[:-1] == pytest.approx([touch] * (expected - 1), abs=1e-4)


def test_a_cusp_is_one_crossing():
    found = crossings_of(small_school_in_a_vast_city(0.5), Responses.linear(0, 4))
    assert found.share == pytest.approx([0.5], abs=1e-3)


@given(shares, st.floats(-3.99, 3.99), st.floats(-4, 4))
def test_no_tipping_point_unless_the_gap_exceeds_four(share, gap, shift):
    city = small_school_in_a_vast_city(share)
    found = crossings_of(city, Responses.linear(-1, gap - 1), only_the_first(0, shift))
    assert found.kind.tolist() == ["stable"]


@given(shares, st.floats(-4, 4))
def test_no_fixed_change_puts_a_stable_point_inside_the_published_range(share, shift):
    low, high = tipping_range(7.71)
    assert (low, high) == pytest.approx((0.153, 0.847), abs=5e-4)
    found = crossings_of(small_school_in_a_vast_city(share), shifts=only_the_first(shift, 0))
    assert ((found.share > low) & (found.share < high)).tolist() == found.tipping.tolist()


@given(shares, st.floats(-20, 20))
def test_a_small_schools_slope_is_the_gap_times_the_spread(share, gap):
    found = crossings_of(small_school_in_a_vast_city(share), Responses.linear(0, gap))
    assert found.slope == pytest.approx(gap * found.share * (1 - found.share), abs=1e-3)


def test_a_steep_downward_crossing_oscillates():
    found = crossings_of(small_school_in_a_vast_city(0.5), Responses.linear(3, -3))
    assert found.kind.tolist() == ["oscillating"]


@given(seeds, st.floats(0.001, 0.05))
def test_proposition_1_and_its_corollary(seed, change):
    """What white families like and minority families do not moves S down and the tip up."""
    city = random_city(seed)
    shifts = only_the_first(change, -change, len(city))
    before, after = (share_curves(city, Demand(PUBLISHED, s), unit=0) for s in (0.0, shifts))
    grid = np.linspace(0, 1, 21)[:, None]
    assert (after(grid) < before(grid)).all()
    old, new = find_crossings(before), find_crossings(after)
    if len(old.share) == len(new.share):
        assert (new.share > old.share).tolist() == old.tipping.tolist()


@given(seeds)
def test_the_destination_is_where_repeating_the_curve_leads(seed):
    city = random_city(seed)
    curves = share_curves(city, Demand(PUBLISHED))
    reached = city.shares
    for _ in range(2000):
        reached = curves(reached)
    assert find_crossings(curves).destination(city.shares) == pytest.approx(reached, abs=1e-3)


def test_the_whole_city_at_once_equals_school_by_school():
    city = city_of([0, 400, 100, 50], [500, 0, 300, 60], [1, 0, 0.7, 0.5])
    together = find_crossings(share_curves(city, Demand(PUBLISHED)))
    for school in range(4):
        alone = crossings_of(city, unit=school)
        assert together.share[together.curve == school] == pytest.approx(alone.share)


@pytest.mark.parametrize(
    ("school", "expected"),
    [
        ("19649801938000", [0.01592, 0.61521, 0.95561]),
        ("19642121930056", [0.01200, 0.68698, 0.93811]),
        ("19649801995737", [0.08667, 0.25012, 0.98971]),
    ],
)
def test_los_angeles_schools(la_secondary, school, expected):
    city = City.observed(la_secondary.schools, 2016)
    found = crossings_of(city, unit=city.locate(la_secondary.schools.position(school)))
    assert found.share == pytest.approx(expected, abs=6e-6)
    assert found.kind.tolist() == ["stable", "tipping", "stable"]
