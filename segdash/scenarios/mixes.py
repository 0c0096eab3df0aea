"""Units' people by group, as finely as the data count them."""

import numpy as np

from segdash.arrays import Counts, Indices
from segdash.panels import Panel
from segdash.panels.panel import RACE_GROUPS

RACES = ("hispanic", "black", "asian")


def counts_by_group(panel: Panel, year: int, positions: Indices) -> dict[str, Counts]:
    """The second group's parts, and then the first group. They add up to each unit's total.

    What the data do not break down is "other", which holds a race that has no column.
    """
    period = panel.period(year)
    first, second = panel.counts[period][:, positions]
    races = [race for race in RACES if race in panel.extras and panel.groups == RACE_GROUPS]
    parts = {race: np.nan_to_num(panel.extras[race][period, positions]) for race in races}
    rest = second - sum(parts.values())
    # Where Hispanic students are counted under their race too, the parts overlap.
    if not any(part.any() for part in parts.values()) or (rest < -0.01 * second - 1).any():
        return {panel.groups[1]: second, panel.groups[0]: first}
    others = "other" if "asian" in parts else "asian and other"
    return parts | {others: rest.clip(0), panel.groups[0]: first}
