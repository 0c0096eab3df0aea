"""Borrowed responses, cut down to what the way that a place's shares have moved can support."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from segdash.dynamics.demand import TIPPING_GAP
from segdash.dynamics.recent_past import History
from segdash.models.history import Gap, constants_of, fit_gap
from segdash.models.sorting import ResponseMatrix, SortingCity
from segdash.panels import Flows, Kind, Panel
from segdash.scenarios.history_basis import borrowing_note
from segdash.scenarios.market_model import market_model
from segdash.scenarios.market_split import market_named
from segdash.slow_work import first_fit


@dataclass(frozen=True)
class HistoryScale:
    """`implied` is the widest gap of the responses in full, and `gap` that of the history model."""

    implied: float
    gap: Gap
    kind: Kind

    @property
    def allowed(self) -> float:
        """The top of the gap's interval. Its middle is often zero, which would leave no question.

        As in the history model's own baseline, tipping needs the whole interval to show it.
        """
        top = self.gap.high90
        return max(top if self.gap.low90 > TIPPING_GAP else min(top, TIPPING_GAP), 0)

    @property
    def strength(self) -> float:
        return min(self.allowed / self.implied, 1)

    @property
    def note(self) -> str:
        gap = self.gap
        found = borrowing_note(gap, self.kind) or (
            f"History here gives {gap.gap:.1f}, with a 90% interval of {gap.low90:.1f} to "
            f"{gap.high90:.1f}."
        )
        return (
            f"The borrowed responses are scaled to {self.strength:.1%} of the paper’s, to fit what "
            f"history supports: in full they make a gap of {self.implied:.1f} between two "
            f"groups’ responses, and history allows {self.allowed:.1f}. {found}"
        ).replace(" -", " −")


def widest_gap(responses: ResponseMatrix) -> float:
    """The largest gap between two groups, as the history model would measure it.

    Where one group takes another's place, that is its response less the other's, and counts twice:
    by eq. 16 a valuation draws newcomers, and also keeps residents from leaving.
    """
    by_share = np.pad(responses.beta, ((0, 0), (1, 0)))
    own_over_other = np.diag(by_share)[:, None] - by_share
    return float(2 * (own_over_other + own_over_other.T).max())


def history_scale(city: SortingCity, record: Panel | Flows) -> HistoryScale:
    """The scale that fits a city's published responses to the history in its `record`."""
    implied = widest_gap(city.responses)
    if isinstance(record, Flows):
        return HistoryScale(implied, _gap_of_flows(record), "tracts")
    return HistoryScale(implied, market_model(market_named(record, ""), city.year).gap, record.kind)


def scaled_to_history(city: SortingCity, record: Panel | Flows) -> SortingCity:
    scale = history_scale(city, record)
    scaled = city.with_strength(scale.strength, scale.note)
    return replace(scaled, responses_origin="history", scale_borrowed=scale.gap.borrowed)


@lru_cache(maxsize=8)
def _gap_of_flows(flows: Flows) -> Gap:
    return first_fit(_fit_as_tracts, flows)


def _fit_as_tracts(flows: Flows) -> Gap:
    """The first group against the others, at the end of each year."""
    ends = {year: period for period, year in enumerate(flows.period_years)}
    counts = flows.counts[list(ends.values())]
    two = np.stack([counts[:, 0], counts[:, 1:].sum(axis=1)], axis=1)
    seen = np.where(two.any(axis=1, keepdims=True), two, np.nan)
    return fit_gap(History(np.array(list(ends), dtype=float), seen), constants_of("tracts")).gap
