"""A district's blocks and zones, from the local stand-in."""

from dataclasses import replace

import pytest
from shapely.geometry import Point, shape

import segdash
from segdash import store
from segdash.downloads import Order, blocks, fetch
from segdash.panels import Provenance
from segdash.web import Settings
from segdash.web.pages.data import PAGE, homes_download
from segdash.web.site import Site
from tests.support.fake_services import ALWAYS, school_id, zone
from tests.support.made_up_town import town


def download(*counties):
    fetch(Order.of("schools", counties or ["06037"], "2020", "Mine"))


def add(district="District 1", **options):
    return " ".join(segdash.fetch_homes("Mine", district, **options)), store.read("mine")


def test_one_command_gets_a_county_with_a_districts_children_and_zones(cli, services):
    run = cli("fetch", "county", "06037", "--blocks", "District 1", "--name", "Mine")
    assert "3 areas of homes, 2020; 3 attendance zones, 2015" in run.out
    assert "those of 2015-16" in run.err
    assert sum("ca2020.pl.zip" in request for request in services.requests) == 1
    homes, zones = store.read("mine").homes, store.read("mine").attendance
    assert homes.units.ids == ("060370101001000", "060370101001001", "060370101001002")
    assert {group: counts.tolist() for group, counts in homes.counts.items()} == {
        "total": [30, 20, 0],
        "white": [10, 0, 0],
        "black": [8, 10, 0],
        "asian": [2, 1, 0],
        "hispanic": [8, 9, 0],
    }
    assert zones.schools == tuple(map(school_id, range(3)))
    for at, block in enumerate(homes.units.ids):
        place = Point(homes.units.lon[at], homes.units.lat[at])
        assert shape(homes.units.boundaries[block]).contains(place)
        assert shape(zones.shapes[at]).contains(place)
    undone = segdash.undo_dataset("mine")
    assert (undone.homes, undone.attendance, len(undone.panels)) == (None, None, 2)


def test_a_district_across_a_county_line_gets_all_its_blocks_and_a_note():
    download("06059")
    said, dataset = add("District 2")
    assert set(dataset.homes.units.boundaries) == {"060370201032000", "060590001001000"}
    assert "Los Angeles County, CA, where 4 of its 10 children live" in said
    assert "has no zones" in said
    assert "nearest school" in said


@pytest.mark.parametrize(("body", "status"), [("", 500), ({"error": {"code": 500}}, 200)])
def test_blocks_outlast_a_failure_of_nces_and_zones_can_follow(cli, services, body, status):
    download()
    services.fail("nces", lambda reply: reply.send(body, status), 4)
    run = cli("fetch", "homes", "Mine", "--district", "District 1")
    assert (run.code, "nearest school" in run.err, "--zones" in run.err) == (0, True, True)
    assert (len(store.read("mine").homes.units), store.read("mine").attendance) == (3, None)
    said, dataset = add()
    assert (len(dataset.attendance.shapes), "nearest school" in said) == (3, False)


def test_zones_are_skipped_mended_and_matched_by_name(services):
    download()
    renumbered, crossed, shapeless = (zone(f"06000010009{at}", 1, 1) for at in range(3))
    renumbered["properties"]["schnam"] = "MADE-UP SCHOOL 3"
    ring = crossed["geometry"]["coordinates"][0]
    ring[1], ring[2] = ring[2], ring[1]
    services.zones = [zone(school_id(4), 0, 2, "1"), renumbered, crossed]
    services.zones.append(shapeless | {"geometry": None})
    said, dataset = add()
    assert dataset.attendance.schools == (school_id(3), "")
    assert all(shape(each).is_valid for each in dataset.attendance.shapes)
    assert "open enrollment assign no child, and are left out: 1 (“Zone 04”)" in said
    assert "no usable shape are left out: 1 (“Zone 92”)" in said


def test_blocks_whose_shapes_fail_are_stored_as_points(services):
    download()
    services.fail("tabblock", lambda reply: reply.send("", 404), ALWAYS)
    said, dataset = add()
    assert dataset.homes.units.placed.all()
    assert "3 of the blocks have no shape" in said


def test_too_many_blocks_or_none_are_refused_before_any_shapes(services, monkeypatch):
    download("06037", "06059")
    del services.censuses.blocks["060370201032000"], services.censuses.blocks["060590001001000"]
    monkeypatch.setattr(blocks, "MAX_AREAS", 2)
    for district, fault in (("District 1", "at most 2 areas"), ("District 2", "no boundary")):
        with pytest.raises(segdash.InputError, match=fault):
            add(district)
    assert not any("tabblock" in request for request in services.requests)
    assert store.read("mine").homes is None


def test_other_homes_go_only_if_asked_and_a_users_own_zones_stay():
    download("06037", "06059")
    dataset = add()[1]
    own = replace(dataset.attendance, year=2024, provenance=Provenance(("ours.geojson",)))
    store.add(replace(dataset, attendance=own), replace=True)
    assert add()[1].attendance.year == 2024
    with pytest.raises(segdash.InputError, match="already holds 3 areas"):
        add("District 2")
    assert len(add("District 2", replace=True)[1].homes.units) == 2


def test_the_page_offers_districts_with_ground_by_size_and_names_no_flag(services):
    services.schools[2020][4] |= {"ncessch": "060007700001", "leaid": "0600077", "lea_name": "Own"}
    download("06037", "06059")
    store.publish("mine")
    site = Site(town(), Settings(writable=True))
    form = homes_download.form(PAGE.visit(site, {"dataset": "mine"}))
    assert form["homes-district"].options == ["Made-up District 1", "Made-up District 2"]
    assert homes_download.form(PAGE.visit(site, {"dataset": "demo"})).hidden
    consent = form["homes-consent"].value
    said = str(homes_download._add(site, lambda *_: None, 1, "mine", "Made-up District 2", consent))
    assert ("nearest school" in said, "own zones" in said, "--" in said) == (True, True, False)
    assert store.entry("mine").published
