"""The demo city's made-up geography, on which its schools and tracts both stand.

Places are (east, north) in kilometers from the center, as arrays of [2, place].
"""

import numpy as np
from scipy.special import expit

from segdash.arrays import Floats, Indices, Shares

# Open ocean at a temperate latitude: distances behave, and no real street lies underneath.
_CENTER_LAT, _CENTER_LON = 36.0, -45.0
_KM_PER_DEGREE = 111.2

# Name, east, north, radius, part of the population, log odds of the minority share.
_TOWNS = (
    ("Orrenmoor", 0.0, 0.0, 4.5, 0.22, 2.3),
    ("South Orrenmoor", 3.0, -9.0, 3.5, 0.13, 3.0),
    ("Quillhaven", -11.0, 3.0, 3.2, 0.10, 0.2),
    ("Tessaly Bend", 11.0, 2.0, 3.6, 0.12, 1.7),
    ("Varrowgate", -5.0, 12.0, 3.8, 0.11, 0.7),
    ("Brindlemere", 8.0, 13.0, 3.2, 0.08, -0.7),
    ("Hallowick", 21.0, -4.0, 3.6, 0.09, 1.0),
    ("Nethercombe", -19.0, 11.0, 3.0, 0.06, -1.3),
    ("Ysolde Flats", 14.0, -14.0, 3.2, 0.09, 0.1),
)
TOWN_NAMES = tuple(town[0] for town in _TOWNS)
_CENTERS = np.array([town[1:3] for town in _TOWNS]).T
_RADII, _PARTS, _LOG_ODDS = np.array([town[3:] for town in _TOWNS]).T


def scatter(count: int, rng: np.random.Generator) -> Floats:
    """Places on land, as dense as the population."""
    towns = rng.choice(len(_TOWNS), size=3 * count, p=_PARTS)
    places = _CENTERS[:, towns] + rng.normal(size=(2, len(towns))) * _RADII[towns]
    return np.asarray(places[:, on_land(places)][:, :count], dtype=float)


def coast(east: Floats) -> Floats:
    """How far north the shore lies; the bay is to the south-west."""
    return -11 - 0.72 * east + 1.6 * np.sin(east / 4)


def on_land(places: Floats) -> np.typing.NDArray[np.bool_]:
    return np.asarray(places[1] > coast(places[0]))


def town_of(places: Floats) -> Indices:
    """The position in `TOWN_NAMES` of the town that each place belongs to."""
    towns: Indices = _distances(places).argmin(axis=0)
    return towns


def minority_share(places: Floats) -> Shares:
    """The share that history left at each place: a blend of the towns', with local ripples."""
    weights = np.exp(-(_distances(places) ** 2) / 2) + 1e-12
    east, north = places
    ripples = 0.6 * np.sin(east / 2.3 + 1) * np.cos(north / 2.9)
    shares: Shares = expit(_LOG_ODDS @ weights / weights.sum(axis=0) + ripples)
    return shares


def degrees(places: Floats) -> tuple[Floats, Floats]:
    """Latitude and longitude."""
    east, north = places / _KM_PER_DEGREE
    return _CENTER_LAT + north, _CENTER_LON + east / np.cos(np.radians(_CENTER_LAT))


def kilometers(lon: Floats, lat: Floats) -> Floats:
    """The places that have these degrees."""
    east = (lon - _CENTER_LON) * np.cos(np.radians(_CENTER_LAT))
    return np.stack([east, lat - _CENTER_LAT]) * _KM_PER_DEGREE


def _distances(places: Floats) -> Floats:
    """From each town's center, in its radii: [town, place]."""
    distances: Floats = np.hypot(*(places[:, None, :] - _CENTERS[:, :, None])) / _RADII[:, None]
    return distances
