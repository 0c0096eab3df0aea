"""The history model against cities whose gap is known, and against what real places did.

Run with `--slow -s` to see each figure.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.stats import mannwhitneyu

import segdash
from segdash.api.estimates import estimate_history
from segdash.models.history import constants_of
from segdash.panels.groups import compared
from segdash.scenarios.districts.directory import districts_of
from tests.support.turnover_cities import city_with_gap

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:Estimating the gap")]

CALIFORNIA = (
    *("Los Angeles", "San Diego", "Orange", "San Bernardino"),
    *("Riverside", "Sacramento", "Santa Clara", "Alameda"),
)
FIFTEEN = {
    "california_secondary_2003_2016": CALIFORNIA,
    "indiana_2005_2025": ("Marion", "Lake", "Allen", "St Joseph", "Hamilton"),
    "chicago_1999_2017": (None,),
    "nyc_2005_2024": (None,),
}


def said(name, *figures):
    print(f"\n{name}:", *(f"{figure:.3f}" for figure in figures))


@pytest.fixture(scope="module")
def files(real_file):
    return cache(lambda name: segdash.load(real_file(f"history/{name}.csv.gz")))


@pytest.fixture(scope="module")
def fifteen(files):
    return [(files(name), market) for name, markets in FIFTEEN.items() for market in markets]


def hidden(dataset, years):
    """The dataset without its last years, so that nothing can peek at them."""
    panel = dataset.panels[0]
    past = panel.select(years=np.array(panel.years) <= panel.years[-1] - years)
    return replace(dataset, **{panel.kind: past})


def against_the_record(dataset, years, market=None, smallest=50):
    """A row per unit so large at both ends: its share then, as projected, and as it came to be."""
    panel = dataset.panels[0]
    table = segdash.simulate(hidden(dataset, years), by_unit=True, years=years, market=market)
    first, last = (
        table[table["year"] == year].set_index("id") for year in table["year"].agg([min, max])
    )
    at = [panel.position(unit) for unit in last.index]
    rows = last.assign(start=first["share"], actual=panel.shares[-1, at])
    return rows[(first["total"] >= smallest) & (panel.totals[-1, at] >= smallest)]


def error(rows):
    missed = rows[["share", "start"]].sub(rows["actual"], axis=0).abs().mean()
    return missed["share"] / missed["start"]


def held(rows):
    return rows["actual"].between(rows["low80"], rows["high80"]).mean()


@pytest.mark.parametrize("gap", [0, 2, 4, 6, 8])
def test_a_known_gap_is_found_with_an_honest_interval(gap):
    fits = [estimate_history(city_with_gap(gap, seed)).history for seed in range(20)]
    found, low, high = np.array([(fit.gap, fit.low90, fit.high90) for fit in fits]).T
    covered = ((low <= gap) & (gap <= high)).mean()
    said(
        f"Gap {gap}: mean, worst miss, covered, widest",
        found.mean(),
        np.abs(found - gap).max(),
        covered,
        (high - low).max(),
    )
    assert abs(found.mean() - gap) < 1.5
    assert (np.abs(found - gap) < 1.5).mean() >= 0.9
    assert covered >= 0.85
    assert gap > 4 or (high - low).max() < 4


@pytest.mark.parametrize("grades", [3, 4, 6])
def test_whole_classes_do_not_hide_tipping_or_invent_it(grades):
    calm, tipping = (
        [estimate_history(city_with_gap(gap, seed, grades=grades)).history for seed in range(4)]
        for gap in (1, 7.7)
    )
    highest, lowest = max(fit.high90 for fit in calm), min(fit.low90 for fit in tipping)
    means = (np.mean([fit.gap for fit in fits]) for fits in (calm, tipping))
    said(
        f"{grades} grades: mean gaps, highest calm end, lowest tipping end", *means, highest, lowest
    )
    assert highest < 4 < lowest


def test_none_of_the_fifteen_markets_tips_and_a_push_fades_in_each(fifteen):
    gaps, growths = [], []
    for dataset, market in fifteen:
        start = segdash.evaluate(dataset, segdash.Scenario(market=market, years=11))
        year = start.year + 1
        pushed = start.scenario.updated(draw_white=0.3, draw_years=(year, year))
        path = segdash.evaluate(dataset, pushed).school_path
        assert 0.3 < path.baseline[0] < 0.7
        gaps.append(start.basis.gap)
        growths.append((path.scenario - path.baseline)[-1] / (path.scenario - path.baseline)[1])
    said("Gaps", *(gap.gap for gap in gaps))
    said("A push ten years on, at most", max(growths))
    assert not any(gap.borrowed or gap.gap > 4 for gap in gaps)
    assert 0 < min(growths) <= max(growths) <= 1


def test_schools_move_toward_their_stable_points(fifteen):
    pulls, moves = [], []
    for dataset, market in fifteen:
        rows = against_the_record(dataset, 5, market)
        outcome = segdash.evaluate(hidden(dataset, 5), segdash.Scenario(market=market))
        ends = dict(
            zip(outcome.units.ids, outcome.crossings.destination(outcome.city.shares), strict=True)
        )
        pulls += list(rows.index.map(ends) - rows["start"])
        moves += list(rows["actual"] - rows["start"])
    far, agrees = np.abs(pulls), np.multiply(pulls, moves) > 0
    wrong = ((far >= 0.25) & ~agrees).mean()
    said(
        "Ten points off, moved that way, told 25 and wrong (%)",
        (far >= 0.1).sum(),
        agrees[far >= 0.1].mean(),
        100 * wrong,
    )
    assert (far >= 0.1).sum() >= 80
    assert agrees[far >= 0.1].mean() >= 0.88
    assert wrong < 0.01


@pytest.mark.parametrize(("years", "target"), [(5, 0.67), (10, 0.65)])
def test_the_path_beats_no_change_and_its_bands_hold(fifteen, years, target):
    markets = fifteen if years == 5 else fifteen[len(CALIFORNIA) :]
    tables = [against_the_record(dataset, years, market) for dataset, market in markets]
    errors, coverages = list(map(error, tables)), list(map(held, tables))
    said(f"{years} years: error, held", np.mean(errors), np.mean(coverages))
    said("By market", *errors, *coverages)
    assert np.mean(errors) <= target
    assert 0.72 <= np.mean(coverages) <= 0.88


def large_changes(dataset, years, market=None):
    """The watchlist of some years ago, and whether each unit of 100 or more then changed."""
    panel, rows = dataset.panels[0], segdash.watchlist(hidden(dataset, years), years, market=market)
    moved = panel.shares[-1, list(map(panel.position, rows["id"]))] - rows["share"]
    return rows.assign(changed=moved.abs() >= 0.1)[~rows["small"] & moved.notna()]


def areas(rows):
    """Under the ROC curve: of the chance, and of s(1 - s)."""
    changed = rows["changed"]
    return [
        mannwhitneyu(score[changed], score[~changed]).statistic / changed.sum() / (~changed).sum()
        for score in (rows["chance"], rows["share"] * (1 - rows["share"]))
    ]


def test_the_chance_of_a_large_change_beats_a_schools_mix_alone(fifteen):
    tables = [large_changes(dataset, 5, market) for dataset, market in fifteen]
    every = pd.concat(tables, ignore_index=True)
    pooled, by_market = areas(every), np.mean(list(map(areas, tables)), axis=0)
    expected, seen = every[["chance", "changed"]].sum()
    said("AUC and its rival's, pooled and by market", *pooled, *by_market)
    said("Expected, seen", expected, seen)
    said("By market", *(rows["chance"].sum() / rows["changed"].sum() for rows in tables))
    assert pooled[0] >= pooled[1] + 0.01
    assert by_market[0] >= by_market[1] + 0.01
    assert expected == pytest.approx(seen, rel=0.3)


def test_the_chance_of_a_large_change_in_tracts(files):
    rows = large_changes(files("metro_tracts_2000_2020"), 10)
    rows = rows[rows["market"].isin(sorted(set(rows["market"]))[1::2])]
    (ours, rival), (expected, seen) = areas(rows), rows[["chance", "changed"]].sum()
    said("Tracts not fitted to: AUC, its rival's, expected, seen", ours, rival, expected, seen)
    assert ours >= rival + 0.01
    assert expected == pytest.approx(seen, rel=0.3)


def test_the_bands_of_districts_indices_hold(files):
    rows = []
    for name in (*list(FIFTEEN)[:2], "nyc_2005_2024", "new_jersey_2012_2022"):
        dataset = files(name)
        panel = dataset.schools
        for district in districts_of(panel).values():
            if panel.present[[-6, -1]][:, district.members].sum(axis=1).min() >= 5:
                asked = segdash.DistrictScenario(district=district.name, year=panel.years[-6])
                outcome = segdash.evaluate_district(dataset, asked)
                path, band = outcome.segregation, outcome.segregation_band
                if band:
                    rows.append(
                        [*path.baseline[[0, 5]], band.low[5], band.high[5], path.observed[-1]]
                    )
    table = pd.DataFrame(rows, columns=["start", "share", "low80", "high80", "actual"]).dropna()
    said("Districts, error, held", len(table), error(table), held(table))
    assert 0.72 <= held(table) <= 0.88


def test_bands_hold_in_the_demo_city():
    rows = against_the_record(replace(segdash.load("demo"), tracts=None), 5)
    said("Demo city: error, held", error(rows), held(rows))
    assert 0.72 <= held(rows) <= 0.88


def test_tracts_of_2020_from_2000_and_2010(files):
    dataset = files("metro_tracts_2000_2020")
    metros = against_the_record(dataset, 10, smallest=100).groupby("market")
    errors, coverages = metros.apply(error), metros.apply(held)
    index = segdash.simulate(hidden(dataset, 10), years=10).groupby("market")["dissimilarity"]
    falls = (index.last() < index.first()).mean()
    said(
        "Tracts: error, in the half not used, held, falls",
        errors.mean(),
        errors[1::2].mean(),
        coverages.mean(),
        falls,
    )
    assert len(errors) == 100
    assert errors.mean() <= 0.54
    assert falls >= 0.9


@pytest.mark.parametrize("pair", [("other", "low_income"), ("other", "black")])
def test_a_pairs_schools_have_the_record_that_pages_quote(fifteen, pair):
    regrouped = [(compared(dataset, pair), market) for dataset, market in fifteen]
    tables = [
        against_the_record(dataset, 5, market)
        for dataset, market in regrouped
        if dataset.schools.groups == pair
    ]
    found = len(tables), np.mean(list(map(error, tables))), np.mean(list(map(held, tables)))
    said(f"{pair}: markets, error, held", *found)
    quoted = constants_of("schools", pair)
    assert found == pytest.approx((quoted.scored, quoted.error, quoted.held), abs=0.02)


def test_a_pairs_tracts_have_the_record_that_pages_quote(files):
    pair = ("white", "black")
    dataset, quoted = compared(files("metro_tracts_2000_2020"), pair), constants_of("tracts", pair)
    metros = against_the_record(dataset, 10, smallest=100).groupby("market")
    found = [metros.apply(score)[1::2].mean() for score in (error, held)]
    assert found == pytest.approx([quoted.error, quoted.held], abs=0.02)
