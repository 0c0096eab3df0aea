"""Years as offices write them."""

import pytest

from segdash.readers.notation.years import year_of


@pytest.mark.parametrize(
    "cell",
    [
        *("2015", "2015.0", "2015-16", "2015–2016", "20152016", "201516", "2015/16", "SY15-16"),
        *("SY 2015-2016", "SY1516", "FY16", "FY2016", "Fall 2015", "Spring 2016", "2015-10-01"),
        *("3/1/2016", "October 1, 2015", "2015-01-01"),
    ],
)
def test_a_school_year_is_named_by_its_fall_term(cell):
    assert year_of(cell) == 2015
