"""Who takes the students whom an action displaces."""

from collections.abc import Sequence

import numpy as np

from segdash.arrays import Floats, Indices, Mask
from segdash.dynamics.closures import Transfer, spill
from segdash.models.plans.receivers import nearness, weights
from segdash.scenarios.actions.kinds import Closure
from segdash.scenarios.actions.roster import Roster

LAST_RESORT = 1e-15
"""The nearness of a school that takes someone only when every likelier one is full."""


def assigned(roster: Roster, closures: Sequence[Closure], shut: Mask, room: Floats) -> Transfer:
    """Where the closed schools' students go, given the `room` at each school that is not `shut`."""
    closed = roster.at(each.school for each in closures)
    named = np.array([bool(each.receivers) for each in closures], dtype=bool)
    eligible = roster.alike(closed) & ~shut
    for row in np.flatnonzero(named).tolist():
        eligible[row] = np.isin(np.arange(len(roster)), roster.at(closures[row].receivers))
    drawing = weights(roster.miles(closed), roster.sizes, eligible)
    return Transfer(closed, spill(roster.sizes[closed], drawing, room, named))


def nearness_to(roster: Roster, origins: Indices) -> Floats:
    """How likely each school is to take those whom the `origins` turn away."""
    near = nearness(roster.miles(origins), roster.alike(origins))
    return np.asarray(near.max(axis=0, initial=LAST_RESORT), dtype=float)


def leaves_its_district(roster: Roster, school: int) -> bool:
    """Whether a closed school's district has no other of its level."""
    districts = roster.districts[roster.alike(np.array([school]))[0]]
    return bool((districts != roster.districts[school]).any())
