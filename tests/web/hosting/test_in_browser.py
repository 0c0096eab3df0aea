"""A hosted site as its operator and its visitors meet it."""

import sys
import threading
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server
from werkzeug.wrappers import Response

from segdash import store
from tests.support.dashboard import Dashboard
from tests.support.hosts import SMALL_FILE, gunicorn, until
from tests.support.made_up_town import town
from tests.web.test_jobs import start, worker

PATIENCE = 90_000
_POST = """([address, headers, size]) =>
    fetch(address, {method: 'POST', headers, body: ' '.repeat(size)}).then(reply => reply.status)"""


@pytest.fixture
def fresh(browser):
    """Makes a browser with no history. Refusals show in its console, so that is not checked."""
    views = []

    def make(address):
        context = browser.new_context(viewport={"width": 1366, "height": 768})
        context.set_default_timeout(PATIENCE)
        views.append(Dashboard(context.new_page(), address))
        return views[-1]

    yield make
    for view in views:
        view.page.context.close()
    assert [line for view in views for line in view.blocked] == []
    assert [line for view in views for line in view.errors if "violates" in line] == []


def says(view, selector, text):
    expect(view.page.locator(selector)).to_contain_text(text, timeout=PATIENCE)


def sign_in(view, password):
    view.page.get_by_label("Password").fill(password)
    with view.page.expect_navigation():
        view.page.get_by_role("button", name="Sign in").click()


@contextmanager
def other_site(html):
    server = make_server("127.0.0.1", 0, Response(html, mimetype="text/html"), threaded=True)
    threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}/"
    server.shutdown()


def test_a_closed_site_under_a_prefix_from_upload_to_publication(fresh, serve, tmp_path):
    settings = {"password": "wren", "operator_password": "owl", "prefix": "/dash/"}
    address = serve(town("served"), **settings) + "/dash"
    visitor, operator = fresh(address), fresh(address)
    visitor.page.goto(f"{address}/data?dataset=elm")
    sign_in(visitor, "lark")
    says(visitor, "[role=alert]", "not the password")
    sign_in(visitor, "wren")
    says(visitor.ready(), "#notices", 'There is no dataset "elm"')
    assert visitor.page.locator("#drop").count() == 0
    assert visitor.page.evaluate(_POST, ["_upload", {"X-File-Name": "a.csv"}, 9]) == 403
    as_json = {"Content-Type": "application/json"}
    assert visitor.page.evaluate(_POST, ["_dash-update-component", as_json, 70_000]) == 413

    operator.page.goto(f"{address}/data")
    sign_in(operator, "owl")
    (tmp_path / "elm.csv").write_text(SMALL_FILE)
    operator.ready().page.set_input_files("#drop input", tmp_path / "elm.csv")
    says(operator, "#import-totals", "350")
    operator.click("#import-store")
    operator.from_datasets("Data")
    row = operator.page.locator("#shelf > li", has_text="elm")
    expect(row).to_contain_text("Private")
    assert visitor.page.request.get(f"{address}/_export/schools.csv?dataset=elm").status == 400
    operator.do(row.get_by_role("button", name="Publish").click)
    expect(row).to_contain_text("Public")
    says(visitor.open("/data?dataset=elm"), "#shelf", "3 schools")

    # The page still has its buttons, but the sign-in has lapsed to a visitor's.
    operator.page.context.add_cookies(visitor.page.context.cookies())
    operator.page.click("#fetch-paper")
    says(operator, ".outage", "Only this dashboard’s operator")
    row.locator("summary", has_text="Delete").click()
    with operator.page.expect_response(lambda reply: reply.status == 403):
        row.get_by_role("button", name="Delete elm").click()
    assert "elm" in [entry.name for entry in store.entries()]


def test_another_site_can_frame_the_embed_view_and_do_nothing_else(fresh, serve):
    local = serve(town("served"), writable=True)
    frames = "".join(
        f'<iframe name="{name}" src="{local}{path}"></iframe>'
        for name, path in [("plain", "/data"), ("embedded", "/data?embed=page")]
    )
    with other_site(f'{frames}<form method="post" action="{local}/_upload"></form>') as address:
        view = fresh(address)
        view.page.goto(address)
        view.page.frame("embedded").wait_for_selector("#page[inert] .embed")
        assert view.page.frames[1].locator("#shell").count() == 0
        assert "frame-ancestors" in "".join(view.errors)
        view.errors.clear()
        with view.page.expect_navigation():
            view.page.evaluate("document.forms[0].submit()")
        says(view, "body", "Requests from other sites are refused")


def test_a_strange_host_name_a_flood_and_one_job_too_many_are_refused(fresh, serve, tmp_path):
    busy = fresh(serve(town("served"), writable=True, jobs=1)).open("/data")
    lingering = start(worker(jobs=1), "lingers")
    (tmp_path / "elm.csv").write_text(SMALL_FILE)
    try:
        busy.page.set_input_files("#drop input", tmp_path / "elm.csv")
        says(busy, "#read-problem", "as many jobs as it may")
    finally:
        lingering.cancel("sum")

    # A page cannot set its own Host, so the request is renamed on its way to the same server.
    busy.page.route(
        "**/renamed",
        lambda route: route.fulfill(response=route.fetch(headers={"Host": "other.test"})),
    )
    assert busy.page.goto(f"{busy.address}/renamed").status == 403

    flooder = fresh(serve(town("served"), rate=1))
    flooder.page.goto(f"{flooder.address}/health")
    flood = "Promise.all([...Array(40).keys()].map(n => fetch(`_template/schools.csv?${n}`)))"
    assert set(flooder.page.evaluate(f"{flood}.then(all => all.map(one => one.status))")) == {
        200,
        429,
    }


@pytest.mark.skipif(sys.platform == "win32", reason="gunicorn does not run on Windows")
def test_a_link_opens_alike_on_another_worker_and_a_lost_server_is_reported(fresh, serve):
    maker = fresh(serve()).open("/schools?responses=published")
    before = maker.text("#verdict")
    maker.set("response-white", -1.5)
    link, verdict = maker.page.evaluate("segdash.link()"), maker.text("#verdict")
    curves = maker.traces("curve")
    assert verdict != before
    maker.page.close()

    with gunicorn("--workers", "1") as (client, master):
        reader = fresh(str(client.base_url)).open(link.removeprefix(maker.address))
        assert (reader.text("#verdict"), reader.text("#notices")) == (verdict, "")
        assert reader.traces("curve") == curves

        (first,) = master.children()
        first.kill()
        reader.from_datasets("Data")
        says(reader, "h1", "The data on this dashboard")
        assert until(master.children) != [first]
    reader.page.click("#sections >> text=School")
    says(reader, ".outage", "The server did not answer")
