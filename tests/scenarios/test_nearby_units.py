import pandas as pd

from segdash.panels import Dataset, from_table
from segdash.scenarios.nearby_units import school_of, tract_of


def panel(kind, longitudes, boundaries=None):
    rows = {"id": list(longitudes), "lon": list(longitudes.values()), "lat": 40}
    table = pd.DataFrame(rows | {"year": 2020, "total": 100, "white": 50})
    return from_table(table, kind, boundaries=boundaries)


def strip(west, east):
    corners = [[west, 39], [east, 39], [east, 41], [west, 41], [west, 39]]
    return {"type": "Polygon", "coordinates": [corners]}


SCHOOLS = panel("schools", {"edge": 0.029, "far": 1, "nowhere": None})
CENTERS = {"wide": 0, "narrow": 0.035}


def test_a_boundary_outranks_a_nearer_center():
    shapes = {"wide": strip(-0.03, 0.03), "narrow": strip(0.03, 0.04)}
    city = Dataset("a", "A", schools=SCHOOLS, tracts=panel("tracts", CENTERS, shapes))
    assert tract_of(city, "edge") == ("wide", "Tract wide", True)
    assert school_of(city, "wide") == ("edge", "edge", True)
    assert school_of(city, "narrow") == ("edge", "edge", False)
    assert tract_of(city, "nowhere") is None


def test_without_boundaries_the_nearest_within_reach_is_offered():
    city = Dataset("a", "A", schools=SCHOOLS, tracts=panel("tracts", CENTERS))
    assert tract_of(city, "edge") == ("narrow", "Tract narrow", False)
    assert tract_of(city, "far") is None
    assert tract_of(Dataset("a", "A", schools=SCHOOLS), "edge") is None
