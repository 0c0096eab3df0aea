"""Tipping points of census tracts: Blair (2016), whose equation numbers are used throughout."""

from segdash.models.tracts.comparison import MetroComparison, compare_metros
from segdash.models.tracts.estimation import TractEstimates
from segdash.models.tracts.exits import ExitFunction
from segdash.models.tracts.metro import Metro
from segdash.models.tracts.sample import Reason
from segdash.models.tracts.tipping_points import Method, MetroFit, Points, in_range

__all__ = [
    "ExitFunction",
    "Method",
    "Metro",
    "MetroComparison",
    "MetroFit",
    "Points",
    "Reason",
    "TractEstimates",
    "compare_metros",
    "in_range",
]
