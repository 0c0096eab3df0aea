"""How many schools have each kind of crossing, year by year (the paper's Tables 3, 5 and 7)."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from segdash.arrays import Indices, Mask, Shares
from segdash.dynamics import Demand, find_crossings, share_curves
from segdash.models.schools.basis import Basis
from segdash.panels import Panel
from segdash.scenarios.schools.baselines import observed_city
from segdash.scenarios.schools.three_groups import (
    city_fixed_points,
    observed_shares,
    three_group_city,
)


@dataclass(frozen=True, eq=False)
class YearsCrossings:
    """Parallel arrays over a year's crossings, but for `is_new`, which is by school."""

    school: Indices
    share: Shares
    tipping: Mask
    stable: Mask
    is_new: Mask


def has_three_groups(basis: Basis) -> bool:
    return len(basis.responses.slopes) == 3


@lru_cache(maxsize=16)
def crossings_by_year(panel: Panel, basis: Basis) -> Mapping[int, YearsCrossings]:
    """With three groups, a crossing's share is the Black and Hispanic share together."""
    three = has_three_groups(basis)
    known = np.isfinite(observed_shares(panel).sum(axis=1)) if three else panel.present
    find = _with_three_groups if three else _with_two_groups
    return {
        year: find(panel, year, basis)
        for year, row in zip(panel.years, known, strict=True)
        if row.any()
    }


def _with_two_groups(panel: Panel, year: int, basis: Basis) -> YearsCrossings:
    city = observed_city(panel, year)
    found = find_crossings(share_curves(city, Demand(basis.responses)))
    return YearsCrossings(found.curve, found.share, found.tipping, found.stable, city.is_new)


def _with_three_groups(panel: Panel, year: int, basis: Basis) -> YearsCrossings:
    found = city_fixed_points(panel, year, basis)
    tipping, stable = found.kind == "tipping", found.kind == "stable"
    return YearsCrossings(
        found.unit, found.shares.sum(axis=0), tipping, stable, three_group_city(panel, year).is_new
    )


def majority(basis: Basis) -> float:
    """The share that makes an equilibrium one group's, as in the paper's tables."""
    return 0.5 if has_three_groups(basis) else 0.8


def prevalence_table(panel: Panel, basis: Basis) -> pd.DataFrame:
    """Among the schools that were also open the year before, unless no year has one before it."""
    yearly = crossings_by_year(panel, basis)
    moving = [year for year, found in yearly.items() if not found.is_new.all()]
    return pd.DataFrame(
        {"year": year, **_prevalence(yearly[year], majority(basis))} for year in moving or yearly
    )


def _prevalence(found: YearsCrossings, most: float) -> dict[str, float]:
    counted = ~found.is_new | found.is_new.all()
    kept = counted[found.school]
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
