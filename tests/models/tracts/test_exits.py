import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq

from segdash.models.tracts import ExitFunction


def direct(residents, tract, losses, options=None, order=0, weights="residents"):
    """Eq. 11 to 14, term by term."""
    options = residents if options is None else options
    exits = 0
    for own, everywhere in zip(residents[:, tract], options, strict=True):
        others = np.delete(everywhere, tract)
        others = others[others > 0]
        if own > 0:
            leaves = 1 / (1 + np.exp(np.log(own) - np.c_[losses] - np.log(others)))
            rate = leaves * (1 - leaves)
            terms = (leaves, rate, rate * (1 - 2 * leaves))[order]
            chances = others if weights == "residents" else np.ones(len(others))
            exits += terms @ (chances / chances.sum()) * own / residents[:, tract].sum()
    return exits


def direct_tolerance(residents, tract, options=None, weights="residents"):
    grid = np.arange(-25, 25, 0.02)

    def derivative(order):
        return lambda losses: direct(residents, tract, np.ravel(losses), options, order, weights)

    bends = derivative(2)(grid)
    cells = np.flatnonzero((bends[:-1] > 0) & (bends[1:] <= 0))
    peaks = np.array([brentq(lambda x: derivative(2)(x)[0], *grid[at : at + 2]) for at in cells])
    rates = derivative(1)(peaks)
    return peaks[rates > rates.max() - 1e-12].max()


def made_up(classes, tracts, seed, spread=1.5):
    return np.random.default_rng(seed).lognormal(6, spread, (classes, tracts))


def test_the_chance_of_leaving_is_the_integral_of_equation_12():
    def integrand(shock):
        return np.exp(-np.exp(-(np.log(300 / 900) + 0.4 + shock)) - shock - np.exp(-shock))

    exits = ExitFunction(np.array([[900.0, 300.0]]))
    assert exits(np.array([0.4]), np.array([0])) == pytest.approx(quad(integrand, -8, 40)[0])


@pytest.mark.parametrize("weights", ["residents", "equal"])
@given(st.integers(1, 4), st.integers(2, 60), st.integers(0, 999), st.floats(0.1, 3))
def test_the_fast_function_equals_the_sums(weights, classes, tracts, seed, spread):
    residents = made_up(classes, tracts, seed, spread)
    losses = np.linspace(-60, 60, 173)
    fast = ExitFunction(residents, weights=weights)(losses, np.arange(tracts)[:, None])
    slow = [direct(residents, tract, losses, weights=weights) for tract in range(tracts)]
    np.testing.assert_allclose(fast, slow, atol=1e-9)


@pytest.mark.parametrize("weights", ["residents", "equal"])
@given(st.integers(1, 3), st.integers(2, 25), st.integers(0, 999), st.floats(0.1, 3))
def test_the_tolerance_is_where_exit_is_fastest(weights, classes, tracts, seed, spread):
    residents = made_up(classes, tracts, seed, spread)
    chosen = np.unique([0, residents[0].argmax(), residents[0].argmin()])
    slow = [direct_tolerance(residents, tract, weights=weights) for tract in chosen]
    np.testing.assert_allclose(
        ExitFunction(residents, weights=weights).tolerance()[chosen], slow, atol=1e-5
    )


@pytest.mark.parametrize(("small_tracts", "peak"), [(990, 0.0), (1010, np.log(1000))])
def test_of_two_nearly_equal_peaks_the_higher_is_taken(small_tracts, peak):
    residents = np.array([[5000.0, 5000.0, *[5.0] * small_tracts]])
    tolerance = ExitFunction(residents).tolerance(np.array([0]))[0]
    assert tolerance == pytest.approx(direct_tolerance(residents, 0), abs=1e-6)
    assert tolerance == pytest.approx(peak, abs=0.02)


def test_of_two_equal_peaks_the_later_is_taken():
    exits = ExitFunction(np.array([[900.0, 9000.0, 9.0]]), weights="equal")
    assert exits.tolerance()[0] == pytest.approx(np.log(100), abs=0.02)


def test_a_tract_with_nearly_everyone_keeps_its_precision():
    tolerance = ExitFunction(np.array([[1e6, 0.01]])).tolerance()
    np.testing.assert_allclose(tolerance, [np.log(1e8), -np.log(1e8)], atol=1e-6)


@pytest.mark.parametrize("weights", ["residents", "equal"])
def test_a_class_may_be_absent_from_some_tracts(weights):
    residents = made_up(3, 12, seed=1)
    residents[0, :4] = residents[2, 3:6] = 0
    slow = [direct_tolerance(residents, tract, weights=weights) for tract in range(12)]
    np.testing.assert_allclose(
        ExitFunction(residents, weights=weights).tolerance(), slow, atol=1e-6
    )


def test_options_can_change_while_each_tract_keeps_its_own_residents():
    residents, options = made_up(2, 15, seed=2), made_up(2, 15, seed=3)
    slow = [direct_tolerance(residents, tract, options) for tract in range(15)]
    np.testing.assert_allclose(ExitFunction(residents, options).tolerance(), slow, atol=1e-6)


def test_the_sums_hold_in_chicago(six_metros):
    metro = six_metros.fit("Chicago-Naperville-Elgin, IL-IN-WI", 2000).metro
    chosen = np.argsort(metro.counts[0])[[0, 100, 1000, -1]]
    exits, losses = ExitFunction(metro.residents), np.linspace(-12, 6, 37)
    slow = [direct(metro.residents, tract, losses) for tract in chosen]
    np.testing.assert_allclose(exits(losses, chosen[:, None]), slow, atol=1e-9)
    slow = [direct_tolerance(metro.residents, tract) for tract in chosen]
    np.testing.assert_allclose(exits.tolerance(chosen), slow, atol=1e-6)
