"""A missing count is filled in, estimated within its bounds, or listed: never lost unseen."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from segdash.readers import read_files

WIDE = "id,year,total,white,black,hispanic\na,2015,500,200,250,50\n"
LONG = "id,year,race,n\na,2015,All,90\na,2015,White,60\na,2015,Black,30\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (WIDE + "b,2015,300,*,100,25", (300, 175)),
        (WIDE + "b,2015,300,,300,", (300, 0)),
        (WIDE + "b,2015,*,7,100,25", (132, 7)),
        (WIDE + "b,2015,300,<10,290,8", (300, 2)),
        (LONG + "b,2015,All,70\nb,2015,White,*\nb,2015,Black,28", (70, 42)),
        ("id,year,total,white,minority\na,2015,9,4,5\nb,2015,80,s,30", (80, 50)),
        ("id,year,total,White #,White %\na,2015,50,10,20\nb,2015,200,*,35", (200, 70)),
        (
            "id,year,total,White M,White F,Black M,Black F\na,2015,10,1,2,3,4\nb,2015,90,*,20,9,1",
            (90, 80),
        ),
        ("id,year,sex,total,white\nb,2015,M,40,9\nb,2015,F,50,8\nb,2015,X,0,**", (90, 17)),
        ("id,year,grade,total,white\nb,2015,1,40,9\nb,2015,2,50,8\nb,2015,3,,", (90, 17)),
        ("id,year,white,black,asian\na,2015,5,6,7\nb,2015,40,30,", (70, 40)),
    ],
)
def test_what_the_row_determines_is_filled_in(counts, text, expected):
    assert counts(text)["b"] == expected


@pytest.mark.parametrize(
    ("text", "row"),
    [
        (WIDE + "b,2015,300,*,*,25", 3),
        # The races of the first school fall short of its total, so the rest need not be white.
        (WIDE.replace("500", "600") + "b,2015,300,*,100,25", 3),
        ("id,year,white,black,asian\na,2015,5,6,7\nb,2015,40,*,3", 3),
        ("id,year,white,black,asian\na,2015,5,60,0\nb,2015,40,,3", 3),
        (WIDE + "b,2015,<10,<10,<10,<10", 3),
        (WIDE + "b,2015,300,<10,100,25", 3),
        (WIDE + "b,2015,300,0,0,0", 3),
        (LONG + "b,2015,All,70\nb,2015,White,0\nb,2015,Black,0", 7),
        (
            "id,year,grade,total,white,black\na,2015,1,9,4,5\nb,2015,1,50,20,30\nb,2015,2,60,0,0",
            4,
        ),
    ],
)
def test_a_unit_whose_counts_are_unknown_is_listed(read, counts, text, row):
    assert set(counts(text)) == {"a"}
    (dropped,) = read(text).reports[0].dropped
    assert row in dropped.rows


@pytest.mark.parametrize(
    ("cell", "white"),
    [
        ("<11", 5),
        ("N<5", 2),
        ("1-5", 3),
        ("≤ 8", 4),
        ("Above 90%", 191),
        ("LE4", 2),
        ("2% or less", 2),
    ],
)
def test_a_bound_keeps_its_school_at_the_middle(read, counts, cell, white):
    text = f"id,year,total,white\na,2015,90,50\nb,2015,201,{cell}"
    assert counts(text)["b"] == (201, white)
    assert f"is read as {white}." in " ".join(read(text).reports[0].notes)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id,year,total,pct_white\na,2015,90,50\nb,2015,1000,>=96", (1000, 980)),
        ("id,year,total,white_share\na,2015,90,0.5\nb,2015,1000,<=0.04", (1000, 20)),
        ("id,year,total,white_share\na,2015,90,0.5\nb,2015,1000,<=10", (1000, 5)),
        ("id,year,total,% minority\na,2015,90,50\nb,2015,1000,>=96%", (1000, 20)),
        ("id,year,race,n\na,2015,White,9\nb,2015,White,<=8\nb,2015,Black,300", (304, 4)),
        ("id,year,grade,total,white\nb,2015,1,90,<=8\nb,2015,2,80,<=4\nb,2015,3,70,20", (240, 26)),
        (WIDE + "b,2015,300,*,290,*", (300, 5)),
    ],
)
def test_bounds_hold_in_every_layout(counts, text, expected):
    assert counts(text)["b"] == expected


def test_a_mark_takes_its_bound_from_a_footnote_or_an_option(counts):
    text = "id,year,total,white\na,2015,90,50\nb,2015,200,*\n"
    assert counts(text + "* Fewer than five students")["b"] == (200, 2)
    assert counts(text, missing="*=<7")["b"] == (200, 3)
    assert "b" not in counts(text + "* Fewer than five students or complementary suppression")


def test_a_year_without_white_counts_is_not_made_up_from_its_most_segregated(read):
    text = WIDE + "a,2016,500,,250,50\nb,2016,300,,295,0"
    assert list(read(text).reports[0].totals) == [2015]


def test_a_small_unit_may_be_all_of_an_unlisted_race(counts):
    text = WIDE.replace("500", "560") + "b,2015,40,0,0,0\nc,2015,400,0,0,0"
    assert counts(text) == {"a": (560, 200), "b": (40, 0)}


def test_a_total_written_on_each_grades_row_counts_once(counts):
    text = "id,year,grade,total,white,black\nb,2015,1,100,30,10\nb,2015,2,100,*,5\n"
    assert counts(text.replace("*", "55"))["b"] == (100, 85)


@settings(max_examples=25)
@given(st.lists(st.tuples(*[st.integers(0, 30)] * 3), min_size=1, max_size=6), st.booleans())
def test_estimates_stay_near_the_hidden_truth(tmp_path_factory, grades, long):
    truth = np.array([(40, 50, 60), *grades])
    lines = ["id,year,grade,race,n" if long else "id,year,grade,total,white,black,asian"]
    for grade, row in enumerate(truth.tolist(), start=1):
        cells = [sum(row), *("<10" if count < 10 else count for count in row)]
        named = zip(("Total", "White", "Black", "Asian"), cells, strict=True)
        ends = [f"{race},{cell}" for race, cell in named] if long else [",".join(map(str, cells))]
        lines += [f"a,2015,{grade},{end}" for end in ends]
    (path := tmp_path_factory.mktemp("hidden") / "a.csv").write_text("\n".join(lines))
    schools = read_files([path]).dataset.schools
    white, doubtful = schools.counts[0, 0, 0], (truth[:, 0] < 10) & ((truth < 10).sum(axis=1) > 1)
    assert schools.totals.item() == truth.sum()
    assert abs(white - truth[:, 0].sum()) <= 9 * doubtful.sum()
    assert white + schools.extras["black"].item() + schools.extras["asian"].item() <= truth.sum()
