"""The history model: how a market's shares really moved, and where that carries them."""

from segdash.models.history.constants import Constants, constants_of
from segdash.models.history.gap import Gap, GapFit, fit_gap
from segdash.models.history.school_drift import SchoolDrift
from segdash.models.history.tipping_drift import TippingDrift
from segdash.models.history.tract_drift import TractDrift

__all__ = [
    "Constants",
    "Gap",
    "GapFit",
    "SchoolDrift",
    "TippingDrift",
    "TractDrift",
    "constants_of",
    "fit_gap",
]
