"""Stacking tables into a dataset, cutting it, and choosing its groups."""

import pytest

from segdash.readers import read_files

STATE = """
    id,year,county,district,level,total,white,black,lunch
    a,2015,Cook County,North,High School,400,100,200,200
    b,2015,Cook County,South,Junior High,1000,750,50,150
    c,2015,Lake County,East,Elementary,500,250,10,400
    """


def test_ids_that_lost_their_zeros_in_one_year_still_match(write):
    files = [
        write("id,total,white\n0071,9,1\n0140,9,1", "2015.csv"),
        write("id,total,white\n71,9,1\n140,9,1", "2016.csv"),
    ]
    schools = read_files(files).dataset.schools
    assert schools.units.ids == ("0071", "0140")
    assert schools.present.all()


def test_schools_and_tracts_sit_side_by_side(write):
    tracts = write("geoid,year,total,white,white_income_1\n06037101110,2000,9,4,3", "b.csv")
    dataset = read_files([write(STATE), tracts]).dataset
    assert len(dataset.schools.units) == 3
    assert dataset.tracts.extras["white_income_1"].item() == 3


@pytest.mark.parametrize(
    ("cut", "ids"),
    [
        ({"county": "cook"}, ("a", "b")),
        ({"district": "East"}, ("c",)),
        ({"level": "high"}, ("a",)),
        ({"county": "Cook", "level": "middle"}, ("b",)),
    ],
)
def test_a_file_is_cut_to_one_market(read, cut, ids):
    assert read(STATE, **cut).dataset.schools.units.ids == ids


@pytest.mark.parametrize(
    ("groups", "counts"), [("white,black", [100, 200]), ("other,low_income", [200, 200])]
)
def test_the_two_groups_can_be_chosen(read, groups, counts):
    assert read(STATE, groups=groups).dataset.schools.counts[0, :, 0].tolist() == counts


def test_income_groups_need_no_races(read):
    reading = read("id,year,total,lunch\na,2015,400,150", groups="other,low_income")
    assert reading.dataset.schools.counts[0, :, 0].tolist() == [250, 150]
