"""Which schools take a closed school's students. `data/plans` explains each constant."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Floats, Indices, Mask
from segdash.panels import Units
from segdash.resources import DATA

_EARTH_MILES = 3958.7613


@dataclass(frozen=True)
class Constants:
    power: float
    nearest_miles: float
    likeness: float
    headroom: float
    room: float
    stay: float
    follow: float


@cache
def constants() -> Constants:
    values = pd.read_csv(DATA / "plans" / "constants.csv", index_col="name")["value"]
    return Constants(**{str(name): float(value) for name, value in values.items()})


def miles_between(units: Units, origins: Indices) -> Floats:
    """Along a great circle, [origin, unit]; NaN where either has no place."""
    return great_circle(units.lat[origins, None], units.lon[origins, None], units.lat, units.lon)


def great_circle(lat: Floats, lon: Floats, to_lat: Floats, to_lon: Floats) -> Floats:
    """The great-circle distance in miles between points given in degrees."""
    lat, lon, to_lat, to_lon = map(np.radians, (lat, lon, to_lat, to_lon))
    north, east = np.sin((lat - to_lat) / 2) ** 2, np.sin((lon - to_lon) / 2) ** 2
    haversine = north + np.cos(lat) * np.cos(to_lat) * east
    return np.asarray(2 * _EARTH_MILES * np.arcsin(np.sqrt(haversine)), dtype=float)


def nearness(miles: Floats, eligible: Mask) -> Floats:
    """Weights that fall with distance, [origin, unit], and are zero but for the `eligible`.

    A unit with no place counts as the farthest that has one. From an origin with none, all are
    equally near.
    """
    known = eligible & np.isfinite(miles)
    farthest = np.where(known, miles, 0).max(axis=-1, keepdims=True)
    apart = np.where(known, miles, farthest) + constants().nearest_miles
    return np.asarray(eligible * apart ** -constants().power, dtype=float)


def weights(
    miles: Floats, unlike: Floats, peaks: Counts, enrollment: Counts, eligible: Mask
) -> Floats:
    """A school takes more if it is near, has a like mix, and has held more students than today.

    `miles`, the difference in share `unlike`, and `eligible` are [origin, school]. A school with
    no share yet is like any other.
    """
    alike = np.exp(-constants().likeness * np.abs(np.nan_to_num(unlike)))
    spare = np.sqrt(constants().headroom * peaks - enrollment)
    return np.asarray(nearness(miles, eligible) * alike * spare)
