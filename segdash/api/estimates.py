"""What `segdash estimate` answers, as a function."""

from dataclasses import dataclass, field
from typing import Literal, overload

import pandas as pd

from segdash.models.history import Gap
from segdash.models.schools import Design, Estimates, FormName, estimate_demand
from segdash.models.schools.spread import spread_of_estimates
from segdash.panels import Dataset, Kind
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.market_split import find_market, year_of


@dataclass(frozen=True, eq=False, kw_only=True)
class HistoryEstimates:
    """The history model of one market. Its gap is fitted when it is first asked for."""

    model: MarketModel = field(repr=False)

    @property
    def history(self) -> Gap:
        return self.model.gap

    @property
    def market(self) -> str:
        """The market's name, or nothing if the file is one market."""
        return self.model.market.name


@dataclass(frozen=True, eq=False, kw_only=True)
class SchoolEstimates(Estimates, HistoryEstimates):
    """The paper's estimates, which are on the whole file, beside the history model's."""


def estimate_history(
    dataset: Dataset, kind: Kind | None = None, market: str | None = None
) -> HistoryEstimates:
    panel = dataset.chosen(kind)
    year = year_of(panel, None)
    found = find_market(panel, market or dataset.market, None, year)
    return HistoryEstimates(model=market_model(found, year))


@overload
def estimate(
    dataset: Dataset, *, kind: Literal["tracts"], market: str | None = None
) -> HistoryEstimates: ...
@overload
def estimate(
    dataset: Dataset,
    *,
    amenities: bool = True,
    balanced: bool = True,
    form: FormName = "linear",
    base_year: int | None = None,
    first_differences: bool = False,
    kind: Literal["schools"] | None = None,
    market: str | None = None,
) -> SchoolEstimates: ...
def estimate(
    dataset: Dataset,
    *,
    amenities: bool = True,
    balanced: bool = True,
    form: FormName = "linear",
    base_year: int | None = None,
    first_differences: bool = False,
    kind: Kind | None = None,
    market: str | None = None,
) -> HistoryEstimates:
    """Estimate how families respond to the minority share of a school or tract.

    Parameters
    ----------
    dataset : Dataset
        The data. Schools on which two-stage least squares cannot run raise `EstimationError`.
    amenities : bool, default True
        Whether to control for the schools' amenities.
    balanced : bool, default True
        Whether to use only the schools that are counted in every year.
    form : str, default "linear"
        The shape of the response: "linear", "spline" or "three-groups".
    base_year : int, optional
        The year on which the instrument is built. By default it is the first.
    first_differences : bool, default False
        Whether to fit each year's change, in place of school effects.
    kind : str, optional
        "schools" or "tracts". By default it is the schools, if there are any.
    market : str, optional
        The market of the history model. By default it is the largest.

    Returns
    -------
    Estimates
        Both models' estimates. For tracts it has only `history` and `market`.

    Examples
    --------
    >>> city = segdash.load("demo")
    >>> print(f"{segdash.estimate(city).history.gap:.1f}")
    8.4
    """
    found, panel = estimate_history(dataset, kind, market), dataset.chosen(kind)
    if panel.kind == "tracts":
        return found
    paper = estimate_demand(panel, Design(form, amenities, balanced, base_year, first_differences))
    return SchoolEstimates(**vars(paper), model=found.model)


def estimate_spread(
    dataset: Dataset, *, amenities: bool = True, balanced: bool = True
) -> pd.DataFrame:
    """Show how the paper's linear estimates vary with the base year and the way of fitting.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools.
    amenities, balanced : bool, default True
        These are as in `estimate`.

    Returns
    -------
    DataFrame
        Each group's response and their `gap`, by `base_year` and `first_differences`.

    Examples
    --------
    >>> print(segdash.estimate_spread(segdash.load("demo"))["base_year"].min())
    2013
    """
    return spread_of_estimates(dataset.require("schools"), amenities=amenities, balanced=balanced)
