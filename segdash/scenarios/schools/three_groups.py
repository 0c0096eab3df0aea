"""White, Black and Hispanic pupils as three groups (the paper's section 5.2)."""

import warnings
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Literal, Self

import numpy as np
import pandas as pd
from pydantic import Field

from segdash.arrays import Counts, Floats, Indices, Shares, ratio
from segdash.datasets import Dataset, Panel
from segdash.dynamics.triangle import FixedPoints, Surfaces, find_fixed_points, own_path
from segdash.errors import EstimationError, ScenarioError
from segdash.models.schools import FORMS
from segdash.scenarios.links import Linked
from segdash.scenarios.schools.basis import Basis, choose_basis
from segdash.scenarios.schools.setting import Draw, Response, Setting, nearest_year_open

GROUPS = ("white", "black", "hispanic")
RESPONSE_KEYS = tuple(f"{group}-to-{share}" for group in GROUPS for share in GROUPS[1:])
_FORM = FORMS["three-groups"]

ResponseKey = Literal[
    "white-to-black",
    "white-to-hispanic",
    "black-to-black",
    "black-to-hispanic",
    "hispanic-to-black",
    "hispanic-to-hispanic",
]


class ThreeGroups(Linked):
    """One school with three groups. `response={"white-to-black": -2}` replaces that response."""

    unit: str | None = None
    year: int | None = None
    responses: Literal["estimated", "published"] = "estimated"
    response: dict[ResponseKey, Response] = Field(default_factory=dict)
    draw_white: Draw = 0
    draw_black: Draw = 0
    draw_hispanic: Draw = 0
    turnover: float = Field(default=1 / 6, ge=0, le=1)
    years: int = Field(default=15, ge=0, le=200)

    def unchanged(self) -> "ThreeGroups":
        kept = ("dataset", "data", "unit", "year", "responses", "years")
        return ThreeGroups(**{name: getattr(self, name) for name in kept})

    def resolved(self, dataset: Dataset) -> Self:
        panel = dataset.require("schools")
        year = Setting(year=self.year).resolved(dataset).year
        assert year is not None
        if self.unit is None:
            city = three_group_city(panel, year)
            mixed = city.counts.min(axis=0) / np.sqrt(city.counts.sum(axis=0))
            return self.updated(year=year, unit=panel.units.ids[city.positions[mixed.argmax()]])
        year = nearest_year_open(panel, self.unit, year)
        if panel.position(self.unit) not in three_group_city(panel, year).positions:
            raise ScenarioError(
                f"This school has no Black and Hispanic counts for {year}. Choose another."
            )
        return self.updated(year=year)


@dataclass(frozen=True, eq=False)
class ThreeGroupCity:
    """The schools with all three counts, [group, school], and the shares that families last saw."""

    positions: Indices
    counts: Counts
    earlier: Shares
    is_new: np.typing.NDArray[np.bool_]

    @property
    def shares(self) -> Shares:
        return ratio(self.counts[1:], self.counts.sum(axis=0))


@lru_cache(maxsize=4)
def observed_shares(panel: Panel) -> Shares:
    """[year, 2, school]."""
    return _FORM.regressors(_FORM.counts(panel))


@lru_cache(maxsize=32)
def three_group_city(panel: Panel, year: int) -> ThreeGroupCity:
    shares, period = observed_shares(panel), panel.period(year)
    positions = np.flatnonzero(np.isfinite(shares[period]).all(axis=0))
    if not len(positions):
        raise EstimationError(
            f"No school has Black and Hispanic counts for {year}. Choose another year."
        )
    today = shares[period][:, positions]
    earlier = shares[period - 1][:, positions] if year - 1 in panel.years else today * np.nan
    is_new = np.isnan(earlier).any(axis=0)
    return ThreeGroupCity(
        positions,
        _FORM.counts(panel)[period][:, positions],
        np.where(is_new, today, earlier),
        is_new,
    )


