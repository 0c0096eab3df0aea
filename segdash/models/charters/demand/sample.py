"""The rows on which demand is estimated, and their instruments."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from segdash.arrays import Floats, Indices, Shares
from segdash.inference.fixed_effects import absorb
from segdash.models.charters.demand.choice import Roster, Setting, observed_roster
from segdash.models.charters.demand.instruments import DECAYS, local_mixes, lookalike_mix
from segdash.models.charters.demand.tastes import Tastes, Terms
from segdash.models.charters.inputs.households import LEVELS
from segdash.models.charters.inputs.market import PUBLIC, Market


class Rows(NamedTuple):
    """A row for each school, level and year with students, in that order."""

    school: Indices
    level: Indices
    period: Indices

    @classmethod
    def of(cls, market: Market) -> "Rows":
        return cls(*np.nonzero(market.schools.students.transpose(2, 1, 0) > 0))

    def pick(self, values: Floats) -> Floats:
        """From [year, level, ..., school] to [row, ...]."""
        return values[self.period, self.level, ..., self.school]

    def within(self, values: Floats) -> Floats:
        """Less the effects of eq. 11. Those of school and of year may differ by level."""
        markets = self.period * len(LEVELS) + self.level
        return absorb(values, self.school * len(LEVELS) + self.level, markets)


@dataclass(frozen=True, eq=False)
class Sample:
    """The market as observed. Arrays by year cover all schools, with zero for those not open."""

    market: Market
    out_of_zone: float = 0.0

    @cached_property
    def terms(self) -> Terms:
        return Terms.of(self.market)

    @cached_property
    def rosters(self) -> list[Roster]:
        return [observed_roster(self.market, period) for period in range(len(self.market.years))]

    def setting(self, period: int, tastes: Tastes | None = None) -> Setting:
        market, tastes = self.market, tastes or Tastes(self.terms, {})
        return Setting(market, tastes, market.children[period], market.zones, self.out_of_zone)

    @cached_property
    def rows(self) -> Rows:
        return Rows.of(self.market)

    @cached_property
    def school_years(self) -> tuple[Indices, Indices]:
        """The school and the period of each row of the composition moments."""
        school, period = np.nonzero(self.market.schools.enrollment.T > 0)
        return school, period

    def _by_year(self, parts: list[Floats]) -> Floats:
        values = np.zeros((len(parts), len(parts[0]), len(self.market.schools)))
        for year, roster, part in zip(values, self.rosters, parts, strict=True):
            year[:, roster.school] = part
        return values

    @cached_property
    def mix(self) -> Shares:
        """[year, trait, school], with gaps filled."""
        return self._by_year([roster.mix for roster in self.rosters])

    @cached_property
    def _local(self) -> Shares:
        mixes = [local_mixes(self.setting(at), each) for at, each in enumerate(self.rosters)]
        return self._by_year([np.vstack(list(mix)) for mix in mixes])

    @cached_property
    def _lookalikes(self) -> Shares:
        mixes = [lookalike_mix(self.setting(at), each) for at, each in enumerate(self.rosters)]
        return self._by_year(mixes)

    @cached_property
    def _tuition(self) -> Floats:
        left = [self.terms.left_after(roster.tuition) for roster in self.rosters]
        return self._by_year([each[: len(self.market.households.incomes)] for each in left])

    @cached_property
    def mix_instruments(self) -> Floats:
        """What moves a school's mix from year to year, [year, instrument, school].

        A neighborhood's mix counts only if it was measured more than once.
        """
        traits = self.mix.shape[1]
        measured = [self._local[:, traits:]] if self.market.tracts_change else []
        return np.concatenate([self._lookalikes, *measured], axis=1)

    def share_instruments(self) -> Floats:
        """The paper's Z**, [row, instrument]."""
        both = np.concatenate([self.mix_instruments, self._tuition], axis=1)
        return both[self.rows.period, :, self.rows.school]

    def composition_instruments(self) -> Floats:
        """The paper's Z*, [school-year, instrument]."""
        schools, (school, period) = self.market.schools, self.school_years
        local = self._local[period, :, school]
        # A school with no zone draws on its neighborhood in its own way.
        chosen = (schools.sector[school] != PUBLIC)[:, None] * np.hsplit(local, len(DECAYS))[1]
        kinds = schools.kinds(schools.sector, schools.focus).T[school]
        yearly = (values[period, :, school] for values in (self._lookalikes, self._tuition))
        return np.hstack([kinds, local, chosen, *yearly])
