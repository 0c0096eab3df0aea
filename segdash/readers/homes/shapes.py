"""Checks and mends the shapes of homes and zones, which are arrays of Shapely's here."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from segdash import json_text
from segdash.arrays import Floats, Mask
from segdash.errors import InputError
from segdash.panels.units import Geometry, Units
from segdash.readers.report import WARNING

NEAR_DEGREES = 0.5
"""About 30 miles, which is farther than a zone reaches from its school."""

_ASTRAY_DEGREES, _CLOSE_FIT, _FEWEST = 0.01, 0.8, 6


def some(names: Sequence[str], most: int = 5) -> str:
    """As in "3 (“A”, “B” and 1 more)"."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return f"{len(names):,} ({', '.join(f'“{name}”' for name in names[:most])}{more})"


def parsed(geometries: Sequence[Geometry | None]) -> Any:
    import shapely

    texts = np.array(
        [json_text.encode(each) if each else None for each in geometries], dtype=object
    )
    return shapely.force_2d(shapely.from_geojson(texts, on_invalid="ignore"))


def as_geometries(shapes: Any) -> list[Geometry]:
    import shapely

    return [text and json_text.decode(text) for text in shapely.to_geojson(shapes)]


def is_area(shapes: Any) -> Mask:
    import shapely

    return np.asarray((shapely.get_dimensions(shapes) == 2) & ~shapely.is_empty(shapes))


def on_earth(shapes: Any) -> Any:
    """With None for each shape that is not in degrees. Swapped ones stay, to be told of."""
    import shapely

    return np.where((abs(shapely.bounds(shapes)) <= 180).all(axis=1), shapes, None)


def inner_points(shapes: Any) -> Floats:
    """[shape, (lon, lat)], NaN where there is no shape."""
    import shapely

    with np.errstate(all="ignore"):
        return np.asarray(shapely.bounds(shapely.point_on_surface(shapes))[:, :2])


def mended(shapes: Any, names: Sequence[str]) -> tuple[Any, list[str]]:
    """Valid polygons, with None for whatever has no area, and a note on those that were mended."""
    import shapely

    shapes = np.where(is_area(shapes), shapes, None)
    crossed = is_area(shapes) & ~shapely.is_valid(shapes)
    shapes[crossed] = shapely.make_valid(shapes[crossed], method="structure", keep_collapsed=False)
    for at in np.flatnonzero(
        shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION
    ):
        parts = shapely.get_parts(shapes[at])
        shapes[at] = shapely.union_all(parts[is_area(parts)])
    shapes = np.where(is_area(shapes), shapes, None)
    if not (listed := [names[at] for at in np.flatnonzero(crossed & is_area(shapes)).tolist()]):
        return shapes, []
    return shapes, [
        f"Shapes that cross themselves are mended: {some(listed)}. If one looks wrong on the map, "
        "repair it in a map program, as with Fix Geometries in QGIS, and add the file again."
    ]


def moved_to_points(shapes: Any, points: Floats) -> tuple[Any, list[str]]:
    """Shapes that lie far from their own `points` are moved there by one smooth map, or dropped."""
    import shapely

    inner = inner_points(shapes)
    paired = is_area(shapes) & np.isfinite(inner + points).all(axis=1)
    own = shapely.points(points[paired])
    if not paired.any() or np.median(shapely.distance(shapes[paired], own)) < _ASTRAY_DEGREES:
        return shapes, []
    said = f"{WARNING}the shapes lie far from their own latitudes and longitudes"
    remedy = "Export the file again in WGS 84, or with its projection named."
    center, scale = inner[paired].mean(axis=0), np.ptp(inner[paired], axis=0).max() or 1

    def terms(places: Floats, count: int) -> Floats:
        x, y = ((places - center) / scale).T
        return np.column_stack([np.ones_like(x), x, y, x * x, x * y, y * y][:count])

    def fitted(count: int) -> tuple[float, Floats]:
        known, wanted = terms(inner[paired], count), points[paired]
        misses = np.hypot(*(known @ np.linalg.lstsq(known, wanted)[0] - wanted).T)
        # A few stray points, and those of large areas, must not bend the map for the rest.
        close = misses <= 2 * np.median(misses) + 1e-9
        weights = np.linalg.lstsq(known[close], wanted[close])[0]
        return float(np.median(misses)), weights

    # An affine map has three terms. A quadratic one has six, and must fit twice as closely.
    (miss, flat), (bent_miss, bent) = fitted(3), fitted(6)
    weights = bent if bent_miss < miss / 2 and paired.sum() >= 2 * _FEWEST else flat
    moved = shapely.transform(shapes, lambda xy: (terms(xy, len(weights)) @ weights).round(7))
    inside = shapely.intersects(moved[paired], own).mean()
    if inside < _CLOSE_FIT or paired.sum() < _FEWEST:
        return np.full(len(shapes), None), [f"{said}, so only those points are used. {remedy}"]
    return moved, [
        f"{said}, so all of them are moved there together. Now {inside:.1%} of the points lie in "
        f"their own shapes. For exact shapes, {remedy[0].lower()}{remedy[1:]}"
    ]


def near_schools(points: Floats, schools: Units, where: str) -> Mask:
    """Which of the `points` are near a school. It is an error if none is."""
    import shapely

    sites = shapely.STRtree(shapely.points(schools.lon, schools.lat)[schools.placed])

    def near(places: Floats) -> Mask:
        # Points a mile apart have the same answer, so each square mile is asked about once.
        cells, members = np.unique(places.round(2) @ (1, 1j), return_inverse=True)
        found = sites.query_nearest(shapely.points(cells.real, cells.imag), NEAR_DEGREES)[0]
        return np.isin(members, found)

    if not schools.placed.any():
        return np.ones(len(points), dtype=bool)
    if (found := near(points)).any():
        return found
    remedy = (
        "Check that it is of the same district, and that it is in WGS 84 or names its projection"
    )
    if near(points[:, ::-1]).any():
        remedy = "Its latitudes and longitudes are in each other’s places, so swap them"
    lon, lat = np.median(points, axis=0)
    raise InputError(
        f"{where} lies nowhere near any of the schools: it is around latitude {lat:.1f}, "
        f"longitude {lon:.1f}. {remedy}."
    )
