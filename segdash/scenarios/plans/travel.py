"""How far students go from home on a plan's first day, in straight lines."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Mask, ratio
from segdash.scenarios.actions.roster import EVERYONE
from segdash.scenarios.actions.zone_assignment import Zoning
from segdash.scenarios.plans.first_day import FirstDay

FAR_MILES = 1.0


class Travel(NamedTuple):
    """The trips of a group's `students` whose homes are known, and of those who are `moved`.

    Miles are per student, and NaN where there is none. `far` is the part over a mile. The
    longest new trip is from a piece with at least half a student.
    """

    students: float
    miles_before: float
    miles_after: float
    far_before: float
    far_after: float
    moved: float
    moved_miles_before: float
    moved_miles_after: float
    longest_moved: float


class Trips(NamedTuple):
    """Each piece's miles today, and its trips under a plan: [building, piece].

    A paired school has two buildings, each with its `parts` of the grades.
    """

    before: Floats
    after: Floats
    parts: Floats
    moved: Floats


def trips(day: FirstDay, zoning: Zoning) -> Trips:
    roster, catchment = day.roster, zoning.catchment
    partner, kept = np.arange(len(roster)), np.ones(len(roster))
    for pair in map(list, day.pairs):
        partner[pair], kept[pair] = pair[::-1], day.enrollment[pair] / day.enrollment[pair].sum()
    buildings = np.array([zoning.schools, partner[zoning.schools]])
    parts = np.array([kept[zoning.schools], 1 - kept[zoning.schools]])
    elsewhere = buildings != catchment.schools
    for school, into in day.timetable.at_one_address:
        elsewhere &= (catchment.schools != school) | (buildings != into)
    before, after = (catchment.miles(roster, each) for each in (catchment.schools, buildings))
    return Trips(before, after, parts, parts * elsewhere)


def travel_of(
    trips: Trips, zoning: Zoning, group: str = EVERYONE, among: Mask | bool = True
) -> Travel:
    students = zoning.catchment.students(group) * np.isfinite(trips.after).all(axis=0) * among
    going, moving, after = (
        students * trips.parts,
        students * trips.moved,
        np.nan_to_num(trips.after),
    )

    def mean(values: Floats, weights: Floats) -> float:
        return float(ratio((values * weights).sum(), weights.sum().round(9)))

    return Travel(
        float(students.sum()),
        mean(trips.before, students),
        mean(after, going),
        mean((trips.before > FAR_MILES).astype(float), students),
        mean((after > FAR_MILES).astype(float), going),
        float(moving.sum()),
        mean(trips.before, moving),
        mean(after, moving),
        float(after[moving >= 0.5].max()) if (moving >= 0.5).any() else np.nan,
    )


def miles_moved(day: FirstDay) -> float:
    """Added up over those moved: from home where that is known, and else between buildings."""
    if not (zoning := day.timetable.zoning()):
        return float(day.miles.sum())
    made, zoned = trips(day, zoning), np.flatnonzero(zoning.catchment.zoned)
    from_home = np.where(made.moved > 0, made.after * made.moved, 0) @ zoning.catchment.students()
    return float(from_home.sum()) + day.miles_of(among=~np.isin(day.origins, zoned))


def homes_table(trips: Trips, zoning: Zoning) -> pd.DataFrame:
    """A row for each piece. `total` counts the two groups compared, and `white` the first."""
    catchment, ids = zoning.catchment, np.array(zoning.roster.units.ids)
    first, second = map(catchment.students, zoning.roster.panel.groups)
    return pd.DataFrame(
        {
            "id": catchment.ids,
            "school_before": ids[catchment.schools],
            "school_after": ids[zoning.schools],
            "total": first + second,
            "white": first,
            "miles_before": trips.before,
            "miles_after": (trips.after * trips.parts).sum(axis=0),
        }
    )
