import json
import re

import pytest

from segdash import store
from segdash.downloads import Order, fetch
from tests.support.fake_services import ALWAYS, school


def test_schools_and_tracts_of_one_county_share_a_dataset(cli):
    schools = cli("fetch", "schools", "--county", "06037", "--years", "2010-2011")
    assert schools.code == 0
    assert "Counts of 2011" in schools.err
    assert "Source: Common Core of Data" in schools.err
    tracts = cli("fetch", "tracts", "--county", "Los Angeles")
    assert tracts.out == "Stored los-angeles-county-ca: 5 schools, 2010 to 2011; 3 tracts, 2020.\n"
    found = json.loads(cli("inspect", "los-angeles-county-ca", "--json").out)
    assert found["totals"]["2010"] == {"total": 1310, "white": 550}


def test_one_command_fetches_the_paper_s_sample(cli):
    assert cli("fetch", "paper").out == "Stored los-angeles-1999-2006: 5 schools, 1999 to 2006.\n"


def test_a_failure_exits_2_with_its_cause(cli, services):
    services.fail("directory", lambda reply: reply.send("", 404), ALWAYS)
    run = cli("fetch", "schools", "--county", "06037")
    assert (run.code, run.out) == (2, "")
    assert "answered 404 Not Found" in run.err


STORED = "Stored los-angeles-county-ca: 5 schools, 2015 to 2024; 3 tracts, 2000 to 2020.\n"


def test_one_command_gets_a_county_s_schools_and_tracts_and_only_once(cli, services):
    run = cli("fetch", "county", "Los Angeles", "--state", "CA")
    assert run.out == STORED
    assert "split in 2020: 1 of" in run.err
    percents = [int(percent) for percent in re.findall(r"(?m)^ *(\d+)% ", run.err)]
    assert percents == sorted(percents)
    services.requests.clear()
    assert cli("fetch", "county", "06037").out == STORED
    assert "pass --replace" in cli("fetch", "county", "06037", "--years", "2010").err
    assert services.requests == []


@pytest.mark.parametrize("options", [[], ["--years", "2015-2024", "--name", "Home"]])
def test_when_tracts_fail_the_schools_are_stored_and_the_same_command_adds_them(
    cli, services, options
):
    services.fail("tab20", lambda reply: reply.send("", 500), ALWAYS)
    run = cli("fetch", "county", "06037", *options)
    assert (run.code, run.out.partition(": ")[2]) == (0, "5 schools, 2015 to 2024.\n")
    assert "The schools are stored, but the tracts failed. The Census Bureau’s file" in run.err
    (entry,) = store.entries()
    before = store.read(entry.name).schools
    assert "download Los Angeles County, CA again for 2015 to 2024" in before.provenance.notes[0]
    assert cli("fetch", "county", "06037", *options).code == 2
    assert "already stored" in cli("fetch", "county", "06037", *options, "--years", "2010").err

    services.faults.clear()
    services.requests.clear()
    assert cli("fetch", "county", "06037", *options).out.endswith(STORED.partition(": ")[2])
    assert not any("urban" in request for request in services.requests)
    after = store.read(entry.name).schools
    assert (after.provenance.notes, after.fingerprint) == ((), before.fingerprint)


def test_a_cancel_among_the_tracts_leaves_the_schools():
    def cancel(_, text):
        if "census" in text:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fetch(*Order.both(["06037"], "2024"), progress=cancel)
    assert store.entries()[0].contents == "5 schools, 2024"


def test_schools_and_tracts_are_one_change_to_undo(cli):
    assert "undo" not in cli("fetch", "county", "06037", "--years", "2024").err
    before = store.read("los-angeles-county-ca").fingerprint
    assert "undo" in cli("fetch", "county", "06037", "--years", "2010", "--replace").err
    store.undo("los-angeles-county-ca")
    assert store.read("los-angeles-county-ca").fingerprint == before


def test_a_replacement_whose_tracts_fail_keeps_the_old_tracts(cli, services):
    cli("fetch", "county", "06037", "--years", "2024")
    services.fail("/files/", lambda reply: reply.send("", 400))
    run = cli("fetch", "county", "06037", "--years", "2010", "--replace", "--refresh")
    assert run.out.endswith(": 5 schools, 2010; 3 tracts, 2000 to 2020.\n")
    assert "the tracts failed" in run.err
    assert "not been downloaded yet" not in run.err


def test_the_directory_lists_cities_and_districts_from_the_last_year_that_is_out(cli, services):
    del services.schools[2024]
    # Most of Oakby's students are in Orange County, and a stray one in Kern.
    services.schools[2023].append(school(7, 2023) | {"county_code": 6029, "enrollment": 1})
    assert cli("fetch", "directory", "California").out.splitlines() == [
        "kind,name,schools,counties",
        'city,Elmton,4,"Los Angeles County, CA"',
        'district,Made-up District 1,5,"Los Angeles County, CA"',
        'district,Made-up District 2,3,"Orange County, CA"',
        'city,Oakby,4,"Orange County, CA; Los Angeles County, CA"',
    ]


@pytest.mark.parametrize(
    ("words", "stored"),
    [
        (["--city", "oakby"], "orange-county-ca-with-los-angeles: 7 schools, 2024; 4 tracts"),
        (["--district", "district 2"], "orange-county-ca: 2 schools, 2024; 1 tract"),
    ],
)
def test_a_city_or_district_brings_its_counties(cli, words, stored):
    assert stored in cli("fetch", "county", "--state", "ca", "--years", "2024", *words).out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "Name a county"),
        (["--city", "Elmton"], "give --state"),
        (["--state", "Narnia", "--city", "Elmton"], "No state is named"),
        (["--state", "CA", "--city", "Elmtown"], "Did you mean Elmton"),
        (["--state", "CA", "--district", "Made-up"], "fits 2 places"),
        (["--state", "Guam", "--city", "Dededo"], "no download for Guam"),
        (["78010"], "no download for U.S. Virgin Islands"),
        (["--state", "IL", "--city", "Elmton"], "lists no schools in Illinois"),
    ],
)
def test_a_doubtful_place_is_refused_with_a_remedy(cli, words, message):
    run = cli("fetch", "county", *words)
    assert run.code == 2
    assert message in run.err
