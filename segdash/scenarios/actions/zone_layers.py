"""One level's attendance zones in one district, laid over the areas where children live."""

from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from segdash.arrays import Floats, Indices, Mask
from segdash.models.plans.area_geometry import (
    MILES_PER_DEGREE,
    Cut,
    Shapes,
    area_shapes,
    by_point,
    by_shape,
    shapes_from,
)
from segdash.panels.homes import Attendance, Homes
from segdash.scenarios.actions.roster import Roster, whole_roster
from segdash.scenarios.districts.directory import OTHER_LEVEL, district_names, levels_of
from segdash.scenarios.market_split import Market

_BLOCK_ID_LENGTH = 15
_WIDEST_GAP_MILES, _FARTHEST_MILES = 0.25, 30
_BORDER_MILES, _LEAST_BORDER = 0.03, 1 / 3
_NO_SCHOOL = -1
_UNZONED = {"1", "y", "yes", "true", "charter", "private"}

shapes_of = lru_cache(maxsize=2)(area_shapes)


class Why(IntEnum):
    """Why a piece belongs to its school. All but the first two go to the nearest one."""

    ZONE = 0
    SHARED = 1
    NO_SCHOOL = 2
    GAP = 3
    NO_ZONES = 4


class Layer(NamedTuple):
    """Pieces of areas, each with its area and its school's position in the market's roster.

    `parts` are of the area's children, and `shapes` are None where the piece is the whole area.
    """

    areas: Indices
    schools: Indices
    parts: Floats
    shapes: Shapes
    lon: Floats
    lat: Floats
    why: Indices


@lru_cache(maxsize=24)
def layer_of(
    market: Market, year: int, district: str, level: str, homes: Homes, zones: Attendance | None, /
) -> Layer:
    roster = whole_roster(market, year)
    of_level = roster.levels == level
    ours = of_level & (roster.districts == district)
    schools, shapes = _zones(roster, district, level, zones)
    if ours[schools[schools != _NO_SCHOOL]].any():
        return _from_zones(roster, ours, homes, schools, shapes)
    zoned = _covered(roster, homes) & of_level & (level != OTHER_LEVEL)
    for label in ("charter", "sector"):
        zoned &= [each.casefold() not in _UNZONED for each in roster.units.label(label)]
    # Homes that reach only the edge of a district belong to its neighbor.
    if 2 * (zoned & ours).sum() < (ours & roster.units.placed).sum():
        zoned &= ~ours
    # Most districts of a large market have no homes, and need no search.
    zoned &= (zoned & ours).any()
    lon, lat = homes.units.lon, homes.units.lat
    nearest, miles = _nearest(roster, zoned, lon, lat)
    areas = np.flatnonzero(ours[nearest] & (miles <= _FARTHEST_MILES))
    whole, why = np.ones(len(areas)), np.full(len(areas), Why.NO_ZONES)
    return Layer(
        areas, nearest[areas], whole, np.full(len(areas), None), lon[areas], lat[areas], why
    )


@lru_cache(maxsize=4)
def zone_shapes(zones: Attendance) -> Shapes:
    return shapes_from(zones.shapes)


def _zones(
    roster: Roster, district: str, level: str, zones: Attendance | None
) -> tuple[Indices, Shapes]:
    """Each zoned school of the level, in any district, with its shape; then the zones of none."""
    file, listed, unknown = roster.market.file, dict[int, list[int]](), []
    for at, school in enumerate(zones.schools if zones else ()):
        known, place = file.units.positions.get(school), roster.units.positions.get(school)
        if known is None:
            unknown.append(at)
        elif levels_of(file)[known] == level and place is not None:
            listed.setdefault(place, []).append(at)
        elif levels_of(file)[known] == level and district_names(file)[known] == district:
            listed.setdefault(_NO_SCHOOL, []).append(at)
    every = zone_shapes(zones) if zones else np.empty(0, dtype=object)
    vacant = list(every[listed.pop(_NO_SCHOOL, [])])
    shapes = {school: shapely.union_all(every[each]) for school, each in listed.items()}
    if unknown and (own := [shapes[e] for e in shapes if roster.districts[e] == district]):
        vacant += _among(every[unknown], shapely.union_all(own), 2 * len(unknown) > len(every))
    if vacant:
        taken = shapely.union_all(list(shapes.values()))
        shapes[_NO_SCHOOL] = shapely.union_all(vacant).difference(taken)
    return np.array(list(shapes), dtype=np.intp), np.array(list(shapes.values()), dtype=object)


