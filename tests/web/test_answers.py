from segdash import store
from segdash.web import Settings, create_app
from segdash.web.hosting.recent_answers import RecentAnswers
from segdash.web.pages import Page
from tests.support.made_up_town import town


def test_a_step_is_recalled_only_while_its_data_are_the_same_and_public(monkeypatch, tmp_path):
    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path))
    visits, visit = [], Page.visit
    monkeypatch.setattr(Page, "visit", lambda *given: visits.append(1) or visit(*given))
    store.publish(store.save(town()))
    client = create_app(town("served"), Settings()).server.test_client()
    address = "/_update/live/schools?dataset=town&draw-white=0.2"
    first = client.get(address).json
    assert (client.get(address).json, len(visits)) == (first, 1)
    held = {"X-Held": " ".join(piece[1] for piece in first["pieces"][1:])}
    assert [len(piece) for piece in client.get(address, headers=held).json["pieces"][:2]] == [3, 2]

    store.publish("town", public=False)
    assert client.get(address).status_code == 400
    store.publish(store.save(town(scale=2), replace=True))
    assert client.get(address).json["query"]["data"] == town(scale=2).fingerprint


def test_the_least_recently_asked_is_forgotten_first():
    recent = RecentAnswers(10)
    for question in "aab":
        recent.keep(question, b"1234")
    recent.get("a")
    recent.keep("c", b"1234")
    assert list(map(recent.get, "abc")) == [b"1234", None, b"1234"]
