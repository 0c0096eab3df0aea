"""Host names, origins, sizes, rates, headers, proxies and logs."""

import gzip
import json
import logging
import re
import socket
import threading

import pytest

from segdash.errors import InputError
from segdash.web import Settings, answers
from segdash.web.hosting import health, rate_limits
from tests.support.hosts import CALLBACKS, ROOT, page_request, until

UPLOAD = {"X-File-Name": "a.csv"}


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 201),
        ({"Host": "127.0.0.1:8050", "Origin": "http://127.0.0.1:8050"}, 201),
        ({"Host": "[::1]:8050", "Sec-Fetch-Site": "same-origin"}, 201),
        ({"Host": "other.test"}, 403),
        ({"Host": "localhost.other.test"}, 403),
        ({"Origin": "http://other.test"}, 403),
        ({"Origin": "http://localhost:3000"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site", "Sec-Fetch-Mode": "navigate"}, 403),
        ({"X-Forwarded-For": "192.0.2.7"}, 403),
    ],
)
def test_the_local_dashboard_answers_only_to_its_own_pages(client, headers, status):
    reply = client(writable=True).post("/_upload", data=b"id", headers=UPLOAD | headers)
    assert reply.status_code == status


def test_another_site_may_link_but_not_fetch(client):
    local = client(writable=True)
    for mode, status in [("navigate", 200), ("no-cors", 403)]:
        headers = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": mode}
        assert local.get("/schools", headers=headers).status_code == status
    assert local.get("/health", headers={"Host": "other.test"}).status_code == 403


def test_a_hosted_dashboard_takes_any_name_unless_some_are_listed(client):
    assert client().get("/", headers={"Host": "any.test"}).status_code == 200
    named = client(hosts=("ours.test",))
    for host, status in [("ours.test", 200), ("localhost", 200), ("any.test", 403)]:
        assert named.get("/", headers={"Host": host}).status_code == status
    assert named.get("/health", headers={"Host": "any.test"}).status_code == 200


def test_requests_are_limited_in_size_and_form(client):
    visitor = client()
    large = visitor.post(CALLBACKS, json=page_request("/schools", "x" * 2**16))
    assert (large.status_code, "too large" in large.json["problem"]) == (413, True)
    packed = gzip.compress(json.dumps(page_request("/schools")).encode())
    headers = {"Content-Encoding": "gzip"}
    assert visitor.post(CALLBACKS, data=packed, headers=headers).status_code == 415
    for body in ("[]", "{", "[" * 50_000, '{"output": "..page.children...shown.data.."}'):
        assert (
            visitor.post(CALLBACKS, data=body, content_type="application/json").status_code == 400
        )
    assert visitor.get("/_update/live/schools?unit=" + "x" * 5000).status_code == 400


def test_the_rate_limit_stops_one_address_and_not_the_next(client, monkeypatch):
    monkeypatch.setattr(rate_limits.time, "monotonic", lambda: 0)
    visitor = client(rate=1, proxies=1)

    def ask(forwarded):
        return visitor.get("/_template/schools.csv", headers={"X-Forwarded-For": forwarded})

    # Only the last address is the proxy's own word.
    assert [ask(f"198.51.100.{n}, 192.0.2.1").status_code for n in range(21)] == [200] * 20 + [429]
    assert ask("192.0.2.1").headers["Retry-After"] == "1"
    assert ask("192.0.2.2").status_code == 200


def test_twenty_people_dragging_behind_one_address_use_a_quarter_of_the_rate(client, monkeypatch):
    costs = []
    monkeypatch.setattr(rate_limits.Allowance, "spend", lambda _, who, cost: costs.append(cost))
    visitor = client()
    for part in ("live", "settled"):
        assert visitor.get(f"/_update/{part}/schools?draw-white=0.1").status_code == 200
    frames_a_second = 60
    assert 0 < 20 * frames_a_second * max(costs) < Settings().rate / 4


def test_an_allowance_refills_and_counts_an_ipv6_network_as_one(monkeypatch):
    now = [0]
    monkeypatch.setattr(rate_limits.time, "monotonic", lambda: now[0])
    allowance = rate_limits.Allowance(rate=2, burst=2)
    assert [allowance.spend(f"2001:db8::{n}") for n in (1, 2, 3)] == [0, 0, 0.5]
    now[0] = 100
    assert [allowance.spend("2001:db8::1") for _ in range(3)] == [0, 0, 0.5]


def policy(reply):
    return dict(part.split(" ", 1) for part in reply.headers["Content-Security-Policy"].split("; "))


def test_only_the_embed_view_may_be_framed(client):
    visitor = client(tiles="https://tiles.test/{z}/{x}/{y}.png")
    plain = policy(visitor.get("/schools?unit=embed"))
    assert plain["frame-ancestors"] == "'none'"
    assert "unsafe" not in plain["script-src"]
    assert plain["connect-src"] == "'self' data: blob: https://tiles.test"
    assert policy(visitor.get("/schools?embed"))["frame-ancestors"] == "*"
    chosen = client(embedders=("https://news.test",)).get("/schools?embed=1")
    assert policy(chosen)["frame-ancestors"] == "'self' https://news.test"
    assert policy(client(password="wren").get("/schools?embed"))["frame-ancestors"] == "'none'"


