"""Outcomes for a whole city, as tables."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Shares
from segdash.scenarios.path_tables import Paths, across_markets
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
    band_error = uncertainty(outcome)
    table = pd.DataFrame(
        [
            (point.share, point.kind, each.chance, each.low, each.high)
            for point, each in band_error.equilibria.items()
        ],
        columns=["equilibrium", "kind", "chance", "low80", "high80"],
    )
    if not band_error.known:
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


def school_paths(outcome: Outcome) -> Paths:
    return Paths(
        outcome.market.name,
        outcome.units.ids,
        outcome.years,
        outcome.counts,
        lambda: uncertainty(outcome).schools,
        own=(outcome.unit, outcome.school_path.scenario) if outcome.follows_its_curve else None,
    )


def by_market(table: Callable[[Outcome], pd.DataFrame], outcomes: list[Outcome]) -> pd.DataFrame:
    return across_markets((outcome.market.name, table(outcome)) for outcome in outcomes)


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
        baseline_share=school_paths(outcome.baseline).shares[-1],
        share=school_paths(outcome).shares[-1],
    )
    return table.iloc[np.argsort(-np.abs(gaps[-1]).sum(axis=0), kind="stable")].reset_index(
        drop=True
    )


def felt_effects(outcome: Outcome, least: float = 1) -> pd.DataFrame:
    """The scenario's own school, then every other that gains or loses so many of either group."""
    gaps = outcome.counts[-1] - outcome.baseline.counts[-1]
    groups = pd.DataFrame({"id": outcome.units.ids, "first": gaps[0], "second": gaps[1]})
    table = effects_table(outcome).merge(groups, on="id")
    own = table["id"] == outcome.scenario.unit
    felt = table[["gained", "gained_at_first", "first", "second"]].abs().max(axis=1) >= least
    return pd.concat([table[own], table[felt & ~own]], ignore_index=True)


def students_moved(outcome: Outcome) -> Floats:
    """How many of each group attend another school in the last year than they would have."""
    gaps = outcome.counts[-1] - outcome.baseline.counts[-1]
    return np.asarray(np.minimum(gaps.clip(0).sum(axis=1), (-gaps).clip(0).sum(axis=1)))
