import numpy as np
import pandas as pd
import pytest

from segdash.models.tracts import TractEstimates, compare_metros
from segdash.models.tracts.fixed_point import fixed_point
from segdash.models.tracts.metro_regressions import explain_difference
from tests.support.metros import metro_rows, tract_panel


def two_censuses(growth, count=3000):
    shares = np.linspace(0.001, 0.999, count)
    before = 4000 * np.stack([1 - shares, shares])
    return before, before + np.stack([4000 * growth(shares), np.zeros(count)])


@pytest.mark.parametrize("threshold", [0.12, 0.2, 0.35])
def test_the_fixed_point_finds_a_planted_threshold(threshold):
    noise = np.random.default_rng(0).normal(0, 0.03, 3000)

    def growth(shares):
        return (
            0.05 + np.where(shares < threshold, 0.1 / threshold, -0.1 / (1 - threshold)) / 5 + noise
        )

    assert fixed_point(*two_censuses(growth)) == pytest.approx(threshold, abs=0.035)


def test_of_several_zeros_the_steepest_fall_is_taken():
    def growth(shares):
        wave = -(shares - 0.1) * (shares - 0.2) * (shares - 0.45)
        # The tracts beyond the fit bring the metro's average to zero.
        return np.where(shares < 0.6, wave, -wave[shares < 0.6].sum() / (shares >= 0.6).sum())

    assert fixed_point(*two_censuses(growth)) == pytest.approx(0.45)


def test_there_is_no_fixed_point_where_white_growth_rises_with_the_share():
    assert np.isnan(fixed_point(*two_censuses(lambda shares: shares / 10)))


def test_the_break_even_share_is_that_of_equation_19():
    below, above = np.random.default_rng(0).uniform(0, 0.4, (2, 30))
    difference = -0.153 + 0.212 * below + 0.311 * above
    metros = {"marginal_below": below, "marginal_above": above, "mean": 0.3}
    fitted = explain_difference(pd.DataFrame(metros | {"fixed_point": 0.3 + difference}))
    assert list(fitted["beta"]) == pytest.approx([0.212, 0.311, -0.153])
    assert fitted["break_even"].iloc[0] == pytest.approx(0.72, abs=0.005)


def test_a_metros_row_sums_up_its_tracts(six_metros):
    name = "San Diego-Chula Vista-Carlsbad, CA"
    row = compare_metros(six_metros).metros.set_index(["metro", "year"]).loc[name, 1990]
    tracts = six_metros.table().query("metro == @name and year == 1990 and not outlier")
    room = tracts["inverse"] - tracts["share"]
    assert (row["region"], row["tracts"]) == ("West", len(tracts))
    assert row["mean"] == pytest.approx(tracts["inverse"].mean())
    assert row["marginal_below"] == pytest.approx(room.between(0, 0.05).mean())
    assert row["marginal_above"] == pytest.approx(room.between(-0.05, 0).mean())
    assert row["marginal_median"] == pytest.approx(tracts["inverse"][room.abs() <= 0.05].median())
    assert 0 < row["fixed_point"] < 0.5


def test_two_censuses_give_correlations_and_the_comparison(six_metros):
    comparison = compare_metros(six_metros, "linear", adjusted=True)
    points = six_metros.table().query("not outlier").pivot(index="id", columns="year")
    tracts = comparison.correlations.iloc[0]
    assert tracts["value"] == pytest.approx(points["linear_adjusted"].corr().loc[1990, 2000])
    assert tracts["paper_value"] == 0.78
    assert list(comparison.regressions["paper_beta"]) == [0.212, 0.311, -0.153]
    assert "at least 8 metros, and the data have 6" in comparison.notes[0]


def test_small_metros_enter_the_summaries_only_when_there_are_no_others():
    small, large = metro_rows(40, metro="Bray, TX"), metro_rows(100)
    both = compare_metros(TractEstimates(tract_panel(small, large)))
    assert list(both.metros["region"]) == ["Midwest", "South"]
    assert set(both.summaries.query("quantity == 'linear' and sample == 'all'")["count"]) == {100}
    alone = compare_metros(TractEstimates(tract_panel(small)))
    assert alone.summaries["count"].max() == 40
    assert "smaller ones are used" in alone.notes[0]


def test_a_metro_too_small_for_the_inverse_method_still_has_a_row():
    panel = tract_panel(metro_rows(4), metro_rows(4, seed=1, year=2010))
    metros = compare_metros(TractEstimates(panel)).metros
    assert metros["preference"].lt(-4).all()
    assert metros[["mean", "marginal_below", "fixed_point"]].isna().all(axis=None)
