from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from segdash import InputError, Scenario, backtest, evaluate, load, simulate
from segdash.scenarios.schools.uncertainty import Uncertainty, resampled
from tests.support.page_words import how_sure
from tests.support.panels import dataset_of, drifting_city, run_equation_2

CITY = drifting_city(7, schools=60)


def test_the_chance_of_tipping_is_that_of_a_gap_above_four():
    half_and_half = dataset_of([[50, 1e7]] * 2, [[50, 1e7]] * 2)
    doubt = Uncertainty(
        evaluate(half_and_half, Scenario(unit="S000", responses="published", response_minority=3))
    )
    assert doubt.tipping_point.chance == pytest.approx(
        norm.sf(4, 4.85, np.hypot(1.39, 0.55)), abs=0.06
    )
    assert (doubt.tipping_point.low, doubt.tipping_point.high) == pytest.approx((0.5, 0.5))
    gaps = norm.ppf([0.1, 0.9], 4.85, np.hypot(1.39, 0.55))
    assert (doubt.curve.low[80], doubt.curve.high[80]) == pytest.approx(
        1 / (1 + np.exp(-0.3 * gaps)), abs=0.015
    )


def test_samples_are_the_same_for_everyone():
    outcome = evaluate(
        run_equation_2(1, responses=(-2, 3)),
        Scenario(responses="estimated", amenity={"teachers": 0.02, "masters": 0.1}),
    )
    first = (how_sure(outcome), Uncertainty(outcome).school_path.low.tolist())
    resampled.cache_clear()
    assert (how_sure(replace(outcome)), Uncertainty(outcome).school_path.low.tolist()) == first
    assert "tipping point is about" in first[0]


def test_assumed_responses_get_no_chance():
    outcome = evaluate(CITY, Scenario(responses="-2,6"))
    assert Uncertainty(outcome).curve is None
    assert "chance" not in how_sure(outcome)
    assert "from 2005 to 2010" in how_sure(outcome)


@pytest.mark.parametrize("settings", [{}, {"draw_white": 0.4}, {"dynamics": "paper"}])
def test_bands_hold_the_path_and_widen(settings):
    table = simulate(CITY, by_unit=True, responses="published", years=4, **settings)
    assert (table["low80"] <= table["share"]).all()
    assert (table["share"] <= table["high80"]).all()
    widths = (table["high80"] - table["low80"]).groupby(table["year"]).mean()
    assert widths.iloc[0] == pytest.approx(0, abs=1e-9)
    assert widths.is_monotonic_increasing


@pytest.mark.parametrize(("responses", "source"), [("estimated",) * 2, ("history", "published")])
def test_the_backtest_cannot_see_the_held_back_years(responses, source):
    dataset = run_equation_2(2, years=11)
    panel = dataset.schools
    counts, staff = panel.counts.copy(), panel.amenities["teachers"].copy()
    counts[-4:] = np.random.default_rng(0).integers(1, 2000, counts[-4:].shape)
    counts[-2, :, :50], staff[-4:] = np.nan, 0
    tampered = replace(
        dataset, schools=replace(panel, counts=counts, amenities={"teachers": staff})
    )
    honest, other = backtest(dataset, 4, responses), backtest(tampered, 4, responses)
    assert honest.responses == source
    assert honest.mae != other.mae
    assert all(
        np.array_equal(honest.forecasts[method], other.forecasts[method])
        for method in honest.forecasts
    )
    assert np.array_equal(honest.low80, other.low80)


@pytest.mark.parametrize("responses", ["published", "history"])
def test_the_backtest_scores_what_simulate_would_have_said(responses):
    test = backtest(CITY, 3, responses)
    said = simulate(CITY, by_unit=True, year=2007, years=3, responses=responses).query(
        "year == 2010"
    )
    actual = CITY.schools.shares[-1]
    assert test.mae["projection"] == pytest.approx(np.abs(said["share"] - actual).mean())
    assert test.coverage80 == pytest.approx(
        ((said["low80"] <= actual) & (actual <= said["high80"])).mean()
    )


@pytest.mark.parametrize("own_drift", [0, 0.03])
def test_bands_cover_about_eight_in_ten_in_a_made_up_city(own_drift):
    test = backtest(drifting_city(3, schools=1500, own_drift=own_drift), 5, "published")
    assert 0.72 < test.coverage80 < 0.88


@pytest.mark.parametrize(
    ("name", "holdout", "trend"),
    [
        ("la_county_secondary_2003_2016", 5, 0.72),
        ("la_county_2011_2016", 3, 0.98),
        ("nyc_snapshot_2006_2012", 3, 0.99),
        ("nyc_snapshot_2015_2020", 2, 1.03),
    ],
)
def test_the_projection_beats_no_change_and_the_trend_in_real_cities(
    real_file, name, holdout, trend
):
    test = backtest(load(real_file(f"schools/{name}.csv")), holdout)
    errors = test.mae
    assert errors["trend"] / errors["no_change"] == pytest.approx(trend, abs=0.005)
    assert errors["projection"] < min(errors["trend"], errors["no_change"])
    assert 0.72 <= test.coverage80 <= 0.88


def test_a_holdout_that_leaves_nothing_is_refused():
    with pytest.raises(InputError, match=r"Cannot hold back 11 years.*Choose one of: 1, 2"):
        backtest(CITY, 11)
    with pytest.raises(InputError, match="at least two years"):
        backtest(dataset_of([[1, 2]], [[3, 4]]))
