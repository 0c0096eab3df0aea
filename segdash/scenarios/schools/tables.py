"""Outcomes for a whole city, as tables."""

import numpy as np
import pandas as pd

from segdash.arrays import Shares, ratio
from segdash.measures import INDICES
from segdash.scenarios.schools.outcome import Outcome


def _identities(outcome: Outcome) -> pd.DataFrame:
    units = outcome.panel.units.take(outcome.city.positions)
    return pd.DataFrame({"id": units.ids, "name": units.names, "share": outcome.city.shares})


def equilibria_table(outcome: Outcome) -> pd.DataFrame:
    """A row per crossing. `new` marks a school that had no pupils the year before."""
    crossings = outcome.crossings
    schools = _identities(outcome).iloc[crossings.curve].reset_index(drop=True)
    return schools.assign(
        equilibrium=crossings.share,
        kind=crossings.kind,
        slope=crossings.slope,
        new=outcome.city.is_new[crossings.curve],
    )


def tipping_points(outcome: Outcome) -> Shares:
    """Each open school's nearest tipping point, or NaN."""
    return outcome.crossings.nearest(outcome.city.shares, outcome.crossings.tipping)


def schools_table(outcome: Outcome) -> pd.DataFrame:
    """A row per school, nearest to its tipping point first. `distance` is positive above it."""
    city = outcome.city
    points = tipping_points(outcome)
    table = _identities(outcome).assign(
        district=outcome.panel.units.take(city.positions).label("district"),
        total=city.counts.sum(axis=0),
        tipping_point=points,
        distance=city.shares - points,
        destination=outcome.crossings.destination(city.shares),
        new=city.is_new,
    )
    return table.sort_values("distance", key=np.abs, ignore_index=True)


def city_path_table(outcome: Outcome) -> pd.DataFrame:
    """A row per year: every index, and the city's size and share."""
    white, minority = outcome.counts[:, 0], outcome.counts[:, 1]
    total = outcome.counts.sum(axis=(1, 2))
    indices = {name: index(white, minority) for name, index in INDICES.items()}
    return pd.DataFrame(
        {"year": outcome.years, **indices, "share": minority.sum(axis=-1) / total, "total": total}
    )


def school_paths_table(outcome: Outcome) -> pd.DataFrame:
    """A row per school and year."""
    totals = outcome.counts.sum(axis=1)
    return pd.DataFrame(
        {
            "id": np.repeat(_identities(outcome)["id"].to_numpy(), len(outcome.years)),
            "year": np.tile(outcome.years, len(outcome.city)),
            "share": ratio(outcome.counts[:, 1], totals).T.ravel(),
            "total": totals.T.ravel(),
        }
    )
