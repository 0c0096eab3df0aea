"""Made-up schools and tracts, laid over real towns."""

import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import segdash
from segdash.panels import Dataset, from_table
from segdash.scenarios.search import search
from segdash.scenarios.tracts.places import named_units, schools_metro
from segdash.web import Settings
from segdash.web.finder import find_places
from segdash.web.pages import all_pages
from segdash.web.renderer import render
from segdash.web.site import Site
from tests.support.metros import metro_rows
from tests.web.sharing.test_summaries import text_of

LAT, LON, MILE = 41.92337, -87.69922, 1 / 69.09
PLACE = "Logan Square, Chicago"
# Due north of Logan Square. The third school has closed.
SCHOOLS = pd.DataFrame(
    [
        ("A", "Saint Anne High", 0.2, 2010, 100, 50, 50),
        ("A", "Saint Anne High", 0.2, 2011, 100, 40, 20),
        ("B", "Stanton MS", 0.9, 2010, 300, 30, 100),
        ("B", "Stanton MS", 0.9, 2011, 300, 60, 80),
        ("C", "Old School", 0.5, 2010, 70, 7, 0),
        ("D", "Far School", 1.1, 2011, 600, 600, 0),
    ],
    columns=["id", "name", "north", "year", "total", "white", "black"],
).assign(lat=lambda rows: LAT + rows["north"] * MILE, lon=LON)
TRACTS = pd.DataFrame(
    {"id": ["17031221300", "17031809400"], "year": 2010, "total": 1000, "white": [600, 900]}
).assign(black=100, lat=[LAT, 42.045], lon=[LON, -87.69])
CITY = Dataset(
    "city",
    "City",
    schools=from_table(SCHOOLS, extras=["black"]),
    tracts=from_table(TRACTS, "tracts", extras=["black"]),
)


def summary(dataset=CITY, **query):
    page = all_pages()["/area"]
    return page.summary(page.visit(Site(dataset, Settings()), {"place": PLACE, **query}))


def found(typed, dataset=CITY):
    return find_places(Site(dataset, Settings()), dataset, typed)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("logan sq", PLACE),
        ("Evanston", "Evanston, IL"),
        ("60647", "60647"),
        ("60647-1234", "60647"),
    ],
)
def test_a_covered_place_comes_first_and_opens_as_an_area(typed, name):
    first = found(typed)[0]
    assert first["name"] == name
    assert "not cover" not in first["detail"]
    page, shown = render(Site(CITY, Settings()), *first["link"].split("?"))
    assert shown["query"]["place"] == name
    assert "not an official boundary" in text_of(page)


def test_a_place_beyond_the_data_says_so_and_the_demo_city_has_none():
    assert found("Lincoln")[0]["name"] == "Lincoln Park, Chicago"
    first = found("Saint Louis")[0]
    assert first["name"] == "St. Louis, MO"
    assert first["detail"].endswith("These data do not cover it")
    beyond = summary(place=first["name"])
    assert (beyond.headline, beyond.charts) == ("These data do not cover St. Louis, MO.", [])
    demo = segdash.load("demo")
    assert found("Evanston", demo) == found("60647", demo) == []
    with pytest.raises(segdash.ScenarioError, match="No place here"):
        summary(demo)


def test_a_neighbors_schools_do_not_pass_for_a_towns_own():
    town = summary(place="Evanston", miles="10")
    assert "may lack this place’s own schools" in town.caution
    assert town.headline.endswith("IL, 25% of residents in 2010 were minority.")
    assert "%" not in summary(replace(CITY, tracts=None), place="Evanston", miles="10").headline
    assert not summary().caution


def test_a_level_with_no_locations_is_named_by_the_headline():
    rows = SCHOOLS.assign(level=np.where(SCHOOLS["id"] == "D", "high", "middle"))
    rows.loc[rows["id"] == "D", ["lat", "lon"]] = np.nan
    detail = summary(replace(CITY, schools=from_table(rows))).detail
    assert detail.startswith("Nearly all high schools are left out: 60% of the students")
    assert summary().detail.startswith("Residents are of all ages.")


def test_short_forms_are_forgiven_either_way_and_still_start_a_word():
    units = CITY.schools.units
    assert search(units, "St. Anne HS") == [0]
    assert search(units, "Stanton Middle School") == [1]
    assert search(units, "st") == [0, 1]


