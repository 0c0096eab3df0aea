"""A panel's metros and tracts as a scenario finds them, each worked out once."""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from segdash.arrays import Floats, Indices
from segdash.counties import county_name
from segdash.dynamics import City
from segdash.models.tracts import (
    MetroComparison,
    MetroFit,
    TractEstimates,
    Variant,
    Weights,
    compare_metros,
)
from segdash.models.tracts.bootstrap import Errors, standard_errors
from segdash.panels import Panel, Units

ASSUMED_HOUSEHOLD_SIZE = 2.6


@lru_cache(maxsize=8)
def estimates_of(panel: Panel) -> TractEstimates:
    return TractEstimates(panel)


@lru_cache(maxsize=8)
def comparison_of(panel: Panel, variant: Variant, /) -> MetroComparison:
    method, adjusted, weights = variant
    return compare_metros(estimates_of(panel), method, adjusted=adjusted, weights=weights)


@lru_cache(maxsize=8)
def notes_of(panel: Panel, weights: Weights, /) -> tuple[str, ...]:
    return tuple(estimates_of(panel).notes(weights))


@lru_cache(maxsize=32)
def errors_of(fit: MetroFit) -> Errors:
    return standard_errors(fit)


@lru_cache(maxsize=8)
def named_units(panel: Panel) -> Units:
    """The panel's tracts, where one known only by its code is named for its number and county."""
    return replace(panel.units, names=tuple(map(tract_name, panel.units.ids, panel.units.names)))


def tract_name(unit: str, name: str) -> str:
    if re.fullmatch(r"\d{11}", unit) and re.fullmatch(r"[\d.]+", name):
        number = f"{int(unit[5:9])}.{unit[9:]}".removesuffix(".00")
        return ", ".join(filter(None, (f"Tract {number}", county_name(unit[:5]))))
    return f"Tract {unit}" if name == unit else name


@lru_cache(maxsize=8)
def open_metros(panel: Panel) -> dict[str, list[int]]:
    """Each metro that can be explored, with the censuses at which it can."""
    sample = estimates_of(panel).sample
    years = {
        metro: [
            year for period, year in enumerate(panel.years) if len(sample.usable(metro, period))
        ]
        for metro in sample.members
    }
    return {metro: censuses for metro, censuses in years.items() if censuses}


def papers_responses(asked: str, fit: MetroFit) -> Floats:
    """Two numbers as asked; or else eq. 17's gap between the groups, assumed to split equally."""
    if "," in asked:
        return np.array(asked.split(","), dtype=float)
    return np.array([fit.preference / 2, -fit.preference / 2])


@dataclass(frozen=True, eq=False)
class Place:
    """One metro at one census. `panel` holds all of its tracts, and `fit` the mixed ones."""

    panel: Panel
    members: Indices
    fit: MetroFit

    @property
    def name(self) -> str:
        return self.fit.metro.name

    @property
    def year(self) -> int:
        return self.fit.metro.year

    @cached_property
    def city(self) -> City:
        """The inhabited tracts, anchored at their shares in the census before."""
        earlier = [year for year in self.panel.years if year < self.year]
        return City.observed(self.panel, self.year, lag=self.year - earlier[-1] if earlier else 1)

    @cached_property
    def units(self) -> Units:
        """The tracts of `city`."""
        return named_units(self.panel).take(self.city.positions)

    @cached_property
    def fitted(self) -> Indices:
        """Where each tract of `fit` lies in `city`."""
        return np.searchsorted(self.members[self.city.positions], self.fit.metro.positions)

    @cached_property
    def household_size(self) -> float | None:
        """Residents to a household, if the data count households."""
        if "households" not in self.panel.extras:
            return None
        period = self.panel.period(self.year)
        households = self.panel.extras["households"][period]
        counted = (households > 0) & self.panel.present[period]
        if not counted.any():
            return None
        return float(self.panel.totals[period, counted].sum() / households[counted].sum())


@lru_cache(maxsize=32)
def place_of(panel: Panel, metro: str, year: int, /) -> Place:
    estimates = estimates_of(panel)
    members, fit = estimates.sample.members[metro], estimates.fit(metro, year)
    assert fit is not None
    return Place(panel.select(units=np.isin(np.arange(len(panel.units)), members)), members, fit)
