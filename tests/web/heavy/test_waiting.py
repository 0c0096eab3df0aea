"""Heavy requests, answered by real helpers."""

import os
import socket
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from segdash import load, store
from segdash.scenarios import market_model
from segdash.scenarios.deck import Deck, Entry
from segdash.web import Settings, create_app
from segdash.web.heavy import dispatcher
from tests.support.heavy_work import as_page
from tests.support.hosts import CALLBACKS, free_port, page_request, process, until
from tests.support.made_up_town import town

PAGES = [
    "/_update/settled/schools/goals?within=3",
    "/_update/settled/schools?responses=estimated&draw-white=0.1",
    "/_update/settled/neighborhoods?year=2010",
    "/_update/settled/moves?policy-year=0",
    "/_update/settled/plans/pairs?pairs=2",
    "/_update/settled/schools/goals?unit=nowhere",
    "/_table/district",
    "/_brief/schools",
]


def test_a_helper_gives_what_the_worker_itself_would(tasks):
    helped = tasks.app().server.test_client()
    alone = create_app(None, Settings()).server.test_client()
    for address in PAGES:
        first, second = helped.get(address), alone.get(address)
        assert (first.status_code, first.text) == (second.status_code, second.text), address
        assert first.headers.get("Content-Disposition") == second.headers.get("Content-Disposition")
    whole = page_request("/schools/backtest")
    assert helped.post(CALLBACKS, json=whole).json == alone.post(CALLBACKS, json=whole).json


def test_a_first_fit_is_made_elsewhere_and_then_kept(tasks):
    schools = load().schools
    year, visitor = schools.years[-2], tasks.app().server.test_client()
    market_model.market_model.cache_clear()
    address = f"/_update/live/schools?year={year}&unit={schools.units.ids[3]}"
    assert visitor.get(address, headers=as_page("a")).status_code == 202
    answer = visitor.get(address)
    assert visitor.get(f"{address}&draw-white=0.3", headers=as_page("a")).status_code == 200
    market_model.market_model.cache_clear()
    assert answer.json == create_app(None, Settings()).server.test_client().get(address).json


def test_equal_requests_share_one_computation_across_workers_at_low_priority(tasks):
    workers = [tasks.app(town()).server for _ in range(2)]
    with ThreadPoolExecutor(4) as pool:
        asked = [pool.submit(each.test_client().get, "/_linger/a") for each in workers * 2]
        watcher = workers[1].test_client()
        told = until(lambda: watcher.get("/_linger/a", headers=as_page("w")).json["step"])
        tasks.let_go("a")
    assert told == "Lingering: 2 of 4"
    assert [each.result().text for each in asked] == ["a"] * 4
    (helper,) = tasks.processes("a")
    assert helper != os.getpid()
    assert sys.platform == "win32" or psutil.Process(helper).nice() > psutil.Process().nice()


def test_work_stops_when_it_is_replaced_canceled_abandoned_or_too_long(tasks, monkeypatch):
    visitor = tasks.app(town(), heavy=1).server.test_client()

    def begin(name):
        until(
            lambda: visitor.get(f"/_linger/{name}", headers=as_page("a")) and tasks.processes(name)
        )

    begin("older")
    begin("newer")
    assert tasks.has_ended("older")
    assert visitor.get("/_update/cancel", headers=as_page("a")).status_code == 204
    until(lambda: tasks.has_ended("newer"), seconds=3)
    begin("abandoned")
    until(lambda: tasks.has_ended("abandoned"))
    # The helper was not killed for any of them, and so keeps what it knows.
    assert tasks.processes("older") == tasks.processes("abandoned")

    monkeypatch.setattr(dispatcher, "VISITOR_MINUTES", 0.005)
    refused = visitor.get("/_linger/endless")
    assert (refused.status_code, "minutes that the site" in refused.json["problem"]) == (400, True)


def test_past_its_bound_a_browser_is_told_at_once_and_no_other_is(tasks):
    server = tasks.app(town()).server
    greedy, neighbor = server.test_client(), server.test_client()
    for browser in (greedy, neighbor):
        assert "segdash-browser=" in browser.get("/").headers["Set-Cookie"]
    replies = [greedy.get(f"/_linger/{tab}", headers=as_page(tab)) for tab in "abcd"]
    assert [reply.status_code for reply in replies] == [202, 202, 202, 503]
    assert "busy" in replies[-1].json["problem"]
    assert replies[-1].headers["Retry-After"]
    assert greedy.get("/_linger/plain").status_code == 503
    tasks.let_go("own")
    assert neighbor.get("/_linger/own").text == "own"
    assert not tasks.processes("d")


def test_some_threads_never_wait_for_heavy_work(tasks):
    server = tasks.app(town(), threads=2).server
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(server.test_client().get, "/_linger/a")
        until(lambda: tasks.processes("a"))
        assert server.test_client().get("/_linger/b").status_code == 503
        assert server.test_client().get("/_linger/b", headers=as_page("b")).status_code == 202
        tasks.let_go("a", "b")
    assert waiting.result().text == "a"


def test_a_helper_that_dies_is_reported_and_replaced(tasks):
    server = tasks.app(town()).server
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(server.test_client().get, "/_linger/a")
        psutil.Process(until(lambda: tasks.processes("a"))[0]).kill()
    assert waiting.result().status_code == 500
    assert "stopped without a result" in waiting.result().json["problem"]
    tasks.let_go("a")
    assert until(lambda: server.test_client().get("/_linger/a").text == "a")


def test_a_helper_shows_a_visitor_only_what_is_public_now(tasks):
    store.save(town())
    server = tasks.app(town("served"), operator_password="owl").server
    visitor, operator = server.test_client(), server.test_client()
    operator.post("/_sign-in", data={"password": "owl"})
    deck = Deck.of([Entry("Theirs", "/schools?dataset=town")]).query_string

    def sees(client):
        body = client.post(CALLBACKS, json=page_request("/present/compare", deck)).text
        return client.get("/_brief/schools?dataset=town").status_code, "no dataset" not in body

    assert (sees(operator), sees(visitor)) == ((200, True), (400, False))
    store.publish("town")
    assert sees(visitor) == (200, True)
    store.publish("town", public=False)
    assert sees(visitor) == (400, False)


_SERVERS = {
    "gunicorn": "-m gunicorn --bind 127.0.0.1:{port} --workers 1 tests.web.heavy.served:server",
    "waitress": "-m waitress --listen=127.0.0.1:{port} --channel-request-lookahead=1 "
    "tests.web.heavy.served:server",
}


@pytest.mark.skipif(sys.platform == "win32", reason="gunicorn does not run on Windows")
@pytest.mark.parametrize("name", _SERVERS)
def test_work_is_dropped_when_a_plain_request_hangs_up(tasks, name):
    port = free_port()

    def connected():
        try:
            return socket.create_connection(("127.0.0.1", port))
        except OSError:
            return None

    with process(sys.executable, *_SERVERS[name].format(port=port).split()) as server:
        with until(connected) as connection:
            connection.sendall(b"GET /_linger/a HTTP/1.1\r\nHost: localhost\r\n\r\n")
            (helper,) = map(psutil.Process, until(lambda: tasks.processes("a")))
        until(lambda: tasks.has_ended("a"), seconds=10)
        # An orphan's parent would be the system's first process, which is not ours to end.
        worker = helper.parent()
        assert worker.pid in {server.pid, *(child.pid for child in server.children())}
        worker.kill()
        until(lambda: not helper.is_running() or helper.status() == psutil.STATUS_ZOMBIE)
