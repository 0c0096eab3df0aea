import pytest

from segdash import Scenario, evaluate

SANTA_MONICA = "19649801938000"


def crossings(view):
    """The scenario's markers, which follow the baseline's."""
    trace = view.traces("curve")["Equilibria"]
    return [x for x, text in zip(trace["x"], trace["text"], strict=True) if "baseline" not in text]


def test_pick_santa_monica_move_a_slider_and_come_back(dashboard, la_secondary):
    view = dashboard("/schools?unit=19642121930056", la_secondary)
    assert view.text("#verdict").startswith("Cerritos High")
    view.search("picker", "sánta MONICA high", "Santa Monica High")
    view.choose("responses", "2012 paper")
    assert "the paper’s curve sent" in view.text("#verdict")
    assert "Santa Monica High is 62% minority, right at its tipping point (62%)." in view.text(
        "#verdict"
    )
    assert crossings(view) == pytest.approx([0.01592, 0.61521, 0.95561], abs=2e-5)
    assert view.traces("trajectory")["Observed"]["y"][-1] == pytest.approx(0.592392, abs=1e-5)
    assert (view.value("response-white"), view.value("response-minority")) == (-1.85, 5.86)
    assert "Borrowed" in view.text("#origins")

    view.set("draw-white", 20)
    expected = evaluate(
        la_secondary, Scenario(unit=SANTA_MONICA, responses="published", draw_white=0.2)
    )
    assert "With your changes the tipping point moves to 67%" in view.text("#verdict")
    assert crossings(view) == pytest.approx(
        [each.share for each in expected.outlook.equilibria], abs=1e-5
    )
    assert view.traces("path")["Scenario"]["y"] == pytest.approx(
        expected.school_path.scenario, abs=1e-5
    )
    assert view.query["draw-white"] == "0.2"

    view.press("response-white", "Home")
    assert view.query["response-white"] == "-12"
    view.do(view.page.go_back)
    assert (view.value("response-white"), view.value("draw-white")) == (-1.85, 20)
    assert "moves to 67%" in view.text("#verdict")

    view.page.reload()
    view.ready()
    assert view.value("draw-white") == 20
    assert "moves to 67%" in view.text("#verdict")

    view.click("#reset")
    assert view.value("draw-white") == 0
    assert "your changes" not in view.text("#verdict")
    assert "draw-white" not in view.query


def test_the_demos_labels_map_presets_and_pages_work(dashboard):
    view = dashboard("/")
    assert "Simulated data" in view.text("#origins")
    assert "tipping point (" in view.text("#verdict")
    labels = view.page.locator("#curve .textpoint").all_text_contents()
    for crossing, verb in zip(crossings(view), ("settles", "tips", "settles"), strict=True):
        assert f"{verb} at {crossing:.0%}" in map(str.strip, labels)

    view.page.locator("#map").scroll_into_view_if_needed()
    places = view.traces("map")["Places"]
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
    assert view.text("#verdict").startswith(name)

    view.unfold("Presets")
    view.click("text=Responses too mild for tipping")
    assert "its tipping point vanishes" in view.text("#verdict")
    view.click("#reset")
    view.set("draw-white", 50).choose("scope", "The city")
    assert "moves no one" in view.text("#cautions")
    assert "Its equal split between them is assumed" in view.notes()

    view.click("#sections >> text=Research").click("#tabs >> text=Estimates")
    assert "−1.85 (1.39)" in view.text("#findings")
    view.click("#tabs >> text=Tipping")
    first = view.page.locator("#schools .ag-row[row-index='0'] a")
    name = first.inner_text().removesuffix(" (new)")
    view.do(first.click)
    assert view.text("#verdict").startswith(name)


