from dataclasses import replace

import numpy as np
import pytest

from segdash.models.sorting import estimate_sorting
from segdash.models.sorting.identification import fading_f
from segdash.models.sorting.regression import Solution
from tests.support.movers import RESPONSES, sorting_flows, split_by_chance

FLOWS = sorting_flows()


def with_wandering_appeal(flows, seed):
    """Valuations are random walks, so a lasting response has no finite sum."""
    steps = np.random.default_rng(seed).normal(0, 0.1, flows.inflows.shape)
    return replace(flows, inflows=np.exp(5 + steps.cumsum(axis=0)))


def test_only_the_shares_that_move_as_one_lose_their_numbers():
    estimates = estimate_sorting(split_by_chance(FLOWS, seed=1), lags=1)
    assert {fit.unidentified for fit in estimates.deeper_lags().values()} == {("hispanic", "asian")}
    assert estimates.iv["white", "black"].beta == pytest.approx(RESPONSES[0, 0], abs=0.15)
    assert estimates.accumulated.unidentified == ("black", "hispanic", "asian")
    assert estimates.ols.unidentified == ()
    table = estimates.iv.table()
    assert table["identified"].tolist() == [True, False, False] * 4
    assert table.query("not identified")[["beta", "se", "low95", "high95"]].isna().all(axis=None)
    assert "share of hispanic, asian are not identified" in estimates.notes[0]


def test_a_few_neighborhoods_cannot_vouch_for_an_instrument():
    estimates = estimate_sorting(sorting_flows(units=4, months=9), lags=1)
    assert estimates.iv.unidentified == ("black", "hispanic")
    assert estimates.weak_instrument
    assert "20 neighborhoods, and there are 4" in estimates.notes[0]


def test_appeal_that_never_fades_has_no_accumulated_response():
    fits = [estimate_sorting(with_wandering_appeal(FLOWS, seed), lags=1) for seed in range(20)]
    assert all(fit.accumulated.unidentified and not fit.iv.unidentified for fit in fits)
    # By chance, the slopes of some add up to just under one.
    assert any(not replace(fit, screened=False).accumulated.unidentified for fit in fits)
    assert estimate_sorting(FLOWS, lags=1).doubts == ()


def test_the_f_of_fading_agrees_with_finite_differences():
    rng = np.random.default_rng(0)
    slopes, influence = rng.normal(0, 0.2, (3, 8)), rng.normal(0, 0.01, (40, 3, 8))

    def least_size(at):
        return np.linalg.norm(np.eye(3) - at[:, 2:5] - at[:, 5:], ord=-2)

    errors = [(least_size(slopes + 1e-6 * each) - least_size(slopes)) / 1e-6 for each in influence]
    expected = least_size(slopes) ** 2 / np.square(errors).sum()
    assert fading_f(Solution(slopes, influence)) == pytest.approx(expected, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(("units", "months"), [(20, 8), (50, 5), (50, 14), (60, 48)])
def test_what_is_not_identified_seldom_gets_a_number(units, months):
    flows, seeds = sorting_flows(units=units, months=months), range(200)
    noise = [estimate_sorting(split_by_chance(flows, seed), 1).iv for seed in seeds]
    walks = [estimate_sorting(with_wandering_appeal(flows, seed), 1).accumulated for seed in seeds]
    assert np.mean(["hispanic" not in fit.unidentified for fit in noise]) <= 0.05
    assert np.mean([not fit.unidentified for fit in walks]) <= 0.05
