"""What an equilibrium means for the city: who goes where, how far, and with whom."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from segdash.arrays import Counts, Floats, Shares, ratio
from segdash.measures import dissimilarity
from segdash.models.charters.achievement import Scores
from segdash.models.charters.demand.choice import Equilibrium
from segdash.models.charters.fit import Fit
from segdash.models.charters.inputs.market import NO_SCHOOL, SECTORS


@dataclass(frozen=True, eq=False)
class CityMeasures:
    """Measures by group have everyone first, and then `Households.group_names`."""

    fit: Fit
    stands: Equilibrium

    @cached_property
    def _groups(self) -> Floats:
        groups = self.fit.market.households.groups
        return np.vstack([np.ones(groups.shape[1]), groups])

    def _mean(self, totals: Floats, children: Counts) -> Floats:
        """From sums by type to means by group."""
        return ratio(self._groups @ totals, self._groups @ children)

    @property
    def sector_shares(self) -> Shares:
        """The part of all children in each sector, and then outside."""
        stands = self.stands
        students = np.bincount(stands.roster.sector, stands.enrollment, len(SECTORS))
        shares = students / stands.setting.children.sum()
        return np.append(shares, 1 - shares.sum())

    @cached_property
    def counts(self) -> Counts:
        """White and minority students, [group, school]."""
        share = np.minimum(self.fit.market.households.minority_share(self.stands.roster.mix), 1)
        return np.asarray(np.stack([1 - share, share]) * self.stands.enrollment)

    @property
    def dissimilarity(self) -> float:
        return float(dissimilarity(*self.counts))

    @property
    def miles(self) -> Floats:
        """The mean trip to school, in a straight line."""
        traveled = [
            (choices.appeal @ (offer.proximity * offer.miles) * choices.seekers).sum(axis=1)
            for offer, choices in zip(self.stands.offers, self.stands.choices, strict=True)
        ]
        return self._mean(np.sum(traveled, axis=0), self.stands.students.sum(axis=(0, 2)))

    @property
    def welfare(self) -> Floats:
        """The expected utility of today's children, in miles less to travel.

        Only changes mean anything. The families are today's, so that a lever which changes who
        lives here does not change the weights.
        """
        children = self.fit.market.children[-1]
        utility = np.log([choices.options for choices in self.stands.choices])
        means = self._mean((children * utility).sum(axis=(0, 2)), children.sum(axis=(0, 2)))
        return means / abs(self.fit.tastes.distance or np.nan)

    @property
    def scores(self) -> Floats:
        """The mean score of the schools that each group attends, among those with one."""
        fit, roster = self.fit, self.stands.roster
        if fit.achievement is None:
            return np.full(len(self._groups), np.nan)
        rule, today = Scores(fit.market, fit.achievement), fit.today
        own = np.zeros(len(fit.market.schools) + 1)
        own[today.school] = rule.latest()[today.school]
        own[today.school] -= rule.expected(today.sector, today.focus, today.mix)
        scores = rule.expected(roster.sector, roster.focus, roster.mix)
        scores += np.where(roster.school == NO_SCHOOL, 0, own[roster.school])
        students = self.stands.students.sum(axis=0) * np.isfinite(scores)
        return self._mean(students @ np.nan_to_num(scores), students.sum(axis=1))
