"""One census's counts, from either of the Bureau's services, and their check."""

from typing import NamedTuple

import pandas as pd

from segdash.counties import county_title

GROUPS = ["total", "white", "black", "asian", "hispanic"]
"""White, Black and Asian residents are those who are not Hispanic."""


class Counts(NamedTuple):
    """Each has the columns `GROUPS`, and is indexed by code: eleven digits, and five."""

    tracts: pd.DataFrame
    counties: pd.DataFrame

    def within(self, county: str) -> "Counts":
        return Counts(*(table[table.index.str[:5] == county] for table in self))


def discrepancy(counts: Counts, county: str, year: int) -> str:
    """How one county's counts contradict each other, or "" if they do not."""
    tracts, totals = counts
    if (tracts[GROUPS[1:]].sum(axis=1) > tracts["total"]).any():
        return f"gave a tract of {county_title(county)} more people by race than in all in {year}"
    for group in GROUPS if len(totals) else []:
        ours, theirs = tracts[group].sum(skipna=False), totals[group].iloc[0]
        if abs(ours - theirs) > 0:
            return (
                f"gave tracts of {county_title(county)} that add up to {ours:,.0f} in {year} "
                f"({group}), but {theirs:,.0f} for the county"
            )
    return ""
