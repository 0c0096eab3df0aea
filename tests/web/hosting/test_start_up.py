"""Which dataset an address that names none opens, and what becomes of the one of start-up."""

import pytest

from segdash import load, store
from segdash.errors import InputError
from segdash.web import Settings, create_app
from tests.support.heavy_work import lingering
from tests.support.hosts import page
from tests.support.made_up_town import town

TITLE = "Made-up Town"
ROUTES = [
    "/_update/live/schools",
    "/_update/settled/district",
    "/_update/settled/schools/goals",
    "/_update/play/schools",
    "/_choices/unit/schools",
    "/_find",
    "/_brief/schools",
    "/_table/district",
    "/_share/schools",
    "/_tour",
    "/_export/schools.csv",
    "/_export/tracts.geojson",
]


def worker(dataset=None, **settings):
    return create_app(dataset, Settings(rate=0, **settings)).server.test_client()


def statuses(visitor):
    return {visitor.get(each + key).status_code for each in ROUTES for key in ("", "?dataset=town")}


@pytest.fixture
def named(monkeypatch):
    monkeypatch.setenv("SEGDASH_DATA", "town")


@pytest.mark.parametrize("helpers", [0, pytest.param(1, marks=pytest.mark.slow)])
def test_a_deleted_dataset_is_closed_by_every_route_until_that_is_undone(named, tmp_path, helpers):
    with lingering(tmp_path):
        visitor = worker(heavy=helpers)
        assert statuses(visitor) == {200}
        store.delete("town")
        assert statuses(visitor) == {400}
        for path in ("/", "/data", "/schools/goals"):
            assert TITLE not in page(visitor, path)
        assert "cannot be opened" not in page(visitor, "/data")
        refused = page(visitor, "/data", "dataset=town")
        assert "There is no dataset" in refused
        assert TITLE not in refused
        deck = page(visitor, "/present/compare", "dataset=demo&link-1=/schools%3Fdataset%3Dtown")
        assert "cannot be shown" in deck
        store.undo("town")
        assert statuses(visitor) == {200}


def test_a_new_worker_starts_without_it_but_not_with_a_misspelled_name(named, monkeypatch):
    exported = worker().get("/_export/schools.csv").text
    store.delete("town")
    visitor = worker()
    assert statuses(visitor) == {400}
    assert TITLE not in page(visitor, "/data")
    store.undo("town")
    assert visitor.get("/_export/schools.csv").text == exported
    monkeypatch.setenv("SEGDASH_DATA", "twon")
    with pytest.raises(InputError, match="neither a file nor a stored dataset"):
        worker()


def test_a_change_leaves_visitors_their_copy_but_a_new_dataset_of_its_name_does_not(named):
    visitor, operator = worker(), worker(writable=True)
    before = visitor.get("/_export/schools.csv").text
    store.save(town(scale=2), replace=True)
    assert visitor.get("/_export/schools.csv").text == before
    store.delete("town")
    store.save(town(scale=3))
    assert visitor.get("/_export/schools.csv").status_code == 400
    store.publish("town")
    assert visitor.get("/_export/schools.csv").text == operator.get("/_export/schools.csv").text
    assert operator.get("/_export/schools.csv").text != before


def reopens(client, address="/"):
    client.set_cookie("segdash-dataset", "town")
    return client.get(address).location


def test_only_a_bare_address_reopens_and_only_what_the_visitor_may_see(monkeypatch):
    assert reopens(worker(writable=True)) == "/?dataset=town"
    assert reopens(worker(writable=True, prefix="/a/"), "/a/") == "/a/?dataset=town"
    assert reopens(worker()) is None
    store.publish("town")
    visitor = worker()
    assert reopens(visitor) == "/?dataset=town"
    for address in ("/?unit=S0024", "/?dataset=demo", "/?embed", "/schools"):
        assert reopens(visitor, address) is None
    assert reopens(worker(load("demo"))) is None
    monkeypatch.setenv("SEGDASH_DATA", "demo")
    assert reopens(worker()) is None
    store.delete("town")
    assert reopens(visitor) is None


@pytest.mark.slow
def test_a_browser_comes_back_to_the_dataset_that_it_last_used(dashboard):
    view = dashboard("/data?dataset=town", writable=True)
    view.open("/data?dataset=nowhere")
    assert TITLE in view.open("/").page.title()
    view.from_datasets("Demo city (simulated)")
    assert "Demo city" in view.open("/").page.title()
