"""What no slider changes, worked out once for each panel and year."""

from functools import lru_cache

import numpy as np

from segdash.arrays import Floats
from segdash.dynamics import City, Demand
from segdash.dynamics.projection import Projection
from segdash.dynamics.recent_past import History
from segdash.dynamics.simulation import Baseline
from segdash.measures import INDICES
from segdash.models.schools.basis import choose_basis
from segdash.panels import Panel, Units
from segdash.scenarios.outlook import Outlook

USUAL_TURNOVER = {"projection": 1 / 6, "paper": 1.0, "curve": 1 / 6}

observed_city = lru_cache(maxsize=64)(City.observed)


@lru_cache(maxsize=16)
def open_units(panel: Panel, year: int) -> Units:
    return panel.units.take(observed_city(panel, year).positions)


@lru_cache(maxsize=64)
def papers_outlook(panel: Panel, year: int, unit: str) -> Outlook:
    demand = Demand(choose_basis(panel, "published", "linear").responses)
    return Outlook.of(observed_city(panel, year), demand, open_units(panel, year).positions[unit])


@lru_cache(maxsize=16)
def projection(panel: Panel, year: int) -> Projection:
    return Projection(History.through(panel, year), observed_city(panel, year).positions)


@lru_cache(maxsize=8)
def projected(panel: Panel, year: int, years: int) -> Baseline:
    return Baseline(projection(panel, year).counts(years), USUAL_TURNOVER["projection"])


@lru_cache(maxsize=8)
def projected_half_width(panel: Panel, year: int, years: int) -> Floats:
    return projection(panel, year).half_width(years)


@lru_cache(maxsize=32)
def observed_index(panel: Panel, index: str) -> Floats:
    counts = np.where(panel.present[:, None], panel.counts, 0)
    return INDICES[index](counts[:, 0], counts[:, 1])
