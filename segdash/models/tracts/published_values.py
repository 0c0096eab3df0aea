"""The paper's own figures, read from `data/tracts`."""

from functools import cache

import pandas as pd

from segdash.resources import DATA

CITATION = "Blair (2016)"


@cache
def _table(name: str) -> pd.DataFrame:
    return pd.read_csv(DATA / "tracts" / f"{name}.csv")


def published(name: str) -> pd.DataFrame:
    """`summaries`, `correlations` or `regressions`, in the layout of our own tables."""
    return _table(name).copy()
