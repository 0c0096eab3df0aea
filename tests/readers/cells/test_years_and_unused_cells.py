"""Years named by their spring, codes that look like years, and cells that nothing uses."""

import json

import pytest

from segdash.errors import InputError


@pytest.mark.parametrize(
    ("text", "name", "year"),
    [
        ("id,year,total,white\na,2016,9,1", "a.csv", 2015),
        ("id,total,white\na,9,1", "enrollment_2016.csv", 2015),
        ("id,total 2016,white 2016\na,9,1", "a.csv", 2015),
        ("id,total,white\nYear 2016,,\na,9,1", "a.csv", 2015),
        ("id,year,total,white\na,2016-17,9,1", "a.csv", 2016),
        ("id,total 2016-17,white 2016-17\na,9,1", "a.csv", 2016),
        ("id,End year,total,white\na,2016,9,1", "a.csv", 2015),
        ("id,total,white\na,9,1", "fall_2016.csv", 2016),
        ("tract,year,total,white\n06037101110,2010,9,1", "a.csv", 2010),
    ],
)
def test_spring_years_shift_only_bare_school_years(cli, write, text, name, year):
    run = cli("inspect", write(text, name), "--spring-years", "--json")
    assert json.loads(run.out)["years"] == [year]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("LEA ID,id,total,white\n1995,a,9,1\n1995,Subtotal,9,1\n2010,b,8,2", "2015.csv"),
        ("LEA ID,id,total,white\n1995,,,\n1995,a,9,1\n2010,,,\n2010,b,8,2", "2015.csv"),
        ("id,total,white\n0880,,\na,9,1\n2010,,\nb,8,2", "2015.csv"),
        ("LEA ID,id,total,white\n2010,a,9,1\n2010,b,8,2", "lea_2010_2015.csv"),
        ("District code 2010\nid,total,white\na,9,1\nb,8,2", "2015.csv"),
    ],
)
def test_a_districts_code_is_no_year(read, text, name):
    assert read(text, name).reports[0].totals == {2015: {"total": 17, "white": 3}}


@pytest.mark.parametrize(
    "text",
    [
        "id,Total FY15,Total FY16,White FY16\na,opened,90,9",
        "id,year,total,white,asian\na,2015,90,9,see note",
        "id,year,total,white,Two or more\na,2015,90,9,400",
        "id,year,group,n\na,2015,All,90\na,2015,White,9\na,2015,Homeless,see note",
        "id,year,grade,total,white\na,2015,PK,closed,closed\na,2015,All,90,9",
    ],
)
def test_a_cell_that_nothing_uses_refuses_nothing(counts, text):
    assert counts(text) == {"a": (90, 9)}


def test_a_race_that_is_compared_is_used(read):
    with pytest.raises(InputError, match='"see note" under "asian"'):
        read("id,year,total,white,asian\na,2015,90,9,see note", groups="white,asian")


def test_a_skipped_cell_costs_only_its_own_year(read):
    text = "id,total 2014,white 2014,total 2015,white 2015\na,new,new,90,9\nb,5,1,6,2"
    totals = read(text, skip_bad_rows=True).reports[0].totals
    assert totals == {2014: {"total": 5, "white": 1}, 2015: {"total": 96, "white": 11}}


@pytest.mark.parametrize(
    ("dates", "years", "warned"),
    [
        (("10/03/2021", "10/03/2022"), (2021, 2022), False),
        (("03.10.2021", "03.10.2022"), (2021, 2022), False),
        (("30/09/2021", "03/10/2022"), (2021, 2022), False),
        (("44472", "44837"), (2021, 2022), False),
        (("02/15/2021", "02/10/2022"), (2020, 2021), False),
        (("03/10/2021", "03/10/2022"), (2020, 2021), True),
    ],
)
def test_a_columns_dates_are_read_one_way_round(read, dates, years, warned):
    rows = "".join(f"a,{date},130,31\n" for date in dates)
    schools = read("id,Count Date,total,white\n" + rows).dataset.schools
    assert schools.years == years
    assert any("month first" in note for note in schools.provenance.notes) == warned
