"""The demo city's schools, moved year by year by the same step that the dashboard simulates."""

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from segdash.arrays import Counts, Floats, Mask, Shares
from segdash.demo import geography
from segdash.demo.school_names import place_names
from segdash.dynamics import Responses, step
from segdash.panels import Panel, Provenance, from_table

YEARS = tuple(range(2013, 2025))
TURNOVER = 1 / 6
# With turnover and full schools, eq. 2 does not return the long-run responses. These make the
# demo's estimates land near the published ones.
LONG_RUN_RESPONSES = Responses.linear(white=-1.0, minority=12.5)

_HABIT = 0.1
_LEVELS = {"Elementary": (0.62, 480), "Middle": (0.21, 780), "High": (0.17, 1400)}
_YEARLY_GROWTH = np.array([[0.975], [1.0]])
# Mean, spread between schools, spread from year to year, effect on white and on minority demand.
_AMENITIES = {
    "teachers": (0.052, 0.007, 0.003, 3.0, 2.0),
    "masters": (0.42, 0.11, 0.035, 0.3, 0.1),
    "computers": (0.45, 0.12, 0.05, 0.1, 0.2),
}


def demo_schools(seed: int, count: int = 620) -> Panel:
    rng = np.random.default_rng(seed)
    places = geography.scatter(count, rng)
    parts, sizes = np.array(list(_LEVELS.values())).T
    level = rng.choice(len(_LEVELS), size=count, p=parts)
    size = sizes[level] * rng.lognormal(0, 0.28, count)
    share = expit(1.35 * logit(geography.minority_share(places)) + rng.normal(0, 0.8, count))
    amenities = {key: _amenity(key, count, rng) for key in _AMENITIES}
    counts = _enroll(size * np.stack([1 - share, share]), amenities, rng)
    white, minority = counts[:, 0], counts[:, 1]
    black, hispanic, asian = _split_minority(minority, places, rng)
    amenities["lunch"] = _lunch(minority / np.maximum(white + minority, 1), rng)

    lat, lon = geography.degrees(places)
    levels = np.array(list(_LEVELS))[level]
    schools = {
        "id": np.array([f"S{number:04d}" for number in range(1, count + 1)]),
        "name": np.char.add(np.char.add(place_names(count, rng), " "), levels),
        "district": np.char.add(
            np.array(geography.TOWN_NAMES)[geography.town_of(places)], " Unified"
        ),
        "level": levels,
        "lat": lat.round(5),
        "lon": lon.round(5),
    }
    extras = {"black": black, "hispanic": hispanic, "asian": asian}
    extras["low_income"] = np.round(amenities["lunch"] * (white + minority))
    yearly = {"white": white, "minority": minority, **extras, **amenities}
    period, school = np.nonzero(_open(count, rng))
    table = pd.DataFrame(
        {"year": np.array(YEARS)[period]}
        | {key: values[school] for key, values in schools.items()}
        | {key: values[period, school].round(4) for key, values in yearly.items()}
    )
    provenance = Provenance(
        sources=("Simulated by segdash",),
        simulated=True,
        notes=("The demo city is simulated: none of its schools, districts or students is real.",),
    )
    return from_table(table, extras=list(extras), amenities=list(amenities), provenance=provenance)


def _amenity(key: str, count: int, rng: np.random.Generator) -> Floats:
    mean, between, yearly = _AMENITIES[key][:3]
    values = rng.normal(mean, between, count) + rng.normal(0, yearly, (len(YEARS), count))
    return np.clip(values, mean / 5, 2 * mean)


def _enroll(counts: Counts, amenities: dict[str, Floats], rng: np.random.Generator) -> Counts:
    """Whole students, [year, group, school], from a city that starts at rest."""
    attraction = _at_rest(counts)
    seats = 1.15 * counts.sum(axis=0)
    history = []
    for period in range(len(YEARS)):
        history.append(np.round(counts))
        # Reputations wander, for both groups alike, and families get used to a school as it is.
        attraction = attraction + rng.normal(0, 0.07, counts.shape[1])
        attraction += _HABIT * (_at_rest(counts) - attraction)
        offer = sum(
            np.outer(_AMENITIES[key][3:], values[period] - values.mean(axis=0))
            for key, values in amenities.items()
        )
        luck = rng.normal(0, 1, counts.shape) * np.sqrt(0.03 + 8 / np.maximum(counts, 12))
        crowding = 1.2 * np.log(np.maximum(counts.sum(axis=0) / seats, 1))
        counts = step(counts, attraction + offer + luck - crowding, LONG_RUN_RESPONSES, TURNOVER)
        counts = counts * _YEARLY_GROWTH
    return np.array(history)


def _at_rest(counts: Counts) -> Floats:
    return np.log(counts) - LONG_RUN_RESPONSES.appeal(counts[1] / counts.sum(axis=0))


def _split_minority(minority: Counts, places: Floats, rng: np.random.Generator) -> list[Counts]:
    """Black, Hispanic and Asian students, each group strongest in its own part of the city."""
    east, north = places / 10
    pull = np.stack([-0.7 - 0.7 * north, 0.4 + 0.4 * east, -0.9 + 0.5 * north - 0.3 * east])
    trend = np.arange(len(YEARS))[:, None, None] * np.array([[-0.02], [0.015], [0.0]])
    wander = rng.normal(0, 0.03, (len(YEARS), *pull.shape)).cumsum(axis=0)
    weights = np.exp(pull + rng.normal(0, 0.4, pull.shape) + trend + wander)
    parts = np.floor(minority[:, None] * weights / weights.sum(axis=1, keepdims=True))
    return list(parts.swapaxes(0, 1))


def _lunch(shares: Shares, rng: np.random.Generator) -> Shares:
    level = -2 + 3.3 * shares.mean(axis=0) + rng.normal(0, 0.5, shares.shape[1])
    lunch: Shares = expit(level + rng.normal(0, 0.12, shares.shape))
    return lunch


def _open(count: int, rng: np.random.Generator) -> Mask:
    """Whether each school is open, [year, school]: a few open late, and a few close."""
    fate, when = rng.random(count), rng.integers(1, len(YEARS), count)
    after = np.arange(len(YEARS))[:, None] >= when
    return np.where(fate < 0.03, after, np.where(fate < 0.06, ~after, True))
