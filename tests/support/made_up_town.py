"""A made-up town with something in every field, for tests of what stores and moves datasets."""

from dataclasses import replace

import numpy as np
import pandas as pd

from segdash.panels import Dataset, Provenance, from_table

SQUARE = {
    "type": "Polygon",
    "coordinates": [[[-90.0, 40.0], [-89.9, 40.0], [-89.9, 40.123456789], [-90.0, 40.0]]],
}


def schools(scale=1):
    table = pd.DataFrame(
        {
            "id": ["007", "007", "010", "010", "a/b"],
            "year": [2015, 2016, 2015, 2016, 2016],
            "name": ["Peña <b>High</b>", "Peña <b>High</b>", "=1+1", "=1+1", "Elm"],
            "district": ["North", "North", "South", "South", ""],
            "lat": [40.01, 40.01, 40.02, 40.02, np.nan],
            "lon": [-89.95, -89.95, -89.96, -89.96, np.nan],
            "total": np.array([100, 110, 200, np.nan, 50]) * scale,
            "white": np.array([60, 55, 20, np.nan, 0]) * scale,
            "black": np.array([10, 15, 100, np.nan, 25]) * scale,
            "lunch": [1 / 3, 0.5, np.nan, 0.75, 1.0],
            "teachers": [0.05, 0.04, 0.06, 0.06, 0.1],
        }
    )
    provenance = Provenance(sources=("made up",), simulated=True, notes=("One count is missing.",))
    return from_table(
        table, extras=["black"], amenities=["lunch", "teachers"], provenance=provenance
    )


def tracts():
    table = pd.DataFrame(
        {"id": ["01999000100", "01999000200"], "year": 2020, "total": [900.5, 0], "white": [300, 0]}
    )
    provenance = Provenance(sources=("made up",), simulated=True)
    return from_table(table, "tracts", boundaries={"01999000100": SQUARE}, provenance=provenance)


def town(name="town", scale=1, **changes):
    return replace(Dataset(name, "Made-up Town", schools(scale), tracts()), **changes)


def assert_same(found, expected):
    assert [panel.kind for panel in found.panels] == [panel.kind for panel in expected.panels]
    for one, other in zip(found.panels, expected.panels, strict=True):
        assert (one.years, one.groups) == (other.years, other.groups)
        assert one.provenance == other.provenance
        for field in ("ids", "names", "labels", "boundaries"):
            assert getattr(one.units, field) == getattr(other.units, field)
        np.testing.assert_equal([one.units.lat, one.units.lon], [other.units.lat, other.units.lon])
        np.testing.assert_equal(one.counts, other.counts)
        for field in ("extras", "amenities"):
            np.testing.assert_equal(*(list(getattr(at, field).items()) for at in (one, other)))
