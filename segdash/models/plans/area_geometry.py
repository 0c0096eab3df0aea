"""The geometry of small areas: their shapes, their pieces within zones, and their neighbors."""

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import shapely
from scipy.sparse import csr_array

from segdash import json_text
from segdash.arrays import Floats, Indices, Mask
from segdash.panels.units import Geometry, Units

Shapes: TypeAlias = np.typing.NDArray[np.object_]

SLIVER = 0.1
"""A piece under this part of its area is put down to two maps that do not quite agree."""
MILES_PER_DEGREE = 69.1
# In meters. Shapes are simplified, so neighbors may lie 10 apart, and a corner then seems to be a
# side of 20. Shapes that truly meet need only a short one.
_GAPS_AND_SIDES = ((10, 25), (1, 10))
_MILES_PER_METER = 1 / 1609


class Cut(NamedTuple):
    """Areas cut into pieces. Each has an area, a zone, its `part` of the area, and any shape."""

    areas: Indices
    zones: Indices
    parts: Floats
    shapes: Shapes


def shapes_from(geometries: Iterable[Geometry | None]) -> Shapes:
    texts = np.array([each and json_text.encode(each) for each in geometries], dtype=object)
    return np.asarray(shapely.from_geojson(texts, on_invalid="ignore"))


def area_shapes(units: Units) -> Shapes:
    """Each area's shape. An area with only a point gets the land nearest to that point."""
    shapes = shapes_from(map(units.boundaries.get, units.ids))
    if (missing := shapely.get_dimensions(shapes) != 2).any():
        places, place_of = np.unique(np.c_[units.lon, units.lat], axis=0, return_inverse=True)
        points = shapely.multipoints(places)
        spacing = max(np.ptp(places, axis=0).max() / np.sqrt(len(places)), 1e-3)
        land = shapely.convex_hull(points).buffer(spacing / 2, quad_segs=2)
        cells = shapely.get_parts(shapely.voronoi_polygons(points, extend_to=land, ordered=True))
        cells = cells if len(places) > 1 else np.array([land])
        shapes[missing] = shapely.intersection(cells[place_of[missing]], land)
    return shapes


def by_point(lon: Floats, lat: Floats, zones: Shapes) -> Cut:
    """Each area goes whole to the zone of its point, or in equal parts to several."""
    zone, area = shapely.STRtree(shapely.points(lon, lat)).query(zones, predicate="intersects")
    return Cut(area, zone, 1 / np.bincount(area)[area], np.full(len(area), None))


def by_shape(shapes: Shapes, zones: Shapes) -> Cut:
    """Each area is cut by the zones. Its slivers are dropped, unless a zone has nothing else."""
    zone, area = shapely.STRtree(shapes).query(zones, predicate="intersects")
    shapely.prepare(zones)
    pieces, crossed = shapes[area], ~shapely.covers(zones[zone], shapes[area])
    pieces[crossed] = shapely.intersection(pieces[crossed], zones[zone[crossed]])
    parts = shapely.area(pieces) / shapely.area(shapes[area])
    largest = np.zeros(len(zones))
    np.maximum.at(largest, zone, parts)
    kept = (parts >= np.minimum(SLIVER, largest[zone])) & (parts > 0)
    covered = np.minimum(np.bincount(area, parts), 1)[area]
    parts = np.where(kept, parts, 0)
    parts[kept] *= covered[kept] / np.bincount(area, parts)[area[kept]]
    # An area that lies in one zone but for slivers keeps its own shape, and so all its neighbors.
    pieces[(np.bincount(area, kept)[area] == 1) & (covered > 1 - SLIVER)] = None
    pieces[~crossed] = None
    return Cut(area[kept], zone[kept], parts[kept], polygons(pieces[kept]))


def polygons(shapes: Shapes) -> Shapes:
    """The shapes without the stray lines and points that cutting leaves."""
    shapes = shapes.copy()
    for at in np.flatnonzero(
        shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION
    ):
        parts = shapely.get_parts(shapely.get_parts(shapes[at]))
        shapes[at] = shapely.multipolygons(parts[shapely.get_dimensions(parts) == 2])
    return shapes


def in_miles(shapes: Any, lat: float) -> Any:
    """The shapes on a flat map of the land near that latitude."""
    scale = MILES_PER_DEGREE * np.array([np.cos(np.radians(lat)), 1])
    return shapely.transform(shapes, lambda corners: corners * scale)


def neighbors(shapes: Shapes) -> csr_array:
    """Which shapes share a side, and not only a corner: [shape, shape]. They are in miles."""
    corners, owners = shapely.get_coordinates(shapes, return_index=True)
    points, widest = shapely.points(corners), _GAPS_AND_SIDES[0][0] * _MILES_PER_METER
    other, corner = shapely.STRtree(points).query(shapes, predicate="dwithin", distance=widest)
    other, corner = other[owners[corner] != other], corner[owners[corner] != other]
    ends, gaps = (
        np.sort([owners[corner], other], axis=0),
        shapely.distance(points[corner], shapes[other]),
    )
    pairs, pair = np.unique(ends[0] * len(shapes) + ends[1], return_inverse=True)
    sided = np.zeros(len(pairs), dtype=bool)
    for gap, side in np.array(_GAPS_AND_SIDES) * _MILES_PER_METER:
        low, high = np.full((len(pairs), 2), np.nan), np.full((len(pairs), 2), np.nan)
        np.fmin.at(low, pair[gaps <= gap], corners[corner[gaps <= gap]])
        np.fmax.at(high, pair[gaps <= gap], corners[corner[gaps <= gap]])
        sided |= np.hypot(*(high - low).T) > side
    first, second = np.divmod(pairs[sided], len(shapes))
    both = np.r_[first, second], np.r_[second, first]
    return csr_array((np.ones(2 * len(first), dtype=bool), both), shape=(len(shapes),) * 2)


def patches(touching: csr_array, zones: Indices) -> Indices:
    """A number for each piece, shared by those that are joined within their zone."""
    from scipy.sparse.csgraph import connected_components

    first, second = touching.nonzero()
    within: Mask = zones[first] == zones[second]
    joined = csr_array(
        (np.ones(within.sum()), (first[within], second[within])), shape=touching.shape
    )
    return np.asarray(connected_components(joined, directed=False)[1], dtype=np.intp)
