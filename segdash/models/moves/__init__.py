"""What families' moves between school zones reveal, before and after a change of policy."""

from segdash.models.moves.estimation import MoveEstimates, estimate_moves
from segdash.models.moves.fit import MoveFit
from segdash.models.moves.odds import move_counts, yearly_odds
from segdash.models.moves.sample import Sample, link, moves_sample
from segdash.models.moves.trend_break import Change
from segdash.models.moves.zone_segregation import index_if_unchanged, observed_index

__all__ = [
    "Change",
    "MoveEstimates",
    "MoveFit",
    "Sample",
    "estimate_moves",
    "index_if_unchanged",
    "link",
    "move_counts",
    "moves_sample",
    "observed_index",
    "yearly_odds",
]
