"""A small map of where some places lie in their county, for a large map that shows no edge."""

import math
from typing import Any

import numpy as np
import shapely

from segdash.arrays import Floats
from segdash.figures import marks, theme
from segdash.figures.ground import BORDER, LAND, WATER, counties_around, full_name
from segdash.figures.theme import Figure
from segdash.outlines import counties_within

# In degrees. Places that spread further than this show their county's edges by themselves.
_WIDEST, _REACH = 0.45, 0.6


def locator(lat: Floats, lon: Floats) -> Figure | None:
    """None outside the United States, and for places that need none."""
    x, y = (round(float(np.median(each)), 3) for each in (lon, lat))
    under = counties_within((x - 1e-3, y - 1e-3, x + 1e-3, y + 1e-3))
    if not under or max(np.ptp(lat), np.ptp(lon)) > _WIDEST:
        return None
    stretch = 1 / math.cos(math.radians(y))
    box = (x - _REACH * stretch, y - _REACH, x + _REACH * stretch, y + _REACH)
    rings = [
        np.vstack([shapely.get_coordinates(part.exterior), [[np.nan, np.nan]]])
        for county in counties_around(box, 0)
        for part in shapely.get_parts(shapely.simplify(county.outline, _REACH / 100))
    ]
    corners = np.vstack(rings)
    hidden: dict[str, Any] = {"showticklabels": False, "showgrid": False}
    here = {"size": 11, "color": theme.SCENARIO, "line": {"color": theme.PAPER, "width": 1.5}}
    return theme.figure(
        [
            marks.line(
                "", corners[:, 0], corners[:, 1], BORDER, width=0.7, fill="toself", fillcolor=LAND
            ),
            marks.points("", [x], [y], here),
        ],
        xaxis=theme.axis(
            f"In {full_name(under[0])}".replace(" County", "<br>County"),
            range=[*box[::2]],
            constrain="domain",
            **hidden,
        ),
        yaxis=theme.axis(
            range=[*box[1::2]], constrain="domain", scaleanchor="x", scaleratio=stretch, **hidden
        ),
        plot_bgcolor=WATER,
        margin={"l": 4, "r": 4, "t": 4, "b": 44},
    )
