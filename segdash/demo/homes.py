"""The demo city's blocks, on a grid of curving streets, and its schools' attendance zones."""

import json

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array
from scipy.spatial import KDTree

from segdash.arrays import Floats, Indices
from segdash.demo import geography
from segdash.panels import Panel, Provenance, Units
from segdash.panels.groups import known_groups
from segdash.panels.homes import Attendance, Homes

_RACES = ("white", "black", "hispanic", "asian")
_STREETS = 128
# How much of a block's mix is that of its zoned school of each level. The rest is its tract's.
_LIKENESS = {"Elementary": 0.4, "Middle": 0.2, "High": 0.2}
_UNZONED = 0.01
_PROVENANCE = Provenance(
    sources=("Simulated by segdash",),
    simulated=True,
    notes=("The demo city is simulated: none of its blocks, zones or children is real.",),
)


def demo_homes(schools: Panel, tracts: Panel, seed: int) -> tuple[Homes, Attendance]:
    """Blocks with their children at the last census, and the zones of the last school year."""
    rng = np.random.default_rng([seed, _STREETS])
    cells, rings = _blocks(tracts.units, rng)
    centers = rings[:, :4].mean(axis=1)
    shapes = shapely.polygons(rings)
    tract = np.asarray(KDTree(_points(tracts.units)).query(centers)[1])
    size = shapely.area(shapes) * rng.lognormal(0, 0.5, len(shapes))
    children = tracts.extras["children"][-1, tract] * size / np.bincount(tract, size)[tract]
    (_, sites), away = shapely.STRtree(shapes).query_nearest(
        shapely.points(_points(schools.units)), return_distance=True, all_matches=False
    )
    towns = np.array(geography.TOWN_NAMES)[geography.town_of(geography.kilometers(*centers.T))]
    towns = np.char.add(towns, " Unified")
    towns[sites] = schools.units.label("district")
    streets = _streets(cells, centers, towns, rng)

    mix = (1 - sum(_LIKENESS.values())) * _mix(tracts)[tract]
    zones: dict[int, shapely.Geometry] = {}
    zoned = schools.present[-1] & (away == 0) & (rng.random(len(sites)) > _UNZONED)
    for level, likeness in _LIKENESS.items():
        chosen = np.flatnonzero(zoned & (np.array(schools.units.label("level")) == level))
        chosen = chosen[np.unique(sites[chosen], return_index=True)[1]]
        school = chosen[_grow(streets, sites[chosen], schools.totals[-1, chosen], children)]
        mix += likeness * _mix(schools)[school]
        zones |= {int(at): shapely.coverage_union_all(shapes[school == at]) for at in chosen}
    mix = rng.gamma(25 * mix + 0.01)
    races = rng.poisson(children[:, None] * mix / mix.sum(axis=1, keepdims=True)).T.astype(float)

    # No state has the code 99.
    ids = tuple(f"99999{home + 1:06d}{block:04d}" for block, home in enumerate(tract.tolist()))
    outlines = ({"type": "Polygon", "coordinates": [ring]} for ring in rings.tolist())
    lon, lat = centers.T.round(5)
    names = tuple(f"Block {block}" for block in range(len(ids)))
    units = Units(ids, names, lat, lon, boundaries=dict(zip(ids, outlines, strict=True)))
    counts = {"total": races.sum(axis=0), **dict(zip(_RACES, races, strict=True))}
    served = schools.units.take(np.array(list(zones)))
    drawn = tuple(map(json.loads, shapely.to_geojson(list(zones.values()))))
    return (
        Homes(units, counts, "children", tracts.years[-1], _PROVENANCE),
        Attendance(served.ids, served.names, drawn, schools.years[-1], _PROVENANCE),
    )


def _blocks(tracts: Units, rng: np.random.Generator) -> tuple[Indices, Floats]:
    """The city's cells of the grid, by number, and their outlines: [block, corner, degrees]."""
    steps = np.linspace(-1, 1, _STREETS + 1) + rng.uniform(-0.4, 0.4, (2, _STREETS + 1)) / _STREETS
    # Streets are closest together downtown.
    east, north = np.meshgrid(*(22 * steps + 18 * steps**3))
    bent = np.stack([east + 0.9 * np.sin(north / 4) + 2, north + 0.8 * np.sin(east / 5) - east / 7])
    corners = np.stack(geography.degrees(bent)[::-1], axis=-1).round(5)
    around = corners[:-1, :-1], corners[:-1, 1:], corners[1:, 1:], corners[1:, :-1]
    rings = np.stack([*around, around[0]], axis=2).reshape(-1, 5, 2)
    land = [shapely.Polygon(shape["coordinates"][0]) for shape in tracts.boundaries.values()]
    cells = np.unique(shapely.STRtree(shapely.polygons(rings)).query(land, "intersects")[1])
    return cells, rings[cells]


def _streets(
    cells: Indices, centers: Floats, towns: NDArray[np.str_], rng: np.random.Generator
) -> csr_array:
    """The effort of going between blocks that share a side. A district's line is all but a wall."""
    beside = cells[:, None] + np.array([-_STREETS, -1, 1, _STREETS])
    start, side = np.nonzero(np.isin(beside, cells))
    end = np.searchsorted(cells, beside[start, side])
    effort = 100 * np.hypot(*(centers[start] - centers[end]).T) * rng.lognormal(0, 0.3, len(end))
    return csr_array((effort + 1000 * (towns[start] != towns[end]), (start, end)))


def _grow(streets: csr_array, sites: Indices, students: Floats, children: Floats) -> Indices:
    """Each block's place in `sites`. Zones spread along streets, so each is in one piece.

    A school with too many children for its size sets out later in the next round.
    """
    start, end = streets.nonzero()
    place, delay = np.zeros(len(children), int), np.zeros(len(children))
    place[sites] = np.arange(len(sites))
    for _ in range(6):
        slowed = csr_array((streets.data + delay[start], (start, end)))
        paths = csgraph.dijkstra(slowed, indices=sites, min_only=True, return_predecessors=True)
        zone: Indices = place[paths[2]]
        crowding = np.log(np.bincount(zone, children) / students)
        delay[sites] += 0.3 * crowding
        delay[sites] -= delay[sites].min()
    return zone


def _mix(panel: Panel) -> Floats:
    """Each of `_RACES` as a part of the last year's count: [unit, race]."""
    groups = known_groups(panel)
    return np.stack([groups[race][-1] / panel.totals[-1] for race in _RACES], axis=1)


def _points(units: Units) -> Floats:
    return np.column_stack([units.lon, units.lat])
