"""A district's plan: closures, pairings, mergers, seat limits and changes of draw."""

from segdash.scenarios.plans.outcome import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.scenario import Plan

__all__ = ["Plan", "PlanOutcome", "evaluate_plan"]
