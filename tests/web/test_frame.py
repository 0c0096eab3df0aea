"""The font, the masthead and the row of tabs."""

import pandas as pd
import pytest
from playwright.sync_api import expect

from segdash.panels import Dataset, from_table

WIDTHS = (320, 390, 620, 621, 768, 901, 1000, 1001, 1024, 1260, 1261, 1366, 1920)
_MISPLACED = """() => [...document.querySelectorAll('.masthead > :not(.skip)')]
    .filter(part => part.offsetParent && getComputedStyle(part).position !== 'absolute')
    .map(part => [part.className || part.id, part.getBoundingClientRect()])
    .filter(([, box], at, parts) =>
        box.bottom > 48 || box.right > innerWidth - 8 || box.left < parts[at - 1]?.[1].right)
    .map(([name]) => name)"""
_LABELS = """() => [...document.querySelectorAll('.plot text')].map(label => {
    const {x, y, width} = label.getBoundingClientRect();
    const plot = label.closest('.plot').getBoundingClientRect();
    return [label.textContent, ...[x - plot.x, y - plot.y, width].map(Math.round)];
})"""


def resize(view, width):
    view.page.set_viewport_size({"width": width, "height": 768})


@pytest.mark.maps
def test_inter_comes_once_from_the_site_itself_under_its_prefix(dashboard):
    page = dashboard("/city/dash/schools", prefix="/city/dash/").page
    assert (
        page.evaluate("document.fonts.load('14px Inter', '−–’×·→τ').then(all => all.length)") == 1
    )
    loaded = page.evaluate("performance.getEntriesByType('resource').map(each => each.name)")
    (font,) = [address for address in loaded if ".woff2" in address]
    reply = page.request.get(font)
    assert "/city/dash/assets/fonts/" in font
    assert "immutable" in reply.headers["cache-control"]
    assert len(reply.body()) < 40_000


def test_charts_do_not_wait_for_the_font_and_are_measured_again_when_it_comes(dashboard):
    view = dashboard("/schools/backtest")
    page, held = view.page, []
    page.evaluate("document.fonts.ready")
    page.wait_for_timeout(500)
    on_time = page.evaluate(_LABELS)
    page.route("**/*.woff2*", lambda route: held.append(route))
    page.reload(wait_until="domcontentloaded")
    view.ready()
    assert page.evaluate(_LABELS) != on_time
    for route in held:
        route.continue_()
    page.wait_for_function(
        f"wanted => JSON.stringify(({_LABELS})()) === JSON.stringify(wanted)",
        arg=on_time,
        timeout=10_000,
    )


@pytest.mark.parametrize("simulated", [True, False])
def test_the_masthead_is_one_row_at_every_width(dashboard, simulated):
    title = "Los Angeles County’s district schools, with its charters, from 2011 to 2016"
    counts = pd.DataFrame({"id": ["1", "2"], "year": 2016, "total": 100, "white": [40, 70]})
    real = Dataset("long", title, from_table(counts))
    view = dashboard("/research", None if simulated else real, writable=True)
    invitation = view.page.get_by_role("link", name="Open my county")
    for width in WIDTHS:
        resize(view, width)
        assert view.page.locator(".masthead").bounding_box()["height"] == 48, width
        assert view.page.evaluate(_MISPLACED) == [], width
        assert view.page.evaluate("document.documentElement.scrollWidth") == width
        assert invitation.count() == simulated, width
    assert view.text("#sections") == "District School Neighborhood Plans Research"
    view.from_datasets("Open my county")
    assert "/data" in view.page.url


def test_the_tabs_leave_room_for_the_tools_of_a_page_even_under_a_notice(dashboard):
    view = dashboard("/schools?draw-white=nonsense")
    assert view.text("#notices")
    for width in (901, 1366):
        resize(view, width)
        row = view.page.locator(".tabs").bounding_box()
        last = view.page.locator("#tabs a").last.bounding_box()
        assert (row["y"], row["height"]) == (48, 47)
        assert last["x"] + last["width"] <= width - 350


def test_on_a_phone_the_keyboard_reaches_everything_through_one_menu(dashboard):
    view = dashboard("/schools", phone=True).set("draw-white", 30)
    page, menu = view.page, view.page.locator("#menu")
    expect(page.locator("#tabs")).to_be_hidden()
    page.focus("#share")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    for name in ("District", "Research", "Data", "How this works"):
        expect(menu.get_by_role("link", name=name, exact=True)).to_be_visible()
    view.tab_to("#menu-tabs a[href*='/effects']")
    view.do(lambda: page.keyboard.press("Enter"))
    assert "/schools/effects" in page.url
    assert view.query["draw-white"] == "0.3"
    expect(menu.locator(".items")).to_be_hidden()

    page.get_by_placeholder("Search", exact=True).click()
    assert page.locator("#find").bounding_box()["width"] > 200
    page.keyboard.type("high")
    view.do(page.locator("#found li").first.click)
    assert "/effects" not in page.url
