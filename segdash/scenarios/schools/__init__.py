"""Scenarios for one school in its city."""

from segdash.scenarios.schools.evaluation import evaluate
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.scenario import Scenario

__all__ = ["Outcome", "Scenario", "evaluate"]
