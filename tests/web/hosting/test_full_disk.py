"""A disk that fills while the dashboard runs is named, and the dashboard works once it has room."""

import errno
import sqlite3
import subprocess
import tempfile
from contextlib import suppress

import diskcache
import pytest
from playwright.sync_api import expect

from segdash import store
from tests.support.dashboard import Dashboard
from tests.support.heavy_work import lingering
from tests.support.hosts import CALLBACKS, gunicorn, page_request, said, until
from tests.support.made_up_town import town
from tests.web.test_jobs import start, worker

NAMED = "disk is full"


def no_room(*_, **__):
    raise OSError(errno.ENOSPC, "No space left on device")


def problem(job):
    return job.result()["sum-problem"]["children"]


def test_probes_pages_and_jobs_name_a_disk_that_takes_no_more(client, monkeypatch):
    visitor, operator = client(heavy=1), worker()
    with monkeypatch.context() as full:
        full.setattr(tempfile, "TemporaryFile", no_room)
        ready = visitor.get("/ready").json
        assert (ready["status"], ready["disk"]) == ("degraded", False)
        assert NAMED in ready["problem"]
        page = visitor.post(CALLBACKS, json=page_request("/city"))
        for reply in (page, visitor.get("/_brief/schools"), visitor.get("/_table/district")):
            assert reply.status_code == 507
            assert NAMED in reply.json["problem"]
        assert visitor.get("/_update/settled/district").status_code == 200
        assert NAMED in problem(start(operator, "well"))
    assert visitor.get("/ready").json["status"] == "ok"


def test_a_disk_that_fills_during_the_work_is_named_and_then_forgotten(tmp_path, monkeypatch):
    def full_database(*_, **__):
        raise sqlite3.OperationalError("database or disk is full")

    def all_but_the_result(cache, key, *more, **options):
        return (keep if key == "segdash:ledger" else no_room)(cache, key, *more, **options)

    keep = diskcache.Cache.set
    with lingering(tmp_path) as tasks:
        visitor = tasks.app(town()).server.test_client()
        tasks.let_go("a")
        for failing in (all_but_the_result, full_database):
            monkeypatch.setattr(diskcache.Cache, "set", failing)
            reply = visitor.get(f"/_linger/{'a' if failing is all_but_the_result else 'b'}")
            assert reply.status_code == 507
            assert NAMED in reply.json["problem"]
        monkeypatch.setattr(diskcache.Cache, "set", keep)
        assert until(lambda: visitor.get("/_linger/a").text == "a", 30)


@pytest.fixture
def filler(tmp_path, monkeypatch):
    """A file on the store's own small disk."""
    disk = tmp_path / "disk"
    disk.mkdir()
    try:
        subprocess.run(["mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", disk], check=True)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("needs the right to mount a file system")
    monkeypatch.setenv("SEGDASH_HOME", str(disk))
    store.save(town())
    yield disk / "filler"
    subprocess.run(["umount", "--lazy", disk], check=True)


def fill(filler):
    with suppress(OSError), filler.open("wb", buffering=0) as file:
        while True:
            file.write(bytes(2**16))


@pytest.mark.slow
def test_a_page_on_a_really_full_disk_says_so_and_recovers_by_itself(filler, browser):
    with gunicorn("--workers", "1") as (web, _), browser.new_context() as context:
        assert web.get("/_brief/schools").status_code == 200
        fill(filler)
        assert NAMED in said(web.get("/ready"))["problem"]
        assert NAMED in said(web.get("/_table/district"))["problem"]
        view = Dashboard(context.new_page(), str(web.base_url))
        view.page.goto(f"{web.base_url}/schools/goals")
        expect(view.page.locator(".outage")).to_contain_text(NAMED, timeout=60_000)
        filler.unlink()
        expect(view.page.locator("main h1")).to_be_visible(timeout=60_000)
        assert view.page.locator(".outage").count() == 0
        assert said(web.get("/ready"))["status"] == "ok"


@pytest.mark.slow
def test_work_under_way_when_the_disk_really_fills(filler, tmp_path):
    operator = worker()
    with lingering(tmp_path) as tasks:
        visitor, asks = tasks.app(town()).server.test_client(), {"X-Page": "a page"}
        until(lambda: visitor.get("/_linger/a", headers=asks) and tasks.processes("a"))
        canceled, job = start(operator, "lingers"), start(operator, "well")
        fill(filler)
        tasks.let_go("a")
        assert NAMED in problem(job)
        canceled.cancel("sum")
        assert NAMED in problem(start(operator, "well"))
        assert NAMED in visitor.get("/_linger/b").json["problem"]
        filler.unlink()
        assert until(lambda: visitor.get("/_linger/a").text == "a", 30)
    assert start(worker(jobs=1), "well").result()["answer"] == {"children": 0.25}