def _among(zones: Shapes, district: Any, are_most: bool) -> list[Any]:
    """The zones of no known school that border a district's.

    If such zones `are_most` of the file, it covers other districts, and a short border won't do.
    """
    miles = _BORDER_MILES if are_most else _WIDEST_GAP_MILES
    edges, near = shapely.boundary(zones), district.buffer(miles / MILES_PER_DEGREE, 2)
    shared = shapely.length(shapely.intersection(edges, near))
    return list(zones[shared > (_LEAST_BORDER * shapely.length(edges) if are_most else 0)])


def _from_zones(roster: Roster, ours: Mask, homes: Homes, schools: Indices, zones: Shapes) -> Layer:
    units, cut = homes.units, _cut(homes, zones)
    own = zones[(schools != _NO_SCHOOL) & ours[schools]]
    left = np.setdiff1d(np.arange(len(units)), cut.areas)
    widest_gap = _WIDEST_GAP_MILES / MILES_PER_DEGREE
    beside = shapely.STRtree(shapely.points(units.lon[left], units.lat[left]))
    gaps = left[np.unique(beside.query(own, predicate="dwithin", distance=widest_gap)[1])]
    areas, shapes = np.r_[cut.areas, gaps], np.r_[cut.shapes, np.full(len(gaps), None)]
    lon, lat, is_cut = units.lon[areas], units.lat[areas], ~shapely.is_missing(shapes)
    lon[is_cut], lat[is_cut] = shapely.get_coordinates(shapely.point_on_surface(shapes[is_cut])).T
    school = np.r_[schools[cut.zones], np.full(len(gaps), _NO_SCHOOL)]
    within = shapely.STRtree(shapely.points(lon, lat)).query(own, predicate="contains")[1]
    why = np.where(np.bincount(within, minlength=len(areas)) > 1, Why.SHARED, Why.ZONE)
    why[school == _NO_SCHOOL], why[len(cut.areas) :] = Why.NO_SCHOOL, Why.GAP
    zoned = np.isin(np.arange(len(roster)), schools)
    for reason, among in ((Why.NO_SCHOOL, zoned), (Why.GAP, zoned & ours)):
        nearest, miles = _nearest(roster, among, lon[why == reason], lat[why == reason])
        school[why == reason] = np.where(miles <= _FARTHEST_MILES, nearest, _NO_SCHOOL)
    kept = np.flatnonzero((school != _NO_SCHOOL) & ours[school])
    kept = kept[np.lexsort((school[kept], areas[kept]))]
    parts = np.r_[cut.parts, np.ones(len(gaps))]
    return Layer._make(each[kept] for each in (areas, school, parts, shapes, lon, lat, why))


def _cut(homes: Homes, zones: Shapes) -> Cut:
    """A block goes whole to the zone of its point, and so does any area that has no shape."""
    units = homes.units
    whole = np.array([len(e) == _BLOCK_ID_LENGTH or e not in units.boundaries for e in units.ids])
    blocks, larger = np.flatnonzero(whole), np.flatnonzero(~whole)
    cuts = [(blocks, by_point(units.lon[blocks], units.lat[blocks], zones))]
    if len(larger):
        cuts.append((larger, by_shape(shapes_of(units)[larger], zones)))
    every = (cut._replace(areas=among[cut.areas]) for among, cut in cuts)
    return Cut(*map(np.concatenate, zip(*every, strict=True)))


def _flat(lon: Floats, lat: Floats, near: float) -> Floats:
    return np.asarray(MILES_PER_DEGREE * np.c_[lon * np.cos(np.radians(near)), lat])


def _nearest(roster: Roster, among: Mask, lon: Floats, lat: Floats) -> tuple[Indices, Floats]:
    """The school nearest to each point, and its miles, which are infinite if there is none."""
    from scipy.spatial import KDTree

    units, schools = roster.units, np.flatnonzero(among & roster.units.placed)
    if not (len(schools) and len(lon)):
        return np.zeros(len(lon), dtype=np.intp), np.full(len(lon), np.inf)
    near = float(np.median(lat))
    miles, at = KDTree(_flat(units.lon[schools], units.lat[schools], near)).query(
        _flat(lon, lat, near)
    )
    return schools[at], np.asarray(miles)


@lru_cache(maxsize=4)
def _covered(roster: Roster, homes: Homes) -> Mask:
    """The schools that stand among the areas: about as near to one as that is to the next few."""
    from scipy.spatial import KDTree

    units, near = roster.units, float(np.median(homes.units.lat))
    tree = KDTree(places := _flat(homes.units.lon, homes.units.lat, near))
    miles, at = tree.query(_flat(units.lon[units.placed], units.lat[units.placed], near))
    spacing = np.asarray(tree.query(places[at], k=[min(4, len(places))])[0])[:, 0]
    covered = units.placed
    covered[covered] = miles <= 2 * spacing + _WIDEST_GAP_MILES
    return covered
