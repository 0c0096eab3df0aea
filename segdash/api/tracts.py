"""The questions that `segdash tracts` answers, as functions."""

import pandas as pd

from segdash.models.tracts import Method, MetroComparison, TractEstimates, Weights, comparison
from segdash.panels import Dataset


def tracts(
    dataset: Dataset,
    *,
    errors: bool = False,
    left_out: bool = False,
    drop_outliers: bool = False,
    weights: Weights = "residents",
) -> pd.DataFrame:
    """Every tract's tipping points. The table's `attrs["notes"]` say what was left out.

    `errors` adds bootstrap errors, `left_out` adds the tracts with no result, each with its
    `reason`, and `drop_outliers` makes the paper's cuts on growth before estimating. With
    `weights="equal"`, eq. 13 takes every other tract as an equally likely alternative.
    """
    estimates = TractEstimates(dataset.require("tracts"), drop_outliers=drop_outliers)
    table = estimates.table(errors=errors, left_out=left_out, weights=weights)
    table.attrs["notes"] = estimates.notes(weights)
    return table


def compare_metros(
    dataset: Dataset,
    *,
    method: Method = "inverse",
    size_adjusted: bool = False,
    drop_outliers: bool = False,
    weights: Weights = "residents",
) -> MetroComparison:
    """A row for each metro, and Blair's tables from these data, beside the published ones."""
    estimates = TractEstimates(dataset.require("tracts"), drop_outliers=drop_outliers)
    return comparison.compare_metros(estimates, method, adjusted=size_adjusted, weights=weights)
