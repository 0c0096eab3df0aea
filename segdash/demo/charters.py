"""A market for schools, generated year by year by the charter model from known parameters."""

from dataclasses import replace

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Indices
from segdash.demo.charter_district import Size, district_tracts, founding_schools
from segdash.demo.charter_truth import COMMON_TASTES, COSTS, QUALITIES, SCORES, TASTES
from segdash.demo.school_names import place_names
from segdash.models.charters.achievement import Scores
from segdash.models.charters.demand.choice import Roster, Setting, equilibrium, observed_roster
from segdash.models.charters.demand.tastes import Tastes, Terms
from segdash.models.charters.inputs.assembly import build_market
from segdash.models.charters.inputs.assumptions import Assumptions
from segdash.models.charters.inputs.geography import nearest
from segdash.models.charters.inputs.households import LEVELS
from segdash.models.charters.inputs.market import CHARTER, PRIVATE, SECTORS, Market
from segdash.models.charters.parameters import Estimates
from segdash.models.charters.supply.forecasts import ENTRANT_NODES, Forecasts, Prospects
from segdash.models.charters.supply.profits import EXIT, FIRST_MOVE, Profits
from segdash.panels import Dataset, Panel, Provenance, from_table

DEMO_SIZE = Size(170, children=70_000, public=84, charter=24, private=30, years=range(2017, 2025))
WASHINGTON_SIZE = Size(433, 85_000, public=145, charter=42, private=70, years=range(2020, 2025))

_COUNTS = ["black", "hispanic", "asian", "low_income"]
_PROVENANCE = Provenance(
    sources=("Simulated by segdash",),
    simulated=True,
    notes=("This market is simulated: none of its schools or families is real.",),
)


def simulated_market(city: Panel, seed: int, size: Size = DEMO_SIZE) -> Dataset:
    """Public, charter and private schools of their own, on the central tracts of `city`."""
    rng = np.random.default_rng([seed, size.tracts])
    table = district_tracts(city, size, rng)
    founders, zones = founding_schools(table, size, rng)
    table = table.assign(**{key: ids * len(size.years) for key, ids in zones.items()})
    extras = [*_COUNTS, "children"]
    tracts = from_table(table, "tracts", extras=extras, provenance=_PROVENANCE)

    # With one student apiece, the founders give the market its shape.
    shell = founders.merge(pd.DataFrame({"year": size.years}), how="cross")
    shell = shell.assign(total=4, white=1, black=1, hispanic=1)
    extras = ["black", "hispanic", "lowest_grade", "highest_grade", "tuition"]
    market = build_market(from_table(shell, extras=extras), tracts, Assumptions())
    history = _History(market, rng).run()
    extras = [*_COUNTS, "grades_6_8", "grades_9_12", "tuition", "score", "site_lat", "site_lon"]
    schools = from_table(_described(history, rng), extras=extras, provenance=_PROVENANCE)
    return Dataset("demo-market", "Demo city’s central district (simulated)", schools, tracts)


