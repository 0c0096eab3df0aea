import numpy as np
import pandas as pd
import pytest

from segdash.errors import EstimationError
from segdash.models.tracts import ExitFunction, TractEstimates
from segdash.models.tracts.bootstrap import mean_error, median_error, standard_errors
from tests.support.metros import metro_rows, tract_panel


def fit_of(rows, **options):
    return next(TractEstimates(tract_panel(rows, **options)).fits())


def test_the_two_methods_follow_equations_16_to_18():
    rows = metro_rows()
    white, minority = rows["white"].to_numpy(), (rows["total"] - rows["white"]).to_numpy()
    share = minority / (white + minority)
    values = np.log(white / white.sum()) - np.log(minority / minority.sum())
    table = TractEstimates(tract_panel(rows)).table()
    preference = np.polyfit(share, values, 1)[0]
    np.testing.assert_allclose(table["preference"], preference)
    np.testing.assert_allclose(table["linear"], share - table["tolerance"] / preference)
    inverse = np.polyval(np.polyfit(values, share, 5), values - table["tolerance"])
    np.testing.assert_allclose(table["inverse"], inverse, atol=1e-9)


def test_the_adjusted_points_are_those_of_equally_large_tracts():
    rows = metro_rows()
    equal = rows.assign(total=1000, white=1000 * rows["white"] / rows["total"])
    adjusted = TractEstimates(tract_panel(rows)).table()[["linear_adjusted", "inverse_adjusted"]]
    plain = TractEstimates(tract_panel(equal)).table()[["linear", "inverse"]]
    np.testing.assert_allclose(adjusted, plain, atol=1e-7)


def test_income_classes_are_weighted_by_their_part_of_the_tract():
    rows = metro_rows(30)
    poor = np.random.default_rng(1).uniform(0.1, 0.9, 30)
    households = rows.assign(white_income_1=400 * poor, white_income_2=400 * (1 - poor))
    fit = fit_of(households, extras=["white_income_1", "white_income_2"])
    expected = ExitFunction(np.stack([poor, 1 - poor]) * rows["white"].to_numpy()).tolerance()
    np.testing.assert_allclose(fit.points.tolerance, expected)
    assert np.abs(expected - fit_of(rows).points.tolerance).max() > 0.02


def test_income_cancels_where_every_tract_has_the_same_classes():
    rows = metro_rows(30)
    classes = rows.assign(white_income_1=10.0, white_income_2=30.0, white_income_3=0.0)
    classes.loc[:2, ["white_income_1", "white_income_2"]] = np.nan
    fit = fit_of(classes, extras=[f"white_income_{n}" for n in (1, 2, 3)])
    np.testing.assert_allclose(fit.points, fit_of(rows).points, atol=1e-7)


def test_each_tract_without_a_result_has_a_reason():
    rows = metro_rows(12)
    rows.loc[0, ["total", "white"]] = 0
    rows.loc[1, "white"] = 0
    rows.loc[2, "white"] = rows.loc[2, "total"]
    rows.loc[3, "metro"] = ""
    rows.loc[4, "white"] = np.nan
    estimates = TractEstimates(
        tract_panel(rows, metro_rows(2, metro="Bray"), metro_rows(4, metro="Cole"))
    )
    table = estimates.table(left_out=True, errors=True)
    assert list(table["reason"][[0, 1, 2, 3, 4, 5, 12, 14]]) == [
        "has no residents",
        "has no white residents",
        "has no minority residents",
        "lies outside any metro",
        "has no count at this census",
        "",
        "is in a metro with fewer than 3 differently mixed tracts",
        "is in a metro too small for the inverse method",
    ]
    assert table[table["reason"] == ""].notna().all(axis=None)
    assert len(estimates.table()) == 7 + 4
    assert "Left out 1 of 18 tracts: each has no residents." in estimates.notes()


def test_tracts_that_are_all_alike_are_refused_with_the_cause():
    with pytest.raises(EstimationError, match="fewer than 3 differently mixed"):
        TractEstimates(tract_panel(metro_rows(9).assign(total=100, white=60))).table()


def test_a_file_without_metros_is_one_market():
    estimates = TractEstimates(tract_panel(metro_rows().drop(columns="metro")))
    assert set(estimates.table()["metro"]) == {"All tracts"}
    assert any("one market" in note for note in estimates.notes())


def test_the_cuts_on_growth_mark_tracts_and_can_drop_them():
    before = metro_rows()
    before.loc[1:2, "white"] = 10
    after = before.assign(year=2010)
    after.loc[0, "total"] *= 4
    after.loc[1:2, "white"] = [61, 59]
    panel = tract_panel(before, after)
    marked = TractEstimates(panel).table().query("outlier")
    assert set(marked["id"]) == {"Avon0000", "Avon0001"}
    dropped = TractEstimates(panel, drop_outliers=True).table()
    pd.testing.assert_frame_equal(
        dropped, TractEstimates(tract_panel(before[2:], after[2:])).table()
    )


def test_redrawn_tracts_are_counted():
    notes = TractEstimates(tract_panel(metro_rows(20), metro_rows(25, year=2010))).notes()
    assert any("20 of 25 codes" in note for note in notes)


def test_bootstrap_errors_match_refitting_each_resample():
    fit = fit_of(metro_rows(300))
    shares, values, tolerance = fit.metro.shares, fit.metro.relative_values, fit.points.tolerance
    picks = np.random.default_rng(5).integers(300, size=(200, 300))
    slopes = np.array([np.polyfit(shares[pick], values[pick], 1)[0] for pick in picks])
    maps = [np.polyfit(values[pick], shares[pick], 5) for pick in picks]
    inverse = [np.polyval(terms, values - tolerance) for terms in maps]
    errors = standard_errors(fit, draws=200, seed=5)
    assert errors.preference == pytest.approx(slopes.std(ddof=1))
    np.testing.assert_allclose(errors.linear, (tolerance / slopes[:, None]).std(axis=0, ddof=1))
    np.testing.assert_allclose(errors.inverse, np.std(inverse, axis=0, ddof=1), rtol=1e-5)


def test_errors_of_means_and_medians_are_the_limit_of_many_resamples():
    rng = np.random.default_rng(0)
    values = rng.lognormal(size=101)
    resamples = rng.choice(values, (20_000, 101))
    assert mean_error(values) == pytest.approx(resamples.mean(axis=1).std(), rel=0.02)
    assert median_error(values) == pytest.approx(np.median(resamples, axis=1).std(), rel=0.02)
