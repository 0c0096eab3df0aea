"""What to know of a dataset's homes and zones together, once either has been added."""

from contextlib import suppress

import numpy as np

from segdash import store
from segdash.errors import ScenarioError
from segdash.panels import Dataset
from segdash.scenarios.districts.directory import district_names
from segdash.scenarios.plans import Plan
from segdash.wording.homes import coverage_notes

_NO_HOMES = "To use the attendance zones, add homes: small areas with their children by race."
_PRIVATE = f"{store.IDENTIFIES} After each change, it is private until you publish it."
_UNUSED = (
    "No school could be given any of these homes. Check that the schools have their latitudes and "
    "longitudes, and that any attendance zones cover the homes and match their schools."
)


def homes_notes(dataset: Dataset) -> list[str]:
    """Gaps, overlaps and schools with no zone, in the district at the middle of the homes."""
    if (homes := dataset.homes) is None or (schools := dataset.schools) is None:
        return [_NO_HOMES] if dataset.attendance and not homes else []
    notes = [_PRIVATE] if homes.counted == "students" else []
    sites, areas = schools.units, homes.units
    apart = np.hypot(sites.lat - np.median(areas.lat), sites.lon - np.median(areas.lon))
    nearest = np.where(sites.placed & schools.present[-1], apart, np.inf).argmin()
    # Schools that are too few for any plan are still worth storing.
    with suppress(ScenarioError):
        plan = Plan(district=district_names(schools)[nearest] or None).resolved(dataset)
        catchment = plan.catchment(dataset)
        notes += coverage_notes(catchment) if catchment else [_UNUSED]
    return notes
