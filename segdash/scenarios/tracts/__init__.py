"""Scenarios for one census tract in its metro."""

from segdash.scenarios.tracts.evaluation import evaluate_tract
from segdash.scenarios.tracts.outcome import TractOutcome
from segdash.scenarios.tracts.scenario import TractScenario

__all__ = ["TractOutcome", "TractScenario", "evaluate_tract"]
