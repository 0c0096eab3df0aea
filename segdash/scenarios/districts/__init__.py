"""A district: a view of its market, and not a cut of it."""

from segdash.scenarios.districts.outcome import DistrictOutcome, evaluate_district
from segdash.scenarios.districts.scenario import DistrictScenario

__all__ = ["DistrictOutcome", "DistrictScenario", "evaluate_district"]
