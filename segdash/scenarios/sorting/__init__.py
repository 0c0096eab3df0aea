"""Questions about how a whole city sorts, and their answers."""

from segdash.scenarios.sorting.outcome import SortingOutcome, estimate_sorting, simulate_sorting
from segdash.scenarios.sorting.scenario import SortingScenario

__all__ = ["SortingOutcome", "SortingScenario", "estimate_sorting", "simulate_sorting"]