class _History:
    """The order of events in section 3.2.1. `roster.quality` holds no yearly shock."""

    def __init__(self, market: Market, rng: np.random.Generator) -> None:
        self.market, self.rng = market, rng
        self.tastes = Tastes(Terms.of(market), TASTES)
        founders = observed_roster(market, 0)
        self.roster = replace(founders, quality=founders.quality + self._drawn_quality(founders))
        self.numbers, self.founded = np.arange(len(founders)), len(founders)
        focus = np.arange(len(market.schools.charter_focuses))
        typical = self._typical(np.full_like(focus, CHARTER), focus)[..., None]
        spreads = QUALITIES["quality_spread"], QUALITIES["yearly_spread"]
        self.prospects = Prospects(typical + np.zeros(market.sites.shape[1]), *spreads)

    def run(self) -> pd.DataFrame:
        years = []
        for period, year in enumerate(self.market.years):
            market = self.market
            setting = Setting(market, self.tastes, market.children[period], market.zones)
            profits = Profits.of(market, COSTS, period)
            if period:
                self._stay_move_or_exit(setting, profits)
            self._enter(setting, profits)
            years.append(self._enroll(setting).assign(year=year))
        return pd.concat(years).assign(founder=lambda rows: rows["number"] < len(market.schools))

    def _typical(self, sector: Indices, focus: Indices) -> Floats:
        schools = self.market.schools
        values = np.array([COMMON_TASTES.get(kind, 0) for kind in schools.kind_names])
        by_level = np.array([[COMMON_TASTES[level]] for level in LEVELS])
        return np.asarray(by_level + values @ schools.kinds(sector, focus))

    def _drawn_quality(self, roster: Roster) -> Floats:
        luck = self.rng.normal(0, QUALITIES["quality_spread"], len(roster))
        return self._typical(roster.sector, roster.focus) + luck

    def _forecasts(self, setting: Setting) -> Forecasts:
        stands = equilibrium(setting, self.roster, tolerance=1e-3)
        self.roster = stands.roster
        return Forecasts(stands, self.prospects)

    def _stay_move_or_exit(self, setting: Setting, profits: Profits) -> None:
        charters, sites = np.flatnonzero(self.roster.sector == CHARTER), self.market.sites
        expected = self._forecasts(setting).incumbents(charters)
        chances = profits.action_chances(expected, nearest(self.roster.places[:, charters], sites))
        action = self.rng.multinomial(1, chances).argmax(axis=1)
        moved = action >= FIRST_MOVE
        self.roster.places[:, charters[moved]] = self._near(action[moved] - FIRST_MOVE)
        remains = ~np.isin(np.arange(len(self.roster)), charters[action == EXIT])
        self.roster, self.numbers = self.roster.take(remains), self.numbers[remains]

    def _enter(self, setting: Setting, profits: Profits) -> None:
        students = ENTRANT_NODES.mean(self._forecasts(setting).entrants)
        chances = profits.entry_chances(students.sum(axis=-2))
        level, focus, site = np.nonzero(self.rng.random(chances.shape) < chances)
        taught = np.where(np.arange(len(LEVELS))[:, None] == level, 0, -np.inf)
        mix = self.market.households.mix(students[level, focus, :, site].T)
        new = Roster.supposed(CHARTER, focus, self._near(site), taught, mix)
        self.roster = self.roster.joined(replace(new, quality=taught + self._drawn_quality(new)))
        self.numbers = np.append(self.numbers, self.founded + np.arange(len(new)))
        self.founded += len(new)

    def _near(self, site: Indices) -> Floats:
        return self.market.sites[:, site] + self.rng.normal(0, 0.08, (2, len(site)))

    def _enroll(self, setting: Setting) -> pd.DataFrame:
        """A year's rows. The mix is reported with the noise of a sample (eq. 26)."""
        rng, roster, market = self.rng, self.roster, self.market
        shocks = rng.normal(0, QUALITIES["yearly_spread"], roster.quality.shape)
        tuition = (roster.tuition * rng.lognormal(0, 0.06, len(roster))).round(-1)
        outcome = equilibrium(
            setting, replace(roster, quality=roster.quality + shocks, tuition=tuition)
        )
        by_level = np.where(roster.teaches, np.ceil(outcome.students.sum(axis=1) - 0.5).clip(1), 0)
        total, mix = by_level.sum(axis=0).astype(int), outcome.roster.mix
        races = rng.multinomial(total, np.vstack([1 - mix[:-1].sum(axis=0), mix[:-1]]).T.clip(0))
        scores = Scores(market, Estimates(assumed=SCORES)).expected(
            roster.sector, roster.focus, mix
        )
        # What draws families in a given year also lifts scores, so the mix is endogenous.
        scores += 6 * (shocks * roster.teaches).sum(axis=0) + rng.normal(0, 1, len(roster))
        lat, lon = market.plane.degrees(roster.places)
        return pd.DataFrame(
            dict(zip(("white", "black", "hispanic", "asian"), races.T, strict=True))
            | {
                "number": self.numbers,
                "sector": np.array(SECTORS)[roster.sector],
                "focus": np.array(market.schools.focuses)[roster.focus],
                "level": [" and ".join(np.array(LEVELS)[each]) for each in roster.teaches.T],
                "total": total,
                "low_income": rng.binomial(total, mix[-1]),
                "grades_6_8": by_level[1],
                "grades_9_12": by_level[2],
                "tuition": tuition,
                "score": np.where(roster.sector == PRIVATE, np.nan, scores),
                "site_lat": lat.round(5),
                "site_lon": lon.round(5),
            }
        )


def _described(history: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Adds what never changes: a school's id, name and opening year, and its lasting score."""
    number, years = history["number"].to_numpy(), history["year"]
    count = number.max() + 1
    kinds = history["level"].str.split().str[-1].str.title().where(history["sector"] == "public")
    kinds = kinds.fillna(history["sector"].map({"charter": "Charter", "private": "Academy"}))
    opened = years.groupby(number).transform("min").where(~history["founder"], years.min() - 5)
    return history.assign(
        id=[f"M{each + 1:04d}" for each in number],
        name=np.array(place_names(count, rng))[number] + " " + kinds,
        opened=opened.astype(str),
        score=(history["score"] + rng.normal(0, 4, count)[number]).round(1),
        lat=history["site_lat"],
        lon=history["site_lon"],
    )
