"""Extracts from NHGIS, whose columns have codes of its own."""

import pytest

from segdash.readers import AmbiguityError


def test_a_time_series_adds_up_the_hispanics_of_each_race(read):
    labels = [
        f"{year}: Persons: {origin}Hispanic or Latino ~ {race} (single race)"
        for year in (2000, 2010)
        for origin in ("Not ", "")
        for race in ("White", "Black or African American")
    ]
    text = f"""GISJOIN,STATEA,{",".join(f"CY6A{letter}" for letter in "ABCDEFGH")}
        GIS Join Match Code,State Code,{",".join(labels)}
        G1700310010100,17,50,20,7,3,40,20,30,5"""
    tracts = read(text).dataset.tracts
    assert tracts.units.ids == ("17031010100",)
    assert tracts.totals.tolist() == [[80], [95]]
    assert tracts.extras["hispanic"].tolist() == [[10], [35]]


@pytest.mark.parametrize(
    "text",
    [
        "GISJOIN,YEAR,H7Z001,H7Z002,H7Z003\nG1700310010100,2010,90,80,30",
        "STATEA,COUNTYA,TRACTA,YEAR,U7C001,U7C002,U7C005\n17,031,010100,2020,90,10,30",
    ],
)
def test_the_tables_of_race_are_known_by_their_codes(counts, text):
    assert counts(text) == {"17031010100": (90, 30)}


def test_the_total_is_not_offered_as_white(read):
    with pytest.raises(AmbiguityError, match=r'white=HEADING.*"total=Q9X001"') as doubt:
        read("GISJOIN,YEAR,Q9X001,Q9X002,Q9X003\nG1700310010100,2010,90,80,30")
    assert doubt.value.choices[0] != "Q9X001"
