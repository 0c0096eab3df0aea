"""The 2SLS responses under each base year, with school effects and in first differences."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from segdash.models.schools.basis import estimates_or_reason
from segdash.models.schools.estimation import Estimates
from segdash.models.schools.sample import Design, base_years
from segdash.panels import Panel
from segdash.slow_work import first_fit, in_turn

_MOST_BASE_YEARS = 12
_FEWEST_BASE_YEARS = 3
_CELLS = 2_000_000
"""School-years over all base years, past which a large file gets fewer of them."""
_EFFECTS = ("white", "minority", "gap")
COLUMNS = [
    *("base_year", "first_differences", "schools"),
    *(f"{name}{part}" for name in _EFFECTS for part in ("", "_se")),
    *("first_stage_f", "weak_instrument"),
]


def spread_of_estimates(panel: Panel, *, amenities: bool, balanced: bool) -> pd.DataFrame:
    """A row for each base year and form that can be fitted. Demand is linear in the share."""
    return _kept(panel, Design(amenities=amenities, balanced=balanced)).copy()


def strong_runs(spread: pd.DataFrame) -> pd.DataFrame:
    return spread[~spread["weak_instrument"].astype(bool)]


@lru_cache(maxsize=16)
def _kept(panel: Panel, design: Design) -> pd.DataFrame:
    return first_fit(_spread, panel, design)


def _spread(panel: Panel, design: Design) -> pd.DataFrame:
    rows = []
    for year in in_turn(_tried_years(panel), "Base years"):
        for differenced in (False, True):
            asked = replace(design, base_year=year, first_differences=differenced)
            if isinstance(found := estimates_or_reason(panel, asked), Estimates):
                rows.append([year, differenced, *_figures(found)])
    return pd.DataFrame(rows, columns=COLUMNS)


def _tried_years(panel: Panel) -> list[int]:
    years = base_years(panel.years)
    most = int(np.clip(_CELLS // panel.present.size, _FEWEST_BASE_YEARS, _MOST_BASE_YEARS))
    places = np.linspace(0, len(years) - 1, min(most, len(years))).round().astype(int)
    return [years[place] for place in places]


def _figures(estimates: Estimates) -> list[float]:
    effects = [*estimates.iv.effects("share"), estimates.gap]
    return [
        estimates.units,
        *(value for effect in effects for value in (effect.beta, effect.se)),
        estimates.first_stage_f,
        estimates.weak_instrument,
    ]
