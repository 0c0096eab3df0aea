"""Districts that hide among the schools, or whose code is in an unknown column."""

import pytest

from segdash.readers import AmbiguityError

BLOCKS = [[(101, 70), (213, 150), (95, 11)], [(87, 30), (340, 22)], [(150, 149)]]


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("state", [[], [(986, 432)]])
def test_coded_rows_that_sum_their_blocks_are_totals(read, way, state):
    pairs = [pair for block in BLOCKS for pair in (*block, map(sum, zip(*block, strict=True)))]
    lines = [f"{at + 11},2015,{a},{b}" for at, (a, b) in enumerate([*pairs, *state])]
    (report,) = read("\n".join(["id,year,total,white", *lines[::way]])).reports
    assert (report.units, report.totals) == (6, {2015: {"total": 986, "white": 432}})
    assert not report.warnings


@pytest.mark.parametrize(("name", "units"), [("Oak", 4), ("North School District", 3)])
def test_a_single_sum_needs_a_districts_name(read, name, units):
    text = f"id,name,total,white\n1,Ash,100,50\n2,Elm,200,70\n3,{name},300,120\n4,Yew,90,9"
    assert read(text, "2015.csv").reports[0].units == units


def schools(heading, north, south):
    return f"""District Number,{heading},School Number,School Name,Total,White
        1,{north},1,Ash,100,70
        1,{north},2,Elm,200,150
        1,{south},1,Oak,90,10
        1,{south},2,Yew,80,30"""


@pytest.mark.parametrize("heading", ["District Type", "ZZ_CD"])
def test_a_column_that_parts_schools_of_one_id_joins_the_district(counts, heading):
    found = counts(schools(heading, "01", "03"), "2015.csv")
    assert (len(found), found["1-03-1"]) == (4, (90, 10))


def test_different_schools_are_not_added_up_unawares(read):
    text = schools("Side", "east", "west")
    with pytest.raises(AmbiguityError, match='--column "district_id=Side"') as doubt:
        read(text, "2015.csv")
    assert "grade=" not in str(doubt.value)
    assert read(text, "2015.csv", columns={"Side": "district_id"}).reports[0].units == 4
    (report,) = read(text, "2015.csv", columns={"Side": "grade"}).reports
    assert '"Ash" and "Oak"' in report.warnings[0]


def test_a_districts_code_without_its_vowels(counts):
    text = "SCHOOL_DSTRCT_CD,INSTN_NUMBER,year,total,white\n7,1,2015,90,9\n8,1,2015,80,8"
    assert counts(text) == {"7-1": (90, 9), "8-1": (80, 8)}


def test_districts_may_be_numbered_within_named_counties(counts):
    text = """County,District Code,District,Site Code,School Site,Total,White
        Lake,I001,North,105,Ash,100,70
        Lake,I002,South,105,Elm,200,150
        Hill,I001,West,105,Oak,90,10"""
    found = counts(text, "2015.csv")
    assert (len(found), found["Hill-I001-105"]) == (3, (90, 10))


def test_a_lone_sum_that_is_named_as_a_school_is_kept_and_in_doubt(read):
    text = """School,Total,White
        Ash School,100,50
        Elm School,200,70
        Oak School,50,5
        Fir School,350,125
        Yew School,90,9"""
    (report,) = read(text, "2015.csv").reports
    assert (report.units, [list(doubt.rows) for doubt in report.doubts]) == (5, [[5]])
