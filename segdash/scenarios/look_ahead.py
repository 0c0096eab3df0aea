"""One school or tract in the year looked ahead to: all that its page draws, for either kind.

The page's sentences read these same series, so that no word can disagree with a chart.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, Generic, TypeVar

import numpy as np

from segdash.arrays import Counts
from segdash.dynamics.curves import curves_through
from segdash.dynamics.demand import TIPPING_GAP
from segdash.panels import Panel
from segdash.scenarios.bands import SAMPLES, CurveUncertainty
from segdash.scenarios.market_model import MarketModel
from segdash.scenarios.outlook import Band, Outlook, Trajectory
from segdash.scenarios.schools.aim import first_rung
from segdash.scenarios.schools.history_outcome import HistoryOutcome
from segdash.scenarios.schools.neighbors import Peers, peers_of, segregation_among
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.scenario import WIDE_OPEN
from segdash.scenarios.schools.uncertainty import uncertainty
from segdash.scenarios.tracts.history_outcome import HistoryTractOutcome
from segdash.scenarios.tracts.outcome import TractOutcome

USUAL_YEARS = {"schools": 10, "tracts": 20}
"""How far a page looks ahead, unless its link says."""
RESPONSE_LIMIT, RESPONSE_STEP = 12, 0.05
"""The ends and the notches of a response's slider."""

_Outcome = TypeVar("_Outcome", Outcome, TractOutcome)


@lru_cache(maxsize=16)
def look_ahead(outcome: Outcome | TractOutcome) -> "LookAhead[Any]":
    return SchoolAhead(outcome) if isinstance(outcome, Outcome) else TractAhead(outcome)


@dataclass(frozen=True, eq=False)
class LookAhead(ABC, Generic[_Outcome]):
    outcome: _Outcome

    @property
    @abstractmethod
    def path(self) -> Trajectory:
        """The unit's share over time."""

    @property
    @abstractmethod
    def counts(self) -> Counts:
        """The unit's people of each group, as last counted."""

    @property
    @abstractmethod
    def band(self) -> Band | None:
        """The band around the scenario's path, which is slow to work out after a change."""

    @property
    @abstractmethod
    def index_band(self) -> Band | None:
        """The band around the district's index if there is one, or else around the city's."""

    @property
    @abstractmethod
    def _next_years_uncertainty(self) -> CurveUncertainty | None: ...

    @property
    def district(self) -> Trajectory | None:
        return None

    @property
    def sizes(self) -> tuple[float, float]:
        """The unit's people in the last year, with no change and in the scenario."""
        usual, yours = (
            float(each.counts[-1, :, self.outcome.unit].sum())
            for each in (self.outcome.baseline, self.outcome)
        )
        return usual, yours

    @property
    def limits(self) -> tuple[float, float]:
        """The lowest and highest share among newcomers that a rule allows."""
        return WIDE_OPEN

    @property
    def panel(self) -> Panel:
        return self.outcome.panel

    @property
    def city_panel(self) -> Panel:
        """The panel of the city that the unit belongs to."""
        return self.panel

    @property
    def usual(self) -> "LookAhead[_Outcome]":
        return look_ahead(self.outcome.baseline)

    @property
    def model(self) -> MarketModel | None:
        """The history model, unless a paper's is chosen."""
        outcome: object = self.outcome
        return outcome.model if isinstance(outcome, HistoryOutcome | HistoryTractOutcome) else None

    @property
    def year(self) -> int:
        return self.path.years[-1]

    @property
    def closes(self) -> int | None:
        """The year in which the scenario closes the unit, if the unit stays closed."""
        open_until = np.flatnonzero(np.isfinite(self.path.scenario))[-1]
        return self.path.years[open_until + 1] if self.path.years[open_until] < self.year else None

    @property
    def gap_change(self) -> float:
        white, minority = self.outcome.responses - self.outcome.usual_responses
        return round(float(minority - white), 9)

    @property
    def curve_year(self) -> int | None:
        """A changed response goes on moving the curve, so its last year's is the one drawn."""
        return self.year if self._draws_last_year else None

    @cached_property
    def curve(self) -> Outlook | None:
        """The scenario's, at the unit's share in that curve's year. A closed school has none."""
        return None if self.closes else self._drawn(self.outcome)

    @cached_property
    def usual_curve(self) -> Outlook:
        """The same year's, with nothing changed."""
        return self._drawn(self.outcome.baseline)

    def curve_at(self, ahead: int) -> Outlook | None:
        """The curve so many years ahead, at the unit's share then. Today has next year's."""
        drawn = self.outcome.outlook_in(max(ahead, 1))
        return replace(drawn, share=float(self.path.scenario[ahead])) if drawn else None

    def _drawn(self, outcome: _Outcome) -> Outlook:
        last = outcome.outlook_in(outcome.scenario.years) if self._draws_last_year else None
        return last or outcome.outlook

    @cached_property
    def curve_uncertainty(self) -> CurveUncertainty | None:
        if self.curve is None:
            return None
        if not (self.model and self._draws_last_year):
            return self._next_years_uncertainty
        drawn, share = self.outcome.curve_in(self.outcome.scenario.years), self.path.scenario[-2:-1]
        share = np.nan_to_num(share, nan=self.curve.share)
        gaps = self.model.gap.samples(SAMPLES) + self.gap_change
        samples = curves_through(share, drawn(share), gaps, drawn.pace)
        return CurveUncertainty(samples, self.curve, self.limits)

    @property
    def meaning(self) -> str:
        """What a response's slider would mean if it were moved now. A link keeps its own."""
        scenario = self.outcome.scenario
        untouched = scenario.response_white is None and scenario.response_minority is None
        return scenario.meaning or ("change" if untouched else self.outcome.meaning)

    def ring(self, side: int) -> float | None:
        """The notch of one group's slider at which the drawn curve gains a tipping point."""
        key = ("response_white", "response_minority")[side]
        others = self.outcome.scenario.updated(**{key: None}, meaning=self.meaning)
        return _ring(self.outcome.shared(others), key, side)

    @property
    def _draws_last_year(self) -> bool:
        return bool(self.model and self.gap_change and self.outcome.scenario.years)


