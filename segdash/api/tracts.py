"""The questions that `segdash tracts` answers, as functions."""

import pandas as pd

from segdash.models.tracts import Method, MetroComparison, TractEstimates, comparison
from segdash.panels import Dataset


def tracts(
    dataset: Dataset, *, errors: bool = False, left_out: bool = False, drop_outliers: bool = False
) -> pd.DataFrame:
    """Every tract's tipping points. The table's `attrs["notes"]` say what was left out.

    `errors` adds bootstrap errors, `left_out` adds the tracts with no result, each with its
    `reason`, and `drop_outliers` makes the paper's cuts on growth before estimating.
    """
    estimates = TractEstimates(dataset.require("tracts"), drop_outliers=drop_outliers)
    table = estimates.table(errors=errors, left_out=left_out)
    table.attrs["notes"] = estimates.notes()
    return table


def compare_metros(
    dataset: Dataset,
    *,
    method: Method = "inverse",
    size_adjusted: bool = False,
    drop_outliers: bool = False,
) -> MetroComparison:
    """A row for each metro, and Blair's tables from these data, beside the published ones."""
    estimates = TractEstimates(dataset.require("tracts"), drop_outliers=drop_outliers)
    return comparison.compare_metros(estimates, method, adjusted=size_adjusted)
