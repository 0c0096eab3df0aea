import gzip
import logging
import traceback

import pytest

from segdash import store
from segdash.downloads import DownloadError, Order, client, fetch
from segdash.panels import to_table
from tests.support.fake_services import KEY, TRACTS, square


def download(years="2020", county="06037", **options):
    return fetch(Order.of("tracts", [county], years), **options).tracts


@pytest.mark.parametrize("year", TRACTS)
def test_each_census_is_read_by_its_own_variables(year):
    table = to_table(download(year))
    counts = table[["total", "white", "black", "asian", "hispanic"]].to_numpy().tolist()
    assert counts == [row for row in TRACTS[year].values() if row[0]]
    assert (table["id"][0], table["name"][0]) == ("06037010100", "Tract 101")


def test_shapes_come_page_by_page_each_with_a_point_inside():
    panel = download()
    assert list(panel.units.boundaries.values()) == [square(0), square(1), square(2)]
    assert panel.units.lon.tolist() == [-117.5, -116.5, -115.5]
    assert panel.units.lat.tolist() == [34.5] * 3
    assert panel.provenance.notes == ("Left out 1 tracts where nobody lives, such as water.",)


def test_joined_censuses_say_how_many_tracts_matched():
    panel = download("2000-2020")
    assert panel.present.sum(axis=1).tolist() == [2, 2, 3]
    assert len(panel.units.boundaries) == 4
    assert panel.provenance.notes[0].startswith("2 of the 2 tracts of 2010 share their code")
    assert panel.provenance.notes[1].startswith("1 of the 4 tracts of 2020 share their code")


def test_counts_are_kept_when_the_shapes_fail(services):
    services.fail("query", lambda reply: reply.send({"error": {"code": 500}}), client.TRIES)
    panel = download()
    assert panel.totals.sum() == 1560
    assert "3 tracts have no shape" in " ".join(panel.provenance.notes)
    assert len(download(replace=True).units.boundaries) == 3


def test_no_match_is_said_plainly():
    with pytest.raises(DownloadError, match="no tracts in Orange County, CA"):
        download(county="06059")


def test_a_missing_key_is_refused_before_any_request(services, monkeypatch):
    monkeypatch.delenv("CENSUS_API_KEY")
    with pytest.raises(DownloadError, match=r"needs a key.*CENSUS_API_KEY"):
        download()
    assert services.requests == []
    assert len(download(census_key=KEY).units) == 3


def test_a_wrong_key_is_named_as_the_cause(waits):
    with pytest.raises(DownloadError, match="did not accept the key"):
        download(census_key="wrong")
    assert waits == []


def test_the_key_is_in_no_log_message_or_file(services, caplog):
    caplog.set_level(logging.DEBUG)
    services.fail("/dec/", lambda reply: reply.send(f"error in {reply.path}", 400))
    with pytest.raises(DownloadError, match="400 Bad Request") as failure:
        download()
    download()
    written = [
        gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        for path in store.home().rglob("*.*")
    ]
    assert "key=..." in caplog.text
    assert KEY not in str([caplog.text, traceback.format_exception(failure.value), written])
    assert not any(KEY in request for request in services.requests if "tigerweb" in request)
