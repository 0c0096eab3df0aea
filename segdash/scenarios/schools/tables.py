"""Outcomes for a whole city, as tables."""

import numpy as np
import pandas as pd

from segdash.arrays import Shares, ratio
from segdash.measures import INDICES
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.uncertainty import uncertainty


def _identities(outcome: Outcome) -> pd.DataFrame:
    units = outcome.units
    return pd.DataFrame({"id": units.ids, "name": units.names, "share": outcome.city.shares})


def equilibria_table(outcome: Outcome) -> pd.DataFrame:
    """A row per crossing. `new` marks a school that had no students the year before."""
    crossings = outcome.crossings
    schools = _identities(outcome).iloc[crossings.curve].reset_index(drop=True)
    return schools.assign(
        equilibrium=crossings.share,
        kind=crossings.kind,
        slope=crossings.slope,
        new=outcome.city.is_new[crossings.curve],
    )


def intervals_table(outcome: Outcome) -> pd.DataFrame:
    """A row per equilibrium of the scenario's school, with its chance and its 80% interval."""
    doubt = uncertainty(outcome)
    table = pd.DataFrame(
        [
            (point.share, point.kind, each.chance, each.low, each.high)
            for point, each in doubt.equilibria.items()
        ],
        columns=["equilibrium", "kind", "chance", "low80", "high80"],
    )
    if not doubt.known:
        table[["chance", "low80", "high80"]] = np.nan
    school = {"id": outcome.scenario.unit, "name": outcome.name, "share": outcome.outlook.share}
    return pd.DataFrame(school, index=table.index).join(table)


def tipping_points(outcome: Outcome) -> Shares:
    """Each open school's nearest tipping point, or NaN."""
    return outcome.crossings.nearest(outcome.city.shares, outcome.crossings.tipping)


def schools_table(outcome: Outcome) -> pd.DataFrame:
    """A row per school, nearest to its tipping point first. `distance` is positive above it."""
    city = outcome.city
    points = tipping_points(outcome)
    table = _identities(outcome).assign(
        district=outcome.units.label("district"),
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
    """A row per school and year, with the share's 80% band where one is known."""
    totals = outcome.counts.sum(axis=1)
    band = uncertainty(outcome).schools
    yearly = {
        "share": ratio(outcome.counts[:, 1], totals),
        "total": totals,
        "low80": band.low,
        "high80": band.high,
    }
    return pd.DataFrame(
        {
            "id": np.repeat(outcome.units.ids, len(outcome.years)),
            "year": np.tile(outcome.years, len(outcome.city)),
            **{name: values.T.ravel() for name, values in yearly.items()},
        }
    )


def effects_table(outcome: Outcome) -> pd.DataFrame:
    """A row per school in the last year, against the baseline; the most affected come first.

    `gained_at_first` is the gain in the first year that differs, before families have responded.
    """
    gaps = outcome.counts - outcome.baseline.counts
    first = np.argmax(np.abs(gaps).max(axis=(1, 2)) > 1e-6)
    before, after = outcome.baseline.counts[-1], outcome.counts[-1]
    table = _identities(outcome).assign(
        baseline_total=before.sum(axis=0),
        total=after.sum(axis=0),
        gained=gaps[-1].sum(axis=0),
        gained_at_first=gaps[first].sum(axis=0),
        baseline_share=ratio(before[1], before.sum(axis=0)),
        share=ratio(after[1], after.sum(axis=0)),
    )
    return table.iloc[np.argsort(-np.abs(gaps[-1]).sum(axis=0), kind="stable")].reset_index(
        drop=True
    )
