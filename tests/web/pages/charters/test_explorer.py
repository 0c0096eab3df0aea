from dataclasses import replace

import pytest

import segdash
from segdash import fit_cache
from segdash.json_text import encode
from segdash.panels import to_table
from segdash.web import Settings, create_app
from segdash.web.renderer import render
from segdash.web.site import Site
from tests.support.markets import edited, small_town

_WHERE = """([lon, lat]) => {
    const plot = document.querySelector('#map .js-plotly-plot');
    const map = plot._fullLayout.map._subplot?.map;
    if (!map?.loaded()) return null;
    const at = map.project([lon, lat]), box = map.getCanvas().getBoundingClientRect();
    return [box.x + at.x, box.y + at.y];
}"""


def click_map(view, lat, lon):
    x, y = view.page.wait_for_function(_WHERE, arg=[lon, lat]).json_value()
    view.page.mouse.move(x, y)
    view.page.wait_for_selector("#map .hovertext")
    view.do(lambda: view.page.mouse.click(x, y))


@pytest.mark.maps
def test_open_a_school_move_a_lever_and_merge_two_schools(dashboard):
    view, city = dashboard("/charters"), segdash.load()
    baseline = segdash.evaluate_charters(city)
    assert f"starts from {baseline.baseline.charters[0]:.0f} charters" in view.text("#verdict")
    assert "Simulated data" in view.text("#origins")
    sites = view.traces("map")["Sites"]
    assert sites["marker"]["color"] == pytest.approx(baseline.shown_chances, abs=1e-5)

    click_map(view, sites["lat"][3], sites["lon"][3])
    place = tuple(map(float, view.query["open-at"].split(",")))
    assert place == pytest.approx((sites["lat"][3], sites["lon"][3]), abs=0.003)
    opened = segdash.evaluate_charters(city, open_at=place)
    assert f"would enroll about {opened.opened.enrollment:,.0f} students" in view.text("#verdict")
    lost = view.traces("effects")["Students lost"]["x"]
    assert lost[0] == pytest.approx(opened.losers["lost"][0], abs=0.06)

    view.set("busing", 40)
    bused = segdash.evaluate_charters(city, open_at=place, busing=0.4)
    lines = view.traces("trajectory")
    yours, usual = lines["Segregation"]["y"], lines["Segregation, baseline"]["y"]
    assert yours == pytest.approx(bused.projection.dissimilarity * 100, abs=1e-3)
    assert usual == pytest.approx(baseline.baseline.dissimilarity * 100, abs=1e-3)
    assert yours[-1] < usual[-1] - 0.5

    names = baseline.fit.market.schools.names
    view.unfold("Close or merge")
    view.choose("school", names[0])
    view.choose("merge", names[1])
    assert (view.query["merge-M0001"], view.query["busing"]) == ("M0002", "0.4")

    view.click("#reset")
    assert "open-at" not in view.query
    assert view.value("busing") == 0


def test_a_large_market_is_estimated_as_a_job_and_then_kept(dashboard, monkeypatch):
    monkeypatch.setattr(fit_cache, "_QUICK_PAIRS", 0)
    town = replace(small_town(), name="large-town")
    view = dashboard("/charters/estimates?assume-out_of_zone=0.02", town, writable=True)
    assert "has not been estimated under these assumptions" in view.text(".lede")
    view.click("#charter-fit-start")
    fit = fit_cache.stored_fit(
        town, segdash.CharterScenario(assume={"out_of_zone": 0.02}).assumptions
    )
    assert f"{fit.tastes.distance:.3f}".replace("-", "−") in view.text("#estimates")
    assert view.value("assume-out_of_zone") == 2
    assert view.page.locator("#charter-fit").is_hidden()

    view.set("assume-out_of_zone", 5)
    assert view.page.locator("#charter-fit-start").is_visible()


@pytest.mark.maps
def test_the_schools_are_drawn_as_observed(dashboard):
    town = small_town()
    view, rows = dashboard("/charters/schools", town), to_table(town.schools)
    charters = rows[rows["sector"] == "charter"]
    totals = charters.groupby("year")["total"]
    assert view.traces("sector-schools")["Charter"]["y"] == totals.size().tolist()
    assert view.traces("sector-students")["Charter"]["y"] == totals.sum().tolist()
    shares = (totals.sum() / rows.groupby("year")["total"].sum()).tolist()
    assert view.traces("sector-share")["Charter"]["y"] == pytest.approx(shares, abs=1e-5)
    assert f"to {shares[-1]:.0%} in 2024" in view.text("#sector-share-title")
    high = rows[rows["year"] == 2024].groupby("sector")["grades_9_12"].sum()
    bars = view.traces("sector-levels")["Share of students"]["x"]
    assert bars[-1] == pytest.approx(high["private"] / high.sum(), abs=1e-3)

    view.click("#level input[value=high]")
    for name, year in (("first", 2020), ("last", 2024)):
        own = charters[(charters["year"] == year) & (charters["grades_9_12"] > 0)]
        drawn = view.traces(f"places-{name}")["Charter"]["lat"]
        assert sorted(drawn) == pytest.approx(sorted(own["site_lat"]), abs=1e-4)


def shown(dataset, path, query=""):
    return encode(render(Site(dataset, Settings()), path, query)[0]).decode()


def test_a_page_says_what_it_lacks(monkeypatch):
    town = small_town()
    assert "has no tracts" in shown(replace(town, tracts=None), "/charters")
    assert "There is no site 999" in shown(town, "/charters/tables", "sites=999")
    monkeypatch.setattr(fit_cache, "_QUICK_PAIRS", 0)
    waiting = shown(replace(town, name="read-only"), "/charters")
    assert "read-only" in waiting
    assert "charter-fit-start" not in waiting


@pytest.mark.parametrize(
    ("kept", "finding"),
    [
        ("sector == 'public'", "mark no school as a charter"),
        ("year == 2024 and level == 'high'", "0 of 0 elementary schools"),
    ],
)
def test_the_schools_are_described_with_no_charter_or_one_year_and_level(kept, finding):
    town = small_town()
    town = replace(town, schools=edited(town.schools, lambda t: t.query(kept)))
    assert finding in shown(town, "/charters/schools")


def test_a_schools_name_stays_text_in_charts():
    town = small_town()
    town = replace(town, schools=edited(town.schools, lambda t: t.assign(name="<i>A</i> " + t.id)))
    lat, lon = town.tracts.units.lat[30], town.tracts.units.lon[30]
    client = create_app(town, Settings()).server.test_client()
    pieces = client.get(f"/_update/settled/charters?open-at={lat},{lon}").json["pieces"]
    charts = str([piece for piece in pieces if "chart" in piece[0][0]])
    assert "&lt;i&gt;A" in charts
    assert "<i>" not in charts
