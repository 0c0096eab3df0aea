"""Districts and schools that are named once, for several rows."""

import pytest

from segdash.errors import InputError

FOUR = {"11-1": (100, 70), "11-2": (200, 150), "12-1": (90, 10), "12-2": (80, 30)}


def test_a_pivot_table_keeps_each_school_whole(counts):
    text = """District ID,District,School ID,School,Race,Count
        11,North,1,Ash,White,70
        ,,,,Black,30
        11,North,2,Elm,White,200
        11,North,3,Fir,White,15
        ,,,,Black,5
        12,South,1,Oak,White,10
        ,,,,Black,80"""
    found = counts(text, "2015.csv")
    assert found == {"11-1": (100, 70), "11-2": (200, 200), "11-3": (20, 15), "12-1": (90, 10)}


def test_an_id_printed_once_beside_a_name_on_every_row(counts):
    text = "id,name,race,count\n1,Ash,White,70\n,Ash,Black,30\n2,Oak,White,10\n,Oak,Black,80"
    assert counts(text, "2015.csv") == {"1": (100, 70), "2": (90, 10)}


def test_a_districts_code_printed_once(counts):
    text = """District ID,District,School ID,School,Total,White
        11,North,1,Ash,100,70
        ,,2,Elm,200,150
        12,South,1,Oak,90,10
        ,,2,Yew,80,30"""
    assert counts(text, "2015.csv") == FOUR
    named = text.replace(",,2,Elm", ",North,2,Elm").replace(",,2,Yew", ",South,2,Yew")
    assert counts(named, "2015.csv") == FOUR


def blocks(first, second):
    return f"""School ID,School,Total,White
        {first}
        1,Ash,100,70
        2,Elm,200,150
        {second}
        1,Oak,90,10
        2,Yew,80,30"""


@pytest.mark.parametrize(
    ("first", "second", "unit"),
    [
        ("North School District,,,", "South School District,,,", "South School District-1"),
        ("District: North", "District: South", "South-1"),
        ("North", "South", "South-1"),
        ("North ISD\nElementary", "South ISD\nElementary", "South ISD-1"),
        ("11,North ISD,,", "12,South ISD,,", "12 South ISD-1"),
    ],
)
def test_a_line_above_each_block_names_its_district(counts, first, second, unit):
    found = counts(blocks(first, second), "2015.csv")
    assert sorted(found.values()) == sorted(FOUR.values())
    assert found[unit] == (90, 10)


def test_blocks_of_the_same_schools_are_no_districts(read):
    with pytest.raises(InputError, match="appears twice"):
        read(blocks("Fall", "Winter").replace("Oak", "Ash").replace("Yew", "Elm"), "2015.csv")
