"""What the two search pages ask and say."""

import re

import pytest

from segdash import load, plan
from segdash.json_text import encode
from segdash.scenarios.links import parse_query
from segdash.web import Settings
from segdash.web.pages import all_pages
from segdash.web.renderer import render
from segdash.web.site import Site
from tests.support.districts import town_with_columns
from tests.support.panels import dataset_of

TOWN, CLOSURES = town_with_columns(0), "/plans/closures"


def summary(query, path=CLOSURES, town=TOWN):
    page = all_pages()[path]
    return page.summary(page.visit(Site(town, Settings()), parse_query(query)))


def link(path, query, words):
    """The query of the first link with those words."""
    page = render(Site(TOWN, Settings()), path, query)[0]
    found = (each for each in page._traverse() if getattr(each, "children", None) == words)
    return next(each.href for each in found if hasattr(each, "href")).partition("?")[2]


def test_the_tab_asks_for_candidates_and_a_rule_shows_its_schools():
    asking = link("/plans/pairs", "v=2", "Best closures")
    for query in (asking, link("/plans", "v=2", "Closures, from my candidates"), ""):
        found = summary(query)
        assert (found.headline, found.tables) == ("Which schools would you consider closing?", ())
    ruled = link(CLOSURES, asking, "Under 300 students")
    small = [TOWN.schools.units.names[at] for at in (TOWN.schools.totals[0] < 300).nonzero()[0]]
    found = summary(ruled)
    assert [row[0] for row in found.tables[1].rows] == small
    assert re.match(r"Closing (\w+) would", found.headline)[1] in small
    assert summary(link(CLOSURES, ruled, "Under 300 students")) == summary(asking)
    assert "8 of 8 possible sets" in summary(link(CLOSURES, ruled, "Any school")).detail


@pytest.mark.parametrize(("query", "count"), [("v=2", 1), ("closures=2", 2)])
def test_an_older_link_still_searches_every_school(query, count):
    assert summary(query).headline == plan(TOWN, search=True, closures=count)["headline"]


def test_limits_that_nothing_meets_keep_the_candidates_in_view():
    found = summary("candidates=S000,S001&save-upkeep=5000000")
    assert found.headline == "No choice of 1 closure can meet these limits."
    assert [table.title for table in found.tables] == ["2 candidates"]


@pytest.mark.parametrize("path", [CLOSURES, "/plans/pairs"])
def test_nothing_is_called_proved_best_where_nearly_all_are_of_one_group(path):
    town = dataset_of([[9, 1, 2]], [[400, 500, 450]], lat=[40, 40.01, 40.02], lon=[-90] * 3)
    assert summary("v=2", path, town).headline.endswith("means little.")
    shown = encode(render(Site(town, Settings()), path, "v=2")[0]).decode()
    assert not re.search("Least segregation|does better", shown)
    proof = "if students go where we estimate" if path == CLOSURES else "proved"
    assert f"Least segregation, {proof}" in summary("v=2", path).origins


@pytest.mark.parametrize("path", [CLOSURES, "/plans/pairs"])
def test_a_search_names_the_plan_that_it_adds_to_and_can_do_without_it(path):
    query = "v=2&close=S000"
    found, alone = summary(query, path), plan(TOWN, close=["S000"])
    assert found.headline.startswith("On top of Plan A, ")
    assert f"from {alone['before']['dissimilarity'] * 100:.1f} to" in found.changes[-1].words
    if path == CLOSURES:
        assert found.tables[0].header[3].endswith(f"its {TOWN.schools.totals[0, 0]:,.0f}")
    without = link(path, query, "Search without Plan A")
    assert parse_query(without)["kept-A"] == "close=S000"
    query += "&kept-B=close%3DS001&kept-C=close%3DS002"
    for each in (without, link(path, query, "Search without Plan A, in a new tab")):
        assert summary(each, path).headline == summary("v=2", path).headline


def test_the_headlines_school_is_doubted_if_it_meets_a_rule_by_an_assumption(tmp_path):
    sizes = {"Ash": (900, 450, 440, 430), "Birch": (500,) * 4, "Cedar": (600,) * 4}
    rows = [
        f"{name[0]},{name},{year},{size},{100 + 50 * at},{40 + at / 100},-90"
        for at, (name, each) in enumerate(sizes.items())
        for year, size in zip((2010, 2011, 2019, 2020), each, strict=True)
    ]
    (tmp_path / "a.csv").write_text("\n".join(["id,name,year,total,white,lat,lon", *rows]))
    town = load(tmp_path / "a.csv")
    full, lost, given, named = (
        summary(query, town=town).caution
        for query in (
            "under-full=0.7",
            "over-lost=0.2&year=2011",
            "under-full=0.7&capacity-A=800",
            "under-full=0.7&candidates=A",
        )
    )
    assert re.match("Ash counts as under 70% full only by .* fell 50% in 2011", full)
    assert lost.startswith("Enrollment fell 50% in 2011")
    assert given == named == ""
