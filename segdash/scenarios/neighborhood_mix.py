"""Schools' students, beside the children who live in their attendance zones."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely

from segdash.arrays import Counts
from segdash.measures import dissimilarity
from segdash.panels import Dataset
from segdash.panels.groups import known_groups
from segdash.panels.labels import SCHOOL_LEVELS
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.actions.catchment import Catchment, catchment_of
from segdash.scenarios.actions.roster import EVERYONE, roster_of, whole_roster
from segdash.scenarios.actions.zone_assignment import Zoning
from segdash.scenarios.actions.zone_layers import Why, zone_shapes
from segdash.scenarios.districts import DistrictOutcome
from segdash.scenarios.mixes import RACES
from segdash.scenarios.plans.zone_shapes import outlines
from segdash.scenarios.schools import Outcome

_STRAYS = (Why.NO_SCHOOL, Why.GAP)


def _children(catchment: Catchment, group: str) -> Counts:
    """A group's children in each school's zone, leaving out homes that lie in no zone."""
    children = catchment.children(group)
    assert children is not None
    return catchment.by_school(np.where(np.isin(catchment.pieces.why, _STRAYS), 0, children))


@dataclass(frozen=True, eq=False)
class SchoolZone:
    """`mix` has the school's students and the zone's children of each group, in a bar's order.

    Of the zone's children, the part `shared` also live in the zone of one of the `sharers`.
    `strays` are further children, who live nearest to this school and in no open school's zone.
    """

    catchment: Catchment
    mix: dict[str, Counts]
    is_estimate: bool
    shared: float
    sharers: list[str]
    strays: float

    @property
    def totals(self) -> Counts:
        return np.asarray(sum(self.mix.values(), np.zeros(2)))

    @property
    def is_comparable(self) -> bool:
        return bool(self.totals.round().all())


def _place(dataset: Dataset, outcome: Outcome) -> tuple[Catchment, int] | None:
    """The homes of the school's district and level, and its position there, if it has any."""
    every, at = whole_roster(outcome.market, outcome.year), outcome.unit
    district, level = every.districts[at] or None, every.levels[at] or None
    roster = roster_of(outcome.market, district, level, outcome.year)
    catchment, school = catchment_of(dataset, roster), int(np.searchsorted(roster.among, at))
    return (catchment, school) if catchment and catchment.zoned[school] else None


def zone_of(dataset: Dataset, outcome: Outcome) -> SchoolZone | None:
    """The school's zone and its mix; None if there is no zone, or no home in the zone."""
    if not (place := _place(dataset, outcome)):
        return None
    catchment, school = place
    pieces, own, children = catchment.pieces, catchment.schools == school, catchment.children()
    assert children is not None
    why, children = pieces.why[own], children[own]
    strays, shared = children[np.isin(why, _STRAYS)].sum(), children[why == Why.SHARED].sum()
    overlap = np.isin(pieces.areas, pieces.areas[own][why == Why.SHARED]) & ~own
    sharers = np.unique(catchment.schools[overlap & (pieces.why == Why.SHARED)])
    return SchoolZone(
        catchment,
        _mix(catchment, school),
        bool((why == Why.NO_ZONES).any()),
        float(shared / max(children.sum() - strays, 1)),
        [catchment.roster.units.names[at] for at in sharers.tolist()],
        float(strays),
    )


def _mix(catchment: Catchment, school: int) -> dict[str, Counts]:
    """The pair that is compared; or else every race that both sides count, if they count any."""
    roster, panel = catchment.roster, catchment.roster.panel
    at = panel.period(roster.year), roster.positions[school]
    students = {group: counts[at] for group, counts in known_groups(panel).items()}
    students |= dict(zip(panel.groups, roster.counts[:, school], strict=True))

    def both(group: str) -> Counts:
        return np.array([students.get(group, np.nan), _children(catchment, group)[school]])

    if panel.groups != RACE_GROUPS and catchment.counts_the_pair:
        return {group: both(group) for group in panel.groups[::-1]}
    white, minority = map(both, RACE_GROUPS)
    counted = {race: both(race) for race in RACES if race in catchment.homes.counts}
    races = {race: each for race, each in counted.items() if np.isfinite(each).all()}
    rest = minority - sum(races.values())
    # Where Hispanic children are counted under their race too, the parts overlap.
    if not races or (rest < -0.01 * minority - 1).any():
        return {"minority": minority, "white": white} if np.isfinite(white).all() else {}
    return races | {"other": rest.clip(0), "white": white}


def zone_outline(dataset: Dataset, outcome: Outcome) -> Any:
    """Shapely's shape of the zone as it was drawn, or else of the estimate; None if it has none."""
    if (zones := dataset.attendance) and outcome.scenario.unit in zones.schools:
        own = np.array(zones.schools) == outcome.scenario.unit
        return shapely.union_all(zone_shapes(zones)[own])
    if not (place := _place(dataset, outcome)):
        return None
    homes, school = place
    return outlines(Zoning(homes, homes.roster, homes.schools), np.array([school]))[school]


class LevelZones(NamedTuple):
    """Dissimilarity among a level's `zoned` schools `today`, and among their zones' children."""

    level: str
    schools: int
    zoned: int
    today: float
    zones_alone: float
    estimated: bool


def district_homes(dataset: Dataset, outcome: DistrictOutcome) -> Catchment | None:
    return catchment_of(dataset, roster_of(outcome.market, *outcome.scenario.view, outcome.year))


def by_level(catchment: Catchment) -> list[LevelZones]:
    """Each level that has two zones and both groups. Every level's zones hold the same children."""
    if not catchment.counts_the_pair:
        return []
    roster, found = catchment.roster, []
    children = np.array([_children(catchment, group) for group in roster.panel.groups])
    has_children = _children(catchment, EVERYONE) > 0
    for level in dict.fromkeys([*SCHOOL_LEVELS, *catchment.levels]):
        zoned = (schools := roster.levels == level) & has_children
        indices = [float(dissimilarity(*each[:, zoned])) for each in (roster.counts, children)]
        if zoned.sum() > 1 and np.isfinite(indices).all():
            estimated = bool(
                (catchment.pieces.why[catchment.levels == level] == Why.NO_ZONES).any()
            )
            sizes = int(schools.sum()), int(zoned.sum())
            found.append(LevelZones(level, *sizes, indices[0], indices[1], estimated))
    return found
