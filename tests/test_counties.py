import hashlib

import pytest

from segdash import counties


@pytest.mark.parametrize(
    ("table", "digest"),
    [
        (counties.county_names, "2af69e561cd247ed"),
        (counties.county_spellings, "ae0a778977ecff05"),
        (counties.state_names, "5fb4a3e3dc0a790d"),
    ],
)
def test_every_name_is_as_the_second_release_gave_it(table, digest):
    """Stored datasets are named by these. Each digest was taken by running that release."""
    listed = repr(sorted(table().items()))
    assert hashlib.sha256(listed.encode()).hexdigest()[:16] == digest


@pytest.mark.parametrize(
    ("words", "code", "title"),
    [
        ("Richmond city, VA", "51760", "Richmond city, VA"),
        ("Richmond County, Virginia", "51159", "Richmond County, VA"),
        ("Saint Tammany, LA", "22103", "St. Tammany Parish, LA"),
        ("Juneau, AK", "02110", "Juneau City and Borough, AK"),
        ("Dona Ana", "35013", "Doña Ana County, NM"),
        ("Mayaguez, Puerto Rico", "72097", "Mayagüez Municipio, PR"),
        ("Carson City", "32510", "Carson City, NV"),
        ("Washington, D.C.", "11001", "District of Columbia, DC"),
        ("Brooklyn, NY", "36047", "Kings County, NY"),
        ("LaSalle, IL", "17099", "La Salle County, IL"),
        ("Capitol, CT", "09110", "Capitol Planning Region, CT"),
        ("Hartford, CT", "09003", "Hartford County, CT"),
        ("Oglala Lakota", "46102", "Oglala Lakota County, SD"),
        ("Copper River, AK", "02066", "Copper River Census Area, AK"),
        ("Clifton Forge, VA", "51560", "Clifton Forge city, VA"),
    ],
)
def test_a_name_finds_its_county(words, code, title):
    assert counties.county_codes(words) == {code}
    assert counties.county_name(code) == title


def test_a_state_is_known_by_each_of_its_names():
    names = ["il", "Illinois", "17", "6", "Virgin Islands", "United States Virgin Islands", "Ohi"]
    assert list(map(counties.state_code, names)) == ["17", "17", "17", "06", "78", "78", None]
