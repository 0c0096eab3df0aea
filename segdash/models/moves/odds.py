"""Year by year: how many families made each kind of move, and the odds of a segregating one."""

import numpy as np
import pandas as pd

from segdash.arrays import Floats
from segdash.errors import EstimationError
from segdash.inference import Coefficient
from segdash.models.moves.estimation import fit_group
from segdash.models.moves.fit import MoveFit
from segdash.models.moves.sample import Sample
from segdash.models.moves.zone_classes import STAY
from segdash.panels.moves import SMALL_CELL

ROUNDED_TO = 5
"""Counts are rounded, so that a hidden one cannot be had from other tables by subtraction."""


def move_counts(sample: Sample) -> pd.DataFrame:
    """By group and year, the families who stayed, and who moved to a less white zone or another.

    Where one of a row's counts is under `SMALL_CELL` all three are missing.
    """
    rows = []
    for group, tallies in zip(sample.groups, _tallies(sample), strict=True):
        for year, tally in zip(sample.zones.years, tallies, strict=True):
            counts = np.array([tally[STAY], tally[0] + tally[2], tally[1] + tally[3]])
            shown = np.round(counts / ROUNDED_TO) * ROUNDED_TO
            if counts.any():
                rows.append((group, year, *(shown if counts.min() >= SMALL_CELL else [None] * 3)))
    columns = ["stayed", "to_whiter_zone", "to_less_white_zone"]
    table = pd.DataFrame(rows, columns=["group", "year", *columns])
    return table.astype(dict.fromkeys(columns, "Int64"))


def yearly_odds(
    sample: Sample, group: str, *, achievement: bool = False
) -> dict[bool, dict[int, Coefficient | None]]:
    """The log odds of a segregating move in each year, by whether the zones compared score higher.

    A term per year makes the years separable, so each is fitted alone and one thin year does not
    spoil the rest. It is `None` where it cannot be estimated, or rests on a small cell.
    """
    if achievement:
        sample = sample.where(np.isfinite(sample.achievement))
    own = sample.of_group(group)
    tallies = _tallies(own).sum(axis=0)
    odds: dict[bool, dict[int, Coefficient | None]] = {False: {}, True: {}}
    for year in own.years:
        period = sample.zones.years.index(year)
        fit = _one_year(own.where(own.period == period), group, year, achievement)
        for higher, found in odds.items():
            shown = tallies[period, 2 * higher : 2 * higher + 2].min() >= SMALL_CELL
            found[year] = fit.log_odds(year, higher_scoring=higher) if fit and shown else None
    return odds


def _one_year(sample: Sample, group: str, year: int, achievement: bool) -> MoveFit | None:
    try:
        return fit_group(sample, group, year, achievement=achievement, by_year=True)
    except EstimationError:
        return None


def _tallies(sample: Sample) -> Floats:
    """Families by [group, year, class]."""
    shape = (len(sample.groups), len(sample.zones.years), STAY + 1)
    cells = np.ravel_multi_index((sample.group, sample.period, sample.chosen), shape)
    return np.bincount(cells, minlength=np.prod(shape)).reshape(shape).astype(float)
