"""The pages of the 2012 paper say what they draw, and name the model that they use."""

import re

import pytest

from segdash import estimate
from segdash.web.renderer import render
from segdash.web.settings import Settings
from segdash.web.site import Site
from tests.support.page_reader import PERCENT, agrees, fit_to_read, read
from tests.support.panels import drifting_city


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
    cases("", "controls=none", "base-year=2009", "first-differences=true", "sample=unbalanced"),
)
def test_the_headline_of_the_estimates_follows_both_drawn_gaps(site, la_secondary, query):
    page = read(site, "/estimates", query)
    assert list(fit_to_read(page)) == []
    gaps = drawn_gaps(page)
    paper, history = gaps["2012 paper’s method"], gaps["Local history"]
    assert ("too weakly" in headline(page)) == (history[0] == "too small")
    assert ("none of the" in headline(page)) == (float(paper[1]) < 4)
    for _, gap in (paper, history):
        assert f"a gap of {gap}% per point" in page.texts["findings"]
    if not query:
        # The page of all schools counts them in another way, under the same responses.
        count = re.search(r"\d+ of \d+ schools", headline(page))[0]
        assert count in headline(read(site, "/city", "responses=estimated"))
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
    assert ("none of the 597 schools" in headline(page)) == (size == "too small")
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


def test_the_papers_count_comes_with_its_record_and_the_nearest_school_first(site):
    page = read(site, "/city", "responses=published")
    assert headline(page).endswith("worse than assuming no change.")
    # These two were worked out apart from the project.
    assert re.search(r"by 11\.3 points .* by 2\.5\.", page.texts["answer"])
    distances = [abs(row["points"]) for row in page.rows[:400]]
    assert distances == sorted(distances)


def test_the_misprint_is_marked_only_where_it_is_printed(site):
    assert (
        "†" in read(site, "/estimates", "").texts["findings"].partition("published regression")[2]
    )
    three = read(site, "/estimates", "groups=three").texts["findings"]
    assert "†" not in three
    # The largest response in the manual's Table 6.
    assert "Black share rises by one point, about 12.3% more Hispanic students" in three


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
    text = page.texts["verdict-today"].partition(", but it ")[0]
    moves = [path[-1] - path[0] for path in yours]
    if text.startswith("With your changes"):
        most = max((0, 1), key=lambda at: abs(yours[at][-1] - usual[at][-1]))
        ends = [yours[most][-1], usual[most][-1]]
    else:
        most = max((0, 1), key=lambda at: abs(moves[at]))
        ends = [] if abs(moves[most]) < 0.03 else yours[most][[0, -1]]
    assert all(agrees(*each) for each in zip(re.findall(PERCENT, text), ends, strict=True))
    assert (("Black", "Hispanic")[most] if len(ends) else "about the same mix") in text
    ways = ["steady" if abs(move) < 0.03 else "rising" if move > 0 else "falling" for move in moves]
    said = re.findall("rising|falling|steady", page.texts["trajectory-title"])
    assert said == list(dict.fromkeys(ways))
    assert "today" not in page.texts["verdict"] + " ".join(page.labels("curve"))
    tipping = page.trace("curve", "Equilibria")["text"].count("tipping")
    assert f" {tipping or 'no'} tipping" in page.texts["curve-title"].replace(" 0 ", " no ")


def test_a_steady_start_does_not_hide_a_later_move_of_three_groups(site):
    query = "response-white-to-black=-9&years="
    brief, long = (read(site, "/schools/three-groups", f"{query}{years}") for years in (0, 40))
    *_, end = re.findall(PERCENT, brief.texts["verdict-today"])
    group = re.search("Black|Hispanic", brief.texts["verdict-today"])[0]
    assert agrees(end, long.series("trajectory", f"{group}, scenario")[1][-1])
