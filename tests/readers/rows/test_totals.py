"""Which rows are totals, and whether they agree with the rest."""

import pytest

SCHOOLS = "Site Code,Site Name,Students,White\n1,Oak,300,100\n2,Elm,500,50\n3,Fir,450,400\n"
DISTRICTS = """LEA Code,LEA Name,Site Code,Site Name,Students,White
7,Ash,1,Oak,300,100
7,Ash,2,Elm,500,50
{}
8,Yew,3,Fir,450,400
8,Yew,4,Bay,150,20
{}"""
BY_RACE = """School,Grade,Race,Count
Oak,1,White,30
Oak,1,Black,70
Elm,1,White,5
Elm,2,Black,45
"""
AGREEING = [
    SCHOOLS + ",Total,1250,550",
    SCHOOLS + ",,1250,550",
    SCHOOLS + ",Springfield,1250,550",
    SCHOOLS + ",Elementary total,750,500\n,High total,500,50",
    DISTRICTS.format("7,Ash Total,,,800,150", "8,Yew Total,,,600,420\n,State Total,,,1400,570"),
    DISTRICTS.format("7,Ash,0,Central,800,150", "8,Yew,0,Central,600,420"),
    BY_RACE + "Grand Total,,,150",
    BY_RACE + "All schools,1,White,35\nAll schools,1,Black,70\nAll schools,2,Black,45",
]


@pytest.mark.parametrize("text", AGREEING)
def test_a_total_that_agrees_raises_no_warning(read, text):
    (report,) = read(text, "2015.csv").reports
    assert report.totals[2015]["total"] in (1250, 1400, 150)
    assert [rows.reason for rows in report.dropped] == ["a total, not one school or tract"]
    assert not report.warnings


@pytest.mark.parametrize(
    ("text", "row", "printed", "ours"),
    [
        (SCHOOLS + ",Total,1900,550", 5, "total of 1,900", "1,250"),
        (SCHOOLS + ",Total,1250,560", 5, "white total of 560", "550"),
        (SCHOOLS + "999,Springfield,1260,555", 5, "total of 1,260", "1,250"),
        (SCHOOLS + ",,1260,555", 5, "total of 1,260", "1,250"),
        (SCHOOLS + ",Springfield,1260,555", 5, "total of 1,260", "1,250"),
        (SCHOOLS.replace(",50\n", ",*\n") + ",Total,1250,550", 5, "total of 1,250", "750"),
        (DISTRICTS.format("7,Ash Total,,,800,150", "8,Yew Total,,,900,420"), 7, "900", "600"),
        (DISTRICTS.format("7,Ash,0,Ash,990,150", "8,Yew,0,Yew,600,420"), 4, "990", "800"),
        (BY_RACE + "Total,All,White,35\nTotal,All,Black,125", 6, "total of 160", "150"),
        ("id,total 2014,white 2014,total 2015,white 2015\na,9,1,8,2\nTotal,9,1,7,2", 3, "7", "8"),
    ],
)
def test_a_total_that_differs_is_the_first_thing_said(read, text, row, printed, ours):
    warning = read(text, "2015.csv").dataset.schools.provenance.notes[0]
    assert warning.startswith(f"Warning: row {row} prints")
    assert f"{printed} for 2015, but the rows read add up to {ours}:" in warning


def test_a_blank_or_zero_code_alone_makes_no_total(counts):
    zeros = counts(DISTRICTS.format("7,Ash,000,Annex,70,7", "8,Yew,000,Yew,600,420"), "2015.csv")
    assert zeros["7-000"] == (70, 7)
    assert len(zeros) == 5
    blanks = counts(DISTRICTS.format("7,Ash,,Annex,70,7", "8,Yew,,Online,2000,9"), "2015.csv")
    assert (blanks["Annex"], blanks["Online"]) == ((70, 7), (2000, 9))


def test_a_row_with_no_id_or_name_is_not_called_a_total(read):
    (dropped,) = read(SCHOOLS + ",,70,7", "2015.csv").reports[0].dropped
    assert dropped.reason.startswith("no id or name")


def test_a_school_misnamed_as_a_total_in_one_year_is_kept(counts):
    text = "id,name,year,total,white\n4,Oak,2014,90,9\n4,Oak Total,2015,80,8\n5,Elm,2015,70,7"
    assert counts(text) == {"4": (80, 8), "5": (70, 7)}


@pytest.mark.parametrize(
    "row",
    [
        ",% of all,100,44,56",
        "9,Mix,1,0.44,0.56",
        "9,Mix,,44%,56%",
        "9,Mix,100,43.5,56.5",
        ",Total,400,176,224\n,Mix,100,44,56",
    ],
)
def test_a_row_of_percentages_is_no_unit(counts, row):
    text = f"id,name,total,white,black\n1,Oak,300,100,200\n2,Elm,100,76,24\n{row}"
    assert counts(text, "2015.csv") == {"1": (300, 100), "2": (100, 76)}


@pytest.mark.parametrize(
    "text",
    [
        "id,grade,total,white\na,K,10,1\na,K,20,2\na,1,60,6\na,All,90,9",
        "id,grade,day,total,white\na,K,half,10,1\na,K,full,20,2\na,1,,60,6",
        "id,Track,total,white\na,Day,60,5\na,Night,30,4\na,Both,90,9",
        "id,Track,total,white\na,All students,90,9\na,Night,30,4",
    ],
)
def test_parts_of_a_listed_whole_are_no_repeats(counts, text):
    assert counts(text, "2015.csv") == {"a": (90, 9)}


def test_rows_that_count_everyone_again_under_codes_of_their_own_are_totals(counts):
    schools = {f"0{n // 10 + 1}01000100{n + 10}": (200 + 7 * n, 5 * n) for n in range(20)}
    text = "id,year,total,white\n" + "".join(
        f"{code},2018,{total},{white}\n" for code, (total, white) in schools.items()
    )
    by_county = "000001000000,2018,2315,225\n000002000000,2018,3015,725\n"
    by_need = "000000000003,2018,1000,100\n000000000005,2018,4330,850\n"
    assert counts(text + by_county + by_need) == schools
    assert counts(text + by_county.replace("3015", "3020")) == schools
    assert len(counts(text + "000000000003,2018,900,100\n000000000005,2018,700,50")) == 22
