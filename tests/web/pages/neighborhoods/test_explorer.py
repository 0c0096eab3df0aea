import re

import pytest

import segdash
from segdash.demo import demo_city

CHICAGO = "Chicago-Naperville-Elgin, IL-IN-WI"


@pytest.fixture(scope="module")
def nation(real_file):
    return segdash.load(real_file("tracts/us_tracts_2000.csv"))


def no_holes(view):
    return not re.search(r"\b(nan|NaN|undefined|None|null|inf)\b", view.text("main"))


def test_open_a_chicago_tract_move_sliders_and_compare_metros(dashboard, nation):
    """The tolerances and tipping points here come from eq. 11 to 18 summed term by term."""
    view = dashboard("/neighborhoods?v=1&unit=17031809400", nation)
    assert "Tract 8094, near Evanston, IL, would be 23% minority in 2020" in view.text("h1")
    assert "would leave fastest at 20% minority" in view.text("#exit-title")
    assert "Blair" not in view.text("#verdict")
    assert (view.value("response-white"), view.value("response-minority")) == (-3.59, 3.59)

    view.set("integration", 60)
    assert "fastest at 25% minority" in view.text("#exit-title")
    assert "Without your changes the point is 20%" in view.text("#exit-caption")
    assert view.traces("exit")["Fastest exit"]["x"] == pytest.approx([-0.22679, 0.01367], abs=1e-5)
    linked = segdash.evaluate_tract(nation, segdash.TractScenario.from_url(view.page.url))
    assert (linked.baseline.tipping_point, linked.tipping_point) == pytest.approx(
        (0.20317, 0.24888), abs=1e-5
    )
    drawn = view.traces("trajectory")["Scenario"]["y"]
    assert drawn == pytest.approx(linked.segregation.scenario * 100, abs=1e-3)

    view.set("households", 100)
    assert "would be 28% minority, past the point" in view.text("#exit-caption")
    assert "no quota" in view.text("#cautions")

    view.search("picker", "tract 1 suffolk ma", "Tract 1, near North Brighton, MA")
    assert view.text("#metro").startswith("Boston")
    view.search("metro", "chicago", CHICAGO)
    assert view.query["unit"].startswith(("17", "18", "55"))

    view.click("#tabs a:text('Tipping points by metro')")
    assert "these data have 101." in view.text(".lede")
    row = view.text("tr:has-text('Inverse point, all')")
    assert re.sub(r" \(.*?\)", "", row).endswith("25% 21% 41,684 36% 28% 38,489")
    view.page.locator(".ag-row:has-text('Chicago')", has_text="23.4%").wait_for()
    assert no_holes(view)


@pytest.mark.maps
def test_from_a_school_to_its_tract_across_the_map_and_back(dashboard):
    view = dashboard("/schools")
    view.click("a.nearby")
    assert "Simulated data" in view.text("#origins")
    first = view.query["unit"]

    shapes = view.traces("map")["Places"]
    assert shapes["type"] == "choroplethmap"
    assert shapes["z"] == pytest.approx(demo_city().tracts.shares[-1], abs=1e-3)
    view.page.wait_for_function(
        "() => document.querySelector('#map .js-plotly-plot')._fullLayout.map._subplot.map.loaded()"
    )
    view.page.locator("#map").hover()
    view.click("#map")
    assert view.query["unit"] != first
    name = demo_city().tracts.units.names[demo_city().tracts.position(view.query["unit"])]
    assert name in view.text("h1")

    path = view.traces("path")
    assert f"{path['Baseline']['y'][20]:.0%} minority in 2040" in view.text("h1")
    assert len(path["80% band"]["x"]) == 2 * len(path["Baseline"]["x"])
    view.choose("responses", "2016 paper")
    assert view.query["dynamics"] == "curve"
    assert "This is the 2016 paper’s model" in view.text("#verdict")
    assert "from 2010 to 2020" in view.notes("How sure is this?")

    school = view.page.locator("a.nearby").get_attribute("title")
    view.click("a.nearby")
    assert school in view.text("h1")


@pytest.mark.slow
def test_tracts_with_no_places_are_listed_on_a_phone(dashboard, real_file):
    six = segdash.load(real_file("tracts/metro_tracts_1990_2000.csv"))
    view = dashboard("/neighborhoods?metro=San+Jose&draw-white=0.2", six, phone=True)
    name = view.page.locator("#tract-list a").nth(1).inner_text()
    view.click("#tract-list a >> nth=1")
    assert name in view.text("h1")
    assert view.value("draw-white") == 20
    assert view.page.evaluate("document.documentElement.scrollWidth") == 390
    assert no_holes(view)


@pytest.mark.maps
def test_a_link_with_the_released_key_colour_sets_the_map_and_its_control(dashboard):
    view = dashboard("/neighborhoods?colour=distance")
    assert min(view.traces("map")["Places"]["z"]) < 0
    view.choose("color", "Blair")
    assert (view.query["color"], "colour" in view.query) == ("tipping", False)
    assert "past Blair’s point" in view.text("#map-title")
