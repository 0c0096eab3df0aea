import pytest

from segdash.counties import county_codes
from segdash.downloads import Order
from segdash.errors import InputError


@pytest.mark.parametrize(
    ("words", "code"),
    [
        ("06037", "06037"),
        ("6037", "06037"),
        ("los angeles", "06037"),
        ("Cook County, Illinois", "17031"),
        ("Cook County IL", "17031"),
        ("dona ana", "35013"),
        ("Baltimore city, MD", "24510"),
        ("Baltimore County, MD", "24005"),
        ("City of Richmond, Virginia", "51760"),
        ("Richmond County VA", "51159"),
        ("Saint Louis city", "29510"),
        ("Norfolk, VA", "51710"),
        ("James City, VA", "51095"),
        ("Erie New York", "36029"),
        ("Juneau, AK", "02110"),
        ("Naugatuck Valley, CT", "09140"),
        ("46113", "46102"),
        ("District of Columbia", "11001"),
    ],
)
def test_a_county_is_found_by_code_or_name(words, code):
    assert Order.of("schools", [words]).counties == (code,)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("Cook", r"fits 3 counties.*Cook County, IL \(17031\)"),
        ("Richmond, VA", r"in full.*Richmond County, VA \(51159\); Richmond city, VA \(51760"),
        ("Baltimore", r"Baltimore County.*Baltimore city"),
        ("St. Louis MO", r"St. Louis County, MO.*St. Louis city"),
        ("Norfolk County, VA", "No county is named"),
        ("Los Angelos", "Did you mean Los Angeles, CA"),
        ("99999", "No county has the code"),
        ("037", "No county has the code"),
        ("06037&fips=7", "No county is named"),
        ("", "No county is named"),
    ],
)
def test_a_doubtful_county_is_refused_with_a_remedy(words, message):
    with pytest.raises(InputError, match=message):
        Order.of("schools", [words])


def test_in_a_column_of_counties_a_bare_name_is_the_county_if_there_is_one():
    assert county_codes("Baltimore, MD") == {"24005"}
    assert county_codes("Norfolk, VA") == {"51710"}


def test_connecticut_s_regions_and_counties_do_not_mix():
    with pytest.raises(InputError, match="overlap"):
        Order.of("schools", ["Capitol", "Hartford"])


def test_years_are_lists_and_spans():
    assert Order.of("schools", ["06037"], "2005, 1999-2001").years == (1999, 2000, 2001, 2005)
    assert Order.of("tracts", ["06037"], "2000-2020").years == (2000, 2010, 2020)
    assert Order.of("schools", ["06037"]).years == tuple(range(2015, 2025))


@pytest.mark.parametrize(
    ("kind", "years"),
    [("schools", "1985-1990"), ("schools", "2006-1999"), ("schools", "last"), ("tracts", "2015")],
)
def test_years_that_are_not_offered_are_refused(kind, years):
    with pytest.raises(InputError, match="no choice of years"):
        Order.of(kind, ["06037"], years)
