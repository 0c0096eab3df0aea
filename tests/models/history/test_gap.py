from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from segdash.api.estimates import estimate_history
from segdash.dynamics.recent_past import History
from segdash.models.history.kalman import Record, run_filter
from segdash.models.history.likelihood import climb, parameters, starts
from tests.support.turnover_cities import city_with_gap


def gap_of(dataset):
    return estimate_history(dataset).history


@pytest.mark.parametrize("gap", [2, 7])
def test_a_known_gap_is_found(gap):
    fit = gap_of(city_with_gap(gap, 0))
    assert fit.gap == pytest.approx(gap, abs=1)
    assert fit.low90 <= min(gap, fit.gap - 0.9) < max(gap, fit.gap + 0.9) <= fit.high90
    assert (fit.borrowed, fit.turnover) == (False, 0.25)


def test_the_climb_reaches_the_peak_that_scipy_finds():
    record = Record.of(History.through(city_with_gap(4, 1, schools=100).schools, 2013))
    turnover = np.array([0.25])
    peak = climb(record, starts(np.array([1.0])), turnover, strides=20)
    reference = minimize(
        lambda point: -run_filter(record, parameters(point[None], turnover)).log_likelihoods.sum(),
        starts(np.array([1.0]))[0],
        bounds=[(-8, 20), *((low, 4) for low in np.log([0.001, 0.02, 0.1, 0.2]) + 1e-3)],
    )
    assert peak.heights[0] > -reference.fun - 0.2
    assert peak.points[0, 0] == pytest.approx(reference.x[0], abs=0.2)


@pytest.mark.parametrize(
    ("shape", "shortage"),
    [({"years": 7}, "years"), ({"years": 1}, "years"), ({"schools": 40}, "units")],
)
def test_too_little_borrows_the_typical_gap_however_much_it_tips(shape, shortage):
    fit = gap_of(city_with_gap(8, 0, **{"schools": 100} | shape))
    assert (fit.shortage, fit.gap, fit.low90, fit.high90) == (shortage, 0.9, -1.6, 3.3)


def test_a_miscounted_year_a_missing_year_and_the_order_of_rows_hardly_matter():
    city = city_with_gap(3, 2, schools=200)
    panel, clean = city.schools, gap_of(city).gap
    counts = panel.counts.copy()
    counts[6, :, :12] = np.array([[0], [1]]) * panel.totals[6, :12]
    counts[:4, :, 100:130] = np.nan
    untidy = replace(panel, counts=counts).select(years=np.arange(14) != 9)
    assert gap_of(replace(city, schools=untidy)).gap == pytest.approx(clean, abs=0.8)
    backward = replace(panel, counts=panel.counts[..., ::-1].copy())
    assert gap_of(replace(city, schools=backward)).gap == pytest.approx(clean)
