"""Which tract a school stands in, and which school is nearest to a tract."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry import shape

from segdash.arrays import Floats, Mask
from segdash.panels import Dataset, Units
from segdash.scenarios.tracts.places import named_alone

_KM_PER_DEGREE = 111.2
_KM_PER_MILE = 1.609344
_FURTHEST_KM = 5


class Nearby(NamedTuple):
    """A unit of the other kind. It is `certain` if the school lies within the tract's boundary."""

    unit: str
    name: str
    certain: bool


def tract_of(dataset: Dataset, school: str) -> Nearby | None:
    """The tract around a school or, where no boundary holds it, that with the nearest center."""
    if dataset.schools is None or dataset.tracts is None:
        return None
    schools, tracts = dataset.schools.units, dataset.tracts.units
    at = schools.positions[school]
    around = np.zeros(len(tracts), dtype=bool)
    if tracts.boundaries and schools.placed[at]:
        point = shapely.Point(schools.lon[at], schools.lat[at])
        around[_shapes(tracts).query(point, predicate="intersects")] = True
    inhabited = np.asarray(dataset.tracts.present.any(axis=0))
    found = _closest(tracts, _kilometers(tracts, schools, at), inhabited, around)
    return found and found._replace(name=named_alone(dataset.tracts, found.unit))


def school_of(dataset: Dataset, tract: str) -> Nearby | None:
    """A school in the tract, or else the nearest to its center."""
    if dataset.schools is None or dataset.tracts is None:
        return None
    schools, tracts = dataset.schools.units, dataset.tracts.units
    inside = np.zeros(len(schools), dtype=bool)
    if tract in tracts.boundaries:
        inside = shapely.intersects_xy(shape(tracts.boundaries[tract]), schools.lon, schools.lat)
    distances = _kilometers(schools, tracts, tracts.positions[tract])
    return _closest(schools, distances, dataset.schools.present[-1], inside)


def miles_from(units: Units, at: int) -> Floats:
    """The miles from one of `units` to each of them; NaN where either has no place."""
    return _kilometers(units, units, at) / _KM_PER_MILE


@lru_cache(maxsize=4)
def _shapes(units: Units) -> shapely.STRtree:
    boundaries = map(units.boundaries.get, units.ids)
    return shapely.STRtree([boundary and shape(boundary) for boundary in boundaries])


def _kilometers(units: Units, others: Units, at: int) -> Floats:
    """The kilometers from one of `others` to each of `units`; NaN where either has no place."""
    east = (units.lon - others.lon[at]) * np.cos(np.radians(others.lat[at]))
    distances: Floats = _KM_PER_DEGREE * np.hypot(east, units.lat - others.lat[at])
    return distances


def _closest(units: Units, distances: Floats, eligible: Mask, certain: Mask) -> Nearby | None:
    for among in (eligible & certain, eligible & (distances <= _FURTHEST_KM)):
        if len(found := np.flatnonzero(among)):
            at = found[distances[found].argmin()]
            return Nearby(units.ids[at], units.names[at], bool(certain[at]))
    return None


def degrees_from(units: Units, origins: Mask) -> Floats:
    """Each unit's distance to the nearest origin in degrees of latitude; infinite if unknown."""
    from scipy.spatial import KDTree

    found = np.full(len(units), np.inf)
    placed = units.placed
    if (origins & placed).any():
        squeeze = np.cos(np.radians(units.lat[placed].mean()))
        places = np.column_stack([units.lat, units.lon * squeeze])
        found[placed] = KDTree(places[origins & placed]).query(places[placed])[0]
    return found
