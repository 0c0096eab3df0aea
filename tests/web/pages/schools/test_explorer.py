import re

import pytest

import segdash
from segdash import Scenario, evaluate

SANTA_MONICA = "19649801938000"
# Words have a letter in them. Those of a chart's labels count too.
_WORDS_IN_VIEW = """() => {
    const texts = document.createTreeWalker(document.querySelector('.frame'), NodeFilter.SHOW_TEXT);
    const words = [];
    while (texts.nextNode()) {
        const {top, width} = texts.currentNode.parentElement.getBoundingClientRect();
        const shows = texts.currentNode.parentElement.checkVisibility({visibilityProperty: true});
        if (shows && width && top < innerHeight)
            words.push(...texts.currentNode.data.split(/\\s+/));
    }
    return words.filter(word => /[a-z]/i.test(word));
}"""


def crossings(view):
    """The scenario's markers, which follow the baseline's."""
    trace = view.traces("curve")["Equilibria"]
    own = zip(trace["x"], trace["text"], strict=True)
    return [x for x, text in own if "no change" not in text]


def chips(view):
    return view.page.locator("#verdict .chip:visible").all_inner_texts()


def ring(view, key):
    marks = view.page.evaluate(
        "key => dash_component_api.getLayout({slider: key}).props.marks", key
    )
    return next(float(value) for value, mark in marks.items() if isinstance(mark, dict))


def y_range(view, chart):
    return view.page.eval_on_selector(
        f"#{chart} .js-plotly-plot", "plot => plot.layout.yaxis.range"
    )


def test_the_first_screen_is_short_and_shows_the_change(dashboard, la_all_levels):
    view = dashboard(f"/schools?unit={SANTA_MONICA}&draw-white=0.3", la_all_levels)
    assert 120 < len(view.page.evaluate(_WORDS_IN_VIEW)) <= 220
    square = view.plot_area("curve")
    assert square["width"] == pytest.approx(square["height"], abs=1)
    assert square["width"] >= 380
    assert square["y"] + square["height"] + 40 <= 768
    path, (low, high) = view.traces("path"), y_range(view, "path")
    apart = path["Baseline"]["y"][-1] - path["Scenario"]["y"][-1]
    assert apart / (high - low) * view.plot_area("path")["height"] >= 30
    assert path["Scenario"]["x"][-1] == 2026

    view.page.locator("#precedents summary").click()
    examples = view.page.locator("#precedents a")
    name = examples.first.inner_text()
    assert examples.count() == 3
    view.do(examples.first.click)
    assert name in view.text("h1")


def test_pick_santa_monica_move_a_slider_and_come_back(dashboard, la_secondary):
    view = dashboard("/schools?unit=19642121930056", la_secondary)
    assert "Cerritos High" in view.text("h1")
    view.search("picker", "sánta MONICA high", "Santa Monica High")
    view.choose("responses", "2012 paper")
    assert view.query["dynamics"] == "curve"
    assert "much larger swings than schools here have had" in view.text("#verdict")
    assert "tipping point at 62%" in view.text("#curve-title")
    assert crossings(view) == pytest.approx([0.01592, 0.61521, 0.95561], abs=2e-5)
    assert view.traces("trajectory")["Observed"]["y"][-1] == pytest.approx(59.2392, abs=1e-3)
    assert (view.value("response-white"), view.value("response-minority")) == (-1.85, 5.86)
    assert "2012 paper" not in view.traces("curve")

    view.set("draw-white", 20)
    asked = Scenario(unit=SANTA_MONICA, responses="published", dynamics="curve", draw_white=0.2)
    expected = evaluate(la_secondary, asked)
    assert "tipping point at 67%" in view.text("#curve-title")
    assert crossings(view) == pytest.approx(
        [each.share for each in expected.outlook.equilibria], abs=1e-5
    )
    assert view.traces("path")["Scenario"]["y"] == pytest.approx(
        expected.school_path.scenario[:11], abs=1e-5
    )
    assert (view.query["draw-white"], chips(view)) == ("0.2", ["20% more white families"])

    view.press("response-white", "Home")
    assert (view.query["response-white"], view.query["meaning"]) == ("-12", "change")
    view.do(view.page.go_back)
    assert (view.value("response-white"), view.value("draw-white")) == (-1.85, 20)
    assert "at 67%" in view.text("#curve-title")

    view.choose("years", "2031")
    view.page.reload()
    view.ready()
    assert (view.value("draw-white"), view.query["years"]) == (20, "15")
    assert f"{expected.school_path.scenario[-1]:.0%} minority in 2031" in view.text("h1")

    view.click("#chip-draw-white")
    assert (view.value("draw-white"), chips(view), view.query["years"]) == (0, [], "15")
    assert "your changes" not in view.text("#verdict")
    view.choose("responses", "history")
    assert not {"draw-white", "dynamics"} & set(view.query)


