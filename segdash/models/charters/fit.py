"""The three stages of section 4, and their result."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any, get_args

import numpy as np
import pandas as pd

from segdash.arrays import Floats
from segdash.errors import EstimationError
from segdash.inference import Coefficient
from segdash.models.charters.achievement import estimate_achievement
from segdash.models.charters.demand import quality as law
from segdash.models.charters.demand.choice import Roster, Setting, equilibrium, observed_roster
from segdash.models.charters.demand.estimation import Demand, estimate_demand
from segdash.models.charters.demand.quality import Qualities
from segdash.models.charters.demand.sample import Sample
from segdash.models.charters.demand.surroundings import Part, Surroundings, follows_place
from segdash.models.charters.demand.tastes import Tastes, Terms
from segdash.models.charters.inputs.assumptions import Assumptions
from segdash.models.charters.inputs.market import CHARTER, Market
from segdash.models.charters.parameters import Estimates, Progress, silent
from segdash.models.charters.supply.estimation import assumed_costs, estimate_supply
from segdash.models.charters.supply.forecasts import Prospects
from segdash.models.charters.supply.past_decisions import Year, actions, replay
from segdash.models.charters.supply.profits import FIRST_MOVE
from segdash.panels.fit_record import Record

_DEMAND_PART = 0.8
_PUSH = 0.005
_SELECTED = (
    "We take new charters to be like those that did open. If founders open only the schools that "
    "they expect to do well, a school that you open here would draw fewer students than shown. "
    "In simulated cities whose founders knew, quality was overstated by two thirds of its spread."
)
_BY_PLACE = (
    "Schools’ estimated quality follows their place, as it does when children have moved since the "
    "census. So a new charter’s is measured against the public schools around it, and trips may "
    "come out too long. Newer tracts would help."
)


@dataclass(frozen=True, eq=False)
class Fit:
    """A market and all its parameters. `achievement` is None where there are no scores."""

    market: Market
    assumptions: Assumptions
    demand: Demand
    supply: Estimates
    achievement: Estimates | None

    @cached_property
    def tastes(self) -> Tastes:
        return Tastes(Terms.of(self.market), self.demand.estimates.values)

    @cached_property
    def surroundings(self) -> Surroundings:
        """The part of them that leaves new charters' quality least uncertain."""
        given = self.market, self.demand.quality, self.tastes.distance
        if self.assumptions.released or not follows_place(*given):
            return Surroundings(*given, "none")
        return min(
            (Surroundings(*given, part) for part in get_args(Part)), key=self._entrants_spread
        )

    def _entrants_spread(self, surroundings: Surroundings) -> float:
        values = self._qualities(surroundings).entrants(self.assumptions).values
        # With too few charters to show a spread the parts tie. Rounding gives that to the first.
        return round(float(np.hypot(values[law.QUALITY_SPREAD], values[law.YEARLY_SPREAD])), 3)

    def _qualities(self, surroundings: Surroundings) -> Qualities:
        demand = self.demand
        return Qualities(self.market, demand.quality, demand.misfit, surroundings.of_schools)

    @cached_property
    def qualities(self) -> Qualities:
        return self._qualities(self.surroundings)

    @cached_property
    def today(self) -> Roster:
        """The last year's schools. With their misfit held, their actual mix is an equilibrium."""
        roster = observed_roster(self.market, -1, self.demand.quality[-1])
        return replace(roster, misfit=self.demand.misfit[-1][:, roster.school])

    @cached_property
    def is_stable(self) -> bool:
        """Whether families return to today's mix after a small push."""
        today = self.today
        push = np.random.default_rng(0).normal(0, _PUSH, today.mix.shape)
        pushed = replace(today, mix=np.clip(today.mix + push, 0, 1))
        after = equilibrium(self.setting(), pushed, tolerance=_PUSH / 100).roster.mix
        return bool(np.abs(after - today.mix).max() < 5 * _PUSH)

    def setting(self, period: int = -1) -> Setting:
        market, out_of_zone = self.market, self.assumptions.out_of_zone
        return Setting(market, self.tastes, market.children[period], market.zones, out_of_zone)

    @cached_property
    def _nearby_sites(self) -> Floats:
        return self.qualities.nearby(self.market.sites)

    def prospects(self, period: int = -1, places: Floats | None = None) -> Prospects:
        """What a new charter can expect, at each site or at other `places`."""
        schools, qualities, values = self.market.schools, self.qualities, self.supply.values
        nearby = self._nearby_sites if places is None else qualities.nearby(places)
        focus = np.arange(len(schools.charter_focuses))
        by_focus = qualities.kind_values @ schools.kinds(np.full_like(focus, CHARTER), focus)[1:]
        by_level = qualities.level_values + qualities.year_effects(period)
        by_place = values.get(law.NEARBY_QUALITY, 0) * nearby
        by_place += self.surroundings.at(period, self.market.sites if places is None else places)
        quality = (by_level[:, None] + by_place)[:, None] + by_focus[:, None]
        spreads = values[law.QUALITY_SPREAD], values[law.YEARLY_SPREAD]
        return Prospects(quality + values[law.ENTRANT_QUALITY], *spreads)

    @property
    def _given(self) -> dict[str, float]:
        given = [] if self.market.counted else ["outside_share", "outside_share_high", "catchment"]
        given += ["out_of_zone"] if self.market.zoned.any() else []
        return {name: self.assumptions.value(name) for name in given}

    @property
    def assumed(self) -> dict[str, float]:
        """Every value that drives a result and was not estimated."""
        scores = self.achievement.assumed if self.achievement else {}
        return {
            **self._given,
            **self.demand.estimates.assumed,
            **self.supply.assumed,
            **{f"score:{term}": value for term, value in scores.items()},
        }

    @property
    def notes(self) -> tuple[str, ...]:
        scores = self.achievement.notes if self.achievement else ()
        return (*self.market.notes, *self.demand.estimates.notes, *self.supply.notes, *scores)

    def summary(self) -> pd.DataFrame:
        """A row per term: `stage`, `term`, `beta`, `se`, and `origin`, estimated or assumed."""
        stages = {"demand": self.demand.estimates, "supply": self.supply}
        stages |= {"achievement": self.achievement} if self.achievement else {}
        rows: list[tuple[str, str, float, float, str]] = []
        for stage, found in stages.items():
            rows += [(stage, k, e.beta, e.se, "estimated") for k, e in found.estimated.items()]
            rows += [(stage, term, beta, np.nan, "assumed") for term, beta in found.assumed.items()]
        rows += [("market", term, beta, np.nan, "assumed") for term, beta in self._given.items()]
        return pd.DataFrame(rows, columns=["stage", "term", "beta", "se", "origin"])

    def record(self) -> Record:
        """What took long to find, for the store."""
        demand = asdict(self.demand)
        arrays = {key: demand.pop(key) for key in ("quality", "misfit")}
        scores = self.achievement and asdict(self.achievement)
        return Record({"demand": demand, "supply": asdict(self.supply), "scores": scores}, arrays)

    @classmethod
    def restored(cls, market: Market, assumptions: Assumptions, record: Record) -> "Fit":
        def estimates(part: Mapping[str, Any]) -> Estimates:
            estimated = {term: Coefficient(**each) for term, each in part["estimated"].items()}
            return Estimates(estimated, part["assumed"], tuple(part["notes"]))

        demand, scores = {**record.values["demand"], **record.arrays}, record.values["scores"]
        demand["estimates"] = estimates(demand["estimates"])
        supply = estimates(record.values["supply"])
        return cls(market, assumptions, Demand(**demand), supply, scores and estimates(scores))


