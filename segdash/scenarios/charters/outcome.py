"""The answer to a question about the market for schools. Each part is worked out when asked for."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from segdash.arrays import Shares
from segdash.errors import ScenarioError
from segdash.models.charters import Fit, Opened, Projection, open_school, project
from segdash.models.charters.counterfactuals.policies import focus_position, idle_levers
from segdash.models.charters.inputs.geography import nearest
from segdash.models.charters.inputs.households import LEVELS
from segdash.models.charters.inputs.market import SECTORS
from segdash.panels import Dataset
from segdash.scenarios.charters.fitting import fitted, market_data, unused_assumptions
from segdash.scenarios.charters.scenario import CharterScenario
from segdash.scenarios.charters.tipping import losers
from segdash.scenarios.schools.basis import Basis, choose_basis

_project = lru_cache(maxsize=256)(project)
_open_school = lru_cache(maxsize=64)(open_school)


@dataclass(frozen=True, eq=False)
class CharterOutcome:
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
        """The responses of the Schools page, from which tipping points follow."""
        return choose_basis(self.dataset.require("schools"), "estimated", "linear")

    @cached_property
    def losers(self) -> pd.DataFrame:
        """The schools that lose pupils to the new one, and whether they are pushed to tip."""
        if self.opened is None:
            raise ScenarioError("No school opens in this scenario. Give it open_at=(lat, lon).")
        panel = market_data(self.dataset).require("schools")
        return losers(self.fit.market, self.opened, panel, self.tipping_basis.responses)

    @property
    def shown_chances(self) -> Shares:
        """Next year's chance of entry at each site, for the scenario's level and focus."""
        focus = focus_position(self.fit.market.schools.charter_focuses, self.scenario.focus)
        return np.asarray(self.projection.chances[LEVELS.index(self.scenario.level), focus])

    @property
    def notes(self) -> list[str]:
        """What to know about this answer, apart from the fit's own notes."""
        idle = idle_levers(self.fit)
        notes = [
            f"{idle[name]} So {name} does nothing." for name in self.scenario.moved if name in idle
        ]
        notes += unused_assumptions(self.fit, self.scenario.assume)
        if not self.fit.is_stable:
            notes.append(
                "With this response to peers, today’s mix is unstable: any push at all moves the "
                "city to another equilibrium. Do not credit that change to a school or a lever."
            )
        if not (self.projection.converged and (self.opened is None or self.opened.converged)):
            notes.append(
                "Schools’ mix did not converge to an equilibrium, so these figures are only the "
                "last step toward one. Try a smaller change, or a weaker response to peers."
            )
        return notes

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


@lru_cache(maxsize=8)
def site_names(fit: Fit) -> tuple[str, ...]:
    """Each site's number, and the school nearest to it."""
    schools = fit.today.school[nearest(fit.market.sites, fit.today.places)]
    names = fit.market.schools.names
    return tuple(f"Site {number}, near {names[each]}" for number, each in enumerate(schools, 1))


def evaluate_charters(
    dataset: Dataset, scenario: CharterScenario | None = None, **settings: Any
) -> CharterOutcome:
    """What the scenario changes. `settings` are a `CharterScenario`'s, such as `funding=500`."""
    scenario = (scenario or CharterScenario()).updated(**settings)
    return CharterOutcome(dataset, fitted(dataset, scenario.assumptions), scenario)
