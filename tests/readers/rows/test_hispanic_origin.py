"""Columns of races, in rows that divide each school by Hispanic origin."""

import pytest

from segdash.errors import InputError

HEAD = "id,year,Ethnicity,total,white,black"


def school(code, other="Not Hispanic", white=50):
    return [
        f"{code},2015,All Ethnicities,100,75,25",
        f"{code},2015,Hispanic/Latino,30,25,5",
        f"{code},2015,{other},70,{white},20",
    ]


def table(*lines, head=HEAD):
    return "\n".join([head, *lines])


@pytest.mark.parametrize("other", ["Not Hispanic", "Other Ethnicity"])
def test_white_hispanics_are_not_white(read, other):
    reading = read(table(*school("a", other), *school("b", other)))
    assert reading.reports[0].totals == {2015: {"total": 200, "white": 100}}
    extras = reading.dataset.schools.extras
    assert (extras["hispanic"].tolist(), extras["black"].tolist()) == ([[30, 30]], [[20, 20]])


def test_without_a_total_everyone_is_counted_once(counts):
    lines = ["a,2015,All,75,20,5", "a,2015,Hispanic,25,5,0", "a,2015,Not Hispanic,50,15,5"]
    assert counts(table(*lines, head="id,year,Ethnicity,white,black,asian")) == {"a": (100, 50)}


def test_a_hidden_count_is_not_replaced_by_that_of_all_origins(counts):
    assert counts(table(*school("a"), *school("b", white="45-55")))["b"] == (100, 50)


def test_a_school_may_have_one_origin_only(counts):
    hispanic = ["b,2015,All Ethnicities,40,35,5", "b,2015,Hispanic/Latino,40,35,5"]
    other = ["c,2015,All Ethnicities,60,45,15", "c,2015,Not Hispanic,60,45,15"]
    found = counts(table(*school("a"), *hispanic, *other))
    assert found == {"a": (100, 50), "b": (40, 0), "c": (60, 45)}


def test_printed_totals_that_count_hispanics_as_white_bring_no_warning(read):
    totals = [
        "Total,2015,All Ethnicities,200,150,50",
        "Total,2015,Hispanic/Latino,60,50,10",
        "Total,2015,Not Hispanic,140,100,40",
    ]
    assert not read(table(*school("a"), *school("b"), *totals)).reports[0].warnings


def test_parts_without_their_whole_do_not_vanish(read):
    with pytest.raises(InputError, match='row 5: it has no row for everyone under "Ethnicity"'):
        read(table(*school("a"), *school("b")[1:]))


def test_a_flag_on_whole_schools_divides_nothing(counts):
    lines = ["a,2015,Y,100,10", "b,2015,N,90,70", "c,2015,,80,40"]
    found = counts(table(*lines, head="id,year,Hispanic Serving,total,white"))
    assert found == {"a": (100, 10), "b": (90, 70), "c": (80, 40)}
