"""What can be asked of the sorting model, and the city that each question starts from."""

import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Literal, Self, TypeAlias

import numpy as np
from pydantic import Field

from segdash.errors import ScenarioError, SegdashError
from segdash.models.sorting import SortingCity, WhatIf, sorting_city
from segdash.models.sorting.process import MAX_COST_SCALE, MAX_RESPONSE
from segdash.models.sorting.starting_city import Source, sources
from segdash.panels import Dataset, Flows, Panel
from segdash.scenarios.links import Linked, Listed
from segdash.scenarios.sorting.history_scale import scaled_to_history
from segdash.scenarios.tracts.places import schools_metro
from segdash.scenarios.versions import VERSION

Response = Annotated[float, Field(ge=-MAX_RESPONSE, le=MAX_RESPONSE)]
Responses: TypeAlias = Literal["estimated", "accumulated", "history", "published"]


class SortingScenario(Linked):
    """A city whose households sort among neighborhoods, and the changes to try.

    A group whose name is not a plain word goes by its position, from "1". See `Scenario` for the
    fields that all scenarios share.

    Parameters
    ----------
    source : str, optional
        "flows", "tracts" or "schools". By default it is the first of these that the data have.
    metro : str, optional
        The metro's name. By default it is that of the schools, or the largest.
    responses : str, optional
        "estimated", "accumulated", "history" or "published". By default, borrowed responses are
        scaled to the city's history.
    strength : float, optional
        Borrowed responses as a multiple of the paper's, in the baseline too.
    move_rate : float, optional
        The part of households who move in a year, where there are no flows to show it.
    baseline : str, default "rest"
        Whether a city without flows starts at "rest", or follows its "trend".
    years : int, default 20
        How many years to look ahead.
    show : str, optional
        The group on the map.
    response : dict, optional
        Responses to replace: `{"white-black": -1.5}` is white households' to the Black share.
    blind : tuple, optional
        The groups that stop responding to race.
    reading : str, optional
        With "paper", a changed response applies only to changes in the mix from today on. With
        "revalue" it applies to today's mix too, which is the default for a city at rest.
    cost : float, default 1
        A multiple of the moving costs, from 0 to 3.
    start : str, default "today"
        "today", or "integrated" to give every neighborhood the city's mix first.

    Examples
    --------
    >>> segdash.SortingScenario.from_url("?blind=white,asian").blind
    ('white', 'asian')
    """

    source: Source | None = None
    metro: str | None = None
    responses: Responses | None = None
    strength: float | None = Field(default=None, ge=0, le=3)
    move_rate: float | None = Field(default=None, ge=0.001, le=0.9)
    baseline: Literal["rest", "trend"] = "rest"
    years: int = Field(default=20, ge=1, le=50)
    show: str | None = None

    response: dict[str, Response] = Field(default_factory=dict)
    blind: Listed[tuple[str, ...]] = ()
    reading: Literal["paper", "revalue"] | None = None
    cost: float = Field(default=1, ge=0, le=MAX_COST_SCALE)
    start: Literal["today", "integrated"] = "today"

    def opened(self, dataset: Dataset) -> Self:
        metro, source = schools_metro(dataset), self.source or next(iter(sources(dataset)), None)
        return self.by_default(metro=metro) if metro in metros_of(dataset, source) else self

    def resolved(self, dataset: Dataset) -> Self:
        source = self.source or next(iter(sources(dataset)), None)
        metros = metros_of(dataset, source)
        found = [each for each in metros if (self.metro or "").casefold() in each.casefold()]
        if self.metro and not found:
            raise ScenarioError(f'There is no metro "{self.metro[:60]}" here. Choose another.')
        metro = self.metro if self.metro in metros else next(iter(found), None)
        resolved = self.updated(source=source, metro=metro)
        if self.responses == "history":
            resolved = resolved.updated(v=VERSION)
        keys = group_keys(resolved.groups(dataset))
        pairs = [f"{group}-{share}" for group in keys for share in list(keys)[1:]]
        named = [(self.response, pairs), (self.blind, keys), (filter(None, [self.show]), keys)]
        if unknown := [key for given, known in named for key in given if key not in known]:
            raise ScenarioError(
                f'"{unknown[0][:40]}" does not fit the groups here, which are: {", ".join(keys)}.'
            )
        return resolved.updated(blind=tuple(key for key in keys if key in self.blind))

    def unchanged(self) -> Self:
        """The same city and view, with nothing supposed."""
        return self.updated(response={}, blind=(), cost=1, start="today")

    def groups(self, dataset: Dataset) -> tuple[str, ...]:
        return self._unscaled(dataset).groups

    def city(self, dataset: Dataset) -> SortingCity:
        city = self._unscaled(dataset)
        if not city.borrowed or self.strength == 1:
            return city
        if self.strength is not None:
            return _scaled(city, self.strength)
        if self.responses == "published" or not (self.responses or self.offers.history):
            return city
        return _scaled_to_history(
            city, _record(_cut(dataset, self.source, self.metro), self.source)
        )

    def _unscaled(self, dataset: Dataset) -> SortingCity:
        trend, place = self.baseline == "trend", _cut(dataset, self.source, self.metro)
        responses, screened = _as_borrowed(self.responses), self.offers.screened_flows
        try:
            return _city(place, self.source, responses, self.move_rate, trend, screened)
        except SegdashError as error:
            chosen = self.responses or self.move_rate or trend
            if chosen or self.source not in (None, *sources(dataset)[:1]):
                raise ScenarioError(str(error)) from error
            raise

    def what_if(self, city: SortingCity) -> WhatIf:
        groups = group_keys(city.groups)
        at_rest = city.origin == "calibrated" and self.baseline == "rest"
        pairs = {key: key.split("-") for key in self.response}
        return WhatIf(
            responses={(groups[a], groups[b]): self.response[key] for key, (a, b) in pairs.items()},
            blind=tuple(groups[key] for key in self.blind),
            revalue=self.reading == "revalue" if self.reading else at_rest,
            cost_scale=self.cost,
            start=self.start,
        )


