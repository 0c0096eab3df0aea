from itertools import combinations

import pytest

from segdash import store
from segdash.counties import RECODED, county_names
from segdash.downloads import Order, fetch
from segdash.downloads.titles import title_for
from tests.support.fake_services import school

FORMER = "los-angeles-county-ca-and-1-more"


@pytest.mark.parametrize(
    ("counties", "title"),
    [
        (["06037", "06111"], "Los Angeles County, CA with Ventura"),
        (["17031", "18089", "17043"], "Cook County, IL with DuPage and Lake, IN"),
        (["24003", "24510", "24005"], "Anne Arundel County, MD with Baltimore and Baltimore city"),
    ],
)
def test_a_title_names_the_counties(counties, title):
    assert Order.of("schools", counties).title == title


def test_no_two_sets_of_counties_share_a_name():
    others = ["06059", "06111", "12095", "24005", "24510", "17097", "18089", "06029"]
    sets = [["06037", *rest] for size in (1, 2, 6, 7) for rest in combinations(others, size)]
    sets += [[code] for code in county_names() if code not in RECODED]
    assert len({store.name_for(title_for(each)) for each in sets}) == len(sets)


def test_the_same_counties_in_another_order_are_the_same_download():
    stored = fetch(Order.of("schools", ["06037", "06059"], "2024"))
    assert Order.of("tracts", ["06059", "06037"]).title == stored.title


def test_a_download_under_a_former_name_opens_for_its_own_counties_only(cli, services):
    ventura = school(0, 2024) | {"ncessch": "060000900001", "leaid": "0600009", "county_code": 6111}
    services.schools[2024].append(ventura)
    fetch(*Order.both(["06037", "06059"], "2024", "Los Angeles County, CA and 1 more"))
    services.requests.clear()
    assert FORMER in cli("fetch", "county", "06037", "06059").out
    assert FORMER in cli("fetch", "county", "06059", "06037").out
    assert services.requests == []
    run = cli("fetch", "county", "Los Angeles", "Ventura", "--years", "2024")
    assert run.out.startswith("Stored los-angeles-county-ca-with-ventura: 6 schools")
    assert set(store.read(FORMER).schools.units.label("county")) == {"06037", "06059"}


def test_a_former_download_that_mixed_two_sets_is_taken_for_neither():
    title = "Los Angeles County, CA and 1 more"
    fetch(Order.of("schools", ["06037", "06059"], "2024", title))
    fetch(Order.of("tracts", ["06037", "46102"], "2020", title))
    assert title not in (title_for(["06037", "06059"]), title_for(["06037", "46102"]))
