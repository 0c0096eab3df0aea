"""A made-up town on a grid of square blocks, each zoned to one of its schools."""

from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry import mapping

from segdash.panels import Units
from segdash.panels.homes import Attendance, Homes
from tests.support.panels import dataset_of

SIDE, WEST, SOUTH = 0.004, -90.0, 40.0


def cell(column, row, wide=1, tall=1):
    west, south = WEST + column * SIDE, SOUTH + row * SIDE
    return shapely.box(*np.round([west, south, west + wide * SIDE, south + tall * SIDE], 6))


def block_id(at):
    return f"{at:015d}"


def grid_town(seed, columns, rows, schools, *, zoned=True, years=1, **extras):
    """`schools` are each one's column and row. A block's zone is its nearest school's, by steps.

    Each school enrolls exactly its zone's children, so a block's students are its children.
    """
    rng, (column, row) = np.random.default_rng(seed), np.divmod(np.arange(columns * rows), rows)
    zone = (
        abs(column[:, None] - np.array(schools)[:, 0]) + abs(row[:, None] - np.array(schools)[:, 1])
    ).argmin(axis=1)
    total = rng.integers(0, 40, len(zone)).astype(float)
    white = (
        rng.binomial(
            total.astype(int), (column / columns + rng.normal(0, 0.3, len(zone))).clip(0.05, 0.95)
        )
        * 1.0
    )
    black = np.floor((total - white) * rng.random(len(zone)))
    ids, shapes = tuple(map(block_id, range(len(zone)))), list(map(cell, column, row))
    lon, lat = WEST + (column + 0.5) * SIDE, SOUTH + (row + 0.5) * SIDE
    units = Units(ids, ids, lat, lon, boundaries=dict(zip(ids, map(mapping, shapes), strict=True)))

    def enrolled(counts):
        return np.tile(np.bincount(zone, counts), (years, 1))

    places = (np.array(schools) + rng.uniform(0.3, 0.7, (len(schools), 2))) * SIDE
    town = dataset_of(
        enrolled(white),
        enrolled(total - white),
        extras={"black": enrolled(black)}
        | {k: np.tile(v, (years, 1)) * 1.0 for k, v in extras.items()},
        lon=WEST + places[:, 0],
        lat=SOUTH + places[:, 1],
    )
    names = town.schools.units.ids
    zones = [shapely.union_all(np.array(shapes)[zone == at]) for at in range(len(schools))]
    return replace(
        town,
        homes=Homes(units, {"total": total, "white": white, "black": black}),
        attendance=Attendance(names, names, tuple(map(mapping, zones))) if zoned else None,
    )
