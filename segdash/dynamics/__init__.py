"""S(s), its crossings and the city's yearly step, for any kind of unit.

Equation numbers are those of Caetano and Maheshri (2012).
"""

from segdash.dynamics.city import City, floored
from segdash.dynamics.crossings import Crossings, find_crossings
from segdash.dynamics.curves import Curves, share_curves
from segdash.dynamics.demand import Demand, Responses, tipping_range
from segdash.dynamics.yearly_step import simulate, step

__all__ = [
    "City",
    "Crossings",
    "Curves",
    "Demand",
    "Responses",
    "find_crossings",
    "floored",
    "share_curves",
    "simulate",
    "step",
    "tipping_range",
]
