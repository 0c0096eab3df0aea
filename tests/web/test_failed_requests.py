"""No answer passes for current when it is not, and nothing that the user does is lost."""

import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from segdash import load
from segdash.web import Settings
from segdash.web.site import Site
from tests.support.page_reader import read

UPDATES = re.compile("/_update/(live|settled|sweep)/")
SETTLED = re.compile("/_update/settled/")
LAYOUTS = re.compile("/_dash-update-component")
FAILURES = {
    "network": lambda route: route.abort(),
    "fault": lambda route: route.fulfill(status=500, json={"problem": "It failed."}),
    "gateway": lambda route: route.fulfill(status=502, body="<h1>Bad Gateway</h1>"),
    "cut short": lambda route: route.fulfill(status=200, body='{"pieces": ['),
}
_MARK = "element => getComputedStyle(element, '::after').content"


def excusing(opener):
    """Opens pages whose console may tell of failed requests, and of nothing else."""
    views = []

    def open_at(path):
        views.append(opener(path))
        return views[-1]

    yield open_at
    for view in views:
        view.errors[:] = [line for line in view.errors if "Failed to load resource" not in line]


@pytest.fixture
def shaky(same_tab):
    yield from excusing(same_tab)


@pytest.fixture
def shaky_alone(dashboard):
    yield from excusing(dashboard)


def marks(view):
    return {view.page.locator(part).evaluate(_MARK) for part in ("#verdict", "#curve")}


def says_out_of_date(view):
    expect(view.page.locator(".outage")).to_contain_text("out of date")
    assert marks(view) == {'"Out of date"'}


def is_current(view):
    """The page is what its own address gives afresh."""
    view.ready()
    expect(view.page.locator(".outage")).to_have_count(0)
    shown, query = view.page.locator("#verdict").text_content(), view.query
    assert view.page.locator("#verdict").evaluate(_MARK) != '"Out of date"'
    afresh = read(Site(load(), Settings()), "/schools", urlsplit(view.page.url).query)
    assert "".join(afresh.texts["verdict"].split()) == "".join(shown.split())
    return query


def hold(view, requests):
    """Keeps requests waiting, and gives the function that lets them all go."""
    held, released = [], []
    view.page.route(requests, lambda route: route.continue_() if released else held.append(route))

    def release():
        released.append(True)
        for route in held:
            route.continue_()

    return release


def fill(view, control, value):
    view.page.locator(f"#{control} input").fill(str(value))


@pytest.mark.parametrize("failure", FAILURES)
def test_a_failed_change_is_marked_and_tried_again_until_the_last_value_shows(shaky, failure):
    view = shaky("/schools")
    view.page.route(UPDATES, FAILURES[failure])
    fill(view, "draw-white", 20)
    says_out_of_date(view)
    fill(view, "draw-white", 45)
    with view.page.expect_event("request", lambda request: SETTLED.search(request.url)):
        pass
    view.page.wait_for_timeout(200)
    view.page.unroute(UPDATES)
    assert is_current(view)["draw-white"] == "0.45"


def test_tries_grow_rarer_and_coming_back_online_starts_one_at_once(shaky_alone):
    view = shaky_alone("/schools")
    page, tries = view.page, []
    page.clock.install()
    page.on("requestfailed", lambda request: SETTLED.search(request.url) and tries.append(request))
    page.context.set_offline(True)
    fill(view, "draw-white", 45)
    for _ in range(20):
        page.clock.fast_forward(1000)
        page.wait_for_timeout(30)
    assert 4 <= len(tries) <= 7
    assert "offline" in view.text(".outage")
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 1)
    page.wait_for_timeout(200)
    with page.expect_response(SETTLED, timeout=5000):
        page.context.set_offline(False)
    page.clock.resume()
    assert is_current(view)["draw-white"] == "0.45"


@pytest.mark.parametrize("failure", ["network", "fault"])
def test_a_page_that_fails_to_come_is_asked_for_again(shaky, failure):
    view = shaky("/schools")
    view.page.route(LAYOUTS, FAILURES[failure])
    view.page.click("#sections >> text=District")
    says_out_of_date(view)
    view.page.unroute(LAYOUTS)
    expect(view.page.locator("#sections [aria-current]")).to_have_text("District", timeout=30_000)
    expect(view.page.locator(".outage")).to_have_count(0)


def test_a_failure_at_the_very_start_is_told_in_our_words_and_mended(shaky):
    view = shaky("/schools")
    view.page.route("**/_dash-layout", FAILURES["gateway"])
    view.page.reload()
    expect(view.page.locator(".outage")).to_contain_text("did not answer")
    view.page.unroute("**/_dash-layout")
    is_current(view)


@pytest.mark.parametrize("refusing", [UPDATES, SETTLED], ids=["both parts", "settled part"])
def test_a_refused_value_goes_back_to_the_one_that_was_answered(shaky, refusing):
    view = shaky("/schools?draw-white=0.1")

    def refuse(route):
        if "draw-white=0.45" in route.request.url:
            route.fulfill(status=400, json={"problem": "That draw is too large."})
        else:
            route.continue_()

    view.page.route(refusing, refuse)
    view.set("draw-white", 45)
    assert (view.value("draw-white"), view.text("#toast")) == (10, "That draw is too large.")
    assert is_current(view)["draw-white"] == "0.1"


def test_quick_clicks_are_each_carried_out(shaky):
    view = shaky("/plans?close=S0003,S0012,S0044&school=S0057")
    release = hold(view, UPDATES)
    view.page.evaluate(
        """() => {
            const removers = [...document.querySelectorAll('#plan-actions [data-sets-remove]')];
            const [closer, tab] = ['entry-school', 'plan=B'].map(
                (key) => document.querySelector(`[data-sets-${key}]`));
            const undo = document.getElementById('undo');
            for (const button of [...removers, undo, tab, closer]) button.click();
        }"""
    )
    view.do(release)
    assert (view.query["kept-A"], view.query["close"]) == ("close=S0044", "S0057")


def test_a_tab_takes_along_a_change_that_is_not_yet_answered(shaky):
    view = shaky("/schools")
    release = hold(view, UPDATES)
    fill(view, "draw-white", 45)
    view.page.click("#tabs a[href*='/effects']")
    view.do(release)
    assert "/schools/effects" in view.page.url
    assert view.query["draw-white"] == "0.45"


def test_a_drag_while_the_page_is_laid_out_again_is_kept(shaky):
    view = shaky("/schools")
    page, release = view.page, hold(view, LAYOUTS)
    page.get_by_role("combobox", name="Search any place").fill("elementary")
    page.locator("#found li", has_text="Elementary school").first.click()
    unit = view.query["unit"]
    thumb = page.locator("#draw-white [role=slider]")
    thumb.hover()
    start = thumb.bounding_box()
    page.mouse.down()
    page.mouse.move(start["x"] + 30, start["y"], steps=3)
    # The new page is ready in the middle of the drag.
    with page.expect_response(LAYOUTS):
        release()
    page.wait_for_timeout(300)
    page.mouse.move(start["x"] + 70, start["y"], steps=3)
    dragged = view.value("draw-white")
    page.mouse.up()
    query = is_current(view)
    assert dragged > 0
    assert (query["unit"], float(query["draw-white"])) == (unit, dragged / 100)
