"""The demo city's census tracts, moved from census to census by the step that is simulated."""

import numpy as np
import pandas as pd
import shapely
from scipy.special import expit, logit, softmax

from segdash.arrays import Counts, Floats, Shares
from segdash.demo import geography
from segdash.demo.school_names import place_names
from segdash.dynamics import Responses, step
from segdash.panels import Panel, Provenance, from_table
from segdash.panels.units import Geometry

CENSUSES = (1990, 2000, 2010, 2020)
METRO = "Greater Orrenmoor"

# White demand falls fastest between 15% and 45% minority, which gives the city a tipping point.
_RESPONSES = Responses(np.array([[-0.5, -4.5, -4.0], [3.0, 3.0, 2.0]]), (0.0, 0.15, 0.45, 1.0))
_TURNOVER = 0.55
_GROWTH = np.array([[0.9], [1.3]])
# The low, middle and high classes, in dollars a household.
_INCOMES = np.array([28_000, 68_000, 150_000])


def demo_tracts(seed: int, count: int = 640) -> Panel:
    """Tracts with shapes, races, children, households and incomes, at each of `CENSUSES`."""
    rng = np.random.default_rng([seed, CENSUSES[0]])
    shapes = _shapes(geography.scatter(count, rng))
    places = shapely.get_coordinates(shapely.point_on_surface(shapes)).T
    counts = _settle(geography.minority_share(places), rng)
    white, minority = counts[:, 0], counts[:, 1]
    extras = _races(minority, places, rng) | _homes(white, minority, rng)
    classes = _income_classes(minority / (white + minority), rng)
    extras["low_income"] = np.round(classes[0] * (white + minority))
    extras |= {f"white_income_{n}": part for n, part in enumerate(_divide(white, classes), 1)}
    income = np.exp(np.tensordot(np.log(_INCOMES), classes, 1)).round(-2)

    ids = [f"T{number:04d}" for number in range(1, count + 1)]
    lat, lon = geography.degrees(places)
    towns = np.array(geography.TOWN_NAMES)[geography.town_of(places)]
    tracts = {
        "id": np.array(ids),
        "name": np.char.add(np.char.add(place_names(count, rng), ", "), towns),
        "lat": lat.round(5),
        "lon": lon.round(5),
    }
    yearly = {"white": white, "minority": minority, **extras, "income": income}
    table = pd.DataFrame(
        {"year": np.repeat(CENSUSES, count), "metro": METRO}
        | {key: np.tile(values, len(CENSUSES)) for key, values in tracts.items()}
        | {key: values.ravel() for key, values in yearly.items()}
    )
    provenance = Provenance(
        sources=("Simulated by segdash",),
        simulated=True,
        notes=("The demo city is simulated: none of its tracts or residents is real.",),
    )
    return from_table(
        table,
        "tracts",
        extras=list(extras),
        amenities=["income"],
        boundaries=dict(zip(ids, map(_in_degrees, shapes), strict=True)),
        provenance=provenance,
    )


def _shapes(places: Floats) -> np.typing.NDArray[np.object_]:
    """The land nearest to each place, out to the edge of the built-up area."""
    east = np.linspace(-60, 60, 121)
    land = shapely.Polygon([*zip(east, geography.coast(east), strict=True), (60, 80), (-60, 80)])
    hull = shapely.concave_hull(shapely.multipoints(places.T), ratio=0.25)
    outline = hull.buffer(2.5, quad_segs=3).intersection(land)
    # Moving each place to its cell's center, once, rounds off the slivers.
    for _ in range(2):
        cells = shapely.voronoi_polygons(shapely.multipoints(places.T), extend_to=outline)
        shapes = shapely.get_parts(cells)
        at_edge = shapely.intersects(outline.boundary, shapes)
        shapes[at_edge] = shapely.intersection(shapes[at_edge], outline)
        places = shapely.get_coordinates(shapely.point_on_surface(shapes)).T
    return np.asarray(shapes)


def _in_degrees(shape: shapely.Geometry) -> Geometry:
    largest = max(shapely.get_parts(shape), key=shapely.area)
    lat, lon = geography.degrees(shapely.get_coordinates(shapely.orient_polygons(largest)).T)
    return {"type": "Polygon", "coordinates": [np.column_stack([lon, lat]).round(5).tolist()]}


def _settle(latest: Shares, rng: np.random.Generator) -> Counts:
    """Whole residents, [census, group, tract], of a city that grows toward the `latest` mix."""
    homes = 3700 * rng.lognormal(0, 0.27, len(latest))
    share = expit(1.2 * logit(latest) - 1.8 + rng.normal(0, 0.55, len(latest)))
    counts = homes * np.stack([1 - share, share])
    attraction = np.log(counts) - _RESPONSES.appeal(share)
    history = []
    for _ in CENSUSES:
        history.append(np.maximum(np.round(counts), 1))
        attraction = attraction + rng.normal(0, 0.16, counts.shape)
        counts = counts * _GROWTH
        counts = step(counts, attraction, _RESPONSES, _TURNOVER)
        # A tract's homes change slowly, whoever wants them.
        homes = homes * rng.lognormal(0.035, 0.04, len(homes))
        counts = counts * homes / counts.sum(axis=0)
    return np.array(history)


def _races(minority: Counts, places: Floats, rng: np.random.Generator) -> dict[str, Counts]:
    """Each minority group is strongest in the same part of the city as in its schools."""
    east, north = places / 10
    pull = np.stack([-0.6 - 0.7 * north, 0.3 + 0.4 * east, -0.9 + 0.5 * north - 0.3 * east])
    trend = np.outer([-0.15, 0.1, 0.05], np.arange(1 - len(CENSUSES), 1))[..., None]
    parts = softmax((pull + rng.normal(0, 0.35, pull.shape))[:, None] + trend, axis=0)
    return dict(zip(("black", "hispanic", "asian"), _divide(minority, parts), strict=True))


def _homes(white: Counts, minority: Counts, rng: np.random.Generator) -> dict[str, Counts]:
    families: Floats = np.exp(rng.normal(0, 0.14, len(white[0])))
    households = np.round((white / 2.4 + minority / 2.9) / np.sqrt(families))
    owning = expit(1.1 - 1.3 * minority / (white + minority) + rng.normal(0, 0.5, len(families)))
    return {
        "children": np.round((0.13 * white + 0.18 * minority) * families),
        "households": households,
        "owners": np.round(owning * households),
    }


def _income_classes(shares: Shares, rng: np.random.Generator) -> Shares:
    """The part of each tract in each class of `_INCOMES`: [class, census, tract]."""
    wealth = 0.7 - 1.3 * shares + rng.normal(0, 0.45, shares.shape[1])
    parts: Shares = softmax([-wealth, np.full_like(wealth, 0.4), wealth - 0.2], axis=0)
    return parts


def _divide(counts: Counts, parts: Shares) -> Counts:
    """Whole numbers in the proportions of `parts`, on the first axis, that add up to `counts`."""
    whole: Counts = np.diff(np.round(parts.cumsum(axis=0) * counts), axis=0, prepend=0)
    return whole
