import pytest
from playwright.sync_api import expect

import segdash
from tests.web.pages.test_accessibility import faults

WEBSTER, HAMILTON, MADRE = "6021760", "6021612", "6021737"


def scores(board, measure):
    row = board.page.locator("#scores tr", has_text=measure)
    return row.locator("td").all_inner_texts()


def click_on_map(board, school):
    places = board.traces("map")["Places"]
    at = places["customdata"].index(school)
    board.page.locator("#map").scroll_into_view_if_needed()
    x, y = board.page.eval_on_selector(
        "#map .js-plotly-plot",
        """async (plot, place) => {
            const {map} = plot._fullLayout.map._subplot;
            if (!map.loaded()) await map.once('idle');
            const [point, box] = [map.project(place), plot.getBoundingClientRect()];
            return [box.x + point.x, box.y + point.y];
        }""",
        [places["lon"][at], places["lat"][at]],
    )
    # With no hover before it, as a finger has none.
    board.do(lambda: board.page.mouse.click(x, y))


def box(board, selector):
    return board.page.locator(selector).bounding_box()


@pytest.mark.maps
def test_build_undo_and_keep_plans_for_pasadena(dashboard, california):
    board = dashboard("/district?district=Pasadena&level=elementary", california)
    page = board.click("#sections >> text=Plans").page
    columns = [box(board, each) for each in (".panel", ".middle", "#scorecard")]
    assert all(each["y"] + each["height"] <= page.viewport_size["height"] for each in columns)
    assert columns[0]["x"] < columns[1]["x"] < columns[2]["x"]
    opening = board.query

    click_on_map(board, WEBSTER)
    assert "Daniel Webster stays open" in board.text("#school-card")
    assert board.query == opening | {"school": WEBSTER}
    board.do(lambda: page.get_by_label("Close this school").press("Enter"))
    assert "Daniel Webster closes in 2017" in board.text("#school-card")
    assert "×" in board.traces("map")["Places"]["meta"]["signs"]

    board.search("school", "hamilton", "Hamilton").click("#school-card >> text=/^Pair$/")
    click_on_map(board, MADRE)
    expect(page.locator("[data-box=others]")).to_contain_text("Sierra Madre")
    assert not faults(board, "plans")
    board.click("#save-entry")
    built = segdash.plan(california, close=[WEBSTER], pair=[(HAMILTON, MADRE)], level="elementary")
    assert scores(board, "as assigned") == ["44.5", f"{built['after']['dissimilarity'] * 100:.1f}"]

    board.unfold("Add an action")
    board.click("text=Open a new school")
    page.fill("#entry-school", "Lakeside")
    page.fill("#entry-seats", "400")
    page.locator(".maplibregl-canvas").click(position={"x": 400, "y": 30})
    board.do(lambda: page.press("#entry-seats", "Enter"))
    lat, lon = map(float, board.query["site-Lakeside"].split(","))
    assert (lat, lon) == pytest.approx((34.2, -118.1), abs=0.06)

    whole = board.query
    board.do(page.get_by_label("Clear this plan").click)
    assert "Nothing yet" in board.text("#plan-actions")
    assert board.click("#undo").query == whole
    board.search("picker", "long beach", "Long Beach Unified")
    assert not {"close", "pair", "site-Lakeside"} & board.query.keys()
    board.search("picker", "pasadena", "Pasadena Unified")
    assert board.query | {"school": MADRE} == whole
    board.click("#undo").click("#undo")
    assert (board.query["close"], board.query.get("pair")) == (WEBSTER, None)


def test_a_phone_opens_for_reading_and_a_refusal_loses_nothing(dashboard, california):
    link = f"/plans?district=Pasadena&close={WEBSTER}&starts-{WEBSTER}=2026&mode=pair"
    board = dashboard(f"{link}&held={HAMILTON}", california, phone=True)
    parts = ("#picker", "#verdict", "#plan-actions", "#school", "#map", "#scores")
    tops = [box(board, each)["y"] for each in parts]
    assert tops == sorted(tops)
    assert "Hamilton" in board.text(".entry-form")
    board.click("#save-entry")
    assert board.text("#toast") == "Choose a school."
    board.choose("year", "2012")
    assert "cannot start in 2026" in board.text("#toast")
    assert (board.query["close"], board.query["year"]) == (WEBSTER, "2016")
    board.errors.clear()
    board.choose("level", "High")
    assert (board.query["close"], board.query.get("held")) == (WEBSTER, None)
    assert "At another level" in board.text("#plan-actions")
    assert board.page.evaluate("document.documentElement.scrollWidth") == 390


def test_plans_opened_from_a_link_are_still_there_after_a_look_at_a_school(dashboard, california):
    board = dashboard(f"/plans?district=Pasadena&close={WEBSTER}", california)
    assert "Daniel Webster" in board.click("#sections >> text=School").text("h1")
    assert board.click("#sections >> text=Plans").query["close"] == WEBSTER
    board.click("#plan >> text=Compare plans").page.fill("#question", "Vote")
    assert "Pasadena" in board.click("#sections >> text=District").text("h1")
    assert board.click("#sections >> text=Plans").query["question"] == "Vote"
