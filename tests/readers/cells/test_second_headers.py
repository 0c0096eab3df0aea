"""A second header, further down a table, that differs from the first."""

import pytest

from segdash.errors import InputError

FIRST = "School ID,Name,Total,White,Black\n1,Ash,100,70,30\n2,Elm,200,150,50\n\nCharters\n"
ALL = {"1": (100, 70), "2": (200, 150), "3": (90, 10)}


@pytest.mark.parametrize(
    "second",
    [
        "School ID,Name,Total,Black,White\n3,Oak,90,80,10",
        "Name,School ID,White,Black,Total\nOak,3,10,80,90",
        "School ID,Name,Operator,Total,Asian,Black,White\n3,Oak,Acme,90,0,80,10",
        "Charter No.,Charter,Enrollment,African American,Caucasian\n3,Oak,90,80,10",
        "School ID,Name,White,Total\n3,Oak,10,90",
    ],
)
def test_rows_are_read_by_their_own_header(counts, second):
    assert counts(FIRST + second, "2015.csv") == ALL


def test_each_years_block_has_its_own_order(read):
    text = """2014-15
        id,total,white,black
        1,100,70,30
        2015-16
        black,white,id,total
        40,60,1,100
        2016-17
        id,total,white,black
        1,100,50,50"""
    (report,) = read(text).reports
    assert [each["white"] for each in report.totals.values()] == [70, 60, 50]
    assert list(report.totals) == [2014, 2015, 2016]


def test_a_header_of_two_rows_may_change_its_order(counts):
    text = """id,White,,Black,,Asian,
        ,M,F,M,F,M,F
        1,30,40,10,20,1,2
        id,Black,,White,,Asian,
        ,M,F,M,F,M,F
        2,30,40,10,20,1,2"""
    assert counts(text, "2015.csv") == {"1": (103, 70), "2": (103, 30)}


def test_a_second_table_without_a_needed_column_is_refused(read, counts):
    text = FIRST + "School ID,Name,Total,% White,% Black\n3,Oak,90,11,89"
    with pytest.raises(InputError, match=r'row 6: a second table .* no "White"'):
        read(text, "2015.csv")
    assert set(counts(text, "2015.csv", skip_bad_rows=True)) == {"1", "2"}


@pytest.mark.parametrize(
    "sums", ["Level,Total,White,Black\nPrimary,300,220,80", ",,Total,% White\n,All,300,73"]
)
def test_a_summary_below_the_schools_is_not_counted(counts, sums):
    assert set(counts(FIRST + sums, "2015.csv")) == {"1", "2"}


def test_a_further_race_is_not_lost_from_a_sum(read):
    text = "id,white,black,asian\n1,70,30,5\nid,white,black,hispanic,asian\n2,10,20,300,5"
    with pytest.raises(InputError, match='also has "hispanic"'):
        read(text, "2015.csv")
