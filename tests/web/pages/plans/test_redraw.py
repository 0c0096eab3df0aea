"""Redrawing zones by hand, the map of homes, and plans that are too large for a link."""

import json
import re
from dataclasses import replace
from urllib.parse import urlencode

import numpy as np
import pytest
import shapely
from shapely.geometry import shape

import segdash
from segdash import Plan, evaluate_plan, store
from segdash.errors import ScenarioError
from segdash.figures import zones
from segdash.figures.plans import plan_map
from segdash.scenarios.links import LONGEST_LINK, parse_link
from segdash.scenarios.plans import long_links
from segdash.scenarios.plans.workbench import Workbench
from segdash.web import Settings, create_app
from segdash.web.pages import all_pages
from segdash.web.renderer import render
from segdash.web.site import Site
from tests.support.grid_town import SIDE, SOUTH, WEST, block_id, cell, grid_town

# Blocks 0 to 15 are the western school's, and 16 to 31 the eastern one's, four to a column.
TOWN = grid_town(1, 8, 4, [(1, 1), (6, 1)], capacity=[400, 900])
WESTERN, EASTERN = TOWN.schools.units.ids
CHILDREN = TOWN.homes.counts["total"]
# The two columns of blocks 16 to 23.
LASSO = f"{WEST + 4 * SIDE},{SOUTH},{WEST + 6 * SIDE},{SOUTH + 4 * SIDE},0000ff00ffff00ff"


@pytest.fixture
def client():
    return create_app(TOWN, Settings()).server.test_client()


def clicked(*clicks):
    bench = Workbench(redraw=WESTERN)
    for click in clicks:
        bench = Workbench.from_query(bench.query() | click).resolved(TOWN)
    return bench


def tap(block):
    return {"area": f"{block_id(block)}@{EASTERN}"}


def gained(plan):
    return evaluate_plan(TOWN, plan).first_day.enrollment[0] - CHILDREN[:16].sum()


def test_a_tap_or_a_lasso_gives_areas_and_a_second_tap_gives_one_back():
    assert gained(clicked(tap(16), tap(17))) == pytest.approx(CHILDREN[16:18].sum())
    assert gained(clicked({"lasso": LASSO}, tap(16))) == pytest.approx(CHILDREN[17:24].sum())
    assert clicked(tap(16), tap(16)).is_empty


@pytest.mark.parametrize("click", [{"lasso": "1,2,ff"}, {"area": f"{block_id(0)}@{WESTERN}"}])
def test_a_click_that_gives_nothing_says_what_to_do(click):
    with pytest.raises(ScenarioError, match=r"Draw it again|Choose an area"):
        clicked(click)


def test_the_form_starts_redrawing_and_sets_the_first_year():
    year = TOWN.schools.years[-1] + 3
    begun = clicked({"entry-kind": "rezone", "entry-school": EASTERN})
    dated = clicked(
        tap(16), {"entry-kind": "rezone", "entry-was": "rezone:", "entry-year": str(year)}
    )
    assert (begun.redraw, begun.is_empty) == (EASTERN, True)
    assert (dated.rezone_from, dated.zoning) == (year, clicked(tap(16)).zoning)
    assert clicked(tap(16), {"remove": "rezone:"}).is_empty


def test_a_new_school_that_is_removed_gives_its_areas_back():
    opened = {"open-Lakeside": "100", "site-Lakeside": WESTERN, "redraw": "Lakeside"}
    assert clicked(opened, tap(16)).zoning
    assert clicked(opened, tap(16), {"remove": "open:Lakeside"}).is_empty


def test_both_warnings_and_the_border_show_while_redrawing():
    bench = clicked({"lasso": LASSO}, tap(31))
    page = render(Site(TOWN, Settings()), "/plans", bench.query_string)[0]
    assert "in separate parts" in str(page["redraw"])
    assert "over capacity" in str(page["redraw"])
    listed = {
        int(vars(each)["data-sets-area"].partition("@")[0]): vars(each)["aria-pressed"] == "true"
        for each in page["border-areas"].children
    }
    beside, moved = [24, 25, 26, 27, 30], [*range(16, 24), 31]
    assert listed == dict.fromkeys(beside, False) | dict.fromkeys(moved, True)
    assert re.match(
        rf"{CHILDREN[17]:.0f} children, \d\.\d miles east, from", page["area-17"].children
    )


