"""What older links need in order to keep their numbers."""

import numpy as np

from segdash.arrays import Floats, Mask
from segdash.models.plans.receivers import nearness
from segdash.scenarios.actions.kinds import Close
from segdash.scenarios.actions.roster import Roster
from segdash.scenarios.nearby_units import degrees_from

# A family that is turned away is assumed to look about as far as this many schools.
_NEIGHBORS = 5
_FARTHEST = 1e-6


class Disperse(Close):
    """The School page's closure at `v=1`: its students go wherever the turned away would."""


def weights_by_size(roster: Roster, miles: Floats, eligible: Mask) -> Floats:
    """A plan's weights at `v=1`: the nearer and the larger a school, the more it takes."""
    sizes = np.where(roster.enrollment > 0, roster.enrollment, roster.peaks)
    return sizes * nearness(miles, eligible)


def fading_nearness(roster: Roster, origins: Mask) -> Floats:
    """How likely each school is to take those turned away, under the paper's responses.

    It also serves a rule that covers many schools at once.
    """
    levels = np.array(roster.units.label("level"))
    alike, apart = np.isin(levels, levels[origins]), degrees_from(roster.units, origins)
    others = np.sort(apart[alike & (apart > 0) & np.isfinite(apart)])[:_NEIGHBORS]
    near = np.exp(-apart / others.mean()) if len(others) else np.ones(len(roster))
    return np.maximum(near * alike, _FARTHEST)