def test_drag_a_tipping_point_into_being_at_its_mark(dashboard, la_all_levels):
    view = dashboard(f"/schools?unit={SANTA_MONICA}", la_all_levels)
    assert "Six years are too few to tell" in view.text("#verdict")
    assert len(crossings(view)) == 1
    curve, path = view.traces("curve"), view.traces("path")["Baseline"]["y"]
    assert f"heading for about {path[5]:.0%} by 2021" in view.text("#verdict")
    assert curve["Yearly steps"]["y"][1] == pytest.approx(path[1], abs=1e-5)
    assert len(curve["2012 paper"]["y"]) == len(curve["Scenario"]["y"])

    ring = float(view.text("#response-white-ring").split(" at ")[1].split()[0].replace("−", "-"))
    assert view.page.locator("#response-white .dash-slider-mark", has_text="tips").count() == 1
    view.set("response-white", round(ring + 0.1, 2))
    assert len(crossings(view)) == 1
    view.set("response-white", ring)
    assert len(crossings(view)) == 3
    assert "a tipping point appears" in view.text("#verdict")
    for chart in ("path", "trajectory"):
        lines = view.traces(chart)
        assert abs(lines["Scenario"]["y"][-1] - lines["Baseline"]["y"][-1]) > 0.01


def test_an_old_link_keeps_its_numbers_until_one_click(dashboard, la_all_levels):
    view = dashboard(f"/schools?v=1&unit={SANTA_MONICA}", la_all_levels)
    view.set("draw-white", 30)
    assert view.query["v"] == "1"
    assert view.text("#path-title") == "Your changes take this school to 9% by 2031, not 74%"
    view.click("#upgrade")
    assert (view.query["v"], view.value("draw-white"), view.text("#notices")) == ("2", 30, "")
    assert 0.55 < view.traces("path")["Scenario"]["y"][-1] < 0.68


def test_a_bad_link_on_a_phone_gives_a_notice_and_the_default_view(dashboard):
    view = dashboard("/schools?unit=<img src=x>&draw-white=0.1", phone=True)
    assert 'no school with the id "<img src=x>"' in view.text("#notices")
    assert "tipping point" in view.text("#verdict")
    assert view.value("draw-white") == 0
    assert view.page.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_map_keeps_its_points_when_tiles_fail(dashboard, la_secondary):
    view = dashboard("/schools", la_secondary)
    view.page.get_by_role("button", name="Streets").click()
    view.page.locator("#toast", has_text="could not be loaded").wait_for()
    shown = "plot => plot._fullLayout.map._subplot.map.queryRenderedFeatures().length"
    plot = view.page.locator("#map .js-plotly-plot").element_handle()
    view.page.wait_for_function(f"{shown} > 500", arg=plot)
    assert view.blocked
    view.page.close()
    view.blocked.clear()
    view.errors.clear()


def test_set_a_goal_apply_it_and_see_who_is_affected(dashboard, la_secondary):
    view = dashboard(f"/schools/goals?v=1&unit={SANTA_MONICA}&responses=published", la_secondary)
    assert "can bring Santa Monica High to between 40% and 60% minority in 2026" in view.text("h1")
    view.do(view.page.locator("tr", has_text="Admissions band").get_by_text("Apply").click)
    path = view.traces("path")
    assert 0.58 < path["Scenario"]["y"][10] <= 0.6 < path["Baseline"]["y"][10]
    assert len(path["80% band"]["x"]) == 2 * len(path["Scenario"]["x"])
    assert "has a chance of" in view.text("#verdict")
    assert view.value("band-years") == 2026

    view.search("partner", "malibu high", "Malibu High")
    assert "this school and Malibu High as one" in view.notes()
    view.click("#tabs >> text=Who else is affected?")
    view.page.locator("#schools .ag-row", has_text="Malibu High").wait_for()
    view.click("#tabs >> text=Explore").click("text=How well has the projection done here?")
    assert "better than assuming no change" in view.text("h1")
    assert "against 2.48" in view.text("h1")

    view.click("#tabs >> text=Three groups")
    before = view.traces("curve")["Scenario"]["y"]
    view.set("draw-hispanic", 80)
    assert view.traces("curve")["Scenario"]["y"][-1] > before[-1]
    assert "With your changes" in view.text("#verdict")