def fit_market(market: Market, assumptions: Assumptions, progress: Progress = silent) -> Fit:
    sample = Sample(market, assumptions.out_of_zone)
    progress(0, "Building instruments")
    demand = estimate_demand(
        sample, assumptions, lambda done, doing: progress(_DEMAND_PART * done, doing)
    )
    scores = estimate_achievement(sample, assumptions)
    return with_supply(Fit(market, assumptions, demand, Estimates(), scores), assumptions, progress)


def with_supply(fit: Fit, assumptions: Assumptions, progress: Progress = silent) -> Fit:
    """The supply side estimated afresh, under `assumptions` that leave demand as it is."""
    entrants = fit.qualities.entrants(assumptions)
    if law.ENTRANT_QUALITY in entrants.estimated and not assumptions.released:
        entrants |= Estimates(notes=(_SELECTED,))
    if fit.surroundings.part != "none":
        entrants |= Estimates(notes=(_BY_PLACE,))
    fit = replace(fit, assumptions=assumptions, supply=entrants)
    return replace(fit, supply=_costs(fit, _history(fit, progress)) | fit.supply)


def _history(fit: Fit, progress: Progress) -> list[Year]:
    market, years = fit.market, []
    periods = range(len(market.years))
    moves = any((actions(market, period)[2] >= FIRST_MOVE).any() for period in periods)
    # Without opening dates, nothing shows which of the first year's charters were new.
    dated = bool((market.schools.opened <= market.years[0]).any()) or len(periods) == 1
    for period in periods[0 if dated else 1 :]:
        done = _DEMAND_PART + (1 - _DEMAND_PART) * period / len(periods)
        progress(done, "Estimating charters’ costs")
        setting = fit.setting(period)
        years.append(replay(fit.demand, fit.qualities, setting, fit.prospects, period, moves=moves))
    return years


def _costs(fit: Fit, years: list[Year]) -> Estimates:
    mean, spread = fit.supply.estimated.get(law.ENTRANT_QUALITY), fit.prospects().spread
    try:
        costs = estimate_supply(
            fit.market, years, fit.assumptions, mean.se / spread if mean and spread else 0
        )
    except EstimationError as error:
        note = f"Charters’ costs did not converge, so they are assumed. {error} Add more years."
        costs = Estimates(assumed=assumed_costs(fit.market, fit.assumptions), notes=(note,))
    if unsettled := [str(fit.market.years[year.period]) for year in years if not year.converged]:
        note = (
            f"Schools’ mix did not converge in the forecasts for {', '.join(unsettled)}, so the "
            "costs are approximate. A weaker response to peers would settle it."
        )
        costs |= Estimates(notes=(note,))
    return costs
