"""How many people of each group some schools or tracts have had, year by year."""

from typing import NamedTuple

import numpy as np

from segdash.arrays import Counts, Indices, Mask
from segdash.panels import Panel
from segdash.scenarios.mixes import RACES

# With more of a year's people uncounted than this, a gap in the data would look like a decline.
_MOST_UNCOUNTED = 0.1


class Headcounts(NamedTuple):
    """The size of each of the `groups` in each of the `years`."""

    years: list[int]
    groups: dict[str, Counts]

    @property
    def totals(self) -> Counts:
        return np.asarray(np.sum(list(self.groups.values()), axis=0))


def headcounts(panel: Panel, units: Indices | Mask, until: int | None = None) -> Headcounts:
    """Every race that the data count, where races are compared; otherwise the two groups.

    `units` should include those that have closed, or the earlier years will be too low.
    """
    everyone = np.nan_to_num(panel.everyone[:, units])
    columns = {**panel.extras, **dict(zip(panel.groups, panel.counts.swapaxes(0, 1), strict=True))}

    def is_counted(group: str) -> Mask:
        uncounted = (everyone * np.isnan(columns[group][:, units])).sum(axis=1)
        return np.asarray(uncounted <= _MOST_UNCOUNTED * everyone.sum(axis=1))

    def summed(groups: list[str]) -> dict[str, Counts]:
        return {group: np.nansum(columns[group][:, units][kept], axis=1) for group in groups}

    kept = everyone.any(axis=1) & (np.array(panel.years) <= (until or panel.years[-1]))
    if (kept & is_counted(panel.groups[1])).any():
        kept &= is_counted(panel.groups[1])
    years, total = np.array(panel.years)[kept].tolist(), everyone[kept].sum(axis=1)
    known = [race for race in (*RACES, "white") if race in columns and is_counted(race)[kept].all()]
    races = {race: counts for race, counts in summed(known).items() if counts.any()}
    rest = total - sum(races.values())
    # Where Hispanic people are counted under their race too, the races overlap.
    if "low_income" in panel.groups or not races.keys() & RACES or (rest < -0.01 * total).any():
        pair = summed([*reversed(panel.groups)])
        if "low_income" in pair:
            pair["higher_income"] = pair.pop("other")
        return Headcounts(years, pair)
    others = "other" if "asian" in known else "asian and other"
    return Headcounts(years, races | ({others: rest.clip(0)} if (rest >= 0.5).any() else {}))
