"""Maps on every page: their names, their zoom and their streets."""

import re
from itertools import combinations
from xml.etree.ElementTree import fromstring

import numpy as np
import pytest

from segdash.figures.svg import to_svg
from segdash.json_text import encode
from segdash.scenarios.links import parse_query
from segdash.web import Settings, create_app
from segdash.web.pages import all_pages
from segdash.web.renderer import render
from segdash.web.site import Site
from tests.support.panels import dataset_of
from tests.support.summaries import summary_at
from tests.support.tile_server import tile_server

ODD = "Judson & <b>Brown"
PAGES = ("/district", "/schools", "/plans", "/city/sorting")
_MAP = "document.querySelector('#map .js-plotly-plot')._fullLayout.map._subplot.map"


def north_side(schools=90, placed=True):
    """Made-up schools from Chicago's Logan Square to Evanston. The first stands in the middle."""
    rng = np.random.default_rng(3)
    lat, lon = rng.uniform(41.91, 42.06, schools), rng.uniform(-87.8, -87.68, schools)
    lat[0], lon[0] = 41.985, -87.74
    white, minority = rng.integers(100, 300, (2, 4, schools))
    return dataset_of(
        white,
        minority,
        name=[f"{ODD} Elementary", *(f"Maple {at} Elementary" for at in range(1, schools))],
        district=["Elm & Oak"] * schools,
        level=["elementary"] * schools,
        **{"lat": lat, "lon": lon} if placed else {},
    )


CITY = north_side()


def charts_of(dataset, path, query=""):
    page = all_pages()[path]
    return page.summary(page.visit(Site(dataset, Settings()), parse_query(query))).charts


def printed_names(charts):
    drawn = next(chart.figure for chart in charts if chart.is_map)
    window = fromstring(to_svg(drawn, "", 400, 260)).find("svg")
    return {each.text: (float(each.get("x")), float(each.get("y"))) for each in window.iter("text")}


@pytest.mark.parametrize(
    ("path", "query"), [("/plans", "close=S000"), ("/schools", "unit=S000")], ids=["plan", "school"]
)
def test_a_printed_map_names_towns_and_schools_as_they_are_spelled(path, query):
    names = printed_names(charts_of(CITY, path, query))
    assert {ODD, "EVANSTON"} <= set(names)
    assert 5 < sum(name.startswith("Maple") for name in names) < 89
    assert names["EVANSTON"][1] < names[ODD][1]
    for (one, (x, y)), (other, (a, b)) in combinations(names.items(), 2):
        # At this size a line is 7 pixels high, and a letter is 4 wide.
        assert abs(y - b) >= 7 or abs(x - a) >= 2 * (len(one) + len(other))


def test_the_simulated_city_has_no_real_towns():
    names = printed_names(summary_at("/schools").charts)
    assert names
    assert not any(map(str.isupper, names))


def test_towns_come_on_request_and_not_with_the_page():
    client = create_app(CITY, Settings()).server.test_client()
    towns = {name: place for name, *place in client.get("/_towns?box=-87.8,41.9,-87.6,42.1").json}
    assert towns["Evanston"] == pytest.approx([-87.69, 42.04], abs=0.02)
    assert "Logan Square" in towns
    assert len(client.get("/_towns?box=-180,-90,180,90").data) < 5_000
    for bad in ("", "1,2,3", "a,b,c,d"):
        assert client.get(f"/_towns?box={bad}").status_code == 400
    assert client.get("/_towns?box=nan,inf,0,0").json == []
    assert b"Evanston" not in client.get("/_update/settled/schools").data


@pytest.mark.parametrize("path", PAGES)
def test_a_file_with_no_places_gets_no_map(path):
    unplaced = north_side(12, placed=False)
    page = encode(render(Site(unplaced, Settings()), path, "")[0]).decode()
    assert '"chart":' in page
    assert not re.search('"chart":"map"|Streets|no places', page)
    assert all(chart.figure["data"] for chart in charts_of(unplaced, path))


def labels(view, layer):
    found = f"{_MAP}.queryRenderedFeatures({{layers: ['{layer}']}})"
    return set(view.page.evaluate(f"{found}.map(each => each.properties.name)"))


def at_rest(view):
    view.page.wait_for_function(f"() => {_MAP}.getLayer('town-names')")
    view.page.evaluate(f"new Promise(done => {_MAP}.once('idle', () => done()).triggerRepaint())")
    return view.page.evaluate(f"[{_MAP}.getZoom(), ...{_MAP}.getCenter().toArray()]")


@pytest.mark.maps
def test_a_map_names_places_keeps_its_zoom_and_remembers_its_streets(dashboard):
    with tile_server() as server:
        view = dashboard("/schools?unit=S000", CITY, tiles=server.tiles)
        page, streets = view.page, view.page.get_by_role("button", name="Streets")
        page.locator("#map").scroll_into_view_if_needed()
        size = page.locator("#map").bounding_box()
        assert size["width"] > 800
        assert size["height"] > 550
        whole = at_rest(view)
        towns = f"{_MAP}.queryRenderedFeatures({{layers: ['town-names']}})"
        page.wait_for_function(f"() => {towns}.some(each => each.properties.name === 'Evanston')")
        assert labels(view, "leading-names") == {ODD}
        at_first = labels(view, "school-names")
        assert 5 < len(at_first) < 89

        page.get_by_role("button", name="Zoom in").click()
        closer = at_rest(view)
        assert closer[0] == pytest.approx(whole[0] + 1)
        assert labels(view, "school-names") - at_first
        places = view.traces("map")["Places"]
        other = np.argsort(np.hypot(np.add(places["lon"], 87.74), np.add(places["lat"], -41.985)))[
            3
        ]
        spot = page.evaluate(f"{_MAP}.project([{places['lon'][other]}, {places['lat'][other]}])")
        view.do(lambda: page.locator("#map canvas.maplibregl-canvas").click(position=spot))
        assert view.query["unit"] == places["customdata"][other] != "S000"
        assert at_rest(view) == pytest.approx(closer)

        assert not server.asked
        streets.click()
        view.set("draw-white", 30)
        assert at_rest(view) == pytest.approx(closer)
        assert page.evaluate(f"{_MAP}.isSourceLoaded('streets')")
        assert server.asked
        assert not labels(view, "town-names")
        credit = page.get_by_role("link", name="OpenStreetMap")
        assert credit.get_attribute("href") == "https://www.openstreetmap.org/copyright"
        assert (view.text("#toast"), view.errors) == ("", [])

        server.status = 503
        view.open("/district")
        page.locator("#toast", has_text="could not be loaded").wait_for()
        assert streets.get_attribute("aria-pressed") == "true"
        at_rest(view)
        dots = f"{_MAP}.queryRenderedFeatures().filter(each => each.layer.type === 'circle')"
        assert page.evaluate(f"{dots}.length") >= 90
        streets.click()
        assert not credit.count()
        page.close()
        assert all("503" in line for line in view.errors)
        view.errors.clear()