def test_a_brief_of_two_redrawings_says_whose_each_figure_is_and_who_moves_where():
    plans = clicked(tap(16), tap(17)), clicked({"lasso": LASSO}, tap(31))
    bench, page = plans[0].updated(kept={"B": f"zoning={plans[1].zoning}"}), all_pages()["/plans"]
    told = page.summary(page.visit(Site(TOWN, Settings()), bench.query()))
    alike = [f"{100 * evaluate_plan(TOWN, each).mirrored_day.dissimilarity:.1f}" for each in plans]
    notes = [note for note in told.assumptions if "spread alike" in note]
    assert [(note[:6], note.split()[-1][:-1]) for note in notes] == [
        *zip(["Plan A", "Plan B"], alike, strict=True)
    ]
    row = next(row for row in told.tables[0].rows if "spread alike" in row[0])
    assert [cell.text for cell in row[2:]] == alike
    west, east = TOWN.schools.units.names
    assert f"{CHILDREN[16:18].sum():.0f} students from {east} to {west}" in told.changes[0].words
    assert re.search("over capacity.*in separate parts", told.caution)
    assert told.doubts == ["We have no record of how redrawn zones have turned out."]
    assert not any(re.search("ring|pair", chart.caption) for chart in told.charts)


def test_the_areas_come_in_parts_from_their_own_route(client, monkeypatch):
    monkeypatch.setattr(zones, "_AREAS_A_REPLY", 20)
    meta = plan_map(evaluate_plan(TOWN, clicked(tap(17))), None, ())["layout"]["meta"]
    asked = meta["areas"].to_plotly_json()
    last = client.get(f"/_areas/1?{urlencode(asked['query'])}").json
    corners = np.reshape(last["steps"], (-1, 2)).cumsum(axis=0) / 1e5
    assert (asked["parts"], meta["moved"]) == (2, [[17, 0]])
    assert last["children"] == CHILDREN[20:].tolist()
    assert last["shares"][0] == round(1 - TOWN.homes.counts["white"][20] / CHILDREN[20], 2)
    assert shapely.Polygon(corners[: last["corners"][0]]).hausdorff_distance(cell(5, 0)) < 1e-9


def test_a_visitor_gets_no_homes_of_an_unpublished_dataset(client):
    store.save(replace(TOWN, name="private"))
    assert "no dataset" in client.get("/_areas/0?dataset=private").json["problem"]


def test_the_map_says_when_its_zones_are_estimated():
    drawn = [plan_map(evaluate_plan(e), None, ()) for e in (TOWN, replace(TOWN, attendance=None))]
    assert ["nearest" in e["layout"]["meta"]["words"]["zones"] for e in drawn] == [False, True]


def test_the_zones_download_and_the_brief_shows_them_before_and_after(client):
    query = clicked({"lasso": LASSO}).query_string
    western = client.get(f"/_table/plans?{query}&part=zones").json["features"][0]
    assert shape(western["geometry"]).hausdorff_distance(cell(0, 0, 6, 4)) < 1e-5
    brief = client.get(f"/_brief/plans?{query}").text
    before, after = brief.split("zones today", 1)[1].split("zones on the first day", 1)
    assert ("url(#hatch)" in before, "url(#hatch)" in after) == (False, True)


def test_three_plans_too_large_for_a_link_go_on_working_and_open_from_their_file():
    town = grid_town(2, 66, 60, [(x, y) for x in range(5, 60, 10) for y in range(5, 60, 10)])
    client, ids = create_app(town, Settings()).server.test_client(), town.schools.units.ids
    drawn = np.random.default_rng(0).integers(len(ids), size=3960)
    rezone = {e: list(map(block_id, np.flatnonzero(drawn == at))) for at, e in enumerate(ids)}
    zoning = Plan(rezone=rezone).resolved(town).zoning
    bench = Workbench(zoning=zoning, kept=dict.fromkeys("BC", f"zoning={zoning}"))
    assert len(bench.query_string) < LONGEST_LINK < len(zoning)
    switched = client.get(f"/_update/live/plans?{bench.query_string}&plan=B").json["query"]
    saved = client.get(f"/_table/plans?{urlencode(switched)}&part=plan").data
    long_links.open_shelf().clear()
    assert "plan’s file" in client.get(f"/_update/live/plans?{bench.query_string}").json["problem"]
    link = client.post("/_plan-file", data=saved).json["link"]
    plans = Workbench.from_query(parse_link(link)).plans()
    assert {letter: each.zoning for letter, each in plans.items()} == dict.fromkeys("ABC", zoning)


