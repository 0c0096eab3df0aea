"""How many schools have each kind of crossing, year by year (the paper's Tables 3 and 5)."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import pandas as pd

from segdash.datasets import Panel
from segdash.dynamics import City, Crossings, Demand, find_crossings, share_curves
from segdash.scenarios.schools.basis import Basis
from segdash.scenarios.schools.outcome import observed_city


@lru_cache(maxsize=16)
def crossings_by_year(panel: Panel, basis: Basis) -> Mapping[int, Crossings]:
    cities = {year: observed_city(panel, year) for year in panel.years}
    demand = Demand(basis.responses)
    return {
        year: find_crossings(share_curves(city, demand))
        for year, city in cities.items()
        if len(city)
    }


def prevalence_table(panel: Panel, basis: Basis) -> pd.DataFrame:
    """Among the schools that were also open the year before, unless no year has one before it."""
    yearly = crossings_by_year(panel, basis)
    moving = [year for year in yearly if not observed_city(panel, year).at_rest]
    return pd.DataFrame(
        {"year": year, **_prevalence(observed_city(panel, year), yearly[year])}
        for year in moving or yearly
    )


def _prevalence(city: City, crossings: Crossings) -> dict[str, float]:
    counted = ~city.is_new | city.at_rest
    points = crossings.share[crossings.tipping & counted[crossings.curve]]
    kinds = {
        "tipping": crossings.tipping,
        "white_equilibrium": crossings.stable & (crossings.share <= 0.2),
        "minority_equilibrium": crossings.stable & (crossings.share >= 0.8),
    }
    return {
        "schools": int(counted.sum()),
        **{kind: float(crossings.has(which)[counted].mean()) for kind, which in kinds.items()},
        "median_tipping_point": float(np.median(points)) if len(points) else np.nan,
    }
