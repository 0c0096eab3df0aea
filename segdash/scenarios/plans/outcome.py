"""What a plan does: on its first day, and in the years after. Each part on demand."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from segdash.arrays import Counts, Indices, ratio
from segdash.dynamics.projection import COVERAGE
from segdash.measures import dissimilarity
from segdash.models.plans.area_geometry import patches
from segdash.panels import Dataset
from segdash.scenarios.actions.catchment import Catchment
from segdash.scenarios.actions.kinds import Open, Rezone
from segdash.scenarios.actions.roster import EVERYONE, Roster
from segdash.scenarios.actions.yearly import Timetable
from segdash.scenarios.actions.zone_assignment import Zoning
from segdash.scenarios.districts import DistrictOutcome, DistrictScenario, evaluate_district
from segdash.scenarios.districts.index_band import index_band
from segdash.scenarios.outlook import Band, Trajectory
from segdash.scenarios.plans.burden import Burden, burdens
from segdash.scenarios.plans.first_day import FirstDay
from segdash.scenarios.plans.future import YEARS_AHEAD, futures, in_market
from segdash.scenarios.plans.scenario import Plan
from segdash.scenarios.plans.travel import Travel, homes_table, travel_of, trips


def evaluate_plan(dataset: Dataset, plan: Plan | None = None) -> "PlanOutcome":
    """Work out what a plan does to its district, on the first day and in the years after.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools.
    plan : Plan, optional
        The changes. By default nothing changes, in the largest district.

    Returns
    -------
    PlanOutcome
        The district `today`, on the `first_day` as assigned and on the `expected_day`, the path of
        its `segregation`, and a table of `schools`.

    Examples
    --------
    >>> outcome = segdash.evaluate_plan(segdash.load("demo"), segdash.Plan(close=["S0003"]))
    >>> print(f"{outcome.first_day.dissimilarity:.2f}")
    0.44
    """
    plan = plan or Plan()
    dataset = plan.regrouped(dataset)
    asked = plan.scored(dataset)
    view = DistrictScenario(**asked.given(DistrictScenario.model_fields))
    return _shared(evaluate_district(dataset, view), asked, asked.catchment(dataset))


@lru_cache(maxsize=32)
def _shared(district: DistrictOutcome, plan: Plan, homes: Catchment | None) -> "PlanOutcome":
    return PlanOutcome(district, plan, homes)


@dataclass(frozen=True, eq=False)
class PlanOutcome:
    district: DistrictOutcome
    plan: Plan
    catchment: Catchment | None = None

    @property
    def roster(self) -> Roster:
        """Today's schools, and then any that the plan opens."""
        return self.timetable.roster

    @cached_property
    def timetable(self) -> Timetable:
        plan, file = self.plan, self.district.market.file
        actions, today = plan.actions(file), plan.roster(file)
        seats = Timetable(today, (), plan.assumptions, plan.capacity).capacity
        new = tuple(
            replace(each, seats=each.seats or seats[today.at(plan.replace[each.school])].sum())
            for each in actions
            if isinstance(each, Open)
        )
        roster = today.extended(new, plan.column)
        # One text holds the redrawn zones of every level.
        seen = (
            e for e in actions if not isinstance(e, Rezone) or e.school in roster.units.positions
        )
        return Timetable(roster, tuple(seen), plan.assumptions, plan.capacity, {}, self.catchment)

    @property
    def baseline(self) -> "PlanOutcome":
        """The outcome of a plan with no action and the same capacities."""
        return _shared(self.district, self.plan.emptied(), self.catchment)

    @cached_property
    def today(self) -> FirstDay:
        """The first day with no action, over the same roster, so a new school is empty."""
        return FirstDay(replace(self.timetable, actions=()))

    @cached_property
    def first_day(self) -> FirstDay:
        """The first day as assigned, when every student has a seat in the district."""
        return FirstDay(self.timetable)

    @cached_property
    def expected_day(self) -> FirstDay:
        """The first day as families are likely to enroll, from which the years ahead start."""
        return FirstDay(self.timetable, expected=True)

    @cached_property
    def burden(self) -> dict[str, Burden]:
        """Who is moved as assigned: each race, low-income students and the user's own counts."""
        return burdens(self.first_day)

    @property
    def zoning(self) -> Zoning | None:
        """Each piece's school under the plan, if the homes are known."""
        return self.timetable.zoning()

    @cached_property
    def travel(self) -> dict[str, Travel]:
        """Travel from home, for everyone and each group of `burden`; empty with no homes."""
        if not (zoning := self.zoning):
            return {}
        made = trips(self.first_day, zoning)
        return {group: travel_of(made, zoning, group) for group in (EVERYONE, *self.roster.groups)}

    @cached_property
    def displaced_travel(self) -> Travel | None:
        """The travel of the closed schools' students, if any of their homes are known."""
        if (
            not (zoning := self.zoning)
            or not (theirs := self.timetable.shut[zoning.catchment.schools]).any()
        ):
            return None
        return travel_of(trips(self.first_day, zoning), zoning, among=theirs)

    @cached_property
    def homes(self) -> pd.DataFrame:
        """A row for each area or part of one, with its students and its school before and after."""
        zoning = self.zoning
        return homes_table(trips(self.first_day, zoning), zoning) if zoning else pd.DataFrame()

    @cached_property
    def mirrored_day(self) -> FirstDay:
        """The first day as assigned, if every area's students had their school's mix."""
        catchment = self.catchment and replace(self.catchment, mirrors=True)
        return FirstDay(replace(self.timetable, catchment=catchment))

    @cached_property
    def split_zones(self) -> list[str]:
        """The schools whose zones the redrawing leaves in more parts than they would have had."""
        if not (self.zoning and self.timetable.of(Rezone)):
            return []
        others = tuple(each for each in self.timetable.actions if not isinstance(each, Rezone))
        undrawn, counts = replace(self.timetable, actions=others).zoning(), []
        for zones in (each.schools for each in (undrawn, self.zoning) if each):
            firsts = np.unique(patches(self.zoning.catchment.touching, zones), return_index=True)[1]
            counts.append(np.bincount(zones[firsts], minlength=len(self.roster)).clip(1))
        return [self.roster.units.ids[at] for at in np.flatnonzero(counts[1] > counts[0])]

    def column_totals(self) -> dict[str, tuple[float, float]]:
        """Each of the user's amounts and ratings over the open schools: today, and after.

        A new school adds to an amount what as many of today's seats do, on average.
        """
        roster, seats, totals = self.roster, self.today.capacity, {}
        # A building that two schools share stays open when they merge.
        emptied = self.timetable.shut.copy()
        for school, into in self.timetable.at_one_address:
            emptied[school] = into >= len(roster.among)
        for heading, column in roster.columns.items():
            before, after = column.over(roster.enrollment > 0), column.over(~emptied)
            if column.use == "total":
                new_seats = seats[len(roster.among) :].sum()
                after += before * float(new_seats / seats[np.isfinite(column.values)].sum())
            if column.use != "students":
                totals[heading] = before, after
        return totals

    @cached_property
    def segregation(self) -> Trajectory:
        """The district's dissimilarity, with each action from its own first year."""
        usual = self.district.segregation
        own = usual.baseline if self.plan.is_empty else dissimilarity(*self.counts.swapaxes(0, 1))
        return Trajectory(usual.observed_years, usual.observed, usual.years, usual.baseline, own)

    @property
    def counts(self) -> Counts:
        """The students under the plan, [year, group, school], with today first."""
        return np.asarray(self._futures[0][..., in_market(self.roster)])

    @property
    def left(self) -> Counts:
        """How many students the closures have cost the market's schools, [year, group]."""
        usual = self.roster.model.baseline_path(YEARS_AHEAD).counts
        return np.asarray((usual.sum(axis=-1) - self._futures[0].sum(axis=-1)).round(3) + 0.0)

    @cached_property
    def segregation_band(self) -> Band | None:
        """The district's own band, widened by the uncertainty in how families respond."""
        usual, model = self.district.segregation_band, self.roster.model
        if usual is None or self.plan.is_empty:
            return usual
        half_width = model.half_width(YEARS_AHEAD)[:, self.roster.among]
        half_width = np.pad(half_width, [(0, 0), (0, len(self.roster.new))], mode="median")
        own = self._futures[..., in_market(self.roster)]
        by_gap = np.ptp(dissimilarity(*np.moveaxis(own, 2, 0)), axis=0) / 2
        return index_band(self.segregation, self.counts, half_width, by_gap)

    @cached_property
    def schools(self) -> pd.DataFrame:
        """A row for each: before, and on the first day as assigned (`_after`) and as expected.

        `total` counts the two groups that are compared, `white` the first, and `enrollment` all
        students. `trend` is the change in enrollment, as a part of it, over up to five years.
        """
        roster, day, expected = self.roster, self.first_day, self.expected_day
        return pd.DataFrame(
            {
                "id": roster.units.ids,
                "name": roster.units.names,
                "total_before": roster.sizes,
                "total_after": day.sizes,
                "white_before": roster.counts[0],
                "white_after": day.counts[0],
                "share_before": ratio(roster.counts[1], roster.sizes),
                "share_after": ratio(day.counts[1], day.sizes),
                "capacity": day.capacity,
                "excess": day.excess,
                "total_expected": expected.sizes,
                "white_expected": expected.counts[0],
                "share_expected": ratio(expected.counts[1], expected.sizes),
                "enrollment_before": roster.enrollment,
                "enrollment_after": day.enrollment,
                "enrollment_expected": expected.enrollment,
                "capacity_before": self.today.capacity,
                "trend": roster.enrollment / roster.earlier[1] - 1,
            }
        )

    @cached_property
    def transfers(self) -> pd.DataFrame:
        """A row for each closed school and each that takes its students, the most first."""
        transfer = self.first_day.transfer
        groups, counts = self.roster.panel.groups, self.roster.counts[:, transfer.origins, None]
        parts = np.array([self.timetable.transfer(group=group).parts for group in groups])
        students = (counts * parts).sum(axis=0)
        return self._between(transfer.origins, students)

    @cached_property
    def moves(self) -> pd.DataFrame:
        """A table like `transfers`, of all the students whom any action moves, as assigned."""
        return self._between(self.first_day.origins, self.first_day.moves(), least=1e-9)

    def summary(self) -> dict[str, Any]:
        """The first day's figures, as `segdash plan --json` gives them. No model is fitted."""
        day, expected, groups = self.first_day, self.expected_day, self.district.panel.groups
        left = {group: expected.left(group) for group in groups}
        wanted, filled = day.reserved_seats
        return {
            "district": self.plan.district,
            "level": self.plan.level,
            "year": self.plan.year,
            "before": _scores(self.today),
            "after": _scores(day),
            "expected": _scores(expected) | {"left": sum(left.values()), "left_by_group": left},
            "moved": float(day.moved.sum()),
            "moved_by_group": dict(zip(groups, day.moved.tolist(), strict=True)),
            "miles_by_group": dict(zip(groups, ratio(day.miles, day.moved).tolist(), strict=True)),
            "burden": {group: each._asdict() for group, each in self.burden.items()},
            "reserved": {"wanted": float(wanted), "filled": float(filled)},
            "columns": {
                heading: {"before": before, "after": after}
                for heading, (before, after) in self.column_totals().items()
            },
            "plan": self.plan.model_dump(exclude_defaults=True),
            "link": f"/plans?{self.plan.query_string}",
            "schools": self.schools.to_dict("records"),
        } | (self._from_home() if self.catchment else {})

    def _from_home(self) -> dict[str, Any]:
        return {
            "travel": {group: each._asdict() for group, each in self.travel.items()},
            "mirrored": {"dissimilarity": self.mirrored_day.dissimilarity},
            "split_zones": self.split_zones,
            "homes": self.homes.to_dict("records"),
        }

    def _between(self, origins: Indices, students: Counts, least: float = 0.005) -> pd.DataFrame:
        """A table of `students` [origin, school]."""
        rows, ends = np.nonzero(students >= least)
        ids, names = np.array(self.roster.units.ids), np.array(self.roster.units.names)
        table = pd.DataFrame(
            {
                "from_id": ids[origins[rows]],
                "from_name": names[origins[rows]],
                "to_id": ids[ends],
                "to_name": names[ends],
                "students": students[rows, ends],
                "miles": self.roster.miles(origins)[rows, ends],
            }
        )
        order = ["from_name", "from_id", "students"]
        return table.sort_values(order, ascending=[True, True, False], ignore_index=True)

    @cached_property
    def _futures(self) -> Counts:
        """The counts ahead at the market's gap, and at the ends of the gap's 80% interval."""
        gap, part = self.roster.model.gap, ndtri((1 + COVERAGE) / 2) / ndtri(0.95)
        ends = gap.gap + part * (np.array([gap.gap, gap.low90, gap.high90]) - gap.gap)
        return futures(self.timetable, ends)


def _scores(day: FirstDay) -> dict[str, Any]:
    return {
        "dissimilarity": day.dissimilarity,
        "over_capacity": int((day.excess > 0).sum()),
        "excess": float(day.excess.sum()),
        "over_90_percent": int(day.isolated.sum()),
        "students_over_90_percent": float(day.enrollment[day.isolated].sum()),
    }