@pytest.mark.maps
def test_the_demos_labels_map_presets_and_pages_work(dashboard):
    view = dashboard("/")
    assert "Simulated data" in view.text("#origins")
    assert view.text("#curve-title").startswith("A tipping point at")
    labels = view.page.locator("#curve .textpoint").all_text_contents()
    for crossing, kind in zip(crossings(view), ("Stable", "Tipping", "Stable"), strict=True):
        assert f"{kind} point {crossing:.0%}" in map(str.strip, labels)

    view.page.locator("#map").scroll_into_view_if_needed()
    places, zone = (view.traces("map")[name] for name in ("Places", "Zone"))
    bounds = "plot => plot._fullLayout.map._subplot.map.getBounds().toArray()"
    (west, _), (east, _) = view.page.eval_on_selector("#map .js-plotly-plot", bounds)
    assert all(west < lon < east for lon in filter(None, zone["lon"]))
    assert east < max(places["lon"])
    view.page.get_by_role("button", name="Show all the places").click()
    lonely = max(range(len(places["lon"])), key=lambda at: places["lon"][at])
    x, y = view.page.eval_on_selector(
        "#map .js-plotly-plot",
        """(plot, place) => {
            const point = plot._fullLayout.map._subplot.map.project(place);
            const box = plot.getBoundingClientRect();
            return [box.x + point.x, box.y + point.y];
        }""",
        [places["lon"][lonely], places["lat"][lonely]],
    )
    view.page.mouse.move(x, y)
    view.page.locator("#map .hovertext").wait_for()
    view.do(lambda: view.page.mouse.click(x, y))
    assert view.query["unit"] == places["customdata"][lonely]
    name = view.text("#picker .dash-dropdown")
    assert name in view.text("h1")

    view.click("text=Responses too mild for tipping")
    assert view.text("#curve-title").startswith("No tipping point in 2034")
    view.click("#reset")
    view.set("draw-white", 50).choose("scope", "At every school")
    assert "only a change at some of them moves anyone" in view.text("#verdict")
    assert "each group accounts for half" in view.notes("How sure is this?")

    view.click("#sections >> text=Research").click("#studies >> text=How families respond")
    assert "−1.85 (1.39)" in view.text("#findings")
    view.click("#tabs >> text=Which schools can tip")
    first = view.page.locator("#schools .ag-row[row-index='0'] a")
    name = first.inner_text().removesuffix(" (new)")
    view.do(first.click)
    assert name in view.text("h1")


def test_drag_a_tipping_point_into_being_at_its_ring(dashboard, la_all_levels):
    view = dashboard(f"/schools?unit={SANTA_MONICA}", la_all_levels)
    assert "Six years are too few to tell" in view.notes("How sure is this?")
    assert len(crossings(view)) == 1
    curve = view.traces("curve")
    assert len(curve["2012 paper"]["y"]) == len(curve["Scenario"]["y"])

    ringed = ring(view, "response-white")
    view.set("response-white", round(ringed + 0.05, 2))
    assert len(crossings(view)) == 1
    view.set("response-white", ringed)
    assert len(crossings(view)) == 3
    assert re.match(r"A tipping point at \d+% in 2026", view.text("#curve-title"))
    assert "changes at every school" in view.text("#verdict")
    index = view.traces("trajectory")
    assert index["Scenario"]["y"][-1] > index["Baseline"]["y"][-1] + 10


def test_a_response_with_no_meaning_keeps_its_own_until_reset(same_tab):
    view = same_tab("/schools?response-white=-3")
    view.press("response-minority", "ArrowLeft")
    assert "meaning" not in view.query
    view.click("#reset").press("response-minority", "ArrowLeft")
    assert view.query["meaning"] == "change"


def test_an_amenity_shows_the_schools_own_level_and_its_link_the_change(same_tab):
    schools = segdash.load("demo").schools
    levels = schools.amenities["teachers"][-1] * 100
    view = same_tab(f"/schools?unit={schools.units.ids[0]}")
    level = view.value("amenity-teachers")
    assert level == pytest.approx(levels[0], abs=0.05)
    view.set("amenity-teachers", round(level + 1, 1))
    assert view.query["amenity-teachers"] == "0.01"
    assert chips(view) == ["Teachers per 100 students up 1"]

    other = int(abs(levels - levels[0])[schools.present[-1]].argmax())
    other = int(schools.present[-1].nonzero()[0][other])
    view.search("picker", schools.units.ids[other], schools.units.names[other])
    level = view.value("amenity-teachers")
    assert level == pytest.approx(levels[other] + 1, abs=0.05)
    view.set("amenity-teachers", round(level + 0.5, 1))
    assert view.query["amenity-teachers"] == "0.015"


def test_the_school_after_a_closed_one_opens_in_the_latest_year(dashboard, la_all_levels):
    schools = la_all_levels.schools
    closed = schools.units.ids[
        int((schools.present[2] & ~schools.present[3:].any(axis=0)).argmax())
    ]
    view = dashboard(f"/schools?unit={closed}", la_all_levels)
    assert "last counted in 2013" in view.text("#cautions")
    view.search("picker", "santa monica high", "Santa Monica High")
    assert (view.query["year"], view.text("#tile-start-label")) == ("2016", "2016")


