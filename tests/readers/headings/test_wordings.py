"""Headings that say a familiar thing in other words."""

import pytest


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("White,Black,Alaska Native/American Indian", "60,30,10"),
        ("Total KG-12,White", "100,60"),
        ("Total,White Male,White Fem.", "100,35,25"),
        ("Total K12,Total PK12,White Male,White Female,White Total,Black", "90,100,35,25,60,40"),
    ],
)
def test_counts(counts, head, row):
    assert counts(f"id,{head}\na,{row}", "2015.csv") == {"a": (100, 60)}


def test_students_are_counted_where_they_attend(counts):
    text = """Attending School ID,Race,Attending Student Count
        7,White,60
        7,Black,40"""
    assert counts(text, "2015.csv") == {"7": (100, 60)}
