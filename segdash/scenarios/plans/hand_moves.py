"""The pieces that a click, a lasso or a button gives to a school."""

import numpy as np
import shapely

from segdash.arrays import Indices, Mask
from segdash.errors import ScenarioError
from segdash.scenarios.actions.kinds import Rezone
from segdash.scenarios.actions.zone_assignment import Zoning
from segdash.scenarios.plans.outcome import PlanOutcome
from segdash.scenarios.plans.zone_text import with_pieces

_MOST_LISTED = 80


def can_redraw(outcome: PlanOutcome, school: str) -> bool:
    """Whether the school stays open, and is of a level whose homes are known."""
    at, catchment = outcome.roster.units.positions.get(school), outcome.catchment
    if at is None or catchment is None or outcome.timetable.shut[at]:
        return False
    return bool((catchment.levels == outcome.roster.levels[at]).any())


def given(outcome: PlanOutcome, zoning: Zoning, school: int) -> Mask:
    """The pieces that the plan's redrawing, and not its closures, has given to the school."""
    today = Zoning(zoning.catchment, zoning.roster, zoning.catchment.schools)
    drawn = today.redrawn(outcome.timetable.of(Rezone))
    return np.asarray(drawn.changed & (drawn.schools == school))


def redrawn(outcome: PlanOutcome, school: str, area: str | None, lasso: str | None) -> str:
    """The plan's `zoning`, with the lasso's pieces or the "AREA@TODAY'S SCHOOL" in this zone.

    An area that the school had been given goes back to today's school.
    """
    zoning, roster = outcome.zoning, outcome.roster
    assert zoning is not None
    catchment, at = zoning.catchment, roster.units.positions[school]
    chosen = catchment.levels == roster.levels[at]
    if lasso:
        chosen &= shapely.contains_xy(_loop(lasso), catchment.pieces.lon, catchment.pieces.lat)
    else:
        today = np.array(roster.units.ids, dtype=object)[catchment.schools]
        chosen &= np.array(catchment.ids, dtype=object) + "@" + today == area
    back = chosen & given(outcome, zoning, at) & (not lasso)
    if not len(pieces := np.flatnonzero(back | chosen & (zoning.schools != at))):
        raise ScenarioError(f"Choose an area that is not yet in the zone of {roster.name(school)}.")
    schools = np.where(back, catchment.schools, at)[pieces]
    return with_pieces(outcome.plan.zoning, catchment, roster, pieces, schools)


def _loop(lasso: str) -> shapely.Geometry:
    """The shape of a lasso, whose text is a box and then two bytes for each corner in the box."""
    try:
        *edges, corners = lasso.split(",")
        low, high = np.array(edges, dtype=float).reshape(2, 2)
        parts = np.frombuffer(bytes.fromhex(corners), np.uint8).reshape(-1, 2) / 255
        return shapely.make_valid(shapely.Polygon(low + parts * (high - low)))
    except (ValueError, shapely.errors.ShapelyError):
        raise ScenarioError("That lasso cannot be read. Draw it again.") from None


def along_border(zoning: Zoning, school: int, gained: Mask) -> Indices:
    """The pieces beside a zone, and those that it has `gained`: of many, the most settled."""
    catchment, inside = zoning.catchment, zoning.schools == school
    beside = ~inside & (catchment.touching @ inside > 0)
    if not beside.any():
        free = np.flatnonzero(~inside & (catchment.levels == zoning.roster.levels[school]))
        beside[free[catchment.miles(zoning.roster, school, free).argsort()[:_MOST_LISTED]]] = True
    order = np.argsort(-catchment.students(), kind="stable")
    pieces = np.union1d(*(order[each[order]][:_MOST_LISTED] for each in (beside, gained)))
    return np.asarray(pieces[catchment.schools[pieces].argsort(kind="stable")])
