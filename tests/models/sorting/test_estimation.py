from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from linearmodels.iv import IV2SLS
from scipy.optimize import minimize_scalar

from segdash.errors import EstimationError, InputError
from segdash.models.sorting import estimate_sorting, moving_costs, published_responses
from segdash.panels import flows_from_table
from tests.support.movers import COSTS, RACES, RESPONSES, sorting_flows

FLOWS = sorting_flows()


def misses(matrix, truth=RESPONSES):
    return np.abs(matrix.beta - truth) / matrix.se


def with_chance_inflows(flows, mean, seed=0):
    """The same valuations, seen through a few moves a month."""
    rng, scale = np.random.default_rng(seed), mean / flows.inflows.mean()
    inflows, outside = (
        rng.poisson(scale * n).astype(float) for n in (flows.inflows, flows.outside)
    )
    return replace(flows, inflows=inflows, outside=outside)


def peer_fit(flows, group, lags, depth, cluster="period"):
    """Eq. 14 with a dummy for each period, in linearmodels."""
    first = max(lags, depth)
    values = np.log(flows.inflows / flows.outside[..., None])

    def lagged(series, lag, name):
        rows = series[first - lag : len(series) - lag].transpose(0, 2, 1)
        return pd.DataFrame(rows.reshape(-1, series.shape[1])).add_prefix(f"{name}{lag}_")

    period, unit = np.indices((len(values) - first, len(flows.units))).reshape(2, -1)
    controls = [lagged(values, lag, "v") for lag in range(1, lags + 1)]
    return IV2SLS(
        lagged(values, 0, "v").iloc[:, group],
        pd.concat([pd.get_dummies(period, prefix="t", dtype=float), *controls], axis=1),
        lagged(flows.shares[:, 1:], 0, "s"),
        lagged(flows.shares[:, 1:], depth, "z"),
    ).fit(cov_type="clustered", clusters=period if cluster == "period" else unit)


def assert_agree(matrix, group, peer):
    np.testing.assert_allclose(matrix.beta[group], peer.params[-2:], rtol=1e-7)
    np.testing.assert_allclose(matrix.se[group], peer.std_errors[-2:], rtol=1e-7)


def test_every_fit_agrees_with_linearmodels():
    estimates, peer = estimate_sorting(FLOWS, lags=2), peer_fit(FLOWS, 1, lags=2, depth=3)
    assert_agree(estimates.iv, 1, peer)
    assert_agree(estimates.deeper_lags()[6], 0, peer_fit(FLOWS, 0, lags=2, depth=6))
    assert_agree(estimates.ols, 2, peer_fit(FLOWS, 2, lags=0, depth=0))
    assert_agree(estimates.ols_with_controls, 2, peer_fit(FLOWS, 2, lags=2, depth=0))
    stage, expected = estimates.first_stages["black"], peer.first_stage.individual["s0_0"]
    assert (stage.own_slope, stage.own_se) == pytest.approx(
        (expected.params["z3_0"], expected.std_errors["z3_0"])
    )
    assert stage.f * 2 == pytest.approx(peer.first_stage.diagnostics["f.stat"].iloc[0])
    assert estimates.observations == peer.nobs


def test_short_flows_are_clustered_by_neighborhood_and_say_so():
    flows = sorting_flows(months=6)
    estimates = estimate_sorting(flows, lags=1)
    assert_agree(estimates.iv, 0, peer_fit(flows, 0, lags=1, depth=2, cluster="unit"))
    assert "clustered by neighborhood" in estimates.notes[0]


def test_on_equation_14_ols_is_biased_and_2sls_is_not():
    estimates = estimate_sorting(sorting_flows(units=120, months=180), lags=1)
    assert misses(estimates.iv).max() < 3
    assert estimates.iv.se.max() < 0.1
    assert misses(estimates.accumulated, RESPONSES / (1 - 0.5)).max() < 3
    for biased in (estimates.ols, estimates.ols_with_controls):
        assert misses(biased)[1, 0] > 4
        assert biased["black", "black"].beta > RESPONSES[1, 0]
    assert all(misses(matrix).max() < 3.5 for matrix in estimates.deeper_lags().values())


