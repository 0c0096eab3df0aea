"""The two backtests say what they draw."""

import re

import numpy as np
import pytest

from segdash.web.settings import Settings
from segdash.web.site import Site
from tests.support.page_reader import PERCENT, agrees, fit_to_read, read
from tests.support.summaries import demo_site


def check(page):
    assert list(fit_to_read(page)) == []
    (years, ours), (_, still) = (page.series("errors", n) for n in ("Projection", "No change"))
    headline = page.text("findings").split("\n")[0]
    said = list(map(float, re.findall(r"\d+\.\d\d", headline)))
    assert said == pytest.approx([ours[-1], still[-1]][: len(said)], abs=0.0051)
    if f"{ours[-1]:.2f}" != f"{still[-1]:.2f}":
        assert ("better than" if ours[-1] < still[-1] else "worse than") in headline

    title = page.text("errors-title")
    assert f"{ours[-1]:.2f} points in {years[-1]:.0f}" in title
    if len(years) > 2:
        assert f"{'up' if ours[-1] > ours[1] else 'down'} from {ours[1]:.2f}" in title
    dots = page.figures["changes"]["data"][-1]
    pairs = [(x, y) for x, y in zip(dots["x"], dots["y"], strict=True) if x and y is not None]
    if pairs:
        right = np.mean([x * y > 0 for x, y in pairs])
        assert agrees(re.search(PERCENT, page.text("changes-title"))[0], right)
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


@pytest.mark.slow
@pytest.mark.parametrize("query", ["", "holdout=5"])
def test_a_county(la_all_levels, query):
    check(read(Site(la_all_levels, Settings()), "/schools/backtest", query))
