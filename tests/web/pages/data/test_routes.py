"""What the server does for the Data page, and refuses to do, whatever the page shows."""

import pytest

from segdash import catalog, store
from segdash.readers import limits
from segdash.store import uploads
from segdash.web import Settings, create_app
from segdash.web.site import Site
from tests.support.made_up_town import town


@pytest.fixture(autouse=True)
def _town(tmp_path, monkeypatch):
    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path / "home"))
    # Should a refusal fail, a download must still reach nobody.
    for service in ("URBAN", "CENSUS", "TIGERWEB"):
        monkeypatch.setenv(f"SEGDASH_{service}_URL", "nowhere")
    store.save(town())


def client(**settings):
    return create_app(town("served"), Settings(**settings)).server.test_client()


def test_an_upload_is_named_limited_and_never_a_path(monkeypatch):
    visitor = client(writable=True, prefix="/dash/")
    reply = visitor.post("/dash/_upload", data=b"id", headers={"X-File-Name": "..%2FPe%C3%B1a.csv"})
    path = uploads.path_of(reply.json["token"])
    assert (path.name, path.read_bytes()) == ("Peña.csv", b"id")
    assert path.parents[1] == store.home() / "uploads"
    assert visitor.post("/dash/_upload", data=b"id").status_code == 400
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1)
    reply = visitor.post("/dash/_upload", data=b"id", headers={"X-File-Name": "a.csv"})
    assert "past the limit" in reply.json["problem"]


def test_exports_and_templates_load_again(tmp_path):
    visitor = client(public=("town",))

    def loaded(address):
        reply = visitor.get(address)
        path = tmp_path / reply.headers["Content-Disposition"].partition("filename=")[2]
        path.write_bytes(reply.data)
        return catalog.load(path)

    schools = loaded("/_export/schools.csv?dataset=town")
    assert schools.title == "town-schools-simulated"
    assert schools.schools.fingerprint == town().schools.fingerprint
    tracts = loaded("/_export/tracts.geojson?dataset=town").tracts
    assert tracts.units.boundaries.keys() == town().tracts.units.boundaries.keys()
    assert tracts.fingerprint == town().tracts.fingerprint
    template = loaded("/_template/schools.csv").schools
    assert [template.amenities[key][0, 0] for key in ("lunch", "teachers")] == [0.4, 31 / 520]
    assert loaded("/_template/tracts.csv").tracts.totals.sum() == 7700
    assert visitor.get(f"/_export/schools.csv?dataset={tmp_path}").status_code == 400


def test_data_stored_under_the_served_name_take_its_place():
    served = town(scale=3)
    site = Site(served, Settings())
    assert site.open("town") is served
    store.save(town(scale=2), replace=True)
    assert site.open("town").fingerprint == town(scale=2).fingerprint