def test_a_tract_is_named_for_where_it_is_and_still_found_by_its_county():
    units = named_units(CITY.tracts)
    assert units.names == (f"Tract 2213, near {PLACE}", "Tract 8094, near Evanston, IL")
    assert search(units, "8094 cook") == [1]


def test_an_area_counts_what_is_within_its_radius_closed_schools_included():
    area = summary()
    assert area.headline == (
        f"Within 1 mile of {PLACE}, 40% of residents in 2010 and 75% of students in 2011 were "
        "minority."
    )
    assert [table.rows[-1] for table in area.tables] == [["All", "1,000"], ["All", "470", "400"]]
    links = [
        link for trace in area.charts[0].figure["data"] for link in trace.get("customdata", ())
    ]
    assert links == [
        "/neighborhoods?dataset=city&unit=17031221300",
        *(f"/schools?dataset=city&unit={unit}" for unit in "AB"),
    ]
    assert "30% of students" in summary(miles="1.5").headline


@pytest.mark.parametrize(
    ("without", "share"),
    [
        ("tracts", "50% of Black and white students"),
        ("schools", "14% of Black and white residents"),
    ],
)
def test_one_kind_is_enough_and_follows_the_pair(without, share):
    dataset = replace(CITY, **{without: None})
    area = summary(dataset, compare="white,black")
    assert share in area.headline
    assert "compare=white,black" in area.charts[0].figure["data"][-1]["customdata"][0]


def test_the_download_and_the_brief_hold_the_area():
    client = segdash.create_app(CITY, Settings()).server.test_client()
    table = pd.read_csv(io.BytesIO(client.get("/_table/area", query_string={"place": PLACE}).data))
    schools = table[table["kind"] == "school"].sort_values(["id", "year"])
    within = SCHOOLS[SCHOOLS["north"] <= 1]
    np.testing.assert_allclose(
        schools[["miles", "total", "black"]], within[["north", "total", "black"]], atol=0.001
    )
    assert summary().headline in client.get("/_brief/area", query_string={"place": PLACE}).text


def two_metros(schools):
    large = metro_rows(130, metro="Avon, OH").assign(lat=41.45, lon=-82.03)
    small = metro_rows(110, metro="Chicago, IL").assign(lat=LAT, lon=LON)
    large["id"] = [f"39093{number:06d}" for number in range(130)]
    small["id"] = [f"17031{number:06d}" for number in range(110)]
    return Dataset(
        "two", "Two", from_table(schools), from_table(pd.concat([large, small]), "tracts")
    )


@pytest.mark.parametrize("path", ["/neighborhoods", "/city/sorting"])
def test_a_page_opens_on_the_schools_metro_unless_its_link_is_older(path):
    page, site = all_pages()[path], Site(two_metros(SCHOOLS), Settings())
    visit = page.visit(site, {})
    assert visit.scenario.query()["metro"] == "Chicago, IL"
    said = page.summary(visit)
    assert "Chicago, IL" in " ".join([said.about, *said.origins])
    assert {page.visit(site, {"v": v}).scenario.metro for v in "12"} == {"Avon, OH"}


def test_schools_with_no_places_find_their_metro_by_their_county():
    unplaced = SCHOOLS.drop(columns=["lat", "lon"])
    assert schools_metro(two_metros(unplaced.assign(county="Cook", state="IL"))) == "Chicago, IL"
    assert schools_metro(two_metros(unplaced)) is None


@pytest.mark.slow
@pytest.mark.maps
def test_a_search_leads_to_an_area_whose_radius_changes_and_whose_map_opens_a_school(dashboard):
    board = dashboard("/how", replace(CITY, tracts=None))
    board.find("logan square", PLACE)
    board.choose("miles", "1.5 miles")
    assert "30% of students" in board.text("#verdict")
    assert board.page.locator("#map").bounding_box()["y"] < 330
    link = board.traces("map")["Schools"]["customdata"][0]
    point = {"points": [{"customdata": link}]}
    click = "point => dash_clientside.set_props({chart: 'map'}, {clickData: point})"
    board.do(lambda: board.page.evaluate(click, point))
    assert board.page.evaluate("[segdash.page.path, segdash.page.query.unit]") == ["/schools", "A"]