@dataclass(frozen=True, eq=False)
class ThreeGroupOutcome:
    """A school's surfaces, fixed points and path, while the rest of the city stands still."""

    panel: Panel
    scenario: ThreeGroups

    @property
    def city(self) -> ThreeGroupCity:
        assert self.scenario.year is not None
        return three_group_city(self.panel, self.scenario.year)

    @property
    def position(self) -> int:
        return self.panel.position(self.scenario.unit or "")

    @property
    def unit(self) -> int:
        return int(np.searchsorted(self.city.positions, self.position))

    @property
    def basis(self) -> Basis:
        return choose_basis(self.panel, self.scenario.responses, "three-groups")

    @property
    def baseline(self) -> "ThreeGroupOutcome":
        return _outcome(self.panel, self.scenario.unchanged())

    @cached_property
    def responses(self) -> Floats:
        """[group, share]."""
        asked: dict[Any, float] = self.scenario.response
        pairs = zip(RESPONSE_KEYS, self.basis.responses.slopes.ravel(), strict=True)
        return np.array([asked.get(key, usual) for key, usual in pairs]).reshape(3, 2)

    @cached_property
    def surface(self) -> Surfaces:
        scenario = self.scenario
        shifts = np.log1p([[scenario.draw_white], [scenario.draw_black], [scenario.draw_hispanic]])
        return Surfaces.of(self.city.counts, self.city.earlier, self.responses, shifts).take(
            np.array([self.unit])
        )

    @cached_property
    def fixed_points(self) -> FixedPoints:
        return find_fixed_points(self.surface)

    @cached_property
    def path(self) -> Shares:
        """[2, year], with today first."""
        return own_path(
            self.surface,
            self.city.counts[:, self.unit],
            self.scenario.turnover,
            self.scenario.years,
        )


def evaluate_three_groups(
    dataset: Dataset, scenario: ThreeGroups | None = None
) -> ThreeGroupOutcome:
    return _outcome(dataset.require("schools"), (scenario or ThreeGroups()).resolved(dataset))


@lru_cache(maxsize=16)
def _outcome(panel: Panel, scenario: ThreeGroups) -> ThreeGroupOutcome:
    return ThreeGroupOutcome(panel, scenario)


@lru_cache(maxsize=64)
def city_fixed_points(panel: Panel, year: int, basis: Basis) -> FixedPoints:
    city = three_group_city(panel, year)
    return find_fixed_points(Surfaces.of(city.counts, city.earlier, basis.responses.slopes))


def fixed_points_table(outcome: ThreeGroupOutcome) -> pd.DataFrame:
    """A row per fixed point of every school; `equilibrium` is the sum of its two shares."""
    city = outcome.city
    surfaces = Surfaces.of(city.counts, city.earlier, outcome.responses)
    surfaces.offsets[:, outcome.unit] = outcome.surface.offsets[:, 0]
    points = find_fixed_points(surfaces)
    units = outcome.panel.units.take(city.positions[points.unit])
    return pd.DataFrame(
        {
            "id": units.ids,
            "name": units.names,
            "share": city.shares.sum(axis=0)[points.unit],
            "equilibrium": points.shares.sum(axis=0),
            "kind": points.kind,
            "black": points.shares[0],
            "hispanic": points.shares[1],
            "largest_eigenvalue": np.abs(points.eigenvalues).max(axis=1),
            "new": city.is_new[points.unit],
        }
    )


def three_group_equilibria(
    dataset: Dataset, scenario: ThreeGroups | None = None, **settings: Any
) -> pd.DataFrame:
    """Every school's fixed points with three groups. `settings` are those of `ThreeGroups`."""
    outcome = evaluate_three_groups(dataset, (scenario or ThreeGroups()).updated(**settings))
    if outcome.basis.caution:
        warnings.warn(" ".join(outcome.basis.notes), stacklevel=2)
    return fixed_points_table(outcome)
