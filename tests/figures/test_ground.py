import gc

import shapefile
import shapely
from shapely.geometry import shape

from segdash.figures.ground import ground


def test_the_ground_has_counties_by_name_and_a_coast():
    sources = ground((-118.6, 33.7, -117.8, 34.3))["sources"]
    names = {each["properties"]["name"] for each in sources["names"]["data"]["features"]}
    assert {"Los Angeles County", "Orange County"} <= names
    land = [shape(each["geometry"]) for each in sources["counties"]["data"]["features"]]
    city_hall, santa_monica_bay = (-118.243, 34.054), (-118.6, 33.9)
    assert shapely.contains_xy(land, *city_hall).sum() == 1
    assert not shapely.contains_xy(land, *santa_monica_bay).any()


def test_new_maps_leave_no_readers_behind():
    def readers():
        return sum(type(each) is shapefile.Reader for each in gc.get_objects())

    ground((-90.1, 40, -90, 40.1))
    before = readers()
    for west in (-91, -92, -93):
        ground((west, 40, west + 0.1, 40.1))
    assert readers() == before


def test_there_is_none_outside_the_united_states():
    assert ground((2.2, 48.8, 2.5, 48.9))["sources"]["counties"]["data"]["features"] == []


def test_no_layer_has_the_name_that_makes_plotly_hide_shapes_under_the_land():
    layers = ground((2.2, 48.8, 2.5, 48.9))["layers"]
    assert not any(layer["id"].startswith("water") for layer in layers)
