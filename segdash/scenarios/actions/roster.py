"""The open schools that actions can touch: a market's, or those of one district and level."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Mask, ratio
from segdash.models.plans.receivers import miles_between
from segdash.panels import Panel, Units
from segdash.panels.groups import known_groups
from segdash.scenarios.actions.columns import Column, Use, latest, own_columns
from segdash.scenarios.actions.kinds import Open, Scope
from segdash.scenarios.districts.directory import district_names, in_view, levels_of
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.market_split import Market
from segdash.scenarios.mixes import RACES

EVERYONE, LOW_INCOME, OTHER_RACES = "everyone", "low_income", "other_races"
_TREND_YEARS = 5

_Texts = np.typing.NDArray[np.object_]


@lru_cache(maxsize=16)
def roster_of(market: Market, district: str | None, level: str | None, year: int, /) -> "Roster":
    """The schools of a plan."""
    present = market.panel.present[market.panel.period(year)]
    among = np.flatnonzero(in_view(market, district, level)[present])
    return Roster(market, year, among, district, level)


@lru_cache(maxsize=16)
def whole_roster(market: Market, year: int, /) -> "Roster":
    """Every school of the market that is open in `year`."""
    count = int(market.panel.present[market.panel.period(year)].sum())
    return Roster(market, year, np.arange(count), crosses_districts=True)


@dataclass(frozen=True, eq=False)
class Roster:
    """`among` is where its schools lie among those that the market has open in `year`.

    If it `crosses_districts`, students whose district has no school for them go to another's. Any
    `new` schools come last, with no students. `uses` say what the user's own columns hold.
    """

    market: Market
    year: int
    among: Indices
    district: str | None = None
    level: str | None = None
    crosses_districts: bool = False
    new: tuple[Open, ...] = ()
    uses: Mapping[str, Use] = field(default_factory=dict)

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
        """The positions of the roster's schools in the market's panel."""
        return np.flatnonzero(self.panel.present[self._period])[self.among]

    @cached_property
    def units(self) -> Units:
        units = self.panel.units.take(self.positions)
        if not self.new:
            return units
        names = tuple(each.school for each in self.new)
        lat, lon = np.array([self._place(each.site) for each in self.new]).T
        labels = {key: (*each, *[""] * len(names)) for key, each in units.labels.items()}
        ids, names = (*units.ids, *names), (*units.names, *names)
        return Units(ids, names, np.r_[units.lat, lat], np.r_[units.lon, lon], labels)

    @cached_property
    def counts(self) -> Counts:
        """The two groups that are compared, [group, school]."""
        return self._with_new(self.panel.counts[self._period][:, self.positions], 0)

    @cached_property
    def sizes(self) -> Counts:
        """Each school's students of the two compared groups together."""
        return np.asarray(self.counts.sum(axis=0), dtype=float)

    @cached_property
    def enrollment(self) -> Counts:
        """Each school's students, of any group."""
        return self._with_new(self.panel.everyone[self._period, self.positions], 0)

    @cached_property
    def people(self) -> dict[str, Counts]:
        """Each group's students by school, with NaN where a school does not count the group."""
        compared = dict(zip(self.panel.groups, self.counts, strict=True))
        return self._groups | compared | {EVERYONE: self.enrollment}

    @property
    def groups(self) -> tuple[str, ...]:
        """The keys of `people` for each race, for low income, and for the user's own counts."""
        return tuple(self._groups)

    @cached_property
    def columns(self) -> dict[str, Column]:
        """The user's own, by heading."""
        columns = own_columns(self.panel, self.year, self.positions, self.uses)
        return {
            heading: Column(self._with_new(values, 0 if use == "students" else np.nan), use)
            for heading, (values, use) in columns.items()
        }

    @cached_property
    def minority_shares(self) -> Floats:
        """Whichever groups are compared, so that a closure sends students the same ways."""
        if "minority" in (known := self._known):
            return ratio(known["minority"], self.enrollment)
        return ratio(self.counts[1], self.sizes)

    @cached_property
    def peaks(self) -> Counts:
        """The most students that each school has held so far; for a new one, its seats."""
        held = self.panel.everyone[: self._period + 1, self.positions]
        return self._with_new(np.nan_to_num(held).max(axis=0), self._new_seats)

    @cached_property
    def earlier(self) -> tuple[int, Counts]:
        """The data's first year within the last five, and each school's enrollment then, or NaN."""
        year = next(each for each in self.panel.years if each >= self.year - _TREND_YEARS)
        then = self.panel.everyone[self.panel.period(year), self.positions]
        return year, self._with_new(np.where((then > 0) & (year < self.year), then, np.nan), np.nan)

    @cached_property
    def levels(self) -> _Texts:
        levels = levels_of(self.panel)[self.positions]
        return self._with_new(levels, np.array([each.level for each in self.new], dtype=object))

    @cached_property
    def districts(self) -> _Texts:
        names = district_names(self.market.file)[self.market.members[self.positions]]
        return self._with_new(names, self.district or "")

    @cached_property
    def stated_capacity(self) -> Floats:
        """The latest that the file gives, or NaN. A capacity of zero is a blank."""
        seats = self.panel.extras.get("capacity", np.zeros_like(self.panel.totals))
        seats = seats[: self._period + 1, self.positions]
        return self._with_new(latest(np.where(seats > 0, seats, np.nan)), self._new_seats)

    def extended(self, new: tuple[Open, ...], uses: Mapping[str, Use]) -> "Roster":
        return replace(self, new=new, uses=uses) if new or uses else self

    def capacity(self, room: float) -> Floats:
        """The file's own; or else `room` times the most students that a school has held."""
        stated = self.stated_capacity
        return np.where(np.isfinite(stated), stated, np.round(room * self.peaks))

    def at(self, schools: Iterable[str]) -> Indices:
        return np.array([self.units.positions[school] for school in schools], dtype=np.intp)

    def name(self, school: str) -> str:
        return self.units.names[self.units.positions[school]]

    def miles(self, origins: Indices) -> Floats:
        """The miles from the `origins` to each school of the roster, [origin, school]."""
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

    @cached_property
    def _known(self) -> dict[str, Counts]:
        known = known_groups(self.panel).items()
        return {key: self._with_new(each[self._period, self.positions], 0) for key, each in known}

    @cached_property
    def _groups(self) -> dict[str, Counts]:
        known = self._known
        groups = {key: known[key] for key in RACES if key in known and np.nansum(known[key])}
        if "white" in known:
            rest = known["minority"] - sum(map(np.nan_to_num, groups.values()))
            whole = {OTHER_RACES: rest.clip(0)} if groups else {"minority": rest}
            groups |= {"white": known["white"]} | whole
        if LOW_INCOME in known:
            groups[LOW_INCOME] = known[LOW_INCOME]
        own = {key: each.values for key, each in self.columns.items() if each.use == "students"}
        if (shares := self.panel.amenities.get("english_learners")) is not None:
            learners = self._with_new(shares[self._period, self.positions], 0) * self.enrollment
            # A joined count of them is kept both as a share and under its own heading.
            if not any(
                np.allclose(each, learners, atol=1, equal_nan=True) for each in own.values()
            ):
                groups["english_learners"] = learners
        return {key: each for key, each in (groups | own).items() if np.nansum(each) >= 0.5}

    @property
    def _new_seats(self) -> Floats:
        return np.array([each.seats for each in self.new], dtype=float)

    def _place(self, site: str | tuple[float, float]) -> tuple[float, float]:
        if not isinstance(site, str):
            return site
        units = self.market.file.units
        return units.lat[units.positions[site]], units.lon[units.positions[site]]

    def _with_new(self, values: np.typing.NDArray[Any], theirs: Any) -> np.typing.NDArray[Any]:
        """`values` [..., school] for today's schools, followed by the new ones'."""
        if not self.new:
            return values
        added = np.broadcast_to(theirs, (*values.shape[:-1], len(self.new)))
        return np.concatenate([values, added.astype(values.dtype)], axis=-1)
