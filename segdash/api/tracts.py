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
    """Estimate every census tract's tipping points, as in Blair's paper.

    Parameters
    ----------
    dataset : Dataset
        The data, with tracts.
    errors : bool, default False
        Whether to add bootstrap standard errors.
    left_out : bool, default False
        Whether to list the tracts that have no result, each with its `reason`.
    drop_outliers : bool, default False
        Whether to make the paper's cuts on growth before estimating.
    weights : str, default "residents"
        How eq. 13 weights the other tracts: by their white "residents", or all "equal".

    Returns
    -------
    DataFrame
        By tract and census, the `linear` and `inverse` points. `attrs["notes"]` says what is left
        out.

    Examples
    --------
    >>> city = segdash.load("demo")
    >>> print(f"{segdash.tracts(city)['inverse'].median():.2f}")
    0.49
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
    """Compare the metros' tipping points, and set Blair's tables beside those of these data.

    Parameters
    ----------
    dataset : Dataset
        The data, with tracts.
    method : str, default "inverse"
        Which of the paper's tipping points to use: "inverse" or "linear".
    size_adjusted : bool, default False
        Whether to adjust the points for the tracts' size.
    drop_outliers : bool, default False
        As in `tracts`.
    weights : str, default "residents"
        As in `tracts`.

    Returns
    -------
    MetroComparison
        The tables `metros`, `summaries`, `correlations`, `regressions` and `weights`, and `notes`.

    Examples
    --------
    >>> segdash.compare_metros(segdash.load("demo")).metros["year"].unique().tolist()
    [1990, 2000, 2010, 2020]
    """
    estimates = TractEstimates(dataset.require("tracts"), drop_outliers=drop_outliers)
    return comparison.compare_metros(estimates, method, adjusted=size_adjusted, weights=weights)