def test_play_runs_the_years_and_puts_the_page_back(dashboard, la_all_levels):
    view = dashboard(f"/schools?unit={SANTA_MONICA}&draw-white=0.3", la_all_levels)
    page, before = view.page, (view.traces("curve"), view.traces("path"), view.text(".square"))
    page.emulate_media(reduced_motion="reduce")
    page.click("#play")
    page.locator("#play", has_text="Next year").wait_for()
    for _ in range(4):
        page.click("#play")
    page.wait_for_timeout(900)
    path, whole = view.traces("path")["Scenario"], before[1]["Scenario"]
    assert (path["x"][-1], path["y"][-1]) == (2020, whole["y"][4])
    assert "in 2020" in view.text("#curve-title")
    assert f"2020: {whole['y'][4]:.0%}" in page.locator("#curve .textpoint").all_text_contents()
    assert crossings(view)[0] > before[0]["Equilibria"]["x"][-1] + 0.01

    page.emulate_media(reduced_motion="no-preference")
    page.click("#play")
    page.locator("#curve-title", has_text="in 2026").wait_for()
    page.locator("#play", has_text="Play").wait_for()
    assert (view.traces("curve"), view.traces("path"), view.text(".square")) == before

    page.click("#play")
    page.locator("#play", has_text="Pause").wait_for()
    view.set("draw-white", 60)
    assert (view.text("#play"), view.traces("path")["Scenario"]["x"][-1]) == ("Play", 2026)
    assert view.traces("path")["Scenario"]["y"][-1] < whole["y"][-1] - 0.02


def test_on_a_phone_the_curve_stays_beside_the_slider_in_use(dashboard):
    view = dashboard("/schools", phone=True)
    view.press("response-minority", "ArrowLeft")
    curve, slider = view.plot_area("curve"), view.page.locator("#response-minority").bounding_box()
    assert curve["width"] == pytest.approx(curve["height"], abs=1)
    assert 0 < curve["y"] < curve["y"] + curve["height"] < slider["y"] < 844 - slider["height"]
    view.page.get_by_role("button", name="Segregation").click()
    assert view.page.locator("#trajectory .main-svg").first.is_visible()
    assert not view.page.locator("#curve .main-svg").first.is_visible()


def test_an_old_link_keeps_its_numbers_until_one_click(dashboard, la_all_levels):
    view = dashboard(f"/schools?v=1&unit={SANTA_MONICA}", la_all_levels)
    view.set("draw-white", 30)
    assert view.query["v"] == "1"
    view.choose("years", "2031")
    assert view.text("h1").endswith("would be 9% minority in 2031, instead of 74%.")
    assert "mixes two models" in view.text("#verdict")
    view.click("#upgrade")
    assert (view.query["v"], view.value("draw-white"), view.text("#notices")) == ("2", 30, "")
    assert 0.55 < view.traces("path")["Scenario"]["y"][-1] < 0.68


def test_a_bad_link_on_a_phone_gives_a_notice_and_the_default_view(dashboard):
    view = dashboard("/schools?unit=<img src=x>&draw-white=0.1", phone=True)
    assert 'no school with the id "<img src=x>"' in view.text("#notices")
    assert "tipping point" in view.text("#curve-title")
    assert view.value("draw-white") == 0
    assert view.page.evaluate("document.documentElement.scrollWidth") <= 390


def test_set_a_goal_apply_it_and_see_who_is_affected(dashboard, la_secondary):
    view = dashboard(f"/schools/goals?v=1&unit={SANTA_MONICA}&responses=published", la_secondary)
    assert "can bring Santa Monica High to between 40% and 60% minority in 2026" in view.text("h1")
    view.do(view.page.locator("tr", has_text="Admissions band").get_by_text("Apply").click)
    path = view.traces("path")
    assert 0.58 < path["Scenario"]["y"][10] <= 0.6 < path["Baseline"]["y"][10]
    assert len(path["80% band"]["x"]) == 2 * len(path["Scenario"]["x"])
    assert path["Scenario"]["x"][-1] == 2026
    assert view.text("#goal-status") == "The goal is met in 2026."
    shapes = view.page.eval_on_selector("#path .js-plotly-plot", "plot => plot.layout.shapes")
    assert (shapes[-1]["y0"], shapes[-1]["y1"]) == (0.4, 0.6)
    assert view.value("band-years") == 2026

    view.search("partner", "malibu high", "Malibu High")
    assert "this school and Malibu High as one" in view.notes("How sure is this?")
    view.click("#tabs >> text=Who else is affected?")
    view.page.locator("#schools .ag-row", has_text="Malibu High").wait_for()
    assert "a different school in 2026" in view.text("h1")
    view.click("#tabs >> text=Explore")
    assert "Goal: 40% to 60% by 2026" in chips(view)
    view.click("text=How well has the projection done here?")
    assert "better than assuming no change" in view.text("h1")
    assert "no change missed by 2.48 points" in view.text(".lede")

    view.open(f"/schools/three-groups?v=1&unit={SANTA_MONICA}&responses=published")
    before = view.traces("curve")["Scenario"]["y"]
    view.set("draw-hispanic", 80)
    assert view.traces("curve")["Scenario"]["y"][-1] > before[-1]
    assert "With your changes" in view.text("#verdict")
