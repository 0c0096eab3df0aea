"""Who may see and change what, as the server enforces it."""

import stat
import time

import pytest

from segdash import store
from tests.support.hosts import CALLBACKS, callback_request, page, page_request, server_callbacks
from tests.support.made_up_town import town

UPLOAD = {"data": b"id", "headers": {"X-File-Name": "a.csv"}}
EXPORT = "/_export/schools.csv?dataset=town"


def sign_in(client, password, onward=""):
    return client.post("/_sign-in", data={"password": password, "next": onward})


def press(client, **button):
    body = callback_request(client, "shelf-problem", {"clicked": button})
    return client.post(CALLBACKS, json=body)


def contents():
    return {path: path.is_file() and path.read_bytes() for path in store.home().rglob("*")}


@pytest.mark.parametrize(
    ("settings", "reason"), [({}, "read-only"), ({"operator_password": "owl"}, "Sign in")]
)
def test_a_visitor_is_refused_every_callback_but_the_page_and_every_post(client, settings, reason):
    visitor = client(**settings)
    outputs = {at["output"] for at in server_callbacks(client(writable=True))}
    outputs.remove(page_request("")["output"])
    assert len(outputs) > 10
    rules = visitor.application.url_map.iter_rules()
    posts = {rule.rule for rule in rules if rule.methods - {"GET", "HEAD", "OPTIONS"}}
    posts -= {CALLBACKS, "/_sign-in", "/_sign-out", "/_plan-file"}
    assert "/_upload" in posts
    before = contents()
    replies = [visitor.post(CALLBACKS, json={"output": output}) for output in outputs]
    replies += [visitor.post(route, **UPLOAD) for route in posts]
    replies += [
        press(visitor, shelf="delete", name="town"),
        press(visitor, shelf="publish", name="town"),
    ]
    assert {(at.status_code, reason in at.json["problem"]) for at in replies} == {(403, True)}
    assert contents() == before
    assert "tipping point" in page(visitor, "/schools")
    assert "Drop files" not in page(visitor, "/data")


def test_the_operator_signs_in_once_for_every_worker(client):
    first, second = client(operator_password="owl"), client(operator_password="owl")
    assert sign_in(first, "Owl").status_code == 401
    reply = sign_in(first, "owl", "/data?dataset=town")
    assert (reply.status_code, reply.location) == (303, "/data?dataset=town")
    cookie = first.get_cookie("segdash")
    assert (cookie.http_only, cookie.same_site) == (True, "Lax")
    assert stat.S_IMODE((store.home() / "secret").stat().st_mode) == 0o600
    second.set_cookie("segdash", cookie.value)
    assert second.post("/_upload", **UPLOAD).status_code == 201
    assert "Drop files" in page(second, "/data")
    press(second, shelf="delete", name="town")
    assert store.entries() == []
    second.post("/_sign-out")
    assert second.post("/_upload", **UPLOAD).status_code == 403


def test_a_sign_in_ends_with_its_password_or_its_time(client, monkeypatch):
    operator, changed = client(operator_password="owl"), client(operator_password="lark")
    sign_in(operator, "owl")
    changed.set_cookie("segdash", operator.get_cookie("segdash").value)
    assert changed.post("/_upload", **UPLOAD).status_code == 403
    tomorrow = time.time() + 13 * 3600
    monkeypatch.setattr(time, "time", lambda: tomorrow)
    assert operator.post("/_upload", **UPLOAD).status_code == 403


def test_workers_agree_with_no_disk_to_write_to(client, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path / "file" / "home"))
    first, second = client(password="wren"), client(password="wren")
    sign_in(first, "wren")
    second.set_cookie("segdash", first.get_cookie("segdash").value)
    assert second.get("/schools").status_code == 200


def test_wrong_passwords_run_out_and_right_ones_do_not(client):
    operator = client(operator_password="owl")
    assert {sign_in(operator, "owl").status_code for _ in range(12)} == {303}
    assert {sign_in(operator, "é").status_code for _ in range(10)} == {401}
    assert sign_in(operator, "owl").status_code == 429


@pytest.mark.parametrize("onward", ["//other.test", "https://other.test", "/\\other.test", "/\t/x"])
def test_signing_in_leads_only_to_this_site(client, onward):
    assert sign_in(client(password="wren"), "wren", onward).location == "/"


def test_a_password_closes_the_whole_site(client):
    visitor = client(password="wren", operator_password="owl")
    reading = ["/_update/live/schools", "/_export/schools.csv", "/_dash-layout", "/schools?a=1"]
    assert {visitor.get(address).status_code for address in reading} == {401}
    assert visitor.post(CALLBACKS, json=page_request("/schools")).status_code == 401
    assert 'value="/schools?a=1&amp;b=2"' in visitor.get("/schools?a=1&b=2").text
    assert visitor.get("/health").status_code == 200
    sign_in(visitor, "wren")
    assert {visitor.get(address).status_code for address in reading} == {200}
    assert visitor.post("/_upload", **UPLOAD).status_code == 403
    visitor.set_cookie(
        "segdash", visitor.get_cookie("segdash").value.replace("visitor", "operator")
    )
    assert visitor.post("/_upload", **UPLOAD).status_code == 401


def test_a_dataset_is_private_until_published_and_again_once_changed(client, cli):
    visitor, operator = client(operator_password="owl"), client(operator_password="owl")
    sign_in(operator, "owl")

    def seen(by):
        asked = [
            EXPORT,
            "/_update/live/schools?dataset=town",
            "/_choices/unit/schools?dataset=town",
        ]
        signs = {by.get(address).status_code == 200 for address in asked}
        signs.add("dataset=town" in page(by, "/data"))
        signs.add("There is no dataset" not in page(by, "/schools", "dataset=town"))
        (sign,) = signs
        return sign

    assert (seen(visitor), seen(operator), seen(client(public=("town",)))) == (False, True, True)
    press(operator, shelf="publish", name="town")
    assert seen(visitor)
    store.add(town(scale=2), replace=True)
    assert not seen(visitor)
    assert cli("datasets", "publish", "town").code == 0
    assert seen(visitor)
    cli("datasets", "publish", "town", "--undo")
    assert not seen(visitor)
    assert cli("datasets", "publish", "nowhere").code == 2


def test_an_upload_under_the_served_name_stays_private(client):
    visitor, operator = client(), client(writable=True)
    before = visitor.get("/_export/schools.csv").text
    store.save(town("served", scale=2))
    assert visitor.get("/_export/schools.csv").text == before
    assert operator.get("/_export/schools.csv").text != before
