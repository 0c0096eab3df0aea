"""The before-and-after test, on districts simulated apart from the estimator."""

import numpy as np
import pytest
from scipy.stats import binom
from statsmodels.api import WLS

import segdash
from benchmarks.moves_false_alarms import POLICY_YEAR, District, record
from segdash.inference.few_periods import period_trend
from segdash.models.moves.trend_break import trend_terms


def white_fit(dataset, **options):
    return segdash.estimate_moves(dataset, POLICY_YEAR, **options)["white"]


def test_with_large_shocks_it_is_the_f_test_on_each_years_own_fit():
    dataset = District(families=20_000, shock=0.2, jump=0.5).dataset(0)
    fit, yearly = white_fit(dataset), white_fit(dataset, by_year=True)
    odds = [yearly.log_odds(year).beta for year in fit.years]
    peer = WLS(odds, trend_terms(fit.years, POLICY_YEAR)).fit()
    change, mean_departure = fit.change(), peer.t_test([0, 0, 1, 3])
    assert change.degrees == peer.df_resid
    assert change.p_value == pytest.approx(peer.f_test(np.eye(4)[2:]).pvalue, rel=0.25)
    assert np.log(change.interval()) == pytest.approx(mean_departure.conf_int()[0], abs=0.1)
    assert change.log_odds.se > 2 * fit.by_family().change().log_odds.se


def test_a_level_through_uneven_periods_is_statsmodels_random_effects_mean():
    from statsmodels.stats.meta_analysis import combine_effects

    rng = np.random.default_rng(0)
    variances = rng.uniform(0.01, 0.3, 9)
    values = rng.normal(0.4, np.sqrt(variances + 0.5))
    peer = combine_effects(values, variances, method_re="pm")
    ours = period_trend(np.ones((9, 1)), values[:, None], values, variances)
    assert peer.tau2 > 0
    assert ours.beta.item() == pytest.approx(peer.mean_effect_re, rel=1e-4)
    assert ours.covariance.item() == pytest.approx(peer.var_hksj_re, rel=1e-4)


def test_a_year_with_a_handful_of_families_is_not_counted():
    moves, zones = District().tables(0)
    thin = moves[(moves["year"] != 2000) | (moves["family"] < 3)]
    tables = {"moves": segdash.moves_from_table(thin), "zones": segdash.zones_from_table(zones)}
    assert white_fit(segdash.Dataset("d", "D", **tables)).change().degrees == 9 - 4


def test_four_years_leave_nothing_to_test_with():
    fit = white_fit(District(before=2, after=2, jump=2).dataset(0))
    assert np.isnan([fit.change().p_value, *fit.change().interval()]).all()
    assert "too few years" in fit.finding()
    assert fit.by_family().change().found


RUNS = 400


@pytest.mark.slow
@pytest.mark.parametrize(
    "district",
    [
        District(),
        District(shock=0.3),
        District(zone_shock=0.3),
        District(shock=0.3, uneven=True),
        District(shock=0.3, before=3, after=2),
    ],
    ids=["calm", "shocks", "zones", "uneven", "short"],
)
def test_it_rejects_one_time_in_twenty_when_nothing_changed(district):
    (by_family, _), (by_years, covered) = record(district, RUNS)
    low, high = np.array(binom.interval(0.995, RUNS, 0.05)) / RUNS
    assert low <= by_years <= high
    assert 1 - covered <= high
    assert (by_family > 0.3) == bool(district.shock or district.zone_shock)


@pytest.mark.slow
def test_it_still_finds_a_large_change():
    assert record(District(jump=0.6), 100)[1, 0] > 0.7
