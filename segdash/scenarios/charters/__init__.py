"""Questions about a market for schools: open a charter, or move a lever."""

from segdash.scenarios.charters.fitting import backtest_charters, estimate_charters
from segdash.scenarios.charters.outcome import CharterOutcome, evaluate_charters
from segdash.scenarios.charters.scenario import CharterScenario

__all__ = [
    "CharterOutcome",
    "CharterScenario",
    "backtest_charters",
    "estimate_charters",
    "evaluate_charters",
]
