"""How many schools have each kind of crossing, year by year (the paper's Tables 3, 5 and 7)."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from segdash.arrays import Indices, Mask, Shares
from segdash.dynamics import Demand, find_crossings, share_curves
from segdash.models.schools import Fit
from segdash.models.schools.basis import Basis, responses_of
from segdash.panels import Panel
from segdash.scenarios.baselines import observed_city
from segdash.scenarios.schools.three_groups import (
    city_fixed_points,
    observed_shares,
    three_group_city,
)

Counting: TypeAlias = Literal["all", "some-white", "inside-grid"]
"""Which crossings count: all, those with `FEW_WHITE`, or those with `GRID_STEP` of every group."""
FEW_WHITE = 0.05
GRID_STEP = 0.01
"""The paper searches a grid of this step, which can miss a crossing that lies nearer an edge."""


@dataclass(frozen=True, eq=False)
class YearsCrossings:
    """Parallel arrays over a year's crossings, but for `is_new`, which is by school.

    `least` is the share of whichever group is smallest at the crossing.
    """

    school: Indices
    share: Shares
    least: Shares
    tipping: Mask
    stable: Mask
    is_new: Mask


def has_three_groups(basis: Basis) -> bool:
    return len(basis.responses.slopes) == 3


@lru_cache(maxsize=16)
def crossings_by_year(panel: Panel, basis: Basis) -> Mapping[int, YearsCrossings]:
    """Each year's crossings. With three groups, a share is Black and Hispanic together."""
    three = has_three_groups(basis)
    known = np.isfinite(observed_shares(panel).sum(axis=1)) if three else panel.present
    find = _with_three_groups if three else _with_two_groups
    return {
        year: find(panel, year, basis)
        for year, row in zip(panel.years, known, strict=True)
        if row.any()
    }


def schools_that_tip(panel: Panel, year: int, fit: Fit) -> tuple[int, int]:
    """How many schools have a tipping point under a fit of two groups, and how many are open."""
    found = _with_two_groups(panel, year, Basis(responses_of(fit), "estimated"))
    return len(np.unique(found.school[found.tipping])), len(found.is_new)


def _with_two_groups(panel: Panel, year: int, basis: Basis) -> YearsCrossings:
    city = observed_city(panel, year)
    found = find_crossings(share_curves(city, Demand(basis.responses)))
    least = np.minimum(found.share, 1 - found.share)
    return YearsCrossings(found.curve, found.share, least, found.tipping, found.stable, city.is_new)


def _with_three_groups(panel: Panel, year: int, basis: Basis) -> YearsCrossings:
    found = city_fixed_points(panel, year, basis)
    tipping, stable = found.kind == "tipping", found.kind == "stable"
    share, is_new = found.shares.sum(axis=0), three_group_city(panel, year).is_new
    least = np.minimum(found.shares.min(axis=0), 1 - share)
    return YearsCrossings(found.unit, share, least, tipping, stable, is_new)


def majority(basis: Basis) -> float:
    """The share that makes an equilibrium one group's, as in the paper's tables."""
    return 0.5 if has_three_groups(basis) else 0.8


def prevalence_table(panel: Panel, basis: Basis, counting: Counting = "all") -> pd.DataFrame:
    """How common tipping is each year, among schools also open the year before, if any is."""
    yearly = crossings_by_year(panel, basis)
    moving = [year for year, found in yearly.items() if not found.is_new.all()]
    return pd.DataFrame(
        {"year": year, **_prevalence(yearly[year], majority(basis), counting)}
        for year in moving or yearly
    )


def prevalence_each_way(panel: Panel, basis: Basis) -> pd.DataFrame:
    tables = [
        prevalence_table(panel, basis, way).assign(counting=way) for way in get_args(Counting)
    ]
    joined: pd.DataFrame = pd.concat(tables, ignore_index=True)
    return joined[["counting", *joined.columns[:-1]]]


def _seen(found: YearsCrossings, counting: Counting) -> Mask:
    """A tipping point parts two equilibria, so it goes unseen once only one of them is left."""
    seen = {
        "all": np.ones_like(found.stable),
        "some-white": 1 - found.share >= FEW_WHITE,
        "inside-grid": found.least >= GRID_STEP,
    }[counting]
    lost, left = (
        np.bincount(found.school, found.stable & part, len(found.is_new)) for part in (~seen, seen)
    )
    return np.asarray(seen & ~(found.tipping & ((lost > 0) & (left < 2))[found.school]))


def _prevalence(found: YearsCrossings, most: float, counting: Counting) -> dict[str, float]:
    counted = ~found.is_new | found.is_new.all()
    kept = counted[found.school] & _seen(found, counting)
    points = found.share[found.tipping & kept]
    kinds = {
        "tipping": found.tipping,
        "white_equilibrium": found.stable & (found.share <= 1 - most),
        "minority_equilibrium": found.stable & (found.share >= most),
    }
    schools = int(counted.sum())
    return {
        "schools": schools,
        **{
            kind: len(np.unique(found.school[which & kept])) / schools
            for kind, which in kinds.items()
        },
        "median_tipping_point": float(np.median(points)) if len(points) else np.nan,
    }
