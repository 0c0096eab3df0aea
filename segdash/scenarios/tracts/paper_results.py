"""The numbers behind Blair's Figures 1 to 7, from a panel of tracts."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias, get_args

import numpy as np
import pandas as pd

from segdash.errors import ScenarioError
from segdash.models.tracts import MetroComparison, Variant, Weights
from segdash.models.tracts.distribution import Distribution
from segdash.models.tracts.published_values import published_medians
from segdash.scenarios.tracts.outcome import TractOutcome
from segdash.scenarios.tracts.places import comparison_of, open_metros
from segdash.scenarios.tracts.scenario import find_metro

ByCensus: TypeAlias = dict[int, list[Distribution]]
"""Only the censuses at which there is a density to draw."""

_TRIM = 0.05
# Means this close count as the same, in choosing a metro to set beside another.
_SAME_MEAN = 0.02


@dataclass(frozen=True, eq=False)
class PaperResults:
    """By the outcome's variant of the tipping point. Figure 1 is of its metro and census, beside
    the metro `against`: by default, one with about the same mean and the least similar spread."""

    outcome: TractOutcome
    against: str | None = None

    @property
    def comparison(self) -> MetroComparison:
        return comparison_of(self.outcome.panel, self.variant)

    @property
    def variant(self) -> Variant:
        return self.outcome.variant

    @property
    def year(self) -> int:
        return self.outcome.place.year

    @cached_property
    def two_metros(self) -> ByCensus:
        """Figure 1, with one metro if the data have no other."""
        own = self._metro(self.outcome.place.name)
        if not own.has_density:
            return {}
        other = self._contrast(own) if self.against is None else self._named(self.against)
        return {self.year: [own] if other is None or other.name == own.name else [own, other]}

    @cached_property
    def preferences(self) -> ByCensus:
        """Figure 2, from the 5th to the 95th percentile."""
        metros = self.comparison.compared
        return _drawable(self._over_metros("Metros", metros["preference"], "preference", _TRIM))

    @cached_property
    def tract_points(self) -> ByCensus:
        """Figure 3."""
        paper = self._published(self.variant.method)
        return _drawable(
            (year, Distribution("Tracts", self.comparison.points(year), paper.get(year, math.nan)))
            for year in self.outcome.panel.years
        )

    @cached_property
    def metro_means(self) -> ByCensus:
        """Figure 4."""
        return _drawable(
            self._over_metros("Metros", self.comparison.compared["mean"], "metro_mean")
        )

    def differences(self, average: str) -> ByCensus:
        """Figures 5 and 6: the fixed point less the `average`, "mean" or "median", of the points
        of all tracts, and of the marginal ones."""
        metros = self.comparison.compared
        return _drawable(
            pair
            for name, column in (("All tracts", average), ("Marginal", f"marginal_{average}"))
            for pair in self._over_metros(
                name, metros["fixed_point"] - metros[column], f"fixed_point_less_{column}"
            )
        )

    @property
    def coefficients(self) -> pd.DataFrame:
        """Figure 7: the slopes of eq. 21, census by census."""
        return slopes_of_the_split(self.comparison.regressions)

    @cached_property
    def weightings(self) -> ByCensus:
        """The census's tracts under each weighting of eq. 13, named by it."""
        paper = self._published(self.variant.method).get(self.year, math.nan)
        variants = (self.variant._replace(weights=weights) for weights in get_args(Weights))
        return _drawable(
            (self.year, Distribution(each.weights, self.comparison.points(self.year, each), paper))
            for each in variants
        )

    def _published(self, quantity: str) -> dict[int, float]:
        return published_medians(quantity, self.outcome.panel.groups)

    def _metro(self, name: str) -> Distribution:
        points = self.comparison.estimates.kept_points(name, self.year, self.variant)
        return Distribution(name, points)

    def _named(self, asked: str) -> Distribution:
        name = find_metro(self.outcome.panel, asked)
        if self.year in open_metros(self.outcome.panel)[name] and self._metro(name).has_density:
            return self._metro(name)
        raise ScenarioError(
            f"{name} has too few tracts with a tipping point in {self.year} to draw. Choose "
            "another metro, or another census."
        )

    def _contrast(self, own: Distribution) -> Distribution | None:
        metros = self.comparison.compared
        names = metros.loc[(metros["year"] == self.year) & (metros["metro"] != own.name), "metro"]

        def likeness(other: Distribution) -> tuple[float, float]:
            apart = abs(float(other.values.mean() - own.values.mean()))
            wider = math.log(other.middle_width / own.middle_width)
            return max(apart, _SAME_MEAN), -abs(wider)

        others = (other for other in map(self._metro, names) if other.has_density)
        return min(others, key=likeness, default=None)

    def _over_metros(
        self, name: str, values: "pd.Series[float]", quantity: str, trim: float = 0
    ) -> Iterable[tuple[int, Distribution]]:
        paper, years = self._published(quantity), self.comparison.compared["year"]
        for year in self.outcome.panel.years:
            known = np.asarray(values[years == year].dropna(), dtype=np.float64)
            yield year, Distribution(name, known, paper.get(year, math.nan), trim)


def slopes_of_the_split(regressions: pd.DataFrame) -> pd.DataFrame:
    """The slopes of the split regression, from our table of regressions or the paper's."""
    return regressions[(regressions["regression"] == "split") & (regressions["term"] != "constant")]


def _drawable(pairs: Iterable[tuple[int, Distribution]]) -> ByCensus:
    found: ByCensus = {}
    for year, distribution in pairs:
        if distribution.has_density:
            found.setdefault(year, []).append(distribution)
    return dict(sorted(found.items()))
