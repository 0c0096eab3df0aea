"""Folding a table into one row for each unit and year."""

import numpy as np
import pytest

from segdash.readers import read_files


@pytest.mark.parametrize(
    ("heading", "cell"), [("FTE Teachers", 20), ("teachers", 0.05), ("Pupil/Teacher Ratio", 20)]
)
def test_teachers_are_per_student(read, heading, cell):
    schools = read(f"id,year,total,white,{heading}\na,2015,400,100,{cell}").dataset.schools
    np.testing.assert_allclose(schools.amenities["teachers"], [[0.05]])


def test_any_numeric_column_can_be_an_amenity(read):
    text = "id,year,total,white,Growth z\na,2015,400,100,-1\nb,2015,500,100,n/a"
    schools = read(text, amenities="Growth z").dataset.schools
    np.testing.assert_array_equal(schools.amenities["Growth z"], [[-1, np.nan]])


def test_a_faulty_place_costs_only_the_dot(read):
    text = "id,year,total,white,lat,lon\na,2015,4,1,34,-118\nb,2015,5,1,0,0\nc,2015,6,1,4e5,6e5"
    schools = read(text).dataset.schools
    assert schools.units.placed.tolist() == [True, False, False]
    assert schools.present.all()


@pytest.mark.parametrize("label", ["", "School", "All"])
def test_a_row_for_all_grades_is_known_by_its_label_or_its_sum(read, label):
    text = f"id,year,grade,total,white\na,2015,1,5,2\na,2015,2,7,3\na,2015,{label},12,5"
    assert read(text).dataset.schools.totals.item() == 12


def test_a_blank_gender_that_is_no_sum_is_one_more_part(read):
    text = "id,year,sex,total,white\na,2015,M,50,20\na,2015,F,70,30\na,2015,,2,1"
    assert read(text).dataset.schools.totals.item() == 122


def test_an_unlabeled_total_is_known_by_its_sum(read):
    rows = "".join(f"s{n},2015,{100 + n},{n}\n" for n in range(6))
    (report,) = read(f"id,year,total,white\n{rows}Springfield,2015,615,15").reports
    assert report.totals == {2015: {"total": 615, "white": 15}}
    assert report.dropped[0].rows == (8,)


def test_ids_numbered_within_districts_are_made_alike_in_every_file(write):
    header = "district_id,school_id,total,white\n"
    files = [
        write(header + "1,10,9,1\n2,10,8,1", "2015.csv"),
        write(header + "1,10,9,1\n2,20,8,1", "2016.csv"),
    ]
    assert read_files(files).dataset.schools.units.ids == ("1-10", "2-10", "2-20")


def test_a_districts_name_in_another_case_is_the_same_district(counts):
    text = "district,id,grade,total,white\nAsh,1,1,9,1\nASH,1,2,8,1\nElm,1,1,7,1"
    assert counts(text, "2015.csv") == {"Ash-1": (17, 2), "Elm-1": (7, 1)}


def test_a_total_among_a_few_tracts_leaves_them_tracts(read):
    text = "id,total,white\n06037101110,9,1\n06037101122,8,1\nTotal,17,2"
    assert read(text, "2010.csv").reports[0].kind == "tracts"
