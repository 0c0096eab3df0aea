"""A tract's outcome under the history model. Blair's measures are those of any other outcome."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from segdash.arrays import Counts, Floats
from segdash.dynamics import Curves
from segdash.panels import Panel
from segdash.scenarios.bands import SAMPLES, CurveUncertainty
from segdash.scenarios.history_basis import HistoryBasis, history_basis
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.market_split import find_market
from segdash.scenarios.outlook import Band, Outlook
from segdash.scenarios.path_tables import Paths
from segdash.scenarios.tracts.future import Future
from segdash.scenarios.tracts.outcome import TractOutcome


@dataclass(frozen=True, eq=False)
class HistoryTractOutcome(TractOutcome):
    """The years ahead are those of the tract's market, which is as a rule its metro."""

    @cached_property
    def model(self) -> MarketModel:
        scenario, year = self.scenario, self.place.year
        return market_model(find_market(self.panel, scenario.market, scenario.unit, year), year)

    @property
    def basis(self) -> HistoryBasis:
        return history_basis(self.model)

    @property
    def usual_responses(self) -> Floats:
        return self.basis.averages

    @property
    def preference(self) -> float:
        """Eq. 17's, moved by as much as the scenario moves the gap."""
        return self.fit.preference - self.future.gap_change

    @property
    def meaning(self) -> str:
        return self.future.meaning

    @cached_property
    def future(self) -> Future:
        return Future(self.model, self.scenario, self._tract, self.arrivals)

    @cached_property
    def outlook(self) -> Outlook:
        curve = self.future.curves(self.basis.gap.gap, self.future.gap_change)
        return Outlook.on(curve, self.share)

    def curve_in(self, ahead: int) -> Curves:
        return self.future.curve_in(ahead)

    @property
    def gap(self) -> float:
        """The scenario's gap between the groups' responses."""
        return self.basis.gap.gap + self.future.gap_change

    @cached_property
    def counts(self) -> Counts:
        return self.future.counts

    @property
    def paths(self) -> Paths:
        return self.future.paths

    @cached_property
    def curve_uncertainty(self) -> CurveUncertainty:
        gaps = self.basis.gap.samples(SAMPLES)
        return CurveUncertainty(self.future.curves(gaps, self.future.gap_change), self.outlook)

    @property
    def tract_band(self) -> Band:
        return self.future.uncertainty.unit_path

    @cached_property
    def segregation_band(self) -> Band:
        path, known = self.segregation, self.panel.period(self.place.year) + 1
        steps = np.diff(path.observed[:known]) / np.sqrt(np.diff(path.observed_years[:known]))
        return self.future.uncertainty.index_path(path, steps)

    @property
    def _among(self) -> Panel:
        return self.model.market.panel

    @cached_property
    def _tract(self) -> int:
        position = self._among.position(self.scenario.unit or "")
        return int(np.searchsorted(self.model.positions, position))
