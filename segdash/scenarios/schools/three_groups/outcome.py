"""Fixed points and paths with three groups, for a school and for its city."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Shares
from segdash.dynamics.three_groups import FixedPoints, Surfaces, find_fixed_points, own_path
from segdash.models.schools.basis import Basis, choose_basis
from segdash.panels import Dataset, Panel
from segdash.scenarios.schools.three_groups.city import ThreeGroupCity, three_group_city
from segdash.scenarios.schools.three_groups.scenario import RESPONSE_KEYS, ThreeGroups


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
        """Each group's response to each share, [group, share]."""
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
        """The school's two shares, [2, year], with today first."""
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
