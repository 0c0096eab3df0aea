"""Values for the 2000 Census that were computed apart from this code."""

import pytest

from segdash.catalog import load
from segdash.models.tracts import TractEstimates, compare_metros


@pytest.fixture(scope="module")
def estimates(real_file):
    return TractEstimates(load(real_file("tracts/us_tracts_2000.csv")).tracts)


@pytest.fixture(scope="module")
def tracts(estimates):
    table = estimates.table()
    return table[table.groupby("metro")["id"].transform("size") >= 100]


@pytest.fixture(scope="module")
def comparison(estimates):
    return compare_metros(estimates)


@pytest.mark.parametrize(
    ("quantity", "count", "ours", "paper"),
    [
        ("preference", 101, [-6.5065, -6.3355], [-6.41, -6.48]),
        ("linear", 41_684, [0.2437, 0.2112], [0.29, 0.21]),
        ("inverse", 41_684, [0.2494, 0.2101], [0.36, 0.28]),
    ],
)
def test_national_means_and_medians(comparison, quantity, count, ours, paper):
    rows = comparison.summaries.query("quantity == @quantity and sample == 'all'")
    rows = rows.set_index("statistic").loc[["mean", "median"]]
    assert list(rows["count"]) == [count, count]
    assert list(rows["value"]) == pytest.approx(ours, abs=5e-5)
    assert list(rows["paper_value"]) == paper


def test_both_weightings_stand_beside_the_papers(estimates, comparison):
    rows = comparison.weights.query("method == 'inverse'").set_index("weights")
    assert list(rows.loc["residents", ["mean", "median"]]) == pytest.approx(
        [0.2494, 0.2101], abs=5e-5
    )
    assert list(rows.loc["equal", ["mean", "median"]]) == pytest.approx([0.314, 0.281], abs=5e-4)
    assert list(rows["paper_median"]) == [0.28, 0.28]
    assert rows["paper_in_range"].iloc[0] == 37_803 / 38_489
    equal = compare_metros(estimates, weights="equal").summaries
    mean = equal.query("quantity == 'inverse' and sample == 'all' and statistic == 'mean'")
    assert mean["value"].item() == pytest.approx(0.314, abs=5e-4)


def test_points_out_of_range_are_marked_and_kept(tracts):
    assert tracts["linear_in_range"].mean() == pytest.approx(0.914, abs=5e-4)
    assert tracts["inverse_in_range"].mean() == pytest.approx(0.990, abs=5e-4)
    assert tracts["linear"].min() < -0.5


def test_chicago(tracts):
    chicago = tracts[tracts["metro"].str.startswith("Chicago")]
    assert len(chicago) == 2028
    assert chicago["preference"].iloc[0] == pytest.approx(-7.17216, abs=5e-6)
    assert list(chicago[["linear", "inverse"]].median()) == pytest.approx(
        [0.2129, 0.2344], abs=5e-5
    )


def test_adjusting_for_size_clears_small_white_tracts(tracts):
    white = tracts[tracts["share"] < 0.05]
    assert (white["linear"] < white["share"]).mean() == pytest.approx(0.55, abs=0.01)
    assert (white["linear_adjusted"] < white["share"]).mean() == pytest.approx(0.005, abs=0.002)
    assert tracts["linear_adjusted"].median() == pytest.approx(0.25, abs=0.01)


def test_every_metro_has_its_region(comparison):
    regions = comparison.metros.set_index("metro")["region"]
    assert set(regions) == {"Northeast", "Midwest", "South", "West"}
    assert regions["Cincinnati, OH-KY-IN"] == "Midwest"
    assert regions["Philadelphia-Camden-Wilmington, PA-NJ-DE-MD"] == "Northeast"


def test_the_split_agrees_with_statsmodels(comparison):
    from statsmodels.formula.api import ols

    formula = "mean ~ C(region) + " + " + ".join(
        f"standardize({term}, ddof=1)" for term in ("minority_hhi", "white_hhi", "preference")
    )
    peer = ols(formula, comparison.metros.query("large")).fit()
    ours, order = comparison.regressions, [4, 5, 6, 0]
    assert list(ours["beta"]) == pytest.approx(list(peer.params.iloc[order]))
    assert list(ours["se"]) == pytest.approx(list(peer.bse.iloc[order]))
    assert ours["r_squared"].iloc[0] == pytest.approx(peer.rsquared)
    assert list(ours["paper_beta"]) == [-0.097, 0.066, 0.032, 0.293]
