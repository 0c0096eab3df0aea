"""The pages of the 2012 paper say what they draw, and name the model that they use."""

import re

import pytest

from segdash import estimate
from segdash.web.renderer import render
from segdash.web.settings import Settings
from segdash.web.site import Site
from tests.support.page_reader import PERCENT, agrees, fit_to_read, read
from tests.support.panels import drifting_city

GAP = r"(−?\d+\.\d)% per point"
SIZES = "too small|possibly large enough|large enough"


def cases(quick, *slow):
    return [quick, *(pytest.param(each, marks=pytest.mark.slow) for each in slow)]


@pytest.fixture(scope="module")
def site(la_secondary):
    return Site(la_secondary, Settings())


def headline(page):
    return page.texts["answer"].split("\n")[0]


def drawn_gaps(page):
    """By method, the gap on its chart and how its interval stands to the line at 4."""
    _, *traces, _ = page.figures["gaps-chart"]["data"]
    gaps = {}
    for line, dot in zip(traces[::2], traces[1::2], strict=True):
        low, high = line["x"]
        size = "too small" if high < 4 else "large enough" if low > 4 else "possibly large enough"
        gaps[dot["name"]] = size, f"{dot['x'][0]:.1f}".replace("-", "−")
    return gaps


@pytest.mark.parametrize(
    "query",
    cases("controls=none", "", "base-year=2009", "first-differences=true", "sample=unbalanced"),
)
def test_the_headline_of_the_estimates_gives_both_drawn_gaps(site, la_secondary, query):
    page = read(site, "/estimates", query)
    assert list(fit_to_read(page)) == []
    gaps = drawn_gaps(page)
    paper, history = gaps["2012 paper’s method"], gaps["Local history"]
    second = ("agrees", history[1]) if paper[0] == history[0] else history
    assert re.findall(rf"({SIZES}|agrees)[a-z ]* \({GAP}\)", headline(page)) == [paper, second]
    assert ("Why the methods disagree" in page.texts["findings"]) == (paper[0] != history[0])
    if query == "controls=none":
        # The two responses that linearmodels gives for this file.
        assert paper[1] == f"{6.15893 - 0.74445:.1f}"
        assert history[1] == f"{estimate(la_secondary).history.gap:.1f}"


def test_history_shows_each_schools_projection_and_no_far_stable_point(site):
    page = read(site, "/city", "")
    assert list(fit_to_read(page)) == []
    size, gap = drawn_gaps(page)["Local history"]
    assert f"{gap}% per point, is {size}" in page.texts["gaps-chart-title"]
    assert ("do not tip" in headline(page)) == (size == "too small")
    changes = [abs(row["change"]) for row in page.rows]
    assert changes == sorted(changes, reverse=True)
    for row in page.rows:
        assert row["change"] == pytest.approx(100 * (row["projected"] - row["share"]), abs=0.02)
    tree, _ = render(site, "/city", "")
    grid = next(each for each in tree._traverse() if hasattr(each, "columnDefs"))
    assert "destination" not in [column["field"] for column in grid.columnDefs]


@pytest.mark.parametrize(
    "query",
    [
        pytest.param(query, marks=pytest.mark.slow)
        for query in ("responses=published", "responses=estimated&year=2006", "groups=three")
    ],
)
def test_the_papers_count_of_tipping_schools_is_that_of_its_bars(site, query):
    page = read(site, "/city", query)
    assert list(fit_to_read(page)) == []
    said = int(re.search(r"2012 paper’s model.*?, (\d+) of", headline(page))[1])
    bars = sum(page.trace("tipping-points", "This year")["y"])
    # With three groups a school can have more than one tipping point.
    assert said <= bars if "three" in query else said == bars


def test_three_groups_are_never_shown_under_the_name_of_history():
    tree, _ = render(Site(drifting_city(7, schools=40), Settings()), "/city", "groups=three")
    control = next(
        each for each in tree._traverse() if getattr(each, "id", "") == {"param": "responses"}
    )
    assert control.value == "estimated"
    assert [option["value"] for option in control.options] == ["published", "estimated"]


@pytest.mark.parametrize(
    "query",
    cases("draw-white=0.5", "", "responses=published&years=5", "response-white-to-black=-9"),
)
def test_the_headline_of_three_groups_gives_the_ends_of_its_lines(site, query):
    page = read(site, "/schools/three-groups", query)
    assert list(fit_to_read(page)) == []
    yours, usual = (
        [page.series("trajectory", f"{group}, {line}")[1] for group in ("Black", "Hispanic")]
        for line in ("scenario", "baseline")
    )
    text = page.texts["verdict-today"]
    ends = [path[0] for path in yours] + [path[-1] for path in yours]
    if text.startswith("With your changes"):
        ends = [path[-1] for path in yours + usual]
    assert all(agrees(*each) for each in zip(re.findall(PERCENT, text), ends, strict=True))
    for said, path in zip(
        re.findall("rises|falls|holds", page.texts["trajectory-title"]), yours, strict=True
    ):
        move = path[-1] - path[0]
        assert abs(move) < 0.01 if said == "holds" else (move > 0) == (said == "rises")
    tipping = page.trace("curve", "Equilibria")["text"].count("tipping")
    assert f" {tipping or 'no'} tipping" in page.texts["curve-title"].replace(" 0 ", " no ")
