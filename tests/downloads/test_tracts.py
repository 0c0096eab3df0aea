"""Tracts from the Census Bureau's files and, with a key, from its API."""

import gzip
import logging
import traceback

import pytest
import shapely
from shapely.geometry import shape

from segdash import store
from segdash.downloads import DownloadError, Order, fetch
from segdash.panels import to_table
from tests.support.census_files import square
from tests.support.fake_services import ALWAYS, KEY

GROUPS = ["total", "white", "black", "asian", "hispanic"]


@pytest.fixture(params=["files", "api"])
def either(request, monkeypatch):
    """The test holds with no key, and with one."""
    if request.param == "api":
        monkeypatch.setenv("CENSUS_API_KEY", KEY)


def download(years="2020", county="06037", **options):
    return fetch(Order.of("tracts", county.split(";"), years), **options).tracts


def counts(panel, year):
    table = to_table(panel).set_index("id")
    return table.loc[table["year"] == year, GROUPS].T.to_dict("list")


def notes(panel):
    return " ".join(panel.provenance.notes)


def refuse(reply):
    reply.send("", 404)


@pytest.mark.parametrize("year", [2000, 2010, 2020])
def test_each_census_is_read_by_its_own_layout(services, either, year):
    panel = download(str(year))
    published = services.censuses.of(year, "06037")
    assert counts(panel, year) == {tract: row for tract, row in published.items() if row[0]}
    assert panel.units.names[0] == "Tract 101"
    assert len(panel.units.boundaries) == len(panel.units)
    assert "add up to their county’s published count" in notes(panel)


def test_a_key_decides_which_service_is_asked(services):
    download()
    assert {request.split("/")[1] for request in services.requests} == {"files"}
    services.requests.clear()
    download(census_key=KEY, replace=True)
    assert {request.split("/")[1] for request in services.requests} == {"census", "tigerweb"}


def test_each_tract_has_its_shape_and_a_point_inside(either):
    download()
    panel = store.read("los-angeles-county-ca").tracts
    shapes = [shape(each) for each in panel.units.boundaries.values()]
    assert shapely.equals(shapes, [shape(square(at)) for at in range(3)]).all()
    assert panel.units.lon.tolist() == [-117.5, -116.5, -115.5]
    assert "Tracts left out because nobody lives there, as on water: 1." in panel.provenance.notes


def test_tigerweb_soon_stands_in_for_the_file_of_shapes(services, waits):
    services.fail("cb_2020", refuse, ALWAYS)
    assert len(download().units.boundaries) == 3
    assert waits == [1, 2, 4]


@pytest.mark.parametrize("status", [200, 403, 500])
def test_the_boundary_file_soon_stands_in_when_tigerweb_refuses(services, waits, status):
    services.fail("query", lambda reply: reply.send("<html>Request Rejected", status), ALWAYS)
    panel = download("2000-2020", census_key=KEY)
    shapes = [shape(each) for each in panel.units.boundaries.values()]
    assert shapely.equals(shapes, [shape(square(at)) for at in range(3)]).all()
    assert "shape" not in notes(panel)
    assert waits == [1, 2, 4]


@pytest.mark.parametrize("year", ["2000", "2010", "2020"])
def test_without_shapes_the_counts_and_the_bureau_s_points_are_kept(services, year):
    services.fail("cb_2020", refuse, ALWAYS)
    services.fail("query", lambda reply: reply.send({"error": {"code": 500}}), ALWAYS)
    panel = download(year)
    assert f"{len(panel.units)} tracts have no shape" in notes(panel)
    assert (panel.units.lat[0], panel.units.lon[0]) == (34.25, -118.75)


def test_three_censuses_lie_on_the_last_one_s_tracts_and_nobody_is_lost(services, either):
    panel = download("2000-2020")
    assert panel.present.all()
    assert panel.units.ids == ("06037010100", "06037020103", "06037020104")
    for year in panel.years:
        sums = [sum(group) for group in zip(*counts(panel, year).values(), strict=True)]
        assert sums == services.censuses.county_total(year, "06037")
    # The slivers change nothing. The split goes 300 to 260, as people do, and not 1 to 8, as land.
    assert counts(panel, 2000)["06037010100"] == [900, 600, 100, 50, 140]
    assert counts(panel, 2010)["06037020103"] == [278, 48, 166, 13, 43]
    assert (
        "split in 2020: 1 of the 2 of 2010. Tracts merged from parts of several: 0 of the 3"
        in notes(panel)
    )
    assert "weights are the people who lived in each piece in 2010" in notes(panel)
    assert "county line" not in notes(panel)


