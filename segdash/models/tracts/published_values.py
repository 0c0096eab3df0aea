"""The paper's own figures, read from `data/tracts`."""

from functools import cache

import pandas as pd

from segdash.panels.groups import Pair
from segdash.panels.panel import RACE_GROUPS
from segdash.resources import DATA

CITATION = "Blair (2016)"


@cache
def _table(name: str) -> pd.DataFrame:
    return pd.read_csv(DATA / "tracts" / f"{name}.csv")


def _about(groups: Pair, table: pd.DataFrame) -> pd.DataFrame:
    """The paper studied white and minority residents, so it has no row for any other pair."""
    return table if groups == RACE_GROUPS else table.head(0)


def published(name: str, groups: Pair = RACE_GROUPS) -> pd.DataFrame:
    """`summaries`, `correlations` or `regressions`, in the layout of our own tables."""
    return _about(groups, _table(name)).copy()


def published_points(groups: Pair = RACE_GROUPS) -> pd.DataFrame:
    """Tables 2 and 3, with a row for each `year` and `method`."""
    table = _table("summaries").rename(columns={"quantity": "method"})
    rows = table[table["method"].isin(["linear", "inverse"])].pivot(
        index=["year", "method"], columns=["sample", "statistic"], values=["value", "count"]
    )
    count = rows["count", "all", "mean"]
    columns = {
        "paper_mean": rows["value", "all", "mean"],
        "paper_median": rows["value", "all", "median"],
        "paper_in_range": rows["count", "in_range", "mean"] / count,
        "paper_count": count,
    }
    return _about(groups, pd.DataFrame(columns).reset_index())


def published_medians(quantity: str, groups: Pair = RACE_GROUPS) -> dict[int, float]:
    """Over the whole sample, by census."""
    table = published("summaries", groups)
    rows = table[(table["quantity"] == quantity) & (table["sample"] == "all")]
    rows = rows[rows["statistic"] == "median"]
    return dict(zip(rows["year"], rows["value"], strict=True))
