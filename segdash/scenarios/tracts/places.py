"""A panel's metros and tracts as a scenario finds them, each worked out once."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from segdash.arrays import Floats, Indices
from segdash.counties import counties_of, county_codes, county_name
from segdash.dynamics import City
from segdash.gazetteer import Town, nearest_of, towns_near
from segdash.models.tracts import (
    MetroComparison,
    MetroFit,
    TractEstimates,
    Variant,
    Weights,
    compare_metros,
)
from segdash.models.tracts.bootstrap import Errors, standard_errors
from segdash.panels import Dataset, Panel, Units

ASSUMED_HOUSEHOLD_SIZE = 2.6
_NUMBER, _LONG = re.compile(r"[\d.]+"), re.compile(r"(Census )?Tract [\d.]+($|[,;])")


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


def named_units(panel: Panel) -> Units:
    """The panel's units, where a tract that has only a number is named for where it is."""
    is_real = not panel.provenance.simulated
    return _named(panel.units, is_real) if panel.kind == "tracts" else panel.units


def named_alone(panel: Panel, unit: str) -> str:
    """One tract's name, for a page that should not wait while a nation's tracts are named."""
    alone = panel.units.take(np.array([panel.position(unit)]))
    return _named.__wrapped__(alone, not panel.provenance.simulated).names[0]


@lru_cache(maxsize=8)
def _named(units: Units, is_real: bool) -> Units:
    is_placed = is_real and units.placed.any()
    near = towns_near(units.lat, units.lon) if is_placed else [None] * len(units)
    # A name that gives a town no longer gives the county, by which the tract is still sought.
    labels = {"county": tuple(county_name(unit[:5]) or "" for unit in units.ids), **units.labels}
    return replace(units, names=tuple(map(tract_name, units.ids, units.names, near)), labels=labels)


def tract_name(unit: str, name: str, near: Town | None = None) -> str:
    where = near and f"near {near.label}"
    if re.fullmatch(r"\d{11}", unit) and (_NUMBER.fullmatch(name) or (near and _LONG.match(name))):
        number = f"{int(unit[5:9])}.{unit[9:]}".removesuffix(".00")
        return ", ".join(filter(None, (f"Tract {number}", where or county_name(unit[:5]))))
    return ", ".join(filter(None, (f"Tract {unit}", where))) if name == unit else name


@lru_cache(maxsize=8)
def schools_metro(dataset: Dataset) -> str | None:
    """The metro of the tracts that holds most of the schools: by their places, or their labels."""
    if not (dataset.schools and dataset.tracts):
        return None
    schools, tracts = dataset.schools.units, dataset.tracts.units
    metros, lat, lon = (
        tracts.label("metro"),
        schools.lat[schools.placed],
        schools.lon[schools.placed],
    )
    found = [metros[at] for at in nearest_of(tracts.lat, tracts.lon, lat, lon, 10) if at >= 0]
    if not found:
        by_county = dict(zip(counties_of("tracts", tracts.ids, tracts.labels), metros, strict=True))
        counties = Counter(filter(None, counties_of("schools", schools.ids, schools.labels)))
        for county, count in counties.items():
            codes = county_codes(county) or {county.zfill(5)}
            found += [by_county.get(code, "") for code in codes if len(codes) == 1] * count
        found += filter(set(metros).__contains__, schools.label("metro"))
    return next((metro for metro, _ in Counter(found).most_common() if metro), None)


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
        """The position in `city` of each tract of `fit`."""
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
