"""Jobs and heavy work through a real Redis, with the compose file's own worker."""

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
from segdash.web.hosting import redis_client
from segdash.web.pages.data.draft import Draft
from tests.support.heavy_work import as_page, lingering
from tests.support.hosts import ROOT, SMALL_FILE, Job, free_port, gunicorn, process, said, until
from tests.support.made_up_town import town

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Redis does not run on Windows")


class RedisServer(ExitStack):
    """`close` kills it, and `start` brings it back empty."""

    def __init__(self, program):
        super().__init__()
        self.program, self.port = program, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis_client.connect(self.url)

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
        # Windows has no Redis, even under CI.
        stop = pytest.fail if os.environ.get("CI") and os.name != "nt" else pytest.skip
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


def test_heavy_work_is_bounded_and_shared_over_hosts_and_goes_on_without_redis(
    redis, tmp_path, monkeypatch
):
    with lingering(tmp_path) as tasks:
        hosts = []
        for name in "ab":
            # Their disks are apart, so only Redis can tell one of the other.
            monkeypatch.setenv("SEGDASH_HOME", str(tmp_path / name))
            hosts.append(tasks.app(town(), heavy=1, redis_url=redis.url).server.test_client())
            hosts[-1].get("/_update/cancel")
        first, second = hosts
        until(lambda: first.get("/_linger/a", headers=as_page("a")) and tasks.processes("a"))
        assert second.get("/_linger/b", headers=as_page("b")).json["ahead"] == 1
        assert second.get("/_linger/a", headers=as_page("b")).json["ahead"] is None
        tasks.let_go("a", "c")
        assert second.get("/_linger/a").text == "a"
        assert (len(tasks.processes("a")), tasks.processes("b")) == (1, [])
        redis.close()
        assert first.get("/_linger/c").text == "c"
