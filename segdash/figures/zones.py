"""Homes and attendance zones under a map of schools. `assets/map-zones.js` draws them."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from segdash.arrays import Shares, ratio
from segdash.figures.ground import Landmark, ground
from segdash.figures.theme import Figure, numbers
from segdash.scenarios.actions.catchment import Catchment
from segdash.scenarios.actions.zone_assignment import Zoning
from segdash.scenarios.actions.zone_layers import Why
from segdash.scenarios.districts.directory import OTHER_LEVEL
from segdash.scenarios.links import Linked
from segdash.scenarios.market_split import WHOLE
from segdash.scenarios.plans.zone_shapes import outlines
from segdash.wording.names import capital, group_names

_LIGHT, _DARK, _EMPTY = "#fbeed2", "#9490dd", "#f1f2f4"
_AREAS_A_REPLY, _STEPS_A_DEGREE = 12_000, 100_000
# Outlines go in this many groups, so that a click sends only the groups that it changed.
_GROUPS = 32


class Areas:
    """One level's pieces. A figure sends only the `query` with which the browser asks for them."""

    def __init__(self, catchment: Catchment, level: str, view: Linked) -> None:
        self.catchment, self.level, self.view = catchment, level, view
        self.pieces = np.flatnonzero(catchment.levels == level)

    @property
    def shares(self) -> Shares:
        """NaN where no children of the two groups are counted."""
        first, second = map(self.catchment.children, self.catchment.roster.panel.groups)
        if first is None or second is None:
            return np.full(len(self.pieces), np.nan)
        return ratio(second, first + second)[self.pieces]

    def shapes(self, part: slice = slice(None)) -> Any:
        """Each without the corners that are too slight to see at its own size."""
        shapes = self.catchment.shapes[self.pieces[part]]
        return shapely.simplify(shapes, np.clip(np.sqrt(shapely.area(shapes)) / 50, 2e-5, 5e-4))

    def to_plotly_json(self) -> dict[str, Any]:
        roster, own = self.catchment.roster, self.view.query()
        query = {
            key: text for key, text in own.items() if key in ("v", "dataset", "data", "compare")
        }
        query |= {"district": roster.district or WHOLE, "level": roster.level or WHOLE}
        query |= {"market": roster.market.name or WHOLE, "year": str(roster.year)}
        parts = -(-len(self.pieces) // _AREAS_A_REPLY)
        return {"query": query | {"layer": self.level}, "parts": parts}

    def part(self, number: int) -> dict[str, Any]:
        """So many of the areas, by column. Each corner is given as the steps from the last."""
        part = slice(number * _AREAS_A_REPLY, (number + 1) * _AREAS_A_REPLY)
        catchment, pieces, children = self.catchment, self.pieces[part], self.catchment.children()
        assert children is not None
        polygons, owners = shapely.get_parts(self.shapes(part), return_index=True)
        rings, of_polygon = shapely.get_rings(polygons, return_index=True)
        corners = (shapely.get_coordinates(rings) * _STEPS_A_DEGREE).round().astype(int)
        return {
            "ids": [catchment.ids[at] for at in pieces.tolist()],
            "children": children[pieces].round().astype(int),
            "shares": numbers(self.shares[part], 2),
            "schools": catchment.schools[pieces],
            "polygons": np.bincount(owners, minlength=len(pieces)),
            "rings": np.bincount(of_polygon, minlength=len(polygons)),
            "corners": shapely.get_num_coordinates(rings),
            "steps": np.diff(corners, axis=0, prepend=0).ravel(),
        }


def over_homes(
    drawn: Figure,
    zoning: Zoning,
    view: Linked,
    school: int | None = None,
    landmarks: tuple[Landmark, ...] = (),
    *,
    level: str | None = None,
) -> Figure:
    """A map of schools, with one level's areas and zones under it and all of them in view.

    `view` is the page's scenario, which names the dataset and the groups. The level is that of the
    `school`, whose zone is bold. With neither a school nor a `level`, it is that which changes
    most.
    """
    catchment, roster = zoning.catchment, zoning.roster
    levels = sorted(set(catchment.levels))
    if school is not None and roster.levels[school] in levels:
        level = roster.levels[school]
    level = level or max(levels, key=lambda each: zoning.changed[catchment.levels == each].sum())
    areas = Areas(catchment, level, view)
    schools = zoning.schools[areas.pieces]
    zones = outlines(zoning, np.unique(schools))
    around = [*zones.values(), shapely.box(*drawn["layout"]["map"]["style"]["metadata"]["box"])]
    box = shapely.total_bounds(around)
    groups: dict[str, list[Any]] = {}
    for at, zone in zones.items():
        groups.setdefault(str(at % _GROUPS), []).append([at, _edges(zone)])
    moved, counted = np.flatnonzero(zoning.changed[areas.pieces]), catchment.homes.counted
    group = group_names(roster.panel)[1]
    zoned = "Zones" if level in ("", OTHER_LEVEL) else f"{level} school zones".capitalize()
    share = f"{capital(group)} share of {counted}"
    if (catchment.pieces.why[areas.pieces] == Why.NO_ZONES).any():
        zoned += ", estimated by the nearest school"
    meta = _colors(areas.shares) | {
        "areas": areas,
        "edges": groups,
        "bold": school,
        "moved": np.column_stack([moved, schools[moved]]).tolist(),
        "schools": {"ids": roster.units.ids, "names": roster.units.names},
        "words": {
            "zones": zoned,
            "share": share if catchment.counts_the_pair else "",
            "group": group,
            "counted": counted,
        },
    }
    view_of_all = {"map": {"style": ground(tuple(numbers(box, 3)), landmarks)}}
    return drawn | {"layout": drawn["layout"] | view_of_all | {"meta": meta, "hoverdistance": 6}}


def _colors(shares: Shares) -> dict[str, Any]:
    """The scale spans most of the areas, so that a district of one group is not of one color."""
    known = shares[np.isfinite(shares)]
    low, high = np.quantile(known, [0.03, 0.97]) if len(known) else (0, 1)
    low = min(math.floor(low * 10), 7)
    span = {"cmin": low / 10, "cmax": max(math.ceil(high * 10), low + 3) / 10}
    return span | {"colorscale": ((0, _LIGHT), (1, _DARK)), "empty": _EMPTY}


@lru_cache(maxsize=2048)
def _edges(zone: Any) -> list[Any]:
    """Its rings, less those too small to see, which are cracks between areas."""
    size = float(np.sqrt(zone.area))
    rings = shapely.get_rings(shapely.get_parts(zone.simplify(min(size / 300, 4e-4))))
    rings = rings[shapely.area(shapely.polygons(rings)) > (size / 100) ** 2]
    return [shapely.get_coordinates(ring).round(5).tolist() for ring in rings]