@lru_cache(maxsize=32)
def _ring(start: Any, key: str, side: int) -> float | None:
    """The slider's value at which the page's own curve gains a tipping point, if any."""
    kind, away = type(look_ahead(start)), 2 * side - 1
    least = math.floor((TIPPING_GAP + away * start.responses[1 - side]) / RESPONSE_STEP)
    most = round(RESPONSE_LIMIT / RESPONSE_STEP)
    values = [
        round(away * notch * RESPONSE_STEP, 2) for notch in range(max(least, -most), most + 1)
    ]

    def tips(value: float) -> bool:
        curve = kind(start.under(start.scenario.updated(**{key: value}))).curve
        return bool(curve and curve.tipping_points)

    # A spline can tip at any average response, and then no one value marks where it begins to.
    if len(values) < 2 or tips(values[0]):
        return None
    found = first_rung(values, tips)
    return values[found] if found < len(values) else None


class SchoolAhead(LookAhead[Outcome]):
    @property
    def path(self) -> Trajectory:
        return self.outcome.school_path

    @property
    def counts(self) -> Counts:
        return self.outcome.city.counts[:, self.outcome.unit]

    @property
    def band(self) -> Band:
        return uncertainty(self.outcome).school_path

    @cached_property
    def peers(self) -> Peers | None:
        """None if a closure leaves one school of them, whose index of 0 would mean nothing."""
        peers = peers_of(self.outcome)
        return None if peers and self.closes and peers.among.sum() <= 2 else peers

    @cached_property
    def district(self) -> Trajectory | None:
        return segregation_among(self.outcome, self.peers) if self.peers else None

    @property
    def index_band(self) -> Band:
        band_error = uncertainty(self.outcome)
        return (
            band_error.district_segregation(self.district)
            if self.district
            else band_error.segregation
        )

    @property
    def limits(self) -> tuple[float, float]:
        return self.outcome.scenario.band

    @property
    def _next_years_uncertainty(self) -> CurveUncertainty | None:
        band_error = uncertainty(self.outcome)
        return band_error.curve_uncertainty if band_error.known else None


class TractAhead(LookAhead[TractOutcome]):
    """Nothing is known of the error of the paper's model."""

    @property
    def path(self) -> Trajectory:
        return self.outcome.tract_path

    @property
    def counts(self) -> Counts:
        return self.outcome.place.city.counts[:, self.outcome.unit]

    @property
    def city_panel(self) -> Panel:
        return self.model.market.panel if self.model else self.outcome.place.panel

    @property
    def band(self) -> Band | None:
        return self._fitted.tract_band if self._fitted else None

    @property
    def index_band(self) -> Band | None:
        return self._fitted.segregation_band if self._fitted else None

    @property
    def _next_years_uncertainty(self) -> CurveUncertainty | None:
        return self._fitted.curve_uncertainty if self._fitted else None

    @property
    def _fitted(self) -> HistoryTractOutcome | None:
        return self.outcome if isinstance(self.outcome, HistoryTractOutcome) else None
