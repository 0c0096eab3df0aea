"""The pages of sorting, moves and Blair's figures say what they draw, in words fit to read."""

import re
from functools import cache

import numpy as np
import pytest

from segdash import Dataset, load, moves_from_table, zones_from_table
from segdash.web.settings import Settings
from segdash.web.site import Site
from tests.support.metros import metro_rows, tract_panel
from tests.support.movers import TASTES, move_table, sorting_flows, split_by_chance, zone_table
from tests.support.page_reader import PERCENT, agrees, fit_to_read, read

JARGON = re.compile(r"--[a-z]|\b(?:WB|BHA|2SLS|OLS|One-period|Accumulated)\b")


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@cache
def site(name):
    if name == "demo":
        return Site(load(), Settings())
    if name == "metros":
        tracts = tract_panel(metro_rows(120), metro_rows(120, metro="Farr, OH", center=2))
        return Site(Dataset("two", "Two", tracts=tracts), Settings())
    flows = sorting_flows(units=30, months=6 if name == "short" else 48)
    flows = split_by_chance(flows) if name == "noisy" else flows
    return Site(Dataset("town", "Town", flows=flows), Settings())


def shown(where, path, query=""):
    page = read(where, path, query)
    assert list(fit_to_read(page)) == []
    assert JARGON.findall(page.texts["page"]) == []
    return page


def rows(page, chart):
    """Each bar's length, by its label."""
    labels = page.figures[chart]["layout"]["yaxis"]["ticktext"]
    names = [label.replace("<br>", " ") for label in labels]
    return dict(zip(names, page.series(chart, "Average")[0], strict=True))


def levels(text):
    found = re.search(r"be (?:(\d+) out of 100, instead of|unchanged, at) (\d+)", text)
    return pytest.approx([int(found[1] or found[2]), int(found[2])], abs=0.501)


@pytest.mark.parametrize(
    ("name", "query"),
    [
        ("town", "years=5"),
        ("town", "years=5&cost=0.5&blind=white"),
        slow("demo", ""),
        slow("demo", "responses=accumulated&years=8"),
        slow("demo", "source=tracts"),
        slow("demo", "source=schools&start=integrated"),
        slow("noisy", "responses=estimated&cost=0"),
    ],
)
def test_sortings_sentences_quote_its_bars_and_lines(name, query):
    page = shown(site(name), "/city/sorting", query)
    headline, bars = page.texts["verdict-today"], rows(page, "suppositions")
    sets, usual = rows(page, "blind-sets"), bars["No change"]
    assert [sets["Everyone"], sets["No one"]] == levels(page.texts["blind-sets-title"])
    if "Your changes" in bars:
        assert [bars["Your changes"], usual] == levels(headline)
    else:
        blind = bars["Everyone ignores race"]
        assert [blind, usual] == levels(headline)
        assert agrees(
            re.search(rf"({PERCENT}) lower", page.texts["verdict-change"])[1], 1 - blind / usual
        )
        assert sets["No one"] == pytest.approx(usual, abs=0.01)
        if "only future" in page.texts["blind-sets-title"]:
            later = bars["Everyone ignores only future changes in the mix"]
            assert sets["Everyone"] == pytest.approx(later, abs=0.01)
            assert f"it would be {later:.0f}, because" in page.texts["verdict-change"]

    assert f" in {page.series('trajectory', 'white')[0][-1]:.0f} " in headline
    pattern = r"segregation (\w+) most for (\w+) residents, from (\d+) to (\d+)"
    if moved := re.search(pattern, page.texts["trajectory-title"]):
        first, last = page.series("trajectory", moved[2])[1][[0, -1]]
        assert [first, last] == pytest.approx([int(moved[3]), int(moved[4])], abs=0.501)
        assert moved[1] == ("rises" if last > first else "falls")


@pytest.mark.slow
def test_a_path_that_runs_away_is_drawn_but_is_no_finding():
    page = shown(site("demo"), "/city/sorting", "source=schools&start=integrated&v=1")
    assert "runs away" in page.texts["verdict-change"]
    assert "Your changes" in rows(page, "suppositions")
    for element in ("verdict-today", "trajectory-title", "blind-sets-title"):
        assert not re.search(r"\d", page.texts[element])


