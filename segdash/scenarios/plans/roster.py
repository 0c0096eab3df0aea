"""The schools that a plan can act on: those of one district and level that are open."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from segdash.arrays import Counts, Floats, Indices
from segdash.models.plans.receivers import miles_between
from segdash.panels import Units
from segdash.scenarios.capacity import capacities, stated_capacities
from segdash.scenarios.districts.directory import in_view, levels_of
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.market_split import Market
from segdash.scenarios.mixes import RACES, counts_by_group


@lru_cache(maxsize=16)
def roster_of(market: Market, district: str | None, level: str | None, year: int, /) -> "Roster":
    model = market_model(market, year)
    return Roster(model, np.flatnonzero(in_view(market, district, level)[model.positions]))


@dataclass(frozen=True, eq=False)
class Roster:
    """`among` is where its schools lie among those that `model` has open."""

    model: MarketModel
    among: Indices

    def __len__(self) -> int:
        return len(self.among)

    @cached_property
    def positions(self) -> Indices:
        """Where they lie in the market's panel."""
        return self.model.positions[self.among]

    @cached_property
    def units(self) -> Units:
        return self.model.market.panel.units.take(self.positions)

    @cached_property
    def counts(self) -> Counts:
        """[group, school]."""
        return self.model.today[:, self.among]

    @cached_property
    def races(self) -> dict[str, Counts]:
        """The second group's parts that the data count by themselves."""
        parts = counts_by_group(self.model.market.panel, self.model.year, self.positions)
        return {race: parts[race] for race in RACES if race in parts and parts[race].any()}

    @cached_property
    def sizes(self) -> Counts:
        return np.asarray(self.counts.sum(axis=0), dtype=float)

    @cached_property
    def levels(self) -> np.typing.NDArray[np.object_]:
        return levels_of(self.model.market.panel)[self.positions]

    def miles(self, origins: Indices) -> Floats:
        """From those of its schools to each, [origin, school]."""
        return miles_between(self.units, origins)

    def capacity(self, room: float) -> Floats:
        return capacities(self.model.market.panel, self.model.year, room)[self.positions]

    @cached_property
    def stated_capacity(self) -> Floats:
        return stated_capacities(self.model.market.panel, self.model.year)[self.positions]
