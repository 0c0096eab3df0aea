"""The outlines of attendance zones under a plan."""

from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from segdash import json_text
from segdash.arrays import Indices
from segdash.errors import ScenarioError
from segdash.scenarios.actions.catchment import Catchment
from segdash.scenarios.actions.zone_assignment import Zoning
from segdash.scenarios.plans.outcome import PlanOutcome

# About six meters, which closes the cracks between simplified shapes.
_CRACK = 6e-5


def outlines(zoning: Zoning, schools: Indices | None = None) -> dict[int, Any]:
    """Shapely's shape of the zones of these `schools` or of all, by position in the roster."""
    return {
        school: _outline(zoning.catchment, np.flatnonzero(zoning.schools == school).tobytes())
        for school in np.unique(zoning.schools if schools is None else schools).tolist()
    }


@lru_cache(maxsize=2048)
def _outline(catchment: Catchment, pieces: bytes) -> Any:
    """A plan leaves most zones as they were, so each is kept."""
    joined = shapely.union_all(catchment.shapes[np.frombuffer(pieces, np.intp)])
    closed = joined.buffer(_CRACK, join_style="mitre").buffer(-_CRACK, join_style="mitre")
    return shapely.orient_polygons(shapely.set_precision(closed, 1e-6))


def zones_geojson(outcome: PlanOutcome) -> dict[str, Any]:
    """A plan's attendance zones as GeoJSON: a feature for each school that has one."""
    if not (zoning := outcome.zoning):
        raise ScenarioError(
            "These data have no homes near this district’s schools, so there are no zones to "
            "draw. Add a file of blocks or other small areas, with their children by race."
        )
    units, simulated = outcome.roster.units, outcome.roster.panel.provenance.simulated
    features = [
        {
            "type": "Feature",
            "properties": {"school_id": units.ids[at], "name": units.names[at]}
            | ({"origin": "simulated"} if simulated else {}),
            "geometry": json_text.decode(shapely.to_geojson(shape)),
        }
        for at, shape in outlines(zoning).items()
    ]
    return {"type": "FeatureCollection", "features": features}
