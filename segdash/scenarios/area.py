"""The tracts and schools near a town, a neighborhood or a ZIP code."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import Self

import numpy as np
import pandas as pd
from pydantic import Field

from segdash.arrays import Floats, Indices
from segdash.errors import InputError, ScenarioError
from segdash.gazetteer import Town, miles_to, town_labeled, towns_near
from segdash.panels import Dataset, Kind, Panel
from segdash.scenarios.group_sizes import Headcounts, headcounts
from segdash.scenarios.links import Linked
from segdash.scenarios.search import COVERED_MILES, search_towns
from segdash.scenarios.tracts.places import named_units

RADII = (0.5, 1, 1.5, 2, 3, 4, 5, 7, 10, 15, 25)
# People to a square mile, for guessing how far a town reaches.
_DENSITY = 8000


class AreaScenario(Linked):
    """A circle around a place.

    See `Scenario` for the fields that all scenarios share.

    Parameters
    ----------
    place : str, optional
        A town, neighborhood or ZIP code, or the id of a school or tract.
    miles : float, optional
        The radius, from 0.1 to 25 miles. By default it suits the place's size and is not empty.

    Examples
    --------
    >>> segdash.AreaScenario.from_url("?place=S0003&miles=2").miles
    2.0
    """

    compares = "schools"

    place: str | None = None
    miles: float | None = Field(default=None, ge=0.1, le=RADII[-1])

    @classmethod
    def compared_kind(cls, dataset: Dataset) -> Kind:
        return "schools" if dataset.schools else "tracts"

    def resolved(self, dataset: Dataset) -> Self:
        center = _center(dataset, self.place)
        return self.updated(place=center.label, miles=self.miles or _radius(dataset, center))


@dataclass(frozen=True, eq=False)
class Part:
    """An area's tracts, or its schools. `miles` is the distance of every unit of the `panel`."""

    panel: Panel
    miles: Floats
    members: Indices

    @property
    def period(self) -> int:
        """The last in which anyone here was counted."""
        return int(np.flatnonzero(self.panel.present[:, self.members].any(axis=1))[-1])

    @property
    def year(self) -> int:
        return self.panel.years[self.period]

    @property
    def current(self) -> Indices:
        """The members that were counted then, the nearest first."""
        return np.asarray(self.members[self.panel.present[self.period, self.members]])

    @property
    def share(self) -> float:
        counts = self.panel.counts[self.period][:, self.current].sum(axis=1)
        return float(counts[1] / counts.sum())

    @property
    def headcounts(self) -> Headcounts:
        return headcounts(self.panel, self.members)


@dataclass(frozen=True, eq=False)
class Area:
    """`parts` are its tracts and then its schools, without a kind of which it has none."""

    name: str
    center: Town
    miles: float
    parts: tuple[Part, ...]
    nearest: dict[Kind, float]

    def table(self) -> pd.DataFrame:
        """A row for each tract or school in each year, with its distance and its counts."""
        rows = []
        for part in self.parts:
            panel, units = part.panel, named_units(part.panel)
            when, which = np.nonzero(panel.present[:, part.members])
            at = part.members[which]
            counts = {**panel.extras, "total": panel.everyone, "share": panel.shares}
            counts |= zip(panel.groups, panel.counts.swapaxes(0, 1), strict=True)
            shown = dict.fromkeys(("total", *panel.groups, *part.headcounts.groups, "share"))
            about: dict[str, object] = {"kind": panel.noun, "id": np.array(units.ids)[at]}
            about |= {"name": [units.names[each] for each in at], "miles": part.miles[at]}
            counted = {key: counts[key][when, at] for key in shown if key in counts}
            rows.append(pd.DataFrame(about | {"year": np.array(panel.years)[when]} | counted))
        return pd.concat(rows, ignore_index=True) if rows else pd.DataFrame(columns=["kind", "id"])


@lru_cache(maxsize=8)
def evaluate_area(dataset: Dataset, scenario: AreaScenario) -> Area:
    """Find the schools, and the tracts by their centers, that lie near a place.

    Parameters
    ----------
    dataset : Dataset
        The data, with latitudes and longitudes.
    scenario : AreaScenario
        The place and the radius.

    Returns
    -------
    Area
        Its `name`, `center` and `miles`, and a `table()` of what lies inside.

    Examples
    --------
    >>> city = segdash.load("demo")
    >>> area = segdash.evaluate_area(city, segdash.AreaScenario(place="S0003", miles=2))
    >>> len(area.table())
    422
    """
    dataset = scenario.regrouped(dataset, or_own=True)
    center = _center(dataset, scenario.place)
    radius, parts, nearest = scenario.miles or _radius(dataset, center), [], {}
    for panel, miles in _distances(dataset, center):
        nearest[panel.kind] = float(miles.min())
        if len(within := np.flatnonzero(miles <= radius)):
            parts.append(Part(panel, miles, within[miles[within].argsort(kind="stable")]))
    name = center.label if center.state else center.name
    name = f"ZIP code {name} in {center.name}" if center.label.isdigit() and center.state else name
    return Area(name, center, radius, tuple(parts), nearest)


def _distances(dataset: Dataset, center: Town) -> list[tuple[Panel, Floats]]:
    """Each panel with its units' distances; infinite for an empty unit or one with no place."""
    found = []
    for panel in reversed(dataset.panels):
        miles = miles_to(center, panel.units.lat, panel.units.lon)
        found.append((panel, np.where(panel.units.placed & panel.present.any(0), miles, np.inf)))
    return found


def _radius(dataset: Dataset, center: Town) -> float:
    town_miles = 1 if center.city else max(np.sqrt(center.population / _DENSITY / np.pi), 1)
    gaps = [miles.min() for _, miles in _distances(dataset, center)]
    least = max((gap for gap in gaps if gap <= COVERED_MILES), default=0)
    return min((each for each in RADII if each >= least), key=lambda each: abs(each - town_miles))


def _center(dataset: Dataset, place: str | None) -> Town:
    """The town at the area's center. A unit may stand in, or by default the data's middle."""
    placed = [named_units(panel) for panel in dataset.panels if panel.units.placed.any()]
    if not placed:
        raise InputError(
            f"{dataset.title} does not say where its schools or tracts are. Load a file with the "
            "columns lat and lon."
        )
    if place is None:
        units = placed[0]
        off = np.hypot(units.lat - np.nanmedian(units.lat), units.lon - np.nanmedian(units.lon))
        at = [int(np.nanargmin(off))]
        town = None if dataset.simulated else towns_near(units.lat[at], units.lon[at])[0]
        return town or _center(dataset, units.ids[at[0]])
    if not dataset.simulated and (town := town_labeled(place)):
        return town
    for units in placed:
        if (own := units.positions.get(place)) is not None and units.placed[own]:
            return Town(units.names[own], units.lat[own], units.lon[own], 0, "", "", place)
    known = {} if dataset.simulated else search_towns(dataset, place)
    if not (town := next(chain(*known.values()), None)):
        raise ScenarioError(f'No place here is called "{place[:60]}". Search for it by name.')
    return town
