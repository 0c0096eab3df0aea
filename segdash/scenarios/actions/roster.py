"""The open schools that actions can touch: a market's, or those of one district and level."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Mask
from segdash.models.plans.receivers import miles_between
from segdash.panels import Panel, Units
from segdash.scenarios.actions.kinds import Scope
from segdash.scenarios.districts.directory import district_names, in_view, levels_of
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.market_split import Market
from segdash.scenarios.mixes import RACES, counts_by_group

_Texts = np.typing.NDArray[np.object_]


@lru_cache(maxsize=16)
def roster_of(market: Market, district: str | None, level: str | None, year: int, /) -> "Roster":
    """The schools of a plan."""
    present = market.panel.present[market.panel.period(year)]
    return Roster(market, year, np.flatnonzero(in_view(market, district, level)[present]))


@lru_cache(maxsize=16)
def whole_roster(market: Market, year: int, /) -> "Roster":
    """Every school of the market that is open in `year`."""
    count = int(market.panel.present[market.panel.period(year)].sum())
    return Roster(market, year, np.arange(count), crosses_districts=True)


@dataclass(frozen=True, eq=False)
class Roster:
    """`among` is where its schools lie among those that the market has open in `year`.

    If it `crosses_districts`, students whose district has no school for them go to another's.
    """

    market: Market
    year: int
    among: Indices
    crosses_districts: bool = False

    def __len__(self) -> int:
        return len(self.units)

    @property
    def panel(self) -> Panel:
        return self.market.panel

    @property
    def model(self) -> MarketModel:
        return market_model(self.market, self.year)

    @cached_property
    def positions(self) -> Indices:
        """Where they lie in the market's panel."""
        return np.flatnonzero(self.panel.present[self._period])[self.among]

    @cached_property
    def units(self) -> Units:
        return self.panel.units.take(self.positions)

    @cached_property
    def counts(self) -> Counts:
        """[group, school]."""
        return np.asarray(self.panel.counts[self._period][:, self.positions])

    @cached_property
    def races(self) -> dict[str, Counts]:
        """The second group's parts that the data count by themselves."""
        parts = counts_by_group(self.panel, self.year, self.positions)
        return {race: parts[race] for race in RACES if race in parts and parts[race].any()}

    @cached_property
    def sizes(self) -> Counts:
        return np.asarray(self.counts.sum(axis=0), dtype=float)

    @cached_property
    def peaks(self) -> Counts:
        """The most students that each school has held so far."""
        held = self.panel.totals[: self._period + 1, self.positions]
        return np.asarray(np.nan_to_num(held).max(axis=0))

    @cached_property
    def levels(self) -> _Texts:
        return levels_of(self.panel)[self.positions]

    @cached_property
    def districts(self) -> _Texts:
        return district_names(self.market.file)[self.market.members[self.positions]]

    @cached_property
    def stated_capacity(self) -> Floats:
        """The latest that the file gives, or NaN. A capacity of zero is a blank."""
        stated = np.full(len(self.positions), np.nan)
        for seats in self.panel.extras.get("capacity", np.empty((0, 0)))[: self._period + 1]:
            stated = np.where(seats[self.positions] > 0, seats[self.positions], stated)
        return stated

    def capacity(self, room: float) -> Floats:
        """The file's own; or else `room` times the most students that a school has held."""
        stated = self.stated_capacity
        return np.where(np.isfinite(stated), stated, np.round(room * self.peaks))

    def at(self, schools: Iterable[str]) -> Indices:
        return np.array([self.units.positions[school] for school in schools], dtype=np.intp)

    def name(self, school: str) -> str:
        return self.units.names[self.units.positions[school]]

    def miles(self, origins: Indices) -> Floats:
        """From those of its schools to each, [origin, school]."""
        return miles_between(self.units, origins)

    def around(self, school: str, scope: Scope) -> Mask:
        """The schools that an action touches. One of no known district stands alone."""
        at, districts = self.units.positions[school], self.units.label("district")
        if scope == "city":
            return np.ones(len(self), dtype=bool)
        if scope == "school" or not districts[at]:
            return np.asarray(np.arange(len(self)) == at)
        alike = self.levels == self.levels[at] if scope == "district-level" else True
        return np.asarray((np.array(districts) == districts[at]) & alike)

    def alike(self, origins: Indices) -> Mask:
        """The schools that could take each origin's students, itself too: [origin, school]."""
        of_level = self.levels[origins, None] == self.levels
        if not self.crosses_districts:
            return np.asarray(of_level)
        alike = of_level & (self.districts[origins, None] == self.districts)
        for wider in (of_level, True):
            alike = np.where(alike.sum(axis=1, keepdims=True) > 1, alike, wider)
        return np.asarray(alike)

    @property
    def _period(self) -> int:
        return self.panel.period(self.year)