@pytest.mark.parametrize("content", [b"id,name", b"[]", json.dumps({"format": "segdash plan"})])
def test_another_file_is_refused(client, content):
    assert "not a plan’s file" in client.post("/_plan-file", data=content).json["problem"]


def test_a_visitor_cannot_fill_the_disk(client):
    too_large = b" " * (long_links.LARGEST_FILE + 1)
    assert client.post("/_plan-file", data=too_large).status_code == 413
    shelf = long_links.open_shelf()
    limit = shelf.size_limit
    shelf.reset("size_limit", 500_000)
    for number in range(30):
        long_links.shelved({"zoning": f"{number}" + "z" * 100_000})
    assert shelf.volume() < 1_000_000
    assert limit <= 2**26


def test_the_commands_take_a_plans_file_in_place_of_a_long_link(tmp_path, cli, monkeypatch):
    monkeypatch.setattr(long_links, "_ROOM", 10)
    store.save(replace(TOWN, name="town"))
    file = tmp_path / "plan.json"
    words = ["plan", "town", "--zone", f"{WESTERN}={block_id(16)},{block_id(17)}"]
    said = cli(*words).out
    assert ("--plan-out" in said, "/plans?" in said) == (True, False)
    cli(*words, "--plan-out", file)
    assert gained(segdash.open_plan(file)) == pytest.approx(CHILDREN[16:18].sum())
    for command in ("plan", "report"):
        assert "(2 areas)" in cli(command, "--scenario", file).out


@pytest.mark.maps
def test_redrawing_on_the_map_by_mouse_and_keyboard(dashboard):
    view = dashboard(f"/plans?school={WESTERN}", TOWN)
    page, plot = view.page, "document.querySelector('#map .js-plotly-plot')"

    def at(column, row):
        place = [WEST + column * SIDE, SOUTH + row * SIDE]
        point = page.evaluate(f"place => {plot}.adopted.project(place)", place)
        box = page.locator("#map .maplibregl-canvas").bounding_box()
        return box["x"] + point["x"], box["y"] + point["y"]

    def moved():
        return np.flatnonzero(evaluate_plan(TOWN, Plan.from_url(page.url)).zoning.changed).tolist()

    page.wait_for_function(f"([x, y]) => segdash.areaAt({plot}, x, y)", arg=[680, 400])
    page.mouse.click(*at(7.5, 3.5))
    assert f"{CHILDREN[31]:.0f} children" in view.text(".area-note")
    assert not moved()
    view.click("#school-card [data-sets=Redraw]")
    page.wait_for_function(f"() => {plot}.layout.meta.bold === 0")
    taps = [at(4.5, row) for row in (3.5, 2.5, 1.5, 2.5)]
    page.evaluate(f"() => {{ window.homes = {plot}.adopted.getSource('homes') }}")
    view.do(lambda: [page.mouse.click(*each) for each in taps])
    assert moved() == [17, 19]
    assert page.evaluate(f"() => homes === {plot}.adopted.getSource('homes')")
    page.click("#lasso")
    page.mouse.move(*at(5, 2))
    page.mouse.down()
    for corner in ((6, 2), (6, 4), (5, 4)):
        page.mouse.move(*at(*corner))
    view.do(page.mouse.up)
    assert moved() == [17, 19, 22, 23]
    view.unfold("Areas along the border")
    view.do(lambda: page.press("#area-16", "Enter"))
    assert moved() == [16, 17, 19, 22, 23]
    page.wait_for_selector("#area-16:focus[aria-pressed=true]")
    view.click("#undo").click("#undo").click("#redraw [data-sets=Done]")
    assert moved() == [17, 19]
    assert "redraw" not in page.url