def group_keys(groups: tuple[str, ...]) -> dict[str, str]:
    """Each group, by the key that stands for it in a link."""
    return {
        group if re.fullmatch(r"[a-z_]{1,20}", group) else str(place): group
        for place, group in enumerate(groups, start=1)
    }


@lru_cache(maxsize=8)
def metros_of(dataset: Dataset, source: Source | None) -> tuple[str, ...]:
    """The metros to choose among, the largest first; none if there is only one."""
    panel = getattr(dataset, source) if source else None
    if not isinstance(panel, Panel):
        return ()
    sizes = Counter(filter(None, panel.units.label("metro")))
    return tuple(name for name, _ in sizes.most_common()) if len(sizes) > 1 else ()


def whole_city(
    dataset: Dataset,
    source: Source | None,
    responses: Responses | None,
    *,
    lags: int | None,
    move_rate: float | None,
    trend: bool,
) -> SortingCity:
    """All of a dataset as one city, with any borrowed responses scaled as a scenario's are."""
    wanted = _as_borrowed(responses)
    city = sorting_city(
        dataset, source, responses=wanted, lags=lags, move_rate=move_rate, trend=trend
    )
    if not city.borrowed or responses == "published":
        return city
    return scaled_to_history(city, _record(dataset, source))


def _as_borrowed(responses: Responses | None) -> Responses | None:
    """The responses to start from. History's responses are the published ones, scaled."""
    return "published" if responses == "history" else responses


def _record(dataset: Dataset, source: Source | None) -> Panel | Flows:
    record: Panel | Flows = getattr(dataset, source or sources(dataset)[0])
    return record


@lru_cache(maxsize=16)
def _cut(dataset: Dataset, source: Source | None, metro: str | None) -> Dataset:
    if not metro or source not in ("tracts", "schools"):
        return dataset
    panel = dataset.require(source)
    panel = panel.select(units=np.array(panel.units.label("metro")) == metro)
    panel = panel.select(years=np.asarray(panel.present.any(axis=1)))
    return replace(Dataset(dataset.name, dataset.title), **{source: panel})  # type: ignore[arg-type]


@lru_cache(maxsize=16)
def _city(
    dataset: Dataset,
    source: Source | None,
    responses: Responses | None,
    move_rate: float | None,
    trend: bool,
    screened: bool,
) -> SortingCity:
    return sorting_city(
        dataset, source, responses=responses, move_rate=move_rate, trend=trend, screened=screened
    )


_scaled = lru_cache(maxsize=16)(SortingCity.with_strength)
_scaled_to_history = lru_cache(maxsize=16)(scaled_to_history)
