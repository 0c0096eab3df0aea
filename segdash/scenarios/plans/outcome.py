"""What a plan does: on its first day, and in the years after. Each part on demand."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from segdash.arrays import Counts, ratio
from segdash.dynamics.projection import COVERAGE
from segdash.measures import dissimilarity
from segdash.models.plans.receivers import constants
from segdash.panels import Dataset
from segdash.scenarios.actions.roster import Roster
from segdash.scenarios.actions.yearly import Timetable
from segdash.scenarios.districts import DistrictOutcome, DistrictScenario, evaluate_district
from segdash.scenarios.districts.index_band import index_band
from segdash.scenarios.outlook import Band, Trajectory
from segdash.scenarios.plans.checks import YEARS_AHEAD
from segdash.scenarios.plans.first_day import FirstDay
from segdash.scenarios.plans.future import futures
from segdash.scenarios.plans.scenario import Plan


def evaluate_plan(dataset: Dataset, plan: Plan | None = None) -> "PlanOutcome":
    """The outcome of `plan` in its district; by default, of doing nothing in the largest."""
    plan = plan or Plan()
    dataset = plan.regrouped(dataset)
    asked = plan.scored(dataset)
    view = DistrictScenario(**asked.given(DistrictScenario.model_fields))
    return _shared(evaluate_district(dataset, view), asked)


@lru_cache(maxsize=32)
def _shared(district: DistrictOutcome, plan: Plan) -> "PlanOutcome":
    return PlanOutcome(district, plan)


@dataclass(frozen=True, eq=False)
class PlanOutcome:
    district: DistrictOutcome
    plan: Plan

    @cached_property
    def roster(self) -> Roster:
        return self.plan.roster(self.district.market.file)

    @cached_property
    def timetable(self) -> Timetable:
        plan, actions = self.plan, self.plan.actions(self.district.market.file)
        return Timetable(self.roster, actions, plan.capacity, plan.room or constants().room)

    @property
    def baseline(self) -> "PlanOutcome":
        """With no action, and the same capacities."""
        return _shared(self.district, self.plan.emptied())

    @cached_property
    def first_day(self) -> FirstDay:
        return FirstDay.under(self.timetable)

    @cached_property
    def segregation(self) -> Trajectory:
        """The district's dissimilarity, with each action from its own first year."""
        usual = self.district.segregation
        own = usual.baseline if self.plan.is_empty else dissimilarity(*self.counts.swapaxes(0, 1))
        return Trajectory(usual.observed_years, usual.observed, usual.years, usual.baseline, own)

    @property
    def counts(self) -> Counts:
        """[year, group, school], with today first."""
        return np.asarray(self._futures[0])

    @cached_property
    def segregation_band(self) -> Band | None:
        """As the district's own, joined to the doubt about how families respond."""
        usual, model = self.district.segregation_band, self.roster.model
        if usual is None or self.plan.is_empty:
            return usual
        reach = model.reach(YEARS_AHEAD)[:, self.roster.among]
        by_gap = np.ptp(dissimilarity(*np.moveaxis(self._futures, 2, 0)), axis=0) / 2
        return index_band(self.segregation, self.counts, reach, by_gap)

    @cached_property
    def schools(self) -> pd.DataFrame:
        """A row for each, before and on the first day. `white` counts the first group."""
        roster, day = self.roster, self.first_day
        return pd.DataFrame(
            {
                "id": roster.units.ids,
                "name": roster.units.names,
                "total_before": roster.sizes,
                "total_after": day.sizes,
                "white_before": roster.counts[0],
                "white_after": day.counts[0],
                "share_before": roster.counts[1] / roster.sizes,
                "share_after": ratio(day.counts[1], day.sizes),
                "capacity": day.capacity,
                "excess": day.excess,
            }
        )

    @cached_property
    def transfers(self) -> pd.DataFrame:
        """A row for each closed school and each that takes its students, the most first."""
        units, transfer = self.roster.units, self.first_day.transfer
        students = self.roster.sizes[transfer.closed, None] * transfer.parts
        rows, ends = np.nonzero(students >= 0.005)
        ids, names, starts = np.array(units.ids), np.array(units.names), transfer.closed[rows]
        table = pd.DataFrame(
            {
                "from_id": ids[starts],
                "from_name": names[starts],
                "to_id": ids[ends],
                "to_name": names[ends],
                "students": students[rows, ends],
                "miles": self.roster.miles(transfer.closed)[rows, ends],
            }
        )
        order = ["from_name", "from_id", "students"]
        return table.sort_values(order, ascending=[True, True, False], ignore_index=True)

    def summary(self) -> dict[str, Any]:
        """The first day, as `segdash plan --json` gives it. It fits no model."""
        day, groups = self.first_day, self.district.panel.groups
        before, after = (
            {
                "dissimilarity": each.dissimilarity,
                "over_capacity": int((each.excess > 0).sum()),
                "excess": float(each.excess.sum()),
                "over_90_percent": int(each.isolated.sum()),
            }
            for each in (self.baseline.first_day, day)
        )
        return {
            "district": self.plan.district,
            "level": self.plan.level,
            "year": self.plan.year,
            "before": before,
            "after": after,
            "moved": float(day.moved.sum()),
            "moved_by_group": dict(zip(groups, day.moved.tolist(), strict=True)),
            "miles_by_group": dict(zip(groups, ratio(day.miles, day.moved).tolist(), strict=True)),
            "plan": self.plan.model_dump(exclude_defaults=True),
            "link": f"/plans?{self.plan.query_string}",
            "schools": self.schools.to_dict("records"),
        }

    @cached_property
    def _futures(self) -> Counts:
        """At the market's gap, and at the ends of its 80% interval."""
        gap, part = self.roster.model.gap, ndtri((1 + COVERAGE) / 2) / ndtri(0.95)
        ends = gap.gap + part * (np.array([gap.gap, gap.low90, gap.high90]) - gap.gap)
        return futures(self.timetable, ends)
