"""Each way in which a large file can fail to come, through a whole download."""

import time

import pytest

from segdash import store
from segdash.downloads import DownloadError, Order, client, fetch
from tests.support.census_files import zipped

COUNTS = r"ca2020\.pl\.zip"


def residents(years="2020", **options):
    return fetch(Order.of("tracts", ["06037"], years), **options).tracts.totals[-1].sum()


def asked(services):
    return sum("ca2020" in request for request in services.requests)


def whole(reply):
    return reply.server.censuses.file(reply.route.removeprefix("/files/"))


def test_a_broken_download_resumes_at_the_byte_where_it_stopped(services, monkeypatch):
    monkeypatch.setattr(client, "PATIENCE", 0)
    ranges = []

    def break_off(reply):
        ranges.append(reply.headers["Range"])
        reply.files(cut=100)

    services.fail(COUNTS, break_off, client.TRIES + 1)
    with pytest.raises(DownloadError, match="broke off"):
        residents()
    assert store.entries() == []
    assert residents() == 1560
    assert ranges == [None, *(f"bytes={start}-" for start in (100, 200, 300, 400))]
    assert asked(services) == 6


@pytest.mark.parametrize(
    "then",
    [
        lambda reply: reply.send(whole(reply)),
        lambda reply: reply.send("", 416),
        lambda reply: reply.send(whole(reply)[7:], 206, {"Content-Range": "bytes 7-9/10"}),
    ],
)
def test_a_server_that_cannot_resume_is_asked_for_the_whole(services, then):
    services.fail(COUNTS, lambda reply: reply.files(cut=100))
    services.fail(COUNTS, then)
    assert residents() == 1560


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (lambda reply: reply.send("<html>Request rejected</html>"), "web page"),
        (lambda reply: reply.send(whole(reply)[:-40]), "damaged file"),
        (lambda reply: reply.send("", 429), "429"),
    ],
)
def test_what_is_not_the_file_is_tried_again_and_never_kept(services, fault, message):
    services.fail(COUNTS, fault, 11)
    with pytest.raises(DownloadError, match=message):
        residents()
    assert residents() == 1560


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (COUNTS, zipped({"readme.txt": b"Moved"})),
        (COUNTS, zipped({"cageo2020.pl": b"PLST|CA|140|06037010100\n"})),
        ("us2010trf", b"06037010100,06037010100\n"),
        ("tab20", b"TRACT|AREA\n1|2\n"),
    ],
)
def test_another_layout_is_refused_at_once(services, waits, name, content):
    services.fail(name, lambda reply: reply.send(content))
    with pytest.raises(DownloadError, match="in a layout that segdash does not know"):
        residents("2000-2020")
    assert waits == []


def test_a_file_may_pass_the_deadline_while_it_keeps_coming_but_not_trickle(
    services, monkeypatch, waits
):
    def slowly(reply):
        content = whole(reply)
        reply.send(content, cut=0)
        for start in range(0, len(content), len(content) // 20):
            reply.wfile.write(content[start : start + len(content) // 20])
            time.sleep(0.04)

    monkeypatch.setattr(client, "DEADLINE", 0.4)
    monkeypatch.setattr(client, "_SLOWEST", 400)
    ended = []
    services.fail(COUNTS, slowly)
    services.fail("cb_2020", lambda reply: ended.append(reply.trickle()))
    assert (residents(), asked(services), ended) == (1560, 1, [])
    assert waits


def test_a_file_past_the_limit_is_not_kept(monkeypatch):
    monkeypatch.setattr(client, "LARGEST_FILE", 200)
    with pytest.raises(DownloadError, match="larger than any state’s"):
        residents()
    assert sum(path.stat().st_size for path in (store.home() / "downloads").iterdir()) == 0


def test_a_kept_file_serves_until_it_is_refreshed_or_damaged(services):
    residents()
    residents(replace=True)
    assert asked(services) == 1
    residents(replace=True, refresh=True)
    assert asked(services) == 2
    for path in (store.home() / "downloads").glob("*.file"):
        path.write_bytes(path.read_bytes()[:30])
    assert residents(replace=True) == 1560
    assert asked(services) == 3


def test_a_folder_that_cannot_hold_the_file_is_named():
    store.home().mkdir()
    (store.home() / "downloads").write_text("in the way")
    with pytest.raises(DownloadError, match=r"Cannot keep a download in .*SEGDASH_HOME"):
        residents()
