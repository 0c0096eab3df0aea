"""Tipping points of census tracts: Blair (2016), whose equation numbers are used throughout."""

from segdash.models.tracts.comparison import MetroComparison, compare_metros
from segdash.models.tracts.estimation import TractEstimates
from segdash.models.tracts.exits import ExitFunction, Weights
from segdash.models.tracts.metro import Metro
from segdash.models.tracts.sample import Reason
from segdash.models.tracts.tipping_points import Method, MetroFit, Points, Variant, in_range

__all__ = [
    "ExitFunction",
    "Method",
    "Metro",
    "MetroComparison",
    "MetroFit",
    "Points",
    "Reason",
    "TractEstimates",
    "Variant",
    "Weights",
    "compare_metros",
    "in_range",
]
