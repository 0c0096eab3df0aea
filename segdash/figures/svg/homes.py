"""The homes and zones under a printed map. `assets/map-zones.js` draws those on the screen."""

from collections.abc import Callable, Mapping
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from segdash.figures import theme
from segdash.figures.svg import pen

_SHADES, _FINEST_PIXELS = 10, 0.3


def draw_homes(
    inside: Element, meta: Mapping[str, Any], project: Callable[..., Any], size: tuple[int, int]
) -> None:
    """Areas of one shade make one path, and those too small to see are left out."""
    shapes = shapely.transform(meta["areas"].shapes(), project, interleaved=False)
    shapes[~shapely.intersects(shapes, shapely.box(0, 0, *size))] = None
    shapes, low, high = shapely.simplify(shapes, _FINEST_PIXELS), meta["cmin"], meta["cmax"]
    steps = np.round(((meta["areas"].shares - low) / (high - low)).clip(0, 1) * _SHADES)
    for step in np.unique(np.nan_to_num(steps, nan=-1)).tolist():
        fill = pen.color(low + step / _SHADES * (high - low), meta) if step >= 0 else meta["empty"]
        path = _path(shapes[np.nan_to_num(steps, nan=-1) == step])
        pen.add(
            inside, "path", d=path, fill=fill, stroke=fill, stroke_width=0.4, fill_rule="evenodd"
        )
    if moved := [at for at, _ in meta["moved"]]:
        tile = {"width": 2, "height": 2, "patternUnits": "userSpaceOnUse"}
        hatch = pen.add(inside, "pattern", id="hatch", patternTransform="rotate(45)", **tile)
        pen.add(hatch, "rect", width=0.7, height=2, fill=theme.INK)
        pen.add(inside, "path", d=_path(shapes[moved]), fill="url(#hatch)", fill_rule="evenodd")
    for school, rings in (zone for group in meta["edges"].values() for zone in group):
        corners = (
            each
            for ring in rings
            for each in (*zip(*project(*np.array(ring).T), strict=True), None)
        )
        pen.stroke(
            inside, corners, {"color": theme.INK, "width": 1.6 if school == meta["bold"] else 0.5}
        )
    label = {"font_size": 8, "stroke": theme.PAPER, "stroke_width": 2, "paint_order": "stroke"}
    pen.write(inside, (2, size[1]), meta["words"]["zones"], "top right", **label)


def _path(shapes: Any) -> str:
    """In steps from corner to corner, which take half the room that whole positions do."""
    rings = shapely.get_rings(shapely.get_parts(shapes))
    corners, ring = shapely.get_coordinates(
        rings[shapely.length(rings) > 2 * _FINEST_PIXELS], return_index=True
    )
    # A fill closes its own ring, so the last corner, which repeats the first, is left out.
    kept = np.flatnonzero(ring[:-1] == ring[1:])
    steps, ring = np.diff((corners[kept] * 10).round(), axis=0, prepend=0) / 10, ring[kept]
    verbs = np.where(np.diff(ring, prepend=-1), "m", " ").tolist()
    return "".join(f"{verb}{x:g} {y:g}" for verb, (x, y) in zip(verbs, steps.tolist(), strict=True))
