"""Which of a workbook's sheets are read."""

import io

import pandas as pd
import pytest

from segdash.errors import InputError
from segdash.readers import AmbiguityError


def workbook(**sheets):
    with pd.ExcelWriter(saved := io.BytesIO()) as writer:
        for name, text in sheets.items():
            pd.read_csv(io.StringIO(text)).to_excel(writer, sheet_name=name, index=False)
    return saved.getvalue()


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
    "parts",
    [
        {"Magnets": "id,total,white\nb,70,7"},
        {"Girls": "id,total,white\na,40,4\nb,30,3", "Boys": "id,total,white\na,50,5\nb,40,4"},
    ],
)
def test_sheets_that_are_parts_of_another_are_passed_over(read, parts):
    book = workbook(**parts, Roll="id,total,white\na,90,9\nb,70,7")
    (report,) = read(book, "2015.xlsx").reports
    assert report.totals == {2015: {"total": 160, "white": 16}}
    assert all(f'"{name}" is not read' in " ".join(report.notes) for name in parts)


LISTED = "School Code,School Name,Total,White\n1,Ash,100,70\n2,Elm,200,150"


@pytest.mark.parametrize(
    "further",
    [
        "Charter Code,Charter Name,Total,White\n7,Oak,90,10",
        "LEA Code,LEA Name,Total,White\n7,Oak,90,10",
        "Academy,Total,White\nOak,90,10",
    ],
)
def test_a_sheet_of_charters_is_read_under_its_own_headings(read, further):
    reading = read(workbook(Schools=LISTED, Charters=further), "2015.xlsx")
    assert reading.dataset.schools.totals.sum() == 390


@pytest.mark.parametrize(
    ("name", "further", "warned"),
    [
        ("Others", "Provider,Total,White\nOak,90,10", True),
        ("Others", "School Code,Total,Blancos,Black\n7,90,10,80", True),
        ("Charters", "Charter Code,Charter Name,Total,White\n1,Oak,90,10", True),
        ("Charters", "Charter Code,Charter Name,Total,White\n7,Elm Prep,200,150", True),
        ("Charters", "Charter Code,Charter Name,Total,White\n2,Elm,200,150", False),
        ("Districts", "LEA Code,LEA Name,Total,White\n7,North,300,220", False),
    ],
)
def test_any_other_sheet_of_races_is_named(read, name, further, warned):
    (report,) = read(workbook(Schools=LISTED, **{name: further}), "2015.xlsx").reports
    assert any(name in note for note in report.notes)
    assert bool(report.warnings) == warned
