"""How many students each school can hold."""

import numpy as np

from segdash.arrays import Floats
from segdash.panels import Panel


def capacities(panel: Panel, year: int, room: float) -> Floats:
    """The file's own; or else `room` times the most students that a school has held so far."""
    stated = stated_capacities(panel, year)
    peak = np.nan_to_num(panel.totals[: panel.period(year) + 1]).max(axis=0)
    return np.where(np.isfinite(stated), stated, np.round(room * peak))


def stated_capacities(panel: Panel, year: int) -> Floats:
    """The latest that the file gives up to `year`, or NaN. A capacity of zero is a blank."""
    stated = np.full(len(panel.units), np.nan)
    for seats in panel.extras.get("capacity", np.empty((0, 0)))[: panel.period(year) + 1]:
        stated = np.where(seats > 0, seats, stated)
    return stated
