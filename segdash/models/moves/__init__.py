"""What families' moves between school zones reveal, before and after a change of policy."""

from segdash.models.moves.estimation import MoveEstimates, estimate_moves
from segdash.models.moves.fit import Change, MoveFit
from segdash.models.moves.index import index_if_unchanged, observed_index
from segdash.models.moves.sample import Sample, link, moves_sample
from segdash.models.moves.yearly import move_counts, yearly_odds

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
