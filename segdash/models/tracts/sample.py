"""Which tracts the model can use, and why the others are left out (section 4)."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pandas as pd

from segdash.arrays import Indices, Mask, frozen, ratio
from segdash.models.tracts.tipping_points import FEWEST_MIXES, distinct_mixes
from segdash.panels import Panel

LARGE_METRO = 100
"""The tracts that a metro needs to enter the paper's tables."""

WHOLE_FILE = "All tracts"
"""The one market of a file that names no metros."""

_GROWTH_DEVIATIONS = 5
_WHITE_GROWTH = 5


class Reason(IntEnum):
    """Why a tract has no tipping point at a census."""

    NONE = 0
    NO_COUNT = 1
    EMPTY = 2
    NO_METRO = 3
    NO_WHITE = 4
    NO_MINORITY = 5
    OUTLIER = 6
    TINY_METRO = 7

    def words(self, groups: tuple[str, str]) -> str:
        """What follows "The tract"."""
        first, second = (group.replace("_", "-").replace("+", " or ") for group in groups)
        return (
            "",
            "has no count at this census",
            "has no residents",
            "lies outside any metro",
            f"has no {first} residents",
            f"has no {second} residents",
            "grew too fast for the paper’s sample",
            f"is in a metro with fewer than {FEWEST_MIXES['linear']} differently mixed tracts",
        )[self]


@dataclass(frozen=True, eq=False)
class Sample:
    """`members` gives each metro's positions in the panel, and `reasons` is [census, tract].

    `outliers` marks the tracts that fail either of the paper's cuts on growth.
    """

    members: Mapping[str, Indices]
    reasons: Indices
    outliers: Mask

    def usable(self, metro: str, period: int) -> Indices:
        members = self.members[metro]
        return members.compress(self.reasons[period, members] == Reason.NONE)


def choose_sample(panel: Panel, *, drop_outliers: bool = False) -> Sample:
    members = _members(panel)
    outliers = np.zeros(len(panel.units), dtype=bool)
    in_metro = outliers.copy()
    for positions in members.values():
        in_metro[positions] = True
        outliers[positions] = _outliers(panel, positions)
    faults = {
        Reason.NO_COUNT: np.isnan(panel.totals),
        Reason.EMPTY: ~panel.present,
        Reason.NO_METRO: ~in_metro,
        Reason.NO_WHITE: panel.counts[:, 0] == 0,
        Reason.NO_MINORITY: panel.counts[:, 1] == 0,
        Reason.OUTLIER: outliers & drop_outliers,
    }
    reasons = np.select(list(faults.values()), list(faults), Reason.NONE)
    sample = Sample(members, reasons, frozen(outliers))
    for period, shares in enumerate(panel.shares):
        for metro in members:
            usable = sample.usable(metro, period)
            if distinct_mixes(shares[usable]) < FEWEST_MIXES["linear"]:
                reasons[period, usable] = Reason.TINY_METRO
    frozen(reasons)
    return sample


def _members(panel: Panel) -> dict[str, Indices]:
    labels = panel.units.label("metro")
    if not any(labels):
        return {WHOLE_FILE: np.arange(len(labels))}
    codes, names = pd.factorize(np.array(labels, dtype=object), sort=True)
    groups = np.split(np.argsort(codes, kind="stable"), np.bincount(codes).cumsum()[:-1])
    return {name: frozen(group) for name, group in zip(names, groups, strict=True) if name}


def _outliers(panel: Panel, positions: Indices) -> Mask:
    """Growth five deviations above the metro's mean, or white growth of more than 500%."""
    outliers = np.zeros(len(positions), dtype=bool)
    totals, white = panel.totals[:, positions], panel.counts[:, 0, positions]
    for period in range(1, len(panel.years)):
        growth = ratio(totals[period], totals[period - 1])
        if len(known := growth[np.isfinite(growth)]):
            outliers |= growth > known.mean() + _GROWTH_DEVIATIONS * known.std() + 1e-9
        outliers |= white[period] > (1 + _WHITE_GROWTH) * white[period - 1]
    return outliers
