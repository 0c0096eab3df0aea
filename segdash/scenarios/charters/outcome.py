"""The answer to a question about the market for schools. Each part is worked out when asked for."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from segdash.arrays import Shares
from segdash.errors import ScenarioError
from segdash.models.charters import Fit, Opened, Projection, open_school, project
from segdash.models.charters.counterfactuals.city_measures import CityMeasures
from segdash.models.charters.counterfactuals.levers import Levers
from segdash.models.charters.counterfactuals.policies import Policy, focus_position
from segdash.models.charters.demand.choice import equilibrium
from segdash.models.charters.inputs.households import LEVELS
from segdash.models.charters.inputs.market import SECTORS
from segdash.models.schools.basis import Basis, choose_basis
from segdash.panels import Dataset
from segdash.scenarios.charters.losers import losers
from segdash.scenarios.charters.market import market_data
from segdash.scenarios.charters.scenario import CharterScenario
from segdash.scenarios.charters.tipping import (
    HistoryCurves,
    PapersCurves,
    SchoolCurves,
    model_holding,
)
from segdash.scenarios.history_basis import HistoryBasis, history_basis
from segdash.scenarios.market_model import MarketModel

_project = lru_cache(maxsize=256)(project)
_open_school = lru_cache(maxsize=64)(open_school)
_MOST_STRETCH = 1.5


@lru_cache(maxsize=256)
def _trip(fit: Fit, busing: float) -> float:
    policy = Policy.of(fit, Levers(busing=busing))
    return float(CityMeasures(fit, equilibrium(policy.setting, policy.roster)).miles[0])


def buses_run_away(fit: Fit, busing: float) -> bool:
    """Whether trips grow much faster than 1 / (1 - busing), as they would among like schools.

    Where schools enroll more children than live near them, fitted quality rises to offset the
    distance. Easing distance then sends the whole area to those schools.
    """
    most = 1 + _MOST_STRETCH * busing / (1 - busing)
    return busing > 0 and _trip(fit, busing) > most * _trip(fit, 0)


@dataclass(frozen=True, eq=False)
class MarketOutcome:
    """`baseline` and `projection` are the coming years without and with the scenario's changes."""

    dataset: Dataset
    fit: Fit
    scenario: CharterScenario

    @property
    def baseline(self) -> Projection:
        return _project(self.fit, self.scenario.unchanged().effective())

    @property
    def projection(self) -> Projection:
        return _project(self.fit, self.scenario.effective())

    @property
    def opened(self) -> Opened | None:
        """The first year of the school that the scenario opens, if it opens one."""
        return _open_school(self.fit, self.scenario.effective()) if self.scenario.open_at else None

    @property
    def groups(self) -> tuple[str, ...]:
        return ("everyone", *self.fit.market.households.group_names)

    @property
    def tipping_basis(self) -> Basis:
        """The responses of the School page, from which tipping points follow."""
        schools = self.dataset.require("schools")
        if not self.scenario.offers.history:
            return choose_basis(schools, "estimated", "linear")
        if self.dataset.school_market:
            return history_basis(model_holding(schools, (), schools.years[-1]))
        return history_basis(self._history_model)

    @cached_property
    def _history_model(self) -> MarketModel:
        market, panel = self.fit.market, market_data(self.dataset).require("schools")
        return model_holding(panel, market.schools.ids, market.years[-1])

    @property
    def _curves(self) -> SchoolCurves:
        basis = self.tipping_basis
        if isinstance(basis, HistoryBasis):
            return HistoryCurves(self._history_model, basis.gap.gap)
        panel = market_data(self.dataset).require("schools")
        return PapersCurves(panel, self.fit.market.years[-1], basis.responses)

    @cached_property
    def losers(self) -> pd.DataFrame:
        """The schools that lose students to the new one, and whether they are pushed to tip."""
        if self.opened is None:
            raise ScenarioError("No school opens in this scenario. Give it open_at=(lat, lon).")
        return losers(self.fit.market, self.opened, self._curves)

    @property
    def shown_chances(self) -> Shares:
        """Next year's chance of entry at each site, for the scenario's level and focus."""
        focus = focus_position(self.fit.market.schools.charter_focuses, self.scenario.focus)
        return np.asarray(self.projection.chances[LEVELS.index(self.scenario.level), focus])

    def table(self) -> pd.DataFrame:
        """A row for each year of the baseline, and then of the scenario."""
        parts = {"baseline": self.baseline, "scenario": self.projection}
        tables = [
            pd.DataFrame({"case": case, **self._columns(each)}) for case, each in parts.items()
        ]
        return pd.concat(tables, ignore_index=True)

    def _columns(self, projection: Projection) -> dict[str, Any]:
        plain = ("entries", "exits", "moves", "charters", "dissimilarity")
        columns = {"year": projection.years} | {name: getattr(projection, name) for name in plain}
        for sector, shares in zip((*SECTORS, "outside"), projection.sector_shares.T, strict=True):
            columns[f"share_{sector}"] = shares
        for measure in ("miles", "scores", "welfare"):
            for group, values in zip(self.groups, getattr(projection, measure).T, strict=True):
                columns[f"{measure}_{group}"] = values
        return columns

    def chances(self) -> pd.DataFrame:
        """Next year's chance of entry at every site, level and focus, in both cases."""
        market = self.fit.market
        level, focus, site = np.indices(self.baseline.chances.shape).reshape(3, -1)
        lat, lon = market.plane.degrees(market.sites[:, site])
        return pd.DataFrame(
            {
                "site": site + 1,
                "lat": lat,
                "lon": lon,
                "level": np.array(LEVELS)[level],
                "focus": np.array(market.schools.charter_focuses)[focus],
                "baseline": self.baseline.chances.ravel(),
                "scenario": self.projection.chances.ravel(),
            }
        )
