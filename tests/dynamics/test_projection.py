import numpy as np
import pytest
from scipy.optimize import linprog

from segdash.dynamics.projection import Projection
from segdash.dynamics.recent_past import History
from segdash.inference.median_regression import median_regression
from tests.support.panels import dataset_of, drifting_city


def projection_of(dataset):
    panel = dataset.schools
    return Projection(History.through(panel, panel.years[-1]), np.flatnonzero(panel.present[-1]))


def test_median_regression_agrees_with_a_linear_program():
    rng = np.random.default_rng(0)
    terms, weights = np.column_stack([np.ones(300), rng.normal(size=300)]), rng.uniform(0.5, 2, 300)
    outcome = terms @ [0.5, -1] + 0.3 * rng.standard_cauchy(300)
    exact = linprog(
        np.r_[0, 0, weights, weights],
        A_eq=np.hstack([terms, np.eye(300), -np.eye(300)]),
        b_eq=outcome,
        bounds=[(None, None)] * 2 + [(0, None)] * 600,
    )
    # The slopes are shrunk a little on purpose.
    assert median_regression(terms, outcome, weights) == pytest.approx(exact.x[:2], rel=0.12)


def test_a_steady_trend_in_log_odds_and_size_is_carried_on():
    odds = np.linspace(-2, 2, 80) + 0.1 * np.arange(9)[:, None]
    sizes = 1e5 * 0.98 ** np.arange(9)[:, None]
    white, minority = sizes / (1 + np.exp(odds)), sizes / (1 + np.exp(-odds))
    counts = projection_of(dataset_of(white[:6], minority[:6])).counts(3)
    assert counts[:, 0] == pytest.approx(white[5:], rel=0.01)
    assert counts[:, 1] == pytest.approx(minority[5:], rel=0.01)


def test_a_schools_own_drift_is_followed_only_where_drifts_have_lasted():
    def weight_on_own_drift(own_drift):
        projection = projection_of(drifting_city(1, schools=1500, own_drift=own_drift))
        return projection.slopes[1] + 0.1 * projection.slopes[2]

    assert abs(weight_on_own_drift(0)) < 0.12
    assert weight_on_own_drift(0.1) > 0.7


def test_with_one_year_the_baseline_is_flat_and_has_no_band():
    projection = projection_of(dataset_of([[10, 0, 300]], [[90, 50, 0]]))
    counts = projection.counts(4)
    assert counts == pytest.approx(np.broadcast_to(counts[0], counts.shape), abs=1e-9)
    assert np.isnan(projection.half_width(4)).all()


def test_gaps_between_years_count_as_time():
    panel = drifting_city(2, own_drift=0, noise=0.01).schools
    sparse = panel.select(years=np.arange(11) % 5 == 0)
    assert History.through(sparse, 2010).trend == pytest.approx(0.04, abs=0.003)
