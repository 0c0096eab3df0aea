"""What is kept beside the counts, and how files, sheets and options work together."""

import io
import json

import numpy as np
import pandas as pd
import pytest

from segdash.errors import InputError
from segdash.readers import AmbiguityError, ReadOptions, preview, read_files
from segdash.readers.notation.years import year_of

STATE = """
    id,year,county,district,level,total,white,black,lunch
    a,2015,Cook County,North,High School,400,100,200,200
    b,2015,Cook County,South,Junior High,1000,750,50,150
    c,2015,Lake County,East,Elementary,500,250,10,400
    """


def workbook(**sheets):
    with pd.ExcelWriter(saved := io.BytesIO()) as writer:
        for name, text in sheets.items():
            pd.read_csv(io.StringIO(text)).to_excel(writer, sheet_name=name, index=False)
    return saved.getvalue()


@pytest.mark.parametrize(
    "cell",
    [
        *("2015", "2015.0", "2015-16", "2015–2016", "20152016", "201516", "2015/16", "SY15-16"),
        *("SY 2015-2016", "SY1516", "FY16", "FY2016", "Fall 2015", "Spring 2016", "2015-10-01"),
        *("3/1/2016", "October 1, 2015", "2015-01-01"),
    ],
)
def test_a_school_year_is_named_by_its_autumn(cell):
    assert year_of(cell) == 2015


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("lunch", ("200", "150")),
        ("lunch", ("0.5", "0.15")),
        ("lunch", ("50%", "15%")),
        ("Free/Reduced Lunch (%)", ("50", "15")),
        ("PCT_FRPM", ("0.5", "0.15")),
        ("# Economically Disadvantaged", ("200", "150")),
        ("Free Lunch Eligible,Reduced-price Lunch Eligible", ("150,50", "110,40")),
    ],
)
def test_lunch_becomes_a_share(read, heading, cells):
    text = f"id,year,total,white,{heading}\na,2015,400,100,{cells[0]}\nb,2015,1000,750,{cells[1]}"
    np.testing.assert_allclose(read(text).dataset.schools.amenities["lunch"], [[0.5, 0.15]])


def test_lunch_that_may_be_either_is_left_out_until_the_user_says(read):
    text = "id,year,total,white,lunch\na,2015,400,100,40\nb,2015,200,75,60"
    reading = read(text)
    assert not reading.dataset.schools.amenities
    assert "lunch_count=lunch" in reading.reports[0].notes[0]
    counted = read(text, columns={"lunch": "lunch_count"}).dataset.schools
    np.testing.assert_allclose(counted.amenities["lunch"], [[0.1, 0.3]])


@pytest.mark.parametrize(
    ("heading", "cell"), [("FTE Teachers", 20), ("teachers", 0.05), ("Pupil/Teacher Ratio", 20)]
)
def test_teachers_are_per_pupil(read, heading, cell):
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


@pytest.mark.parametrize("cell", ["8/31/1994", "31/08/1994", "31 Aug 1994", "34577", "1994-08-31"])
def test_dates_of_opening_are_iso(read, cell):
    schools = read(f"id,year,total,white,opened\na,2015,4,1,{cell}").dataset.schools
    assert schools.units.label("opened") == ("1994-08-31",)


@pytest.mark.parametrize("label", ["", "School", "All"])
def test_a_row_for_all_grades_is_known_by_its_label_or_its_sum(read, label):
    text = f"id,year,grade,total,white\na,2015,1,5,2\na,2015,2,7,3\na,2015,{label},12,5"
    assert read(text).dataset.schools.totals.item() == 12


def test_a_blank_gender_that_is_no_sum_is_one_more_part(read):
    text = "id,year,sex,total,white\na,2015,M,50,20\na,2015,F,70,30\na,2015,,2,1"
    assert read(text).dataset.schools.totals.item() == 122


def test_an_unlabelled_total_is_known_by_its_sum(read):
    rows = "".join(f"s{n},2015,{100 + n},{n}\n" for n in range(6))
    (report,) = read(f"id,year,total,white\n{rows}Springfield,2015,615,15").reports
    assert report.totals == {2015: {"total": 615, "white": 15}}
    assert report.dropped[0].rows == (8,)


