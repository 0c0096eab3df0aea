"""What one market's past cannot identify, read from `data/history`, which explains each."""

from dataclasses import dataclass
from functools import cache
from typing import get_type_hints

import pandas as pd

from segdash.panels import Kind
from segdash.resources import DATA


@dataclass(frozen=True)
class Constants:
    turnover: float
    slow_turnover: float
    fast_turnover: float
    gap: float
    low90: float
    high90: float
    markets: int
    fewest_periods: int
    fewest_to_tip: int
    spacing: int
    fewest_units: int
    smallest: int
    drift_kept: float
    own_drift_kept: float
    drift_carried: float
    own_drift_carried: float
    blip_undone: float
    evening: float
    band: float
    move_kept: float
    spread: float
    reach_power: float
    restless_power: float


@cache
def constants_of(kind: Kind) -> Constants:
    values = pd.read_csv(DATA / "history" / "constants.csv", index_col="name")[kind]
    types = get_type_hints(Constants)
    return Constants(**{name: typed(values[name]) for name, typed in types.items()})
