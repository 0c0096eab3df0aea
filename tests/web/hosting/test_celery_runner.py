"""Jobs and shared replies through a real Redis, with the compose file's own worker."""

import os
import re
import shlex
import shutil
import sys
import threading
from contextlib import ExitStack, contextmanager

import pytest
from redis import RedisError
from werkzeug.serving import make_server
from werkzeug.wrappers import Response

from segdash import store
from segdash.web import answers
from segdash.web.hosting import redis_cache
from segdash.web.pages.data.draft import Draft
from tests.support.hosts import ROOT, SMALL_FILE, Job, free_port, gunicorn, process, said, until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Redis does not run on Windows")


class RedisServer(ExitStack):
    """`close` kills it, and `start` brings it back empty."""

    def __init__(self, program):
        super().__init__()
        self.program, self.port = program, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis_cache.connect(self.url)

    def start(self):
        options = ("--bind", "127.0.0.1", "--port", self.port, "--save", "")
        self.enter_context(process(self.program, *options))
        until(self._answers)

    def _answers(self):
        try:
            return self.client.ping()
        except RedisError:
            return False


@pytest.fixture
def redis():
    if not (program := shutil.which("redis-server")):
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("needs redis-server, which scripts/test installs")
    with RedisServer(program) as server:
        server.start()
        yield server


@contextmanager
def stalling_service():
    """A data service that never answers, so that a download lasts. Yields who has asked it."""
    asked, over = threading.Semaphore(0), threading.Event()

    def stall(environ, start):
        asked.release()
        over.wait()
        return Response(status=404)(environ, start)

    server = make_server("127.0.0.1", 0, stall, threaded=True)
    threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.server_port}", asked
    finally:
        over.set()
        server.shutdown()


def download(client):
    return Job(client, "fetch-problem.children..", {"fetch-counties": ["06037"]})


def problem(job):
    return job.result()["fetch-problem"]["children"]


def storing(client, name):
    sent = said(client.post("/_upload", content=SMALL_FILE, headers={"X-File-Name": "a.csv"}))
    draft = Draft.from_json(None).with_files({sent["token"]: sent["name"]}).to_json()
    return Job(client, "store-problem.children..", {"import-draft": draft, "import-name": name})


def test_jobs_go_through_celery_and_outlive_their_hosts_and_redis(redis, monkeypatch):
    (command,) = re.findall(r"command: (celery .*)", (ROOT / "compose.yaml").read_text())
    with ExitStack() as running:
        service, asked = running.enter_context(stalling_service())
        settings = {"REDIS_URL": redis.url, "OPERATOR_PASSWORD": "owl", "JOBS": "1", "DATA": "town"}
        for name, value in (settings | {"URBAN_URL": service}).items():
            monkeypatch.setenv(f"SEGDASH_{name}", value)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        web, _ = running.enter_context(gunicorn("--workers", "2"))
        web.post("/_sign-in", data={"password": "owl"})

        job = storing(web, "Elm")
        (queued,) = redis.client.lrange("segdash", 0, -1)
        assert b"Elm" not in queued.partition(b'"headers"')[2]
        assert "as many jobs as it may" in problem(download(web))
        celery = running.enter_context(process(sys.executable, "-m", *shlex.split(command)))
        assert job.result()["data-arrival"]["data"] == "/district?dataset=elm"
        assert store.read("elm").schools.totals.sum() == 350

        job = download(web)
        assert asked.acquire(timeout=120)
        (working,) = celery.children()
        job.cancel("fetch")
        until(lambda: not working.is_running())

        job = download(web)
        assert asked.acquire(timeout=120)
        celery.children()[0].kill()
        assert "stopped without a result" in problem(job)

        job = download(web)
        assert asked.acquire(timeout=120)
        redis.close()
        assert "cannot be reached" in problem(job)
        assert "cannot be reached" in problem(download(web))
        assert said(web.get("/ready"))["status"] == "degraded"
        assert web.get("/_update/settled/schools").status_code == 200

        redis.start()
        assert "stopped without a result" in problem(job)
        assert storing(web, "Oak").result()["store-problem"]["children"] == ""
    assert [store.read(entry.name).name for entry in store.entries()] == ["elm", "oak", "town"]


def test_a_slow_reply_is_worked_out_once_for_all_hosts(redis, client, monkeypatch):
    worked, work = [], answers.settled_updates
    monkeypatch.setattr(redis_cache, "_WORTH_KEEPING_SECONDS", 0)
    monkeypatch.setattr(answers, "settled_updates", lambda *at: worked.append(1) or work(*at))
    first, second = client(redis_url=redis.url), client(redis_url=redis.url)
    address = "/_update/settled/schools?draw-white=0.2"
    answer = first.get(address).json
    assert (second.get(address).json, len(worked)) == (answer, 1)
    assert second.get(f"{address}5").json != answer
    redis.close()
    assert (second.get(address).json, len(worked)) == (answer, 3)
    assert second.get(address).json == answer