def test_a_split_and_a_merger_carry_through_a_census_that_was_not_ordered(services):
    services.censuses.pieces[2010] += [("06037020102", "06037010100", 1, 125)]
    panel = download("2000,2020")
    assert panel.years == (2000, 2020)
    # A fifth of the second tract's people of 2010, 125 of 625, live in the piece.
    assert counts(panel, 2000)["06037010100"] == [1000, 620, 160, 54, 154]
    assert (
        "split in 2010: 1 of the 2 of 2000. Tracts merged from parts of several: 1 of the 2"
        in notes(panel)
    )


def test_people_follow_a_county_line_that_moved(services, either):
    services.censuses.pieces[2010] += [("06059000100", "06037010100", 1, 125)]
    panel = download("2000-2010")
    assert counts(panel, 2000)["06037010100"] == [1700, 1000, 120, 230, 300]
    assert "then had 2,200 residents, and Los Angeles County, CA 1,400" in notes(panel)
    both = download("2000-2010", "06037;06059")
    assert both.totals[0].sum() == 5400
    assert "county line" not in notes(both)


def test_a_county_keeps_its_past_under_a_new_code(either):
    panel = download("2000-2020", "Shannon County, SD")
    assert (panel.units.ids, panel.totals.ravel().tolist()) == (("46102940500",), [300, 320, 340])
    assert "county line" not in notes(panel)
    assert download("2010", "Oglala Lakota", replace=True).totals.sum() == 320


def test_a_planning_region_takes_its_tracts_from_several_old_counties(either):
    panel = download("2000-2020", "Capitol Planning Region")
    assert panel.units.ids == tuple(panel.units.boundaries) == ("09110400100", "09110528100")
    assert panel.totals.tolist() == [[700, 400]] * 3
    assert download("2010", "09140").totals.tolist() == [[600]]
    assert download("2020", "Hartford, CT").units.ids == ("09003400100", "09003400200")


def test_a_tract_in_no_region_is_not_dropped_in_silence(services):
    services.censuses.regions = services.censuses.regions[1:]
    with pytest.raises(DownloadError, match="which planning region has tract 09003400100"):
        download(county="09110")


@pytest.mark.parametrize("year", [2000, 2010, 2020])
def test_tracts_that_miss_their_county_s_total_are_refused_and_not_kept(services, either, year):
    services.censuses.miscounts[year, "06037"] = [0, 0, 1, 0, 0]
    with pytest.raises(DownloadError, match=rf"Los Angeles County, CA that add up.*{year} \(black"):
        download("2000-2020")
    assert store.entries() == []
    services.censuses.miscounts.clear()
    assert len(download("2000-2020").units) == 3


@pytest.mark.parametrize(("year", "tract"), [(2010, "06037020102"), (2020, "06037020104")])
def test_a_tract_that_the_relationship_file_lacks_loses_nobody(services, year, tract):
    pieces = services.censuses.pieces
    pieces[year] = [piece for piece in pieces[year] if piece[1] != tract]
    panel = download("2000-2020")
    assert f"lacks 1 inhabited tracts, such as {tract}" in notes(panel)
    assert "--" not in notes(panel)
    assert counts(panel, 2000) == services.censuses.of(2000, "06037")


def test_with_only_the_api_in_reach_censuses_are_joined_by_code(services):
    services.fail("/files/", refuse, ALWAYS)
    panel = download("2000-2020", census_key=KEY)
    assert panel.present.sum(axis=1).tolist() == [2, 2, 3]
    assert len(panel.units.boundaries) == 4
    assert panel.provenance.notes[0].startswith("2 of the 2 tracts of 2010 share their code")
    assert panel.provenance.notes[1].startswith("1 of the 4 tracts of 2020 share their code")


def test_no_match_is_said_plainly(either):
    with pytest.raises(DownloadError, match="no tracts in Alpine County, CA"):
        download(county="06003")


def test_a_wrong_key_is_named_as_the_cause(waits):
    with pytest.raises(DownloadError, match=r"did not accept the key.*need no key"):
        download(census_key="wrong")
    assert waits == []


def test_the_key_is_in_no_log_message_or_file(services, caplog, monkeypatch):
    monkeypatch.setenv("CENSUS_API_KEY", KEY)
    caplog.set_level(logging.DEBUG)
    services.fail("/dec/", lambda reply: reply.send(f"error in {reply.path}", 400))
    with pytest.raises(DownloadError, match="400 Bad Request") as failure:
        download()
    download("2000-2020")
    written = [
        gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        for path in store.home().rglob("*.*")
    ]
    assert "key=..." in caplog.text
    assert KEY not in str([caplog.text, traceback.format_exception(failure.value), written])
    assert all(request.startswith("/census/") for request in services.requests if KEY in request)
