"""For given tastes, the qualities that match enrollment and the mix that follows (eq. 23 to 26)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Shares
from segdash.models.charters.demand.choice import Choices, Roster
from segdash.models.charters.demand.inversion import Solver, Substitution, invert
from segdash.models.charters.demand.sample import Sample
from segdash.models.charters.demand.tastes import BUDGET, DISTANCE, Tastes
from segdash.models.charters.inputs.geography import miles_between


class Solution(NamedTuple):
    """`quality` is [year, level, school], and the predicted `mix` is [year, trait, school]."""

    quality: Floats
    mix: Shares
    largest_share_error: float


class Slopes(NamedTuple):
    """The derivatives of a `Solution`, with an axis of terms before the schools'."""

    quality: Floats
    mix: Floats


@dataclass(eq=False)
class _LevelYear:
    """One of the paper's markets, and where its last solution lay."""

    period: int
    level: int
    roster: Roster
    miles: Floats
    access: Floats
    enrollment: Counts
    quality: Floats
    choices: Choices | None = None
    solver: Solver | None = None

    @property
    def schools(self) -> Indices:
        return self.roster.school


class Inverter:
    """Solves every market at one set of tastes after another, each from the one before."""

    def __init__(self, sample: Sample) -> None:
        self._sample = sample
        market = sample.market
        self._markets = []
        for period, roster in enumerate(sample.rosters):
            for level, taught in enumerate(roster.teaches):
                if not taught.any():
                    continue
                own = roster.take(taught)
                enrollment = market.schools.students[period, level, own.school]
                outside = market.children[period, level].sum() - enrollment.sum()
                miles = miles_between(own.places, market.homes)
                access = sample.setting(period).access(own, level)
                start = np.log(enrollment / outside)
                self._markets.append(
                    _LevelYear(period, level, own, miles, access, enrollment, start)
                )

    def solve(self, tastes: Tastes, start: Floats | None = None) -> Solution:
        market = self._sample.market
        quality = np.zeros_like(market.schools.students)
        students = np.zeros((len(market.years), len(market.households), len(market.schools)))
        error = 0.0
        for each in self._markets:
            setting = self._sample.setting(each.period, tastes)
            children = setting.children[each.level]
            each.quality, each.choices = invert(
                children,
                setting.apart_from_peers(each.roster) + tastes.for_peers @ each.roster.mix,
                setting.proximity(each.miles) * each.access,
                each.enrollment,
                each.quality if start is None else start[each.period, each.level, each.schools],
                each.solver,
            )
            quality[each.period, each.level, each.schools] = each.quality
            students[each.period][:, each.schools] += each.choices.students
            gaps = each.choices.students.sum(axis=0) - each.enrollment
            error = max(error, np.abs(gaps).max() / children.sum())
        return Solution(quality, market.households.mix(students), float(error))

    def slopes(self, terms: Sequence[str]) -> Slopes:
        """The derivatives at the last solution, by the implicit function theorem."""
        market = self._sample.market
        years, levels, schools = market.schools.students.shape
        traits = market.households.traits
        quality = np.zeros((years, levels, len(terms), schools))
        counts = np.zeros((years, len(traits), len(terms), schools))
        for each in self._markets:
            assert each.choices is not None
            substitution = Substitution(each.choices)
            each.solver = substitution.solver()
            direct = substitution.to_utility(self._features(each.roster, terms))
            if DISTANCE in terms:
                direct[:, terms.index(DISTANCE)] = substitution.to_distance(each.miles)
            offset = -each.solver(direct.sum(axis=0))
            total = direct + substitution.to_utility(offset[None])
            quality[each.period, each.level][:, each.schools] = offset
            counts[each.period][..., each.schools] += np.tensordot(traits, total, 1)
        # Enrollment is held at what was observed, so only the numerator of eq. 25 moves.
        return Slopes(quality, counts / np.maximum(market.schools.enrollment, 1e-9)[:, None, None])

    def _features(self, roster: Roster, names: Sequence[str]) -> Floats:
        """What each term multiplies, [type, term, school]. Distance's place is left empty."""
        market, terms = self._sample.market, self._sample.terms
        described = np.vstack([market.schools.kinds(roster.sector, roster.focus), roster.mix])
        features = np.zeros((len(market.households), len(names), len(roster)))
        for position, name in enumerate(names):
            if name == BUDGET:
                features[:, position] = terms.left_after(roster.tuition)
            elif name != DISTANCE:
                features[:, position] = terms.loadings[name] @ described
        return features
