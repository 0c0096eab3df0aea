"""Percentages and dates, however a cell spells them."""

import numpy as np
import pytest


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


@pytest.mark.parametrize("cell", ["8/31/1994", "31/08/1994", "31 Aug 1994", "34577", "1994-08-31"])
def test_dates_of_opening_are_iso(read, cell):
    schools = read(f"id,year,total,white,opened\na,2015,4,1,{cell}").dataset.schools
    assert schools.units.label("opened") == ("1994-08-31",)
