"""Each way in which the services are known to fail, through a whole download."""

import os
import socket
import time
from email.utils import formatdate

import httpx
import pytest

from segdash import store
from segdash.downloads import DownloadError, Order, client, fetch
from segdash.errors import InputError
from tests.support import fake_services

ORDER = Order.of("schools", ["06037"], "2010", "la")
THIRD_PAGE = r"enrollment.*page=3"
WHITE = 30 + 70 + 110 + 150 + 190

FAULTS = {
    "broke off": lambda reply: reply.send(reply.urban_page(), cut=100),
    "web page": lambda reply: reply.send("<!DOCTYPE html><p>Down for maintenance"),
    "403 Forbidden": lambda reply: reply.send("<html>Blocked</html>", 403),
    "429 Too Many": lambda reply: reply.send("", 429),
    "404 Not Found": lambda reply: reply.send("", 404),
    "501 Not": lambda reply: reply.send("", 501),
    "503 Service": lambda reply: reply.send("", 503),
    "520": lambda reply: reply.send("<html>Web server is returning an unknown error", 520),
    "524": lambda reply: reply.send("", 524),
    "not the data": lambda reply: reply.send({"detail": "Invalid page."}),
}


def white(**options):
    return fetch(ORDER, **options).schools.counts[0, 0].sum()


def edited(**changes):
    return lambda reply: reply.send(reply.urban_page() | changes)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_waited_on_for_minutes_then_reported_and_resumed(services, waits, fault):
    services.fail(THIRD_PAGE, FAULTS[fault], times=11)
    with pytest.raises(DownloadError, match=f"{fault}.*over 4 minutes.*fault lies with the serv"):
        white()
    assert waits == [1, 2, 4, 8, 16, 32, 60, 60, 60]
    assert store.entries() == []
    services.requests.clear()
    assert white() == WHITE
    assert [request[-1] for request in services.requests] == ["3", "3"]


def test_a_pause_is_told_before_it_is_taken_and_can_be_interrupted(services, waits):
    def cancel(_, text):
        if "answered 503 Service Unavailable. Try 8 is in 60 s." in text:
            raise KeyboardInterrupt

    services.fail(THIRD_PAGE, FAULTS["503 Service"], times=8)
    with pytest.raises(KeyboardInterrupt):
        white(progress=cancel)
    assert waits == [1, 2, 4, 8, 16, 32]
    assert white() == WHITE


def test_short_pauses_that_the_service_asks_for_do_not_shorten_the_minutes(services, waits):
    services.fail(THIRD_PAGE, lambda reply: reply.send("", 503, {"Retry-After": "10"}), times=20)
    assert white() == WHITE
    assert waits == [10] * 20


@pytest.mark.parametrize(
    "start",
    [
        b"HTTP/1.0 200 OK\r\nServer: a",
        b"HTTP/1.0 200 OK\r\nContent-Length: 9999\r\n\r\n",
        b'HTTP/1.0 200 OK\r\n\r\n{"count": 0, "results": []}',
    ],
)
def test_a_reply_that_trickles_is_cut_off_and_tried_again(services, monkeypatch, start):
    monkeypatch.setattr(client, "DEADLINE", 0.3)
    ended, told = [], []
    services.fail("directory", lambda reply: ended.append(reply.trickle(start)))
    assert white(progress=lambda _, text: told.append(text)) == WHITE
    assert any("took too long over its reply. Try 2" in text for text in told)
    assert ended == []


def test_a_connection_that_is_kept_alive_has_a_deadline_too(services, monkeypatch):
    monkeypatch.setattr(fake_services.Handler, "protocol_version", "HTTP/1.1")
    monkeypatch.setattr(client, "DEADLINE", 0.3)
    ended = []
    services.fail(THIRD_PAGE, lambda reply: ended.append(reply.trickle()))
    assert (white(), ended) == (WHITE, [])


def test_retry_after_is_honored_as_seconds_or_a_date(services, waits):
    for when in ("7", formatdate(time.time() + 60, usegmt=True)):
        services.fail("page=2", lambda reply, at=when: reply.send("", 429, {"Retry-After": at}))
    assert white() == WHITE
    assert waits == [7, pytest.approx(55, abs=5)]


def test_an_hour_s_pause_is_left_to_the_user(services, waits):
    services.fail("page=2", lambda reply: reply.send("", 429, {"Retry-After": "3600"}))
    with pytest.raises(DownloadError, match="pause of 60 minutes"):
        white()
    assert waits == []


def test_a_silent_service_is_given_up_on(services, monkeypatch):
    monkeypatch.setattr(client, "PATIENCE", 0)
    monkeypatch.setattr(client, "_TIMEOUT", httpx.Timeout(5, read=0.05))
    services.fail("directory", lambda reply: time.sleep(0.5), times=client.TRIES)
    with pytest.raises(DownloadError, match="sent nothing"):
        white()


@pytest.mark.parametrize("fault", [edited(next=None), edited(results=[]), edited(count=31)])
def test_missing_rows_are_noticed_and_not_kept(services, fault):
    services.fail("page=2", fault)
    with pytest.raises(DownloadError, match=r"promised 3\d rows but sent"):
        white()
    assert white() == WHITE


def test_pages_that_link_in_a_circle_end(services):
    services.fail("page=2", lambda reply: edited(next=reply.path)(reply))
    with pytest.raises(DownloadError, match="promised 30 rows but sent 20"):
        white()


def test_neither_links_nor_redirects_lead_to_another_server(services):
    with fake_services.running() as other:
        for fault in (
            lambda reply: reply.send("", 302, {"Location": other.url + reply.path}),
            lambda reply: edited(next=other.url + reply.path)(reply),
        ):
            services.fail(THIRD_PAGE, fault)
            with pytest.raises(DownloadError, match="another host"):
                white()
        assert other.requests == []
    assert white() == WHITE


def test_without_a_network_the_message_says_so_in_seconds(monkeypatch, waits):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("SEGDASH_URBAN_URL", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        with pytest.raises(DownloadError, match=r"could not be reached.*network"):
            white()
    assert waits == [1, 2, 4]


def test_a_taken_name_is_refused_before_any_request(services):
    white()
    services.requests.clear()
    with pytest.raises(InputError, match="already stored"):
        white(refresh=True)
    assert services.requests == []


@pytest.mark.parametrize("reason", ["refresh", "old", "damaged"])
def test_kept_pages_serve_until_there_is_a_reason(services, reason):
    white()
    services.schools[2010][0]["races"][1] += 1
    assert white(replace=True) == WHITE
    for page in (store.home() / "downloads").iterdir():
        if reason == "old":
            os.utime(page, (0, time.time() - 31 * 24 * 3600))
        elif reason == "damaged":
            page.write_bytes(page.read_bytes()[:30])
    assert white(replace=True, refresh=reason == "refresh") == WHITE + 1


def test_progress_only_rises():
    told = []
    fetch(Order.of("schools", ["06037"], "2010-2011"), progress=lambda *news: told.append(news))
    fractions = [fraction for fraction, _ in told]
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)
    assert "Counts of 2011: 20 of 30 rows" in [text for _, text in told]
