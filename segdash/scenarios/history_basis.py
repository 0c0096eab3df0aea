"""The history model's responses, and what a reader should know of where they come from."""

from dataclasses import dataclass
from functools import lru_cache

from segdash.dynamics import Responses
from segdash.models.history import Constants, Gap, constants_of
from segdash.models.schools.basis import Basis
from segdash.panels import Kind
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.market_model import MarketModel

HISTORY = "history"


@dataclass(frozen=True, eq=False, kw_only=True)
class HistoryBasis(Basis):
    """The history model's responses: a fitted gap, assumed to split equally between groups."""

    gap: Gap

    @property
    def label(self) -> str:
        return "Responses borrowed" if self.gap.borrowed else "Responses estimated here"

    @property
    def notes(self) -> tuple[str, ...]:
        return (self.caution,) if self.caution else ()


@lru_cache(maxsize=64)
def history_basis(model: MarketModel) -> HistoryBasis:
    gap = model.gap
    caution = borrowing_note(gap, model.market.panel.kind)
    return HistoryBasis(
        Responses.linear(-gap.gap / 2, gap.gap / 2), "history", caution=caution, gap=gap
    )


def borrowing_note(gap: Gap, kind: Kind) -> str:
    if not gap.borrowed:
        return ""
    constants = gap.constants or constants_of(kind)
    periods = "years" if kind == "schools" else "censuses"
    needs = {
        "years": f"takes {constants.fewest_periods} {periods}, and these data have {gap.periods}",
        "units": f"takes {constants.fewest_units} {kind} with both groups, and there are "
        f"{gap.units}",
        "mixed": f"takes {constants.fewest_mixed} {kind} in which each group is over a quarter",
        "noise": f"takes steadier counts than these {kind} have",
    }
    return (
        f"Estimating the gap between the groups’ responses {needs[gap.shortage]}. It is borrowed "
        f"from {lenders(constants, kind)}, where it is typically {gap.gap:g}% for each point of "
        f"share, and may be {gap.low90:g}% to {gap.high90:g}%."
    ).replace(" -", " −")


def lenders(constants: Constants, kind: Kind) -> str:
    """The markets behind a borrowed gap, and for which groups."""
    if not constants.tested:
        return "areas studied for the nearest pair of groups that has been tested"
    if constants.pair != RACE_GROUPS:
        return f"{constants.markets} areas studied for these two groups"
    source = "counties with longer records" if kind == "schools" else "large metros"
    return f"{constants.markets} {source}"
