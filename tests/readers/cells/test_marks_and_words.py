"""Marks, footers and spellings that offices use, and what the report says of them."""

import pytest


@pytest.mark.parametrize(("mark", "white"), [("<10*", 7), ("*<10", 7), ("TS", 7)])
def test_further_marks(counts, mark, white):
    text = f"id,year,total,white,minority\na,2015,100,{mark},93\nb,2015,90,30,60"
    assert counts(text)["a"] == (100, white)


@pytest.mark.parametrize("shares", [("0.4", "0.8"), ("0.004", "0.008")])
def test_a_starred_count_of_any_race_is_read_from_its_percentage(read, shares):
    text = "id,year,total,white,asian,% asian\na,2015,1000,500,*,{}\nb,2015,2000,900,16,{}"
    assert read(text.format(*shares)).dataset.schools.extras["asian"].tolist() == [[4, 16]]


def test_a_footer_of_changes_is_no_school(counts):
    schools = [f"{at},School {at},{100 + at},70" for at in range(1, 9)]
    footer = ["9,Change,200,150", ",Total,1036,710", ",Last Year,1031,722", ",Change,5,-12"]
    found = counts("\n".join(["id,name,total,white", *schools, *footer]), "2015.csv")
    assert list(found) == list("123456789")


@pytest.mark.parametrize(
    "races", ["White,American Indian,Alaska Native,2+", "WH7,BL7,PI7,MU7", "White,AS7,HI7,AM7"]
)
def test_further_names_of_races(counts, races):
    assert counts(f"id,year,{races}\na,2015,50,20,7,3") == {"a": (80, 50)}


@pytest.mark.parametrize(("heading", "spring"), [("Fiscal Year", False), ("Year", True)])
def test_a_note_on_years_has_the_files_own(read, heading, spring):
    (report,) = read(f"id,{heading},total,white\na,2023,90,30", spring_years=spring).reports
    assert "2023 is read as fall 2022" in report.notes[0]


def test_whole_numbers_among_counts_are_counts(read):
    text = (
        "id,year,total,white,black,FREE_LUNCH,{}\na,2015,400,100,300,40,1\nb,2015,200,75,125,60,2"
    )
    assert read(text.format("Rooms")).dataset.schools.amenities["lunch"].tolist() == [[0.1, 0.3]]
    assert not read(text.format("% Gifted")).dataset.schools.amenities


@pytest.mark.parametrize(
    ("name", "page"), [("Szkoła Łódź", "cp1250"), ("École Saint-André¹", "cp1252")]
)
def test_polish_is_told_from_other_latin_text(read, name, page):
    reading = read(f"id,name,year,total,white\na,{name},2015,90,30".encode(page))
    assert reading.dataset.schools.units.names == (name,)
