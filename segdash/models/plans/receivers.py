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
    room: float


@cache
def constants() -> Constants:
    values = pd.read_csv(DATA / "plans" / "constants.csv", index_col="name")["value"]
    return Constants(**{str(name): float(value) for name, value in values.items()})


def miles_between(units: Units, origins: Indices) -> Floats:
    """Along a great circle, [origin, unit]; NaN where either has no place."""
    lat, lon = np.radians(units.lat), np.radians(units.lon)
    north, east = (np.sin((each[origins, None] - each) / 2) ** 2 for each in (lat, lon))
    haversine = north + np.cos(lat[origins, None]) * np.cos(lat) * east
    return np.asarray(2 * _EARTH_MILES * np.arcsin(np.sqrt(haversine)), dtype=float)


def nearness(miles: Floats, eligible: Mask, power: float | None = None) -> Floats:
    """[origin, unit], and zero but for the `eligible`.

    A unit with no place counts as the farthest that has one. From an origin with none, all are
    equally near.
    """
    known = eligible & np.isfinite(miles)
    farthest = np.where(known, miles, 0).max(axis=-1, keepdims=True)
    apart = np.where(known, miles, farthest) + constants().nearest_miles
    return np.asarray(eligible * apart ** -(power or constants().power), dtype=float)


def weights(miles: Floats, sizes: Counts, eligible: Mask, power: float | None = None) -> Floats:
    """The nearer and the larger a school, the more it takes."""
    return sizes * nearness(miles, eligible, power)
