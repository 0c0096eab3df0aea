"""A faulty or doubtful file gets a message with the place, the cause and the remedy."""

import numpy as np
import pytest

from segdash.errors import InputError
from segdash.readers import AmbiguityError, ReadOptions, read_files

HEADER = "id,year,total,white\n"
GOOD = HEADER + "a,2015,130,31\nb,2015,200,90\n"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("c,2015,130,310", "row 4: 310 white students but a total of 130"),
        ("c,2015,130,-5", 'row 4: -5 under "white" is a negative count'),
        ("c,2015,130,-1", 'row 4: -1 under "white" is a negative count'),
        ("c,2015,1e300,5", 'row 4: 1e300 under "total" is too many'),
        ("c,2015,130,about 5", 'row 4: "about 5" under "white" is no number'),
        ("c,2015,inf,5", 'row 4: "inf" under "total" is no number'),
        ("a,2015,130,31", 'row 4: "a" appears twice for 2015, repeating row 2'),
        ("c,last,130,31", 'row 4: "last" under "year" is no year'),
        (",2015,130,31", "row 4: the id is missing"),
        ("6.03711E+11,2015,130,31", "row 4: a spreadsheet has rounded the id"),
        ("c,2015,1,300,31", "row 4: it has more cells than there are headings"),
    ],
)
def test_a_bad_row_stops_the_import_unless_it_is_to_be_skipped(read, row, message):
    with pytest.raises(InputError, match="--skip-bad-rows") as refusal:
        read(GOOD + row)
    assert str(refusal.value).startswith(f"schools.csv, {message}")
    (report,) = read(GOOD + row, skip_bad_rows=True).reports
    assert report.totals == {2015: {"total": 330, "white": 121}}
    assert [dropped.rows for dropped in report.dropped] == [(4,)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf\r\n", "is empty"),
        (HEADER, "has headings but no rows"),
        ("id,year,total\na,2015,130", "has no race counts"),
        ("id,year,race,count\na,2015,,130", 'the column "race" is empty'),
        ("id,year,white\na,2015,130", "has no column with the total"),
        ("year,total,white\n2015,130,31", "id or name"),
        ("id,total,white\na,130,31", "no column of years"),
        (HEADER + "a,2015,*,*", "zero, missing or suppressed"),
        ("id,year,white,other\na,2015,25.5,74.5\nb,2015,60.1,39.9", "not how many people"),
        (HEADER + '"a,2015,1,1\nb,2015,1,1\nc,2015,1,1', "row 2: a quotation mark opens"),
        (b"<!DOCTYPE html><html>", "a web page"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0", "not a table"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_an_unusable_file_exits_with_its_cause(cli, write, content, message):
    run = cli("inspect", write(content))
    assert run.code == 2
    assert run.err.startswith("schools.csv")
    assert message in run.err


@pytest.mark.parametrize(
    ("content", "option", "choice", "white"),
    [
        ("id,total,white\na,130,31", "year", "2015", 31),
        (HEADER + "a,2015,2.500,1.250\nb,2015,900,50", "decimal", ",", 1300),
        ("id,year,total,Blancos\na,2015,130,31", "columns", "Blancos", 31),
        ("id,year,total,White,White\na,2015,130,31,24", "columns", "White (2)", 24),
        ("id,year,race,count\na,2015,1,99\na,2015,5,31", "codes", "5", 31),
        ("id,year,race,n\na,2015,White,31\na,2015,Black,9\na,2015,Hmong,9", "codes", "Hmong", 31),
        ("id,year,white,Hmong,black,asian\na,2015,31,9,1,1", "columns", "Hmong", 31),
        (
            "id,year,Day,total,white\na,2015,20th,99,31\na,2015,last,90,9\n"
            "b,2015,20th,99,1\nb,2015,last,90,9",
            "keep",
            "20th",
            32,
        ),
        (
            "id,year,grade,total,white\na,2015,8,9,1\na,2015,9,9,4\na,2015,10,9,5\n"
            "a,2015,9-10,18,9",
            "keep",
            "9-10",
            9,
        ),
    ],
)
def test_a_doubt_is_a_question_that_an_option_answers(write, content, option, choice, white):
    with pytest.raises(AmbiguityError) as doubt:
        read_files([write(content)])
    assert doubt.value.option == option
    assert f"--{option.removesuffix('s')}" in str(doubt.value)
    (report,) = read_files([write(content)], ReadOptions().answering(doubt.value, choice)).reports
    assert report.totals[2015]["white"] == white


@pytest.mark.parametrize("mark", ["", "*", "N/A", "†", "s", "#N/A", "-9", "-999"])
def test_missing_never_becomes_zero(read, mark):
    schools = read(GOOD + f"c,2015,130,{mark}").dataset.schools
    assert np.isnan(schools.counts[0, :, 2]).all()
    assert any("missing or suppressed in 1 " in note for note in schools.provenance.notes)


def test_a_mark_can_be_named(read):
    assert read(GOOD + "c,2015,130,-1", missing="-1").dataset.schools.present.sum() == 2


def test_a_suppressed_race_leaves_a_summed_total_unknown(read):
    text = "id,year,white,black,hispanic\na,2015,1,2,4\nb,2015,5,*,7"
    np.testing.assert_array_equal(read(text).dataset.schools.totals, [[7, np.nan]])


def test_an_absent_race_is_zero_only_where_zeros_are_not_printed(read):
    text = "id,year,race,count\na,2015,White,5\na,2015,Black,7\nb,2015,Black,9\n"
    assert read(text).dataset.schools.counts[0, 0].tolist() == [5, 0]
    with_zeros = read(text + "a,2015,Asian,0\nb,2015,Asian,0")
    assert np.isnan(with_zeros.dataset.schools.counts[0, 0, 1])


def test_the_same_unit_and_year_in_two_files_names_both(write):
    with pytest.raises(InputError, match=r"in one\.csv, row 2, and in two\.csv, row 2"):
        read_files([write(GOOD, "one.csv"), write(GOOD, "two.csv")])


def test_a_title_and_a_file_name_that_disagree_ask_for_the_year(read):
    with pytest.raises(AmbiguityError, match="says 2015, but the file’s name says 2016"):
        read("Enrolment 2015-16\nid,total,white\na,130,31", "FY17.csv")


def test_a_census_variable_is_not_trusted_in_another_census(read):
    text = "GEOID,P005001,P005003\n06037101110,400,100"
    assert read(text, "sf1_2010.csv").dataset.tracts.years == (2010,)
    with pytest.raises(InputError, match="other things in other years"):
        read(text, "sf1_2000.csv")


def test_a_misspelled_heading_in_a_mapping_is_refused(read):
    with pytest.raises(InputError, match='has no column "Whte"'):
        read(GOOD, columns={"Whte": "white"})


def test_a_repeat_in_a_table_with_no_year_is_one_fault_of_no_year(write):
    rows = [f"{unit},{year},90,9" for unit in "abcdef" for year in range(2013, 2017)]
    schools = write("\n".join(["id,year,total,white", *rows]))
    seats = "id,capacity,Condition\na,1,A\nb,2,A\nc,3,A\nd,4,A\ne,5,A\nf,6,A\na,7,B"
    with pytest.raises(InputError, match=r'row 8: "a" appears twice, repeating row 2\. Correct'):
        read_files([schools, write(seats, "seats.csv")])
    with pytest.raises(InputError, match=r'--keep "Condition=A"\.$'):
        read_files([schools, write(seats + "\nb,8,B", "seats.csv")])
