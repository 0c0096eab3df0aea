"""Questions about a market for schools: open a charter, or move a lever."""

from segdash.scenarios.charters.outcome import MarketOutcome
from segdash.scenarios.charters.scenario import CharterScenario

__all__ = ["CharterScenario", "MarketOutcome"]
