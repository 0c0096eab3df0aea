"""Questions about families' moves, and their answers, which hold aggregates only."""

from segdash.scenarios.moves.outcome import MovesOutcome, estimate_moves, evaluate_moves
from segdash.scenarios.moves.scenario import MovesScenario

__all__ = ["MovesOutcome", "MovesScenario", "estimate_moves", "evaluate_moves"]