def test_ids_that_lost_their_zeros_in_one_year_still_match(write):
    files = [
        write("id,total,white\n0071,9,1\n0140,9,1", "2015.csv"),
        write("id,total,white\n71,9,1\n140,9,1", "2016.csv"),
    ]
    schools = read_files(files).dataset.schools
    assert schools.units.ids == ("0071", "0140")
    assert schools.present.all()


def test_ids_numbered_within_districts_are_made_alike_in_every_file(write):
    header = "district_id,school_id,total,white\n"
    files = [
        write(header + "1,10,9,1\n2,10,8,1", "2015.csv"),
        write(header + "1,10,9,1\n2,20,8,1", "2016.csv"),
    ]
    assert read_files(files).dataset.schools.units.ids == ("1-10", "2-10", "2-20")


def test_schools_and_tracts_sit_side_by_side(write):
    tracts = write("geoid,year,total,white,white_income_1\n06037101110,2000,9,4,3", "b.csv")
    dataset = read_files([write(STATE), tracts]).dataset
    assert len(dataset.schools.units) == 3
    assert dataset.tracts.extras["white_income_1"].item() == 3


def test_sheets_of_different_years_are_stacked_and_rival_sheets_asked_about(read):
    table = "id,total,white\na,130,31"
    stacked = read(workbook(**{"2015-16": table, "2016-17": table, "Notes": "About\nus"}), "a.xlsx")
    assert stacked.dataset.schools.years == (2015, 2016)
    rivals = workbook(October=table, February=table.replace("31", "32"))
    with pytest.raises(AmbiguityError, match="--sheet one of: October; February"):
        read(rivals, "2015.xlsx")
    assert read(rivals, "2015.xlsx", sheet="february").reports[0].totals[2015]["white"] == 32


def test_a_bad_row_in_a_workbook_names_its_sheet(read):
    with pytest.raises(InputError, match=r'fall\.xlsx, sheet "Schools", row 2: 310 white students'):
        read(workbook(Schools="id,year,total,white\na,2015,130,310"), "fall.xlsx")


@pytest.mark.parametrize(
    ("cut", "ids"),
    [
        ({"county": "cook"}, ("a", "b")),
        ({"district": "East"}, ("c",)),
        ({"level": "high"}, ("a",)),
        ({"county": "Cook", "level": "middle"}, ("b",)),
    ],
)
def test_a_file_is_cut_to_one_market(read, cut, ids):
    assert read(STATE, **cut).dataset.schools.units.ids == ids


@pytest.mark.parametrize(
    ("groups", "counts"), [("white,black", [100, 200]), ("other,low_income", [200, 200])]
)
def test_the_two_groups_can_be_chosen(read, groups, counts):
    assert read(STATE, groups=groups).dataset.schools.counts[0, :, 0].tolist() == counts


def test_income_groups_need_no_races(read):
    reading = read("id,year,total,lunch\na,2015,400,150", groups="other,low_income")
    assert reading.dataset.schools.counts[0, :, 0].tolist() == [250, 150]


def test_a_saved_mapping_reads_next_years_file(cli, write, tmp_path):
    text = "Informe anual\nClave;Alumnado;Blancos\nx1;130;31\nx2;200;90"
    mapping = tmp_path / "mapping.json"
    columns = ("--column", "id=Clave", "--column", "total=Alumnado", "--column", "white=Blancos")
    assert cli("inspect", write(text, "2015.csv"), *columns, "--save-mapping", mapping).code == 0
    run = cli("inspect", write(text, "2016.csv"), "--mapping", mapping, "--json")
    assert json.loads(run.out)["totals"] == {"2016": {"total": 330, "white": 121}}


def test_inspect_reports_columns_dropped_rows_and_totals(cli, write):
    run = cli("inspect", write("School,Enrollment,White\nAlder,130,31\nTotal,130,31", "FY16.csv"))
    assert '"Enrollment"' in run.err
    assert "Left out row 3: a total" in run.err
    assert run.out.split()[-3:] == ["2015", "130", "31"]


def test_a_preview_needs_no_readable_file(write):
    (top,) = preview(write("Clave,Total,Blancos\nx1,130,31"), ReadOptions(columns={"Clave": "id"}))
    assert top.roles == ("id", "total", "ignore")
    assert top.rows == (("x1", "130", "31"),)
