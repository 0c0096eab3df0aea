import json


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
    services.fail("directory", lambda reply: reply.send("", 404))
    run = cli("fetch", "schools", "--county", "06037")
    assert (run.code, run.out) == (2, "")
    assert "answered 404 Not Found" in run.err
