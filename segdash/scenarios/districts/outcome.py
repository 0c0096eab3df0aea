"""How segregated a district is, where that lies, and what is changing. Each part on demand."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Indices, Mask
from segdash.counties import counties_of
from segdash.measures import dissimilarity
from segdash.measures.parts import contributions, dissimilarity_by_chance, theil_parts
from segdash.panels import Dataset, Panel
from segdash.scenarios.districts.directory import district_names, in_view, levels_of
from segdash.scenarios.districts.index_band import index_band
from segdash.scenarios.districts.pairs import PairCount, pair_count
from segdash.scenarios.districts.scenario import DistrictScenario
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.market_split import Market
from segdash.scenarios.outlook import Band, Trajectory
from segdash.scenarios.watchlist import USUAL_YEARS, Record, fastest_first, record_of, watchlist_of

YEARS_AHEAD = 10
_NEIGHBORS = 12


@dataclass(frozen=True)
class Split:
    """The market's Theil index, and its parts: `between` districts, within this one, and the rest.

    `districts` counts those that it lies between.
    """

    theil: float
    between: float
    own: float
    others: float
    districts: int


def evaluate_district(
    dataset: Dataset, scenario: DistrictScenario | None = None
) -> "DistrictOutcome":
    """Measure and project segregation among a district's schools.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools.
    scenario : DistrictScenario, optional
        The district, level and year. By default it is the largest district in the last year.

    Returns
    -------
    DistrictOutcome
        Today's `dissimilarity` from 0 to 1, its path as `segregation`, and a table of `schools`.

    Examples
    --------
    >>> outcome = segdash.evaluate_district(segdash.load("demo"))
    >>> print(outcome.name, f"{outcome.dissimilarity:.2f}")
    Orrenmoor Unified 0.36
    """
    scenario = scenario or DistrictScenario()
    dataset = scenario.regrouped(dataset)
    asked = scenario.resolved(dataset)
    return _shared(asked.market_in(dataset.require("schools")), asked)


@lru_cache(maxsize=16)
def _shared(market: Market, scenario: DistrictScenario) -> "DistrictOutcome":
    return DistrictOutcome(market, scenario)


@dataclass(frozen=True, eq=False)
class DistrictOutcome:
    market: Market
    scenario: DistrictScenario

    @property
    def name(self) -> str:
        """Empty for a whole market."""
        return self.scenario.view[0] or ""

    @property
    def panel(self) -> Panel:
        """The schools of the whole market."""
        return self.market.panel

    @property
    def year(self) -> int:
        assert self.scenario.year is not None
        return self.scenario.year

    @property
    def model(self) -> MarketModel:
        return market_model(self.market, self.year)

    @cached_property
    def members(self) -> Mask:
        """Which of the market's schools are in view, open or not."""
        return in_view(self.market, *self.scenario.view)

    @cached_property
    def positions(self) -> Indices:
        """The positions in the panel of the district's open schools."""
        return self.model.positions[self._among_open]

    @property
    def counts(self) -> Counts:
        """Today's, [group, school]."""
        return self.model.today[:, self._among_open]

    @property
    def levels(self) -> set[str]:
        """The levels at which the district has a school open."""
        own = in_view(self.market, self.scenario.view[0], None)[self.model.positions]
        return set(levels_of(self.panel)[self.model.positions[own]]) - {""}

    @property
    def share(self) -> float:
        return float(self.counts[1].sum() / self.counts.sum())

    @property
    def market_share(self) -> float:
        """The second group's share among the market's schools of the same level."""
        counts = self.model.today[:, self._same_level]
        return float(counts[1].sum() / counts.sum())

    @cached_property
    def pair(self) -> PairCount:
        """The counts of the two groups in the district's schools, beside all students."""
        return pair_count(self.panel.select(units=self.members), self.year)

    @cached_property
    def market_pair(self) -> PairCount:
        """The same for the whole market, at the same level."""
        same_level = in_view(self.market, None, self.scenario.view[1])
        return pair_count(self.panel.select(units=same_level), self.year)

    @cached_property
    def is_in_a_county(self) -> bool:
        """Whether the district's market is one county, but for a few schools across the line."""
        units = self.panel.units
        counties = pd.Series(counties_of("schools", units.ids, units.labels))
        return bool((counties[counties != ""].value_counts() > 0.9 * len(units)).any())

    @property
    def has_index(self) -> bool:
        """Whether there is an index, which takes two schools and students of both groups."""
        return len(self.positions) > 1 and bool(self.counts.sum(axis=1).all())

    @property
    def dissimilarity(self) -> float:
        return float(self.segregation.baseline[0])

    @property
    def by_chance(self) -> float:
        """The dissimilarity that a lottery would give."""
        return dissimilarity_by_chance(*self.counts)

    @cached_property
    def segregation(self) -> Trajectory:
        """Dissimilarity among its schools: in each year with two or more, and then projected."""
        panel = self.panel
        present = panel.present & self.members
        counted = np.where(present[:, None], panel.counts, 0).swapaxes(0, 1)
        observed = np.where(present.sum(axis=1) > 1, dissimilarity(*counted), np.nan)
        projected = dissimilarity(*self._baseline_path.swapaxes(0, 1))
        years = tuple(range(self.year, self.year + YEARS_AHEAD + 1))
        return Trajectory(panel.years, observed, years, projected, projected)

    @cached_property
    def segregation_band(self) -> Band | None:
        """The 80% band around the index's path; None if the baseline is flat."""
        if self.model.is_flat or not self.has_index:
            return None
        half_width = self.model.half_width(YEARS_AHEAD)[:, self._among_open]
        return index_band(self.segregation, self._baseline_path, half_width)

    @cached_property
    def split(self) -> Split | None:
        """The market's segregation at this level in parts, given two districts and both groups.

        A school of no known district counts as one by itself.
        """
        at, counts = self.model.positions[self._same_level], self.model.today[:, self._same_level]
        names = district_names(self.market.file)[self.market.members[at]]
        codes, found = pd.factorize(np.where(names == "", at, names))
        if len(found) < 2 or not names.any() or not counts.sum(axis=1).all():
            return None
        parts = theil_parts(counts[0], counts[1], codes)
        if parts.total < 1e-9:
            return None
        own, between = parts.within[found == self.name].sum(), parts.between / parts.total
        own = float(own / parts.total)
        return Split(parts.total, between, own, max(1 - between - own, 0), len(found))

    @cached_property
    def schools(self) -> pd.DataFrame:
        """The watchlist of its open schools, with each one's `level` and `contribution`."""
        table = watchlist_of(self.model, USUAL_YEARS, self.members)
        at = np.array(list(map(self.panel.position, table["id"])))
        falls = contributions(*self.counts)[np.searchsorted(self.positions, at)]
        return table.assign(
            level=levels_of(self.panel)[at], contribution=falls if self.has_index else np.nan
        )

    @cached_property
    def changed_most(self) -> pd.DataFrame:
        """`schools`, in order of the change that was observed."""
        return fastest_first(self.schools, "observed")

    @cached_property
    def neighbors(self) -> pd.DataFrame:
        """The nearest other districts, by `name`, each at the `lon` and `lat` of its middle."""
        units, at = self.panel.units, self.model.positions
        names = district_names(self.market.file)[self.market.members[at]]
        places = pd.DataFrame({"name": names, "lon": units.lon[at], "lat": units.lat[at]})
        middles: pd.DataFrame = places[names != ""].dropna().groupby("name").median()
        if self.name not in middles.index:
            return middles.head(0).reset_index()
        apart = ((middles - middles.loc[self.name]) ** 2).sum(axis=1).drop(self.name)
        return middles.loc[apart.nsmallest(_NEIGHBORS).index].reset_index()

    def table(self) -> pd.DataFrame:
        """`schools`, with what a spreadsheet needs to stand alone."""
        at = self.market.members[list(map(self.panel.position, self.schools["id"]))]
        return self.schools.assign(
            district=district_names(self.market.file)[at],
            year=self.year,
            projected_year=self.year + USUAL_YEARS,
            **{"origin": "simulated"} if self.panel.provenance.simulated else {},
        )

    @cached_property
    def record(self) -> Record | None:
        """How the same watchlist did here, some years earlier."""
        return record_of(self.model, USUAL_YEARS, self.members)

    @cached_property
    def market_record(self) -> Record | None:
        return record_of(self.model, USUAL_YEARS, in_view(self.market, None, self.scenario.view[1]))

    @property
    def _among_open(self) -> Mask:
        return self.members[self.model.positions]

    @property
    def _same_level(self) -> Mask:
        return in_view(self.market, None, self.scenario.view[1])[self.model.positions]

    @property
    def _baseline_path(self) -> Counts:
        return self.model.baseline_path(YEARS_AHEAD).counts[..., self._among_open]
