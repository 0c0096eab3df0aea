"""Moves one census's counts onto the next one's tracts, in whole people, losing nobody."""

from typing import NamedTuple

import pandas as pd

from segdash.downloads.tract_counts import GROUPS

SLIVER = 0.01
"""A smaller share of a tract is taken for a line that was drawn more exactly, not moved."""


class Changes(NamedTuple):
    """Of the `earlier` tracts some were `split`; some of the `later` were `merged` from several."""

    earlier: int
    split: int
    later: int
    merged: int


def people_by_land(pieces: pd.DataFrame, residents: "pd.Series[float]") -> "pd.Series[float]":
    """The people in each piece, if the `residents` of each new tract are spread over its land.

    Land alone would put most of a divided tract's people in its emptiest part.
    """
    land = pieces["land"].groupby(pieces["new"]).transform("sum")
    return (pieces["land"] / land * pieces["new"].map(residents)).fillna(0)


def shares(pieces: pd.DataFrame) -> pd.DataFrame:
    """The `share` of each `old` tract that goes to each `new` one. They add up to 1.

    Shares follow people; in a tract that has emptied, land; and in one without land, nothing.
    """
    old = pieces["old"]
    share = _normalized(pieces["people"], old).fillna(_normalized(pieces["land"], old))
    share = share.fillna(1 / old.map(old.value_counts()))
    kept = (share >= SLIVER) | (share == share.groupby(old).transform("max"))
    return pieces.loc[kept, ["old", "new"]].assign(share=_normalized(share[kept], old[kept]))


def reallocated(counts: pd.DataFrame, links: pd.DataFrame) -> pd.DataFrame:
    """`counts`, by old tract, on the new ones. `links` has all of a tract's `shares`, or none."""
    links = links[links["old"].isin(counts.index)].reset_index(drop=True)
    races = GROUPS[1:]
    # With the rest as a group of its own, rounding cannot lift the races above the total.
    parts = counts[races].fillna(0)
    parts["rest"] = counts["total"] - parts.sum(axis=1)
    # Rounding the running sum gives whole people who add up to the tract's.
    so_far = links.groupby("old")["share"].cumsum()
    running = parts.loc[links["old"]].set_axis(links.index).mul(so_far, axis=0).round()
    moved = running - running.groupby(links["old"]).shift(fill_value=0)
    moved["total"] = moved.sum(axis=1, skipna=False)
    withheld = counts.loc[links["old"], GROUPS].isna().set_axis(links.index)
    return moved[GROUPS].mask(withheld).groupby(links["new"]).sum(skipna=False)


def changes(links: pd.DataFrame, later: pd.Index) -> Changes:
    """What was done to make the `later` tracts."""
    inward = links[links["new"].isin(later)]
    outward = links["old"][links["old"].isin(inward["old"])].value_counts()
    sources = inward["new"].value_counts()
    return Changes(len(outward), int((outward > 1).sum()), len(sources), int((sources > 1).sum()))


def _normalized(weights: "pd.Series[float]", old: "pd.Series[str]") -> "pd.Series[float]":
    return weights / weights.groupby(old).transform("sum")
