import csv
import re

import pytest

import segdash
from tests.web.pages.district.test_five_tasks import sheets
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


@pytest.mark.maps
def test_build_search_compare_and_print_plans_for_pasadena(dashboard, california):
    board = dashboard("/district?district=Pasadena&level=elementary", california)
    page = board.click("#sections >> text=Plans").page
    assert scores(board, "first day") == ["44.5", "44.5"]

    click_on_map(board, WEBSTER)
    assert board.query["close"] == WEBSTER
    arrows = page.eval_on_selector("#map .js-plotly-plot", "plot => plot.data[1].lon.length")
    assert arrows > 0
    board.do(lambda: page.get_by_label("Pair Hamilton").press("Enter"))
    assert "pairs with Hamilton" in board.text("#prompt")
    board.search("pick", "sierra madre", "Sierra Madre")
    built = segdash.plan(california, close=[WEBSTER], pair=[(HAMILTON, MADRE)], level="elementary")
    first = f"{built['after']['dissimilarity'] * 100:.1f}"
    assert scores(board, "first day") == ["44.5", first]
    assert re.fullmatch(r"[\d.]+ \(\d+–\d+\)", scores(board, "In 2026")[1])

    board.choose("plan", "Plan B").click("#tabs >> text=best pairs")
    assert "3 pairs would lower segregation from 44.5 to 35.0" in board.text("h1")
    assert "Proved best" in board.text(".lede")
    assert "US law restricts" in board.text("#findings")
    board.click("#apply a").choose("plan", "Plan C").click("#tabs >> text=best closures")
    board.set("closures", 2).click("#findings a:text('Apply') >> nth=0")
    assert scores(board, "first day") == ["44.5", first, "35.0", "27.0"]

    board.do(page.get_by_label("Receivers and year: Close Daniel Webster").click)
    board.choose(f"starts-{WEBSTER}", "2020")
    assert "Close Daniel Webster in 2020" in board.text("#plan-actions")
    assert not faults(board, "plans")
    with page.expect_download() as download:
        page.click("#download")
    rows = list(csv.reader(download.value.path().open(encoding="utf-8-sig")))
    assert rows[2] == ["Segregation, first day", "44.5", first, "35.0", "27.0"]
    with page.expect_download() as download:
        page.click("#brief")
    brief = download.value.path().read_text(encoding="utf-8")
    for words in (
        "Pair Hamilton Elementary with Sierra Madre",
        "Plan C",
        "27.0 under plan C",
        "not trips from homes",
    ):
        assert words in brief
    assert "Undo" not in brief
    assert all(f"Plan {letter}: each school" in brief for letter in "ABC")
    assert max(sheets(page, brief)) <= 3


def test_a_refused_click_on_a_phone_says_why_and_loses_nothing(dashboard, california):
    board = dashboard(f"/plans?district=Pasadena&close={WEBSTER}", california, phone=True)
    opening = board.text("#verdict")
    board.do(board.page.get_by_label("Close Hamilton").click).do(board.page.go_back)
    assert board.text("#verdict") == opening
    board.do(board.page.get_by_label("Pair Hamilton").click)
    board.do(board.page.get_by_label("Pair Pasadena High").click)
    assert "differ in their level" in board.text("#toast")
    assert (board.query["close"], board.query["held"]) == (WEBSTER, HAMILTON)
    board.errors.clear()
    board.choose("level", "High")
    assert (board.query["close"], board.query.get("held")) == (WEBSTER, None)
    assert "other levels" in board.text("#cautions")
    assert board.page.evaluate("document.documentElement.scrollWidth") == 390


def test_plans_opened_from_a_link_are_still_there_after_a_look_at_a_school(dashboard, california):
    board = dashboard(f"/plans?district=Pasadena&close={WEBSTER}", california)
    assert "Daniel Webster" in board.click("#sections >> text=School").text("h1")
    assert board.click("#sections >> text=Plans").query["close"] == WEBSTER
