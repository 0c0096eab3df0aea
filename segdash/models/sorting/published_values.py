"""The paper's own figures, read from `data/sorting`."""

from collections.abc import Mapping
from functools import cache
from typing import Literal

import numpy as np
import pandas as pd

from segdash.arrays import Floats
from segdash.models.sorting.responses import ResponseMatrix
from segdash.resources import DATA

CITATION = "Caetano and Maheshri (2019)"
SETTING = "Bay Area homeowners, 1990 to 2004"
RACES = ("white", "black", "hispanic", "asian")


@cache
def _table(name: str) -> pd.DataFrame:
    return pd.read_csv(DATA / "sorting" / f"{name}.csv")


@cache
def published_responses(
    groups: tuple[str, ...] = RACES, method: Literal["ols", "iv"] = "iv"
) -> ResponseMatrix | None:
    """Table 2, or for OLS Table 3, if it speaks of these groups; white must be the first.

    "minority" is the paper's three other groups, mixed as in its sample. Its errors take the
    table's entries as independent, since the paper prints no covariances.
    """
    if groups[0] != "white" or not set(groups) <= {*RACES, "minority"}:
        return None
    homeowners = _table("groups").set_index("group").loc[list(RACES), "homeowners"].to_numpy()
    members = [
        np.not_equal(RACES, "white") if g == "minority" else np.equal(RACES, g) for g in groups
    ]
    mix = homeowners * np.array(members)
    mix = mix / mix.sum(axis=1, keepdims=True)
    rows = _table("responses")[_table("responses")["method"] == method]

    def grid(values: str) -> Floats:
        wide = rows.pivot(index="group", columns="share_of", values=values)
        return wide.loc[list(RACES), list(RACES[1:])].to_numpy(dtype=float)

    variance = mix**2 @ grid("se") ** 2 @ mix[1:, 1:].T ** 2
    return ResponseMatrix(groups, mix @ grid("beta") @ mix[1:, 1:].T, np.sqrt(variance))


def published_summary() -> pd.DataFrame:
    """Table 1, by group: the mean neighborhood's homeowners, and its monthly flows."""
    return _table("groups").set_index("group")[["homeowners", "monthly_inflow", "monthly_outflow"]]


def published_rises() -> Mapping[str, float]:
    """By group, the long-run rise in dissimilarity that the paper simulates, as a part of it."""
    table = _table("groups")
    return dict(zip(table["group"], table["dissimilarity_rise"], strict=True))
