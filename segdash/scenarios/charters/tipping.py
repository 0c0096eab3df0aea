"""The curves S(s) of a market's schools, under the model that the School page would use."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from segdash.arrays import Floats
from segdash.dynamics import City, Curves, Demand, Responses, share_curves
from segdash.dynamics.curves import curves_through
from segdash.dynamics.history_step import Feedback, ScenarioRun
from segdash.panels import Panel
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.market_split import market_named, markets_of


@dataclass(frozen=True, eq=False)
class HistoryCurves:
    """Curves through each school's projected entrants, with the slope `gap` in log odds."""

    model: MarketModel
    gap: float

    @property
    def panel(self) -> Panel:
        return self.model.market.panel

    @property
    def city(self) -> City:
        return City.observed(self.panel, self.model.year)

    def given(self, shifts: Floats) -> Curves:
        """The curves after `shifts` [group, school] in each group's log demand."""
        model, turnover = self.model, self.model.constants.turnover
        scenario_run = ScenarioRun(
            model.baseline_path(1), model.today, Feedback(self.gap), turnover
        )
        entering = scenario_run.first_entrants(shifts)
        return curves_through(self.city.shares, entering, self.gap, turnover)


@dataclass(frozen=True, eq=False)
class PapersCurves:
    """The curves of the 2012 paper, which a link of the first version keeps."""

    panel: Panel
    year: int
    responses: Responses

    @property
    def city(self) -> City:
        return City.observed(self.panel, self.year)

    def given(self, shifts: Floats) -> Curves:
        return share_curves(self.city, Demand(self.responses, shifts))


SchoolCurves: TypeAlias = HistoryCurves | PapersCurves


def model_holding(panel: Panel, ids: tuple[str, ...], year: int) -> MarketModel:
    """The history model of the one market that has all these schools, or else of the whole file."""
    positions = [panel.position(each) for each in ids]
    names = (name for name, own in markets_of(panel).items() if np.isin(positions, own).all())
    return market_model(market_named(panel, next(names, "")), year)
