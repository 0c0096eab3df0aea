from dataclasses import replace

import pytest

import segdash
from segdash.wording.places import place_name
from tests.support.panels import dataset_of


@pytest.mark.parametrize(
    ("file", "place"),
    [
        ("schools/la_county_2011_2016.csv", "Los Angeles County, CA"),
        ("schools/la_county_with_charters_2010_2012.csv", "Los Angeles County, CA"),
        ("history/chicago_1999_2017.csv.gz", "Chicago Public Schools"),
        ("history/new_jersey_2012_2022.csv.gz", "New Jersey"),
        ("history/nyc_2005_2024.csv.gz", "New York City"),
        ("schools/nyc_snapshot_2015_2020.csv", "this area"),
    ],
)
def test_a_place_is_named_from_its_data_and_never_for_its_file(real_file, file, place):
    assert place_name(segdash.load(real_file(file))) == place


def test_a_title_that_someone_gave_stands():
    assert place_name(dataset_of([[1]], [[1]])) == "Made up"


def test_a_short_name_is_no_place():
    town = dataset_of([[1, 2]], [[1, 2]], district=["Elm Unified"] * 2)
    assert place_name(replace(town, title="ca")) == "Elm Unified"
