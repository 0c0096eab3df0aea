"""Headings taken apart, the column that tells units apart, and what is said in doubt."""

import io
import zipfile

import pytest

from segdash.readers import AmbiguityError, ReadOptions, read_files


@pytest.mark.parametrize("case", [str, str.upper, str.lower])
@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("pop,eth_white_nh", "90,30"),
        ("TotPop,White,WhiteNonHisp", "90,45,30"),
        ("popE,popM,nhwhiteE,nhwhiteM", "90,7,30,5"),
        ("pop_10,white_10,pop_00,white_00", "90,30,1,1"),
        ("Total,Grade 1 White,Grade 2 White,KG White", "90,10,15,5"),
        ("Total,White,Grade 1 White,Grade 2 White", "90,30,1,1"),
        ("Total,white_kg,white_01,white_02", "90,10,15,5"),
        ("WM,WF,BM,BF,HM,HF", "10,20,5,5,25,25"),
        ("WH01M,WH01F,WH02M,WH02F,BL01M,BL01F,member", "5,5,10,10,1,1,90"),
        ("n_wh,n_aa,n_hs", "30,40,20"),
        ("Total Active Students,White,HS Enrollment", "90,30,400"),
    ],
)
def test_a_heading_is_read_by_its_parts(counts, headings, cells, case):
    assert counts(f"id,{case(headings)}\na,{cells}", "2010.csv") == {"a": (90, 30)}


def test_a_grade_of_unknown_name_is_not_lost_unseen(read):
    (report,) = read("id,total,g1_white,g2_white,sp_white\na,90,1,2,3", "2010.csv").reports
    assert "These are not: sp_white" in report.notes[0]


def test_some_grades_do_not_stand_for_a_whole_school(read):
    with pytest.raises(AmbiguityError, match="g11_white"):
        read("id,total,g10,g11,g12,g11_white,g12_white\na,90,30,30,30,5,6", "2010.csv")


def test_labels_of_the_older_census_site(read):
    text = """
        GEO.id,GEO.id2,GEO.display-label,HD01_S1,HD02_S1,HD01_S2
        Id,Id2,Geography,Number; HISPANIC OR LATINO AND RACE - Total population,Percent; RACE - Total population,Number; HISPANIC OR LATINO AND RACE - Total population - Not Hispanic or Latino - White alone
        1400000US06037101110,06037101110,One,90,100.0,30
        """  # noqa: E501
    (report,) = read(text, "DEC_10_SF1_SF1DP1_with_ann.csv").reports
    assert report.totals == {2010: {"total": 90, "white": 30}}


def test_other_is_no_race_where_the_total_has_no_room(read):
    text = "id,year,Owned,Rented,Other,total,white,black\na,2015,9,9,20,90,30,60"
    assert "Other" not in [use.heading for use in read(text).reports[0].columns]


@pytest.mark.parametrize(
    ("text", "likely", "role"),
    [
        ("id,year,total,zip,kids_white_sept\na,2015,90,90210,30", "kids_white_sept", "white"),
        ("id,year,total,Rojo,Azul,Gris\na,2015,90,30,40,20", "Rojo", "white"),
        ("id,year,total,Q9X005,Q9X006\na,2015,90,30,4", "Q9X005", "white"),
        ("id,year,total,black\na,2015,90,30", "black", "white"),
    ],
)
def test_a_file_with_races_is_never_said_to_have_none(write, text, likely, role):
    with pytest.raises(AmbiguityError, match=f": {likely}.*--column") as doubt:
        read_files([write(text)])
    assert "no race counts" not in str(doubt.value)
    assert doubt.value.key == role
    (report,) = read_files([write(text)], ReadOptions().answering(doubt.value, likely)).reports
    assert report.totals[2015]["white"] == 30


def test_an_archives_refusal_is_of_its_data_and_not_its_codebook(read):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("about.csv", "id,name,year,type\nv1,White voters,2015,count")
        archive.writestr("votes.csv", "id,voters,white_voters\na,90,30")
    with pytest.raises(AmbiguityError, match=r"votes\.csv.*white_voters"):
        read(packed.getvalue(), "2015.zip")


@pytest.mark.parametrize(
    ("headings", "ids"),
    [
        ("Entity ID,Campus,Campus Name", {"5-1", "5-2", "6-1", "6-2"}),
        ("ID,Loc,Name", {"5-1", "5-2", "6-1", "6-2"}),
        ("Supt Region,School Number,School Name", {"5-1", "5-2", "6-1", "6-2"}),
        ("Institution Code,Zip,School", {"Oak", "Elm", "Fir", "Bay"}),
    ],
)
def test_the_id_is_what_tells_units_apart(counts, headings, ids):
    text = f"{headings},total,white\n5,1,Oak,90,1\n5,2,Elm,80,2\n6,1,Fir,70,3\n6,2,Bay,60,4"
    assert set(counts(text, "2015.csv")) == ids


def test_a_tracts_code_in_an_earlier_census_is_not_its_id(counts):
    text = "tract00,tract10,total,white\n100,101,90,1\n200,201,80,2"
    assert set(counts(text, "2010.csv")) == {"101", "201"}


@pytest.mark.parametrize(
    ("heading", "cells", "total"),
    [("Total Enrollment", (130, 130, 130), 130), ("Fall Enrollment", (29, 58, 19), 111)],
)
def test_students_beside_a_total_count_the_rows_race(counts, heading, cells, total):
    rows = zip(("White,31", "Black,60", "Asian,20"), cells, strict=True)
    text = f"id,year,Race,Students,{heading}\n" + "".join(f"a,2018,{a},{b}\n" for a, b in rows)
    assert counts(text) == {"a": (total, 31)}


@pytest.mark.parametrize("mark", " .")
def test_a_census_variable_may_have_lost_its_underscore(counts, mark):
    text = "GEOID,year,B03002_001E,B03002_003E\n06037101110,2018,400,100".replace("_", mark)
    assert counts(text) == {"06037101110": (400, 100)}
