"""What a visitor sees while the site works for them, or for others."""

import threading
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

from tests.support.dashboard import Dashboard
from tests.support.heavy_work import as_page
from tests.support.hosts import until

PATIENCE = 60_000


@pytest.fixture
def site(tasks, browser):
    """With one place for heavy work. A refusal shows in the console, and nothing else may."""
    app = tasks.app(heavy=1)
    server = make_server("127.0.0.1", 0, app.server, threaded=True)
    threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.set_default_timeout(PATIENCE)
        view = Dashboard(context.new_page(), f"http://127.0.0.1:{server.server_port}")
        yield app, view
    server.shutdown()
    assert [line for line in (*view.errors, *view.blocked) if "503" not in line] == []


@contextmanager
def others_waiting(app, tasks, names):
    def ask(name):
        client = app.server.test_client()
        until(lambda: client.get(f"/_linger/{name}", headers=as_page(name)).status_code == 200)

    asking = [threading.Thread(target=ask, args=[name]) for name in names]
    for each in asking:
        each.start()
    until(lambda: any(map(tasks.processes, names)))
    try:
        yield
    finally:
        tasks.let_go(*names)
        for each in asking:
            each.join()


def shows(view, text):
    expect(view.page.locator("#working")).to_contain_text(text, timeout=PATIENCE)


def test_a_wait_shows_its_place_and_cancel_puts_everything_back(site, tasks):
    app, view = site
    view.open("/schools").open("/schools/goals?within=3")
    before = view.text("#findings")
    with others_waiting(app, tasks, ["a"]):
        thumb = view.page.locator("#within [role=slider]")
        for _ in range(12):
            thumb.press("ArrowRight", delay=250)
        # Its own eleven older requests are not among those ahead.
        shows(view, "Waiting behind 1 other request")
        view.page.get_by_role("button", name="Cancel").click()
        expect(thumb).to_have_attribute("aria-valuenow", "3")
        assert (view.ready().text("#findings"), view.query["within"]) == (before, "3")

        view.click("#tabs >> text=Explore")
        verdict = view.text("#verdict")
        view.set("draw-white", 40)
        assert view.text("#verdict") != verdict
        link = view.page.url
        view.page.click("#tabs >> text=What would it take?")
        shows(view, "Waiting behind")
        view.page.locator("#find input").press("Escape")
        shows(view, "Waiting behind")
        view.page.locator("main").focus()
        view.do(lambda: view.page.keyboard.press("Escape"))
        assert (view.page.url, view.value("draw-white")) == (link, 40)
    expect(view.page.locator("#working")).to_have_count(0)


def test_a_busy_site_says_so_and_the_page_tries_again(site, tasks):
    app, view = site
    view.open("/district")
    with view.page.expect_download(timeout=PATIENCE) as download:  # noqa: SIM117
        with others_waiting(app, tasks, list("abcdef")):
            view.page.click("#brief")
            shows(view, "The site is busy. Trying again")
    assert download.value.suggested_filename.startswith("segdash-brief-district")
    assert "segregated" in download.value.path().read_text()


def test_cancel_on_a_fresh_link_offers_a_way_on_and_the_log_stays_quiet(site, tasks, capsys):
    app, view = site
    with others_waiting(app, tasks, ["a"]):
        view.page.goto(f"{view.address}/schools/goals?within=4")
        shows(view, "Waiting behind")
        view.page.get_by_role("button", name="Cancel").click()
        expect(view.page.get_by_text("Loading…")).to_be_hidden()
        view.page.get_by_role("link", name="Front page").click()
        # Its first fit does not wait for the other visitor's work.
        assert "minority" in view.ready().text("#verdict")
    assert not capsys.readouterr().out
