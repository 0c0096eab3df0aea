"""Units' people by group, as finely as the data count them."""

import numpy as np

from segdash.arrays import Counts, Indices, ratio
from segdash.panels import Panel
from segdash.panels.panel import RACE_GROUPS

RACES = ("hispanic", "black", "asian")
_OVERLAP = 0.01


def counts_by_group(panel: Panel, year: int, positions: Indices) -> dict[str, Counts]:
    """The second group's parts, and then the first group. They add up to each unit's total.

    What the data do not break down is "other", which holds a race that has no column.
    """
    period = panel.period(year)
    first, second = panel.counts[period][:, positions]
    races = [race for race in RACES if race in panel.extras and panel.groups == RACE_GROUPS]
    parts = {race: np.nan_to_num(panel.extras[race][period, positions]) for race in races}
    listed = sum(parts.values(), np.zeros(len(positions)))
    # Where Hispanic students are counted under their race too, the parts overlap. A slip in a few
    # units of a large district is no such sign, and their parts are cut to fit.
    if not listed.any() or (listed - second).clip(0).sum() > _OVERLAP * second.sum() + 1:
        return {panel.groups[1]: second, panel.groups[0]: first}
    fit = np.where(listed > second, ratio(second, listed), 1)
    others = "other" if "asian" in parts else "asian and other"
    parts = {race: part * fit for race, part in parts.items()}
    return parts | {others: (second - listed).clip(0), panel.groups[0]: first}