def test_scripts_are_compressed_and_kept_and_answers_are_not_kept(client):
    visitor = client()
    scripts = re.findall(r'<script src="([^"]+)"', visitor.get("/").text)
    for kind in ("/_dash-component-suites/", "/assets/all.js"):
        script = next(at for at in scripts if at.startswith(kind))
        reply = visitor.get(script, headers={"Accept-Encoding": "gzip, deflate, br"})
        assert "immutable" in reply.headers["Cache-Control"]
        assert len(reply.data) < len(visitor.get(script).data) / 2
    answer = visitor.get("/_update/settled/schools", headers={"Accept-Encoding": "gzip"})
    assert answer.headers["Cache-Control"] == "no-store"
    assert json.loads(gzip.decompress(answer.data))["pieces"]


def test_a_proxy_may_keep_the_prefix_or_strip_it(client):
    visitor = client(prefix="/city/dash/", proxies=1, password="wren")
    outside = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "ours.test"}
    headers = outside | {"Origin": "https://ours.test"}
    reply = visitor.post("/_sign-in", data={"password": "wren"}, headers=headers)
    assert reply.location == "/city/dash/"
    assert {"Secure", "Path=/city/dash/"} <= set(reply.headers["Set-Cookie"].split("; "))
    visitor = client(prefix="/city/dash/")
    for path in ("/city/dash", "/city/dash/schools", "/schools"):
        assert "/city/dash/assets/all.js" in visitor.get(path).text
    assert visitor.get("/health").json == visitor.get("/city/dash/health").json == {"status": "ok"}


def test_health_answers_while_the_first_page_is_being_made(client, monkeypatch):
    made = threading.Event()
    monkeypatch.setattr(health, "render", lambda *_: made.wait(60))
    visitor = client(warm=True)
    statuses = visitor.get("/health").status_code, visitor.get("/ready").status_code
    made.set()
    assert statuses == (200, 503)
    assert until(lambda: visitor.get("/ready").json["status"] == "ok")


def test_logs_and_errors_give_nothing_away(client, capsys, monkeypatch):
    def broken(*_):
        raise KeyError("Jane Roe")

    for name in ("handlers", "propagate", "level"):
        log = logging.getLogger("segdash.web")
        monkeypatch.setattr(log, name, getattr(log, name))
    monkeypatch.setattr(answers, "settled_updates", broken)
    monkeypatch.setenv("FLASK_DEBUG", "1")
    visitor = client(log="requests", proxies=1)
    visitor.get("/Jane?Roe", headers={"X-Forwarded-For": "192.0.2.7", "User-Agent": "Jane"})
    reply = visitor.get("/_update/settled/schools?note=Jane")
    assert (reply.status_code, list(reply.json)) == (500, ["problem"])
    written = capsys.readouterr().err
    assert not re.search(r"Jane|Roe|192\.0", written + reply.text)
    visit, error, failed = map(json.loads, written.splitlines())
    assert (visit["status"], error["error"], failed["page"]) == (200, "KeyError", "/schools")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PREFIX", '/a"b'),
        ("PREFIX", "/.."),
        ("RATE", "fast"),
        ("JOBS", "0"),
        ("HOSTS", "https://ours.test"),
        ("SECRET", "short"),
        ("REDIS_URL", "user:hunter2@localhost"),
        ("LOG", "loud"),
    ],
)
def test_a_bad_setting_is_named_and_not_repeated(monkeypatch, name, value):
    monkeypatch.setenv(f"SEGDASH_{name}", value)
    with pytest.raises(InputError, match=f"SEGDASH_{name} should be") as raised:
        Settings.from_environment()
    assert value not in str(raised.value)


@pytest.mark.parametrize("name", ["HOSTS", "PROXIES", "PASSWORD", "OPERATOR_PASSWORD"])
def test_any_sign_of_hosting_ends_the_local_default(monkeypatch, name):
    assert Settings.from_environment(writable=True).writable
    monkeypatch.setenv(f"SEGDASH_{name}", "1")
    assert not Settings.from_environment(writable=True).writable


def test_the_manual_lists_every_setting():
    source = "".join(path.read_text() for path in (ROOT / "segdash").rglob("*.py"))
    names = set(re.findall(r'"((?:SEGDASH|CENSUS)_[A-Z_]+)"', source))
    short = re.findall(r'_(?:text|matching|listed|number)\(\s*"([A-Z_]+)"', source)
    rows = re.findall(r"^\| `([A-Z_]+)` \|", (ROOT / "docs/reference/hosting.md").read_text(), re.M)
    assert names | {f"SEGDASH_{name}" for name in short} == set(rows) - {"WEB_CONCURRENCY"}


def test_a_site_with_no_jobs_still_reports_a_lost_redis(client):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        reply = client(redis_url=f"redis://127.0.0.1:{deaf.getsockname()[1]}/0").get("/ready")
    assert (reply.status_code, reply.json["status"], reply.json["redis"]) == (
        200,
        "degraded",
        False,
    )
