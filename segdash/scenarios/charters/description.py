"""A market's schools as observed, in the tables of the paper's section 2. Nothing is estimated."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from segdash.arrays import Floats, Mask, ratio
from segdash.models.charters import Market
from segdash.models.charters.inputs.households import LEVELS, LOW_INCOME
from segdash.models.charters.inputs.market import SECTORS
from segdash.models.charters.inputs.schools import share_of
from segdash.models.charters.supply.past_decisions import LEAST_MOVE_MILES
from segdash.panels import Dataset

SCORE, INCOME = "score", "tract_income"
_HIGH_SCORES = 0.9


@dataclass(frozen=True, eq=False)
class Description:
    """`data` holds the schools, and any tracts, from which `market` was built."""

    data: Dataset
    market: Market

    def tables(self) -> dict[str, pd.DataFrame]:
        """The tables that these data can fill, by name. Means are weighted by enrollment."""
        rows = self.rows
        focused = rows[rows.groupby("sector")["focus"].transform("nunique") > 1]
        high = rows.groupby("sector")[SCORE].transform("quantile", _HIGH_SCORES)
        charters = rows[rows["sector"] == "charter"].drop_duplicates("school", keep="last")
        tables = {
            "years": self.years,
            "year_levels": self.year_levels,
            "sectors": self._profile(rows, "sector"),
            "percentiles": self._percentiles(),
            "levels": self._profile(rows, "level"),
            "sector_levels": self._profile(rows, "sector", "level"),
            "focuses": self._profile(focused, "sector", "focus"),
            "level_focuses": self._profile(focused, "sector", "level", "focus"),
            "high_scores": self._profile(rows[rows[SCORE] >= high], "sector"),
            "entrants": self._profile(charters, "entered"),
            "networks": _networks(charters),
        }
        return {name: table for name, table in tables.items() if len(table)}

    @cached_property
    def rows(self) -> pd.DataFrame:
        """A table with a row for each school and year, the earliest first."""
        market, schools = self.market, self.market.schools
        period, school = np.nonzero(schools.enrollment > 0)
        taught = schools.students[period, :, school] > 0
        steps = np.diff(schools.places, axis=0, prepend=schools.places[:1])
        was_open = schools.enrollment[np.maximum(period - 1, 0), school] > 0
        recent, first = schools.opened[school] >= market.years[0], market.years[0]
        return pd.DataFrame(
            {
                "school": school,
                "year": np.array(market.years)[period],
                "sector": np.array(SECTORS)[schools.sector[school]],
                "level": [", ".join(np.array(LEVELS)[each]) for each in taught],
                "focus": np.array(schools.focuses)[schools.focus[school]],
                "network": schools.network[school],
                "entered": np.where(recent, f"in {first} or later", f"before {first}"),
                "moved": was_open & (np.hypot(*steps[period, :, school].T) > LEAST_MOVE_MILES),
                "students": schools.enrollment[period, school],
                **{name: values[period, school] for name, values in self._traits.items()},
            }
        )

    @cached_property
    def years(self) -> pd.DataFrame:
        """A table by sector and year. A school counts as `closed` in its first year gone."""
        schools, rows = self.market.schools, self.rows
        index = pd.MultiIndex.from_product(
            [self._sectors, self.market.years], names=["sector", "year"]
        )
        counts = {"schools": ("school", "size"), "students": ("students", "sum")}
        table = rows.groupby(index.names).agg(**counts, moved=("moved", "sum"))
        table = table.reindex(index, fill_value=0)
        table.insert(
            2, "share", table["students"] / table.groupby("year")["students"].transform("sum")
        )
        for name, dates in (("opened", schools.opened), ("closed", schools.closed)):
            table[name] = [
                np.sum((schools.sector == SECTORS.index(sector)) & (dates == year))
                for sector, year in index
            ]
        return table

    @cached_property
    def year_levels(self) -> pd.DataFrame:
        """The size of each level's market, and each sector's share of its students."""
        schools, market = self.market.schools, self.market
        students = schools.students.sum(axis=-1)
        columns = {"children": market.children.sum(axis=(2, 3))} if market.homes.size else {}
        columns["students"] = students
        for sector in self._sectors:
            own = schools.students @ (schools.sector == SECTORS.index(sector))
            columns[sector] = ratio(own, students)
        index = pd.MultiIndex.from_product([LEVELS, market.years], names=["level", "year"])
        table = pd.DataFrame({name: values.T.ravel() for name, values in columns.items()}, index)
        return table[table["students"] > 0]

    def on_the_map(self, level: str, year: int) -> Mask:
        """Each school keeps its main level in every year, since files give grades unevenly."""
        schools, period = self.market.schools, self.market.years.index(year)
        is_open = (schools.enrollment[period] > 0) & np.isfinite(schools.places[period, 0])
        return np.asarray(is_open & (schools.level == LEVELS.index(level)))

    @property
    def _sectors(self) -> list[str]:
        return [SECTORS[each] for each in np.unique(self.market.schools.sector)]

    @cached_property
    def _traits(self) -> dict[str, Floats]:
        """The schools' traits by name, each [year, school], with NaN where unknown."""
        market, panel = self.market, self.data.require("schools")
        cells = np.ix_(
            [panel.period(year) for year in market.years],
            [panel.position(each) for each in market.schools.ids],
        )
        races = [panel.groups[0], *(each for each in ("black", "hispanic") if each in panel.extras)]
        shares = {
            group: share_of(panel, group, market.households)[cells]
            for group in (*races, LOW_INCOME)
        }
        return shares | {SCORE: market.schools.scores, INCOME: self._incomes()}

    def _incomes(self) -> Floats:
        """The latest median income of the nearest tract that has one."""
        tracts, places = self.data.tracts, self.market.schools.places
        unknown = np.full(self.market.schools.enrollment.shape, np.nan)
        if tracts is None:
            return unknown
        medians = tracts.amenities.get("income", np.full(tracts.totals.shape, np.nan))
        latest = pd.DataFrame(medians).ffill().to_numpy()[-1]
        known = (latest > 0) & tracts.units.placed
        if not known.any():
            return unknown
        homes = self.market.plane.places(tracts.units.lat[known], tracts.units.lon[known])
        return np.asarray(latest[known][KDTree(homes.T).query(places.swapaxes(1, 2))[1]])

    @property
    def known_traits(self) -> list[str]:
        return [name for name in self._traits if self.rows[name].notna().any()]

    def _profile(self, rows: pd.DataFrame, *keys: str) -> pd.DataFrame:
        """The parts `of_schools` and `of_students` are within all of `keys` but the last."""
        by, traits = [rows[key] for key in keys], rows[self.known_traits]
        sums = rows["students"].groupby(by).agg(["size", "sum"])
        outer = list(keys[:-1]) or np.zeros(len(sums))
        parts = sums / sums.groupby(outer).transform("sum")
        weighted, weights = (
            each.mul(rows["students"], axis=0).groupby(by).sum()
            for each in (traits, traits.notna())
        )
        sizes = {"count": sums["size"], "of_schools": parts["size"], "of_students": parts["sum"]}
        table = pd.DataFrame(sizes | {"mean_size": sums["sum"] / sums["size"]})
        return table.join(weighted / weights)

    def _percentiles(self) -> pd.DataFrame:
        found = {
            (sector, f"{part}th"): {
                name: _percentile(rows[name].to_numpy(), rows["students"].to_numpy(), part)
                for name in self.known_traits
            }
            for sector, rows in self.rows.groupby("sector")
            for part in (10, 90)
        }
        return pd.DataFrame(found).T.rename_axis(["sector", "percentile"])


def _percentile(values: Floats, students: Floats, part: int) -> float:
    known = np.isfinite(values)
    if not known.any():
        return np.nan
    return float(np.percentile(values[known], part, weights=students[known], method="inverted_cdf"))


def _networks(charters: pd.DataFrame) -> pd.DataFrame:
    """How many operators run each number of campuses; nothing if no network is named."""
    named = charters["network"] >= 0
    alone = [1] * int((~named).sum()) if named.any() else []
    campuses = pd.Series([*charters.loc[named, "network"].value_counts(), *alone], name="campuses")
    return campuses.value_counts().sort_index().to_frame("operators")
