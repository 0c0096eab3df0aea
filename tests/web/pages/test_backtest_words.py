"""The two backtests say what they draw."""

import re

import numpy as np
import pytest

from segdash.panels import Dataset
from segdash.web.settings import Settings
from segdash.web.site import Site
from tests.support.metros import metro_rows, tract_panel
from tests.support.page_reader import fit_to_read, read
from tests.support.summaries import demo_site


def check(page):
    assert list(fit_to_read(page)) == []
    (years, ours), (_, still) = (page.series("errors", n) for n in ("Projection", "No change"))
    headline = page.text("findings").split("\n")[0]
    assert float(re.search(r"\d+\.\d\d", headline)[0]) == pytest.approx(ours[-1], abs=0.0051)
    verdicts = re.findall("better than|worse than|about the same as", headline)
    trend = page.series("errors", "Overall trend")[1]
    for verdict, other in ((verdicts[0], still[-1]), (verdicts[-1], trend[-1])):
        way = "better than" if ours[-1] < other else "worse than"
        tied = abs(ours[-1] - other) <= 0.05 * max(ours[-1], other)
        assert verdict == ("about the same as" if tied else way)

    title = page.text("errors-title")
    assert f"{ours[-1]:.2f} points in {years[-1]:.0f}" in title
    if len(years) > 2:
        assert f"{'up' if ours[-1] > ours[1] else 'down'} from {ours[1]:.2f}" in title
    dots = page.figures["changes"]["data"][-1]
    misses = [abs(x - y) for x, y in zip(dots["x"], dots["y"], strict=True) if y is not None]
    assert f"within {np.median(misses):.2f} points" in page.text("changes-title")
    assert "city" not in page.text("findings") + page.text("evidence")


@pytest.mark.parametrize(
    ("path", "query"),
    [
        ("/schools/backtest", ""),
        pytest.param("/neighborhoods/backtest", "", marks=pytest.mark.slow),
        pytest.param("/schools/backtest", "holdout=1", marks=pytest.mark.slow),
        pytest.param("/schools/backtest", "v=1&responses=published", marks=pytest.mark.slow),
    ],
)
def test_the_demo_city(path, query):
    check(read(demo_site(), path, query))


def test_a_tie_with_the_overall_trend_is_in_the_headline(la_secondary):
    page = read(Site(la_secondary, Settings()), "/schools/backtest", "")
    check(page)
    assert "about the same as following the overall trend" in page.text("findings")


def test_the_chosen_metro_is_tested_and_nothing_is_drawn_without_a_trend():
    rows = [
        metro_rows(40, metro=metro, year=year, seed=year).pipe(
            lambda rows: rows.assign(id=rows["metro"] + rows["id"])
        )
        for metro in ("Avon, OH", "Bath, OH")
        for year in (2000, 2010, 2020)
    ]
    site = Site(Dataset("d", "D", tracts=tract_panel(*rows)), Settings())
    page = read(site, "/neighborhoods/backtest", "metro=Bath")
    assert "metro" in page.texts
    assert page.text("findings").startswith("Looking 10 years ahead in Bath,")
    assert read(site, "/neighborhoods/backtest", "holdout=20").figures == {}


@pytest.mark.slow
def test_a_county(la_all_levels):
    site = Site(la_all_levels, Settings())
    check(read(site, "/schools/backtest", ""))
    first_year_only = read(site, "/schools/backtest", "holdout=5")
    assert "too few to test" in first_year_only.text("findings")
    assert first_year_only.figures == {}
