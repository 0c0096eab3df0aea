"""axe-core on every page, and on what opens over them."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from segdash.web.pages import all_pages

DECK = "link-1=/schools?draw-white=0.3&link-2=/estimates"
QUERIES = {
    "/schools/effects": "draw-white=0.3",
    "/schools/goals": "target=0.1,0.3",
    "/present/compare": DECK,
    "/present/slides": DECK,
}
_CUT_OFF = """() => [...document.querySelectorAll('h1, h2, h3, p, li, .label, #verdict, nav')]
    .filter(one => getComputedStyle(one).overflow !== 'visible' && one.clientWidth
        && (one.scrollWidth > one.clientWidth + 1 || one.scrollHeight > one.clientHeight + 1))
    .map(one => one.textContent.slice(0, 40))"""
# A grid is mounted after its holder, and draws its columns a moment after it is unfolded.
_GRIDS_DRAWN = """() => [...document.querySelectorAll('.wide-grid, .ag-root')]
    .every(grid => !grid.checkVisibility() || grid.querySelector('.ag-header-cell'))"""


def faults(board, place):
    board.page.wait_for_function(
        "() => !document.querySelector('[role=slider]:not([data-named]), .choice [aria-selected]')"
    )
    board.page.wait_for_function(_GRIDS_DRAWN)
    found = Axe().run(board.page).response["violations"]
    return [
        f"{place}: {fault['id']} ({len(fault['nodes'])}) {fault['nodes'][0]['html'][:200]}"
        for fault in found
        if fault["impact"] in ("serious", "critical")
    ]


def test_the_main_screen_and_its_dialogs_have_no_serious_fault(dashboard):
    board = dashboard("/schools#tour")
    page = board.page
    page.locator("#tour").wait_for()
    board.ready()
    page.evaluate("document.querySelectorAll('.more').forEach(part => part.open = true)")
    found = faults(board, "tour")
    page.locator("#picker button").focus()
    page.keyboard.press("Tab")
    assert page.locator("#profile a:focus").count() == 1
    board.choose("scope", "district’s")
    assert board.query["scope"] == "district-level"
    board.set("draw-white", 30).unfold("How sure is this?")
    found += faults(board, "a change, and how sure it is")
    page.keyboard.press("Escape")
    assert page.locator("#verdict").get_attribute("aria-live") == "polite"
    for opener, last in (("#share", "Cite it"), (".exports >> nth=0", "Series")):
        page.locator(opener).click()
        page.locator("dialog").get_by_text(last).wait_for()
        found += faults(board, opener)
        page.keyboard.press("Escape")
    assert not found, "\n".join(found)


@pytest.mark.slow
@pytest.mark.parametrize("phone", [False, True])
@pytest.mark.maps
def test_no_page_has_a_serious_fault_or_spills_sideways(dashboard, phone):
    board = dashboard("/how", phone=phone)
    page, found = board.page, []
    addresses = [f"{path}?{QUERIES.get(path, '')}" for path in all_pages()]
    for address in (*addresses, "/schools?embed=curve"):
        board.do(lambda address=address: page.evaluate("to => segdash.open(to)", address))
        page.evaluate("document.querySelectorAll('.more').forEach(part => part.open = true)")
        found += faults(board, address)
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            found.append(f"{address}: wider than the screen")
        found += [f"{address}: cut off: {text}" for text in page.evaluate(_CUT_OFF)]
        if page.locator(".chart:has(.plot):not(:has(.exports))").count():
            found.append(f"{address}: a chart has no table")
    assert not found, "\n".join(found)
