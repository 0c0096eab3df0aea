"""The tracts, zones and founding schools of a simulated market for schools."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from segdash.arrays import Floats
from segdash.demo import geography
from segdash.models.charters.inputs.geography import (
    Plane,
    miles_between,
    nearest,
    neighborhood_clusters,
)
from segdash.models.charters.inputs.households import GRADES, LEVELS
from segdash.panels import Panel

CHARTER_FOCUSES = ("core", "arts", "language", "science")

_CENTER = np.array([[-4.5], [3.5]])
_LEVEL_PARTS = (0.62, 0.2, 0.18)
_PRIVATE_GRADES = ((0, 8), (0, 8), (0, 5), (6, 12), (9, 12))
_RACES = ("white", "black", "hispanic", "asian")


class Size(NamedTuple):
    """How many of each there are at the start."""

    tracts: int
    children: int
    public: int
    charter: int
    private: int
    years: range


def district_tracts(city: Panel, size: Size, rng: np.random.Generator) -> pd.DataFrame:
    """The city's tracts around its center, counted each year as neighborhoods change."""
    plane = Plane(*(float(degrees[0]) for degrees in geography.degrees(_CENTER)))
    everywhere = plane.places(city.units.lat, city.units.lon)
    chosen = np.sort(np.argsort(np.hypot(*everywhere))[: size.tracts])
    together = np.exp(-(miles_between(everywhere[:, chosen], everywhere[:, chosen]) ** 2))
    together /= np.linalg.norm(together, axis=0)

    def drift(spread: float) -> Floats:
        steps = rng.normal(0, spread, (len(size.years), size.tracts)) @ together
        return np.asarray(np.exp(steps.cumsum(axis=0)))

    last = {key: values[-1, chosen] for key, values in city.extras.items()}
    last["white"] = city.counts[-1, 0, chosen]
    races = {race: np.round(last[race] * drift(0.11)) for race in _RACES}
    total = np.sum(list(races.values()), axis=0)
    before = city.totals[-1, chosen]
    odds = last["low_income"] / (before - last["low_income"]) * drift(0.16)
    children = total * last["children"] / before
    yearly = races | {
        "total": total,
        "low_income": np.round(total * odds / (1 + odds)),
        "children": np.round(children * size.children / children.sum(axis=1, keepdims=True)),
    }
    units = city.units.take(chosen)
    fixed = {
        "id": np.array(units.ids),
        "name": np.array(units.names),
        "lat": units.lat,
        "lon": units.lon,
    }
    return pd.DataFrame(
        {"year": np.repeat(size.years, size.tracts)}
        | {key: np.tile(values, len(size.years)) for key, values in fixed.items()}
        | {key: values.ravel() for key, values in yearly.items()}
    )


def founding_schools(
    tracts: pd.DataFrame, size: Size, rng: np.random.Generator
) -> tuple[pd.DataFrame, dict[str, list[str]]]:
    """A row for each school of the first year, and each tract's zoned school at each level."""
    first = tracts[tracts["year"] == size.years[0]]
    plane = Plane(first["lat"].mean(), first["lon"].mean())
    homes = plane.places(first["lat"].to_numpy(), first["lon"].to_numpy())
    children = first["children"].to_numpy()
    rows: list[tuple[object, ...]] = []
    zones = {}

    def add(sector: str, focus: str, grades: tuple[int, int], place: Floats, fee: float = 0) -> str:
        lat, lon = plane.degrees(place + rng.normal(0, 0.15, 2))
        rows.append((f"M{len(rows) + 1:04d}", sector, focus, *grades, lat, lon, fee))
        return str(rows[-1][0])

    def somewhere() -> Floats:
        return np.asarray(homes[:, rng.choice(len(children), p=children / children.sum())])

    for level, grades, part in zip(LEVELS, GRADES, _LEVEL_PARTS, strict=True):
        centers = neighborhood_clusters(homes, children, round(part * size.public))
        ids = [add("public", "core", grades, center) for center in centers.T]
        zones[f"{level}_school"] = [ids[zone] for zone in nearest(homes, centers)]
    for number in range(size.charter):
        focus = CHARTER_FOCUSES[number % len(CHARTER_FOCUSES)]
        add("charter", focus, GRADES[rng.choice(3, p=(0.5, 0.25, 0.25))], somewhere())
    for number in range(size.private):
        focus, fee = ("catholic", 7000) if number % 2 else ("core", 14_000)
        grades = _PRIVATE_GRADES[number % len(_PRIVATE_GRADES)]
        add("private", focus, grades, somewhere(), fee * rng.uniform(0.6, 1.4))
    columns = ["id", "sector", "focus", "lowest_grade", "highest_grade", "lat", "lon", "tuition"]
    return pd.DataFrame(rows, columns=columns), zones
