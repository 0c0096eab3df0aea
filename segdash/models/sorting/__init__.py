"""City-wide sorting with moving costs: Caetano and Maheshri (2019)."""

from segdash.models.sorting.calibration import MOVE_RATE, calibrated_city
from segdash.models.sorting.city import SortingCity, estimated_city
from segdash.models.sorting.costs import MovingCosts, moving_costs
from segdash.models.sorting.equilibrium import LongRun, long_run
from segdash.models.sorting.estimation import SortingEstimates, estimate_sorting
from segdash.models.sorting.process import Process, WhatIf, process_of
from segdash.models.sorting.published_values import published_responses
from segdash.models.sorting.responses import ResponseMatrix
from segdash.models.sorting.starting_city import sorting_city
from segdash.models.sorting.trajectory import Trajectory, race_blind_sets, simulate_sorting

__all__ = [
    "MOVE_RATE",
    "LongRun",
    "MovingCosts",
    "Process",
    "ResponseMatrix",
    "SortingCity",
    "SortingEstimates",
    "Trajectory",
    "WhatIf",
    "calibrated_city",
    "estimate_sorting",
    "estimated_city",
    "long_run",
    "moving_costs",
    "process_of",
    "published_responses",
    "race_blind_sets",
    "simulate_sorting",
    "sorting_city",
]