@pytest.mark.parametrize("persistence", [0.5, 0.8])
def test_a_lasting_amenity_shrinks_the_estimate_but_not_the_accumulated_one(persistence):
    # The result holds where shares move slowly: here under 1% of families move in a month.
    flows = sorting_flows(units=1500, months=16, amenity_persistence=persistence, inertia=10)
    estimates = estimate_sorting(flows, lags=1)

    def part_of_truth(matrix):
        return np.vdot(matrix.beta, RESPONSES) / np.vdot(RESPONSES, RESPONSES)

    assert part_of_truth(estimates.iv) == pytest.approx(1 - persistence, abs=0.07)
    assert part_of_truth(estimates.accumulated) == pytest.approx(1, abs=0.2)


def test_moving_costs_are_recovered():
    costs = moving_costs(FLOWS)
    assert costs.years == (2000, 2001, 2002, 2003)
    assert (np.abs(costs.value - COSTS[:, None]) < 3.5 * costs.se).all()
    assert costs.se.max() < 0.01


def test_zero_inflows_do_not_bias_the_cost_as_they_do_plain_least_squares():
    flows = with_chance_inflows(FLOWS, mean=0.3)
    assert np.mean(flows.inflows == 0) > 0.7
    assert moving_costs(flows).value.mean(axis=1) == pytest.approx(COSTS, abs=0.05)

    pull = np.maximum(flows.inflows[1:, 0], 0.5)
    anywhere = pull.sum(axis=1, keepdims=True) + flows.outside[1:, :1]
    stayed = flows.stayers[1:, 0] / flows.counts[:-1, 0]
    plain = minimize_scalar(
        lambda cost: ((stayed - pull / (pull + np.exp(-cost) * anywhere)) ** 2).sum(),
        bounds=(0, 20),
    )
    assert abs(plain.x - COSTS[0]) > 0.1


def test_the_weight_of_the_rule_for_zeros_is_measured_and_told():
    assert estimate_sorting(FLOWS).zero_sensitivity == 0
    estimates = estimate_sorting(with_chance_inflows(FLOWS, mean=1), lags=2)
    assert estimates.zero_sensitivity > 1
    assert "of inflows are zero" in estimates.notes[0]


def test_shares_with_no_memory_make_weak_instruments():
    counts = np.random.default_rng(0).lognormal(9, 0.3, FLOWS.counts.shape)
    estimates = estimate_sorting(replace(FLOWS, counts=counts), lags=1)
    assert estimates.weak_instrument
    assert "weak" in estimates.notes[0]
    assert not estimate_sorting(FLOWS, lags=1).weak_instrument


def test_a_first_period_of_counts_alone_is_no_period_of_zero_inflows():
    table = FLOWS.to_table()
    table.loc[table["period"] == "2000-01", ["inflow", "stayers"]] = np.nan
    estimates = estimate_sorting(flows_from_table(table), lags=1)
    assert (estimates.zero_share, estimates.observations) == (0, 60 * 45)


@pytest.mark.parametrize(
    ("flows", "lags", "message"),
    [
        (sorting_flows(months=13), 12, "Too few periods.* 14 periods.* --lags 11 or fewer"),
        (sorting_flows(units=3, months=15), 12, "Too few periods or neighborhoods"),
        (replace(FLOWS, inflows=FLOWS.inflows[:, [0, 1, 1]]), 1, "Collinear"),
        (replace(FLOWS, counts=FLOWS.counts[:, [0, 1, 1]]), 1, "Collinear"),
        (FLOWS, 0, "from 1 to 36"),
    ],
)
def test_what_cannot_be_estimated_is_explained(flows, lags, message):
    with pytest.raises((EstimationError, InputError), match=message):
        estimate_sorting(flows, lags)


def test_published_responses_are_table_2_cut_or_mixed_to_the_groups():
    assert published_responses()["hispanic", "asian"].beta == -2.23
    assert published_responses(RACES)["white", "hispanic"].se == 0.51
    mixed = (284 * -2.92 + 517 * -3.67 + 841 * -1.48) / (284 + 517 + 841)
    assert published_responses(("white", "minority")).beta[0, 0] == pytest.approx(mixed)
    assert published_responses(("other", "low_income")) is None


@pytest.mark.slow
def test_intervals_cover_the_truth():
    fits = [estimate_sorting(sorting_flows(months=96, seed=seed), lags=1) for seed in range(150)]
    covered = {
        "iv": [misses(fit.iv) for fit in fits],
        "accumulated": [misses(fit.accumulated, 2 * RESPONSES) for fit in fits],
        "cost": [abs(fit.moving_cost.value.T - COSTS) / fit.moving_cost.se.T for fit in fits],
    }
    for name, errors in covered.items():
        assert 0.92 <= np.mean(np.array(errors) < 1.96) <= 0.975, name