@pytest.mark.parametrize(("name", "query"), [("town", "lags=1"), slow("demo", "")])
def test_the_estimates_headline_is_the_largest_clear_dot(name, query):
    page = shown(site(name), "/city/sorting/estimates", query)
    dots = page.figures["responses"]["data"]
    clear = [dot for dot in dots if abs(dot["x"][0]) > dot["error_x"]["array"][0]]
    assert f" {len(clear)} of {len(dots)} " in page.texts["responses-title"]
    largest = max(clear, key=lambda dot: abs(dot["x"][0]))
    pattern = r"share of (\w+) residents is one point higher, ([\d.]+)% (more|fewer) (\w+)"
    share, size, way, group = re.search(pattern, page.texts["findings"]).groups()
    group = share if group == "of" else group
    assert largest["name"] == f"{group.capitalize()}, to the {share} share"
    assert largest["x"][0] == pytest.approx(float(size) * (1 if way == "more" else -1), abs=0.0051)


@pytest.mark.parametrize(
    ("name", "path", "query", "remedy"),
    [
        ("short", "/city/sorting/estimates", "lags=12", "Choose fewer lags"),
        slow("noisy", "/city/sorting/estimates", "lags=1", "choose fewer lags"),
        slow("noisy", "/city/sorting", "responses=accumulated", "choose fewer lags"),
        slow("demo", "/city/sorting", "source=tracts&responses=estimated", "Give a file of flows"),
        slow("demo", "/city/sorting", "move-rate=0.1", "their own move rate"),
    ],
)
def test_an_error_names_no_flag(name, path, query, remedy):
    assert remedy in shown(site(name), path, query).texts["page"]


@pytest.mark.parametrize("query", ["policy-year=2003", slow("policy-year=2003&undone=0.4")])
def test_the_moves_titles_quote_their_lines(query):
    zones = zone_table()
    moves = moves_from_table(move_table(zones, TASTES, families=1500))
    district = Dataset("d", "D", moves=moves, zones=zones_from_table(zones))
    page = shown(Site(district, Settings()), "/moves", query)
    said = list(map(float, re.findall(r"\d+\.\d", page.texts["index-title"])))
    ends = [page.series("index", line)[1][-1] for line in ("Observed", "Scenario")]
    low, high = list(page.band("index").values())[-1]
    assert said == pytest.approx(ends[:1] if low <= ends[0] <= high else ends, abs=0.051)

    old = page.series("odds-white", "Earlier trend")[1][1:]
    new = page.series("odds-white", "Fitted")[1][-len(old) :]
    times = float(re.search(r"were ([\d.]+) times", page.texts["verdict-change"])[1])
    assert times == pytest.approx(np.exp(np.log(new / old).mean()), abs=0.0051)


@pytest.mark.parametrize(
    "file",
    [None, slow("tracts/metro_tracts_1990_2000.csv"), slow("tracts/us_tracts_2000.csv")],
)
def test_the_headlines_on_blairs_points_are_drawn(file, real_file):
    where = Site(load(real_file(file)), Settings()) if file else site("metros")
    page = shown(where, "/neighborhoods/metros")
    said = re.findall(PERCENT, page.texts["answer"].split("\n")[0])
    points = page.series("metros", "Large metros")[1]
    assert agrees(said[0], np.nanmin(points))
    assert agrees(said[-1], np.nanmax(points))

    page = shown(where, "/neighborhoods/figures")
    (typical,) = re.findall(PERCENT, page.texts["answer"].split("\n")[0])
    metro = re.search(r"neighborhood in (.+) fastest", page.texts["answer"])[1]
    assert f"{metro} <br> median {typical}" in page.labels("figure-1")
    said = re.findall(PERCENT, page.texts["weights-title"])
    assert len(said) == 2
    assert set(said) <= set(re.findall(PERCENT, str(page.figures["weights"])))


def test_borrowed_responses_have_no_range_and_ignoring_race_gives_both_senses():
    page = shown(site("metros"), "/city/sorting", "years=2&reading=paper&blind=white,minority")
    assert "very likely" not in page.text("page")
    assert "ignore only future changes" in page.text("verdict")
