"""What `segdash watchlist` answers, as a function."""

from collections.abc import Sequence
from typing import get_args

import pandas as pd

from segdash.arrays import Mask
from segdash.errors import InputError
from segdash.panels import Dataset, Kind
from segdash.scenarios.districts import DistrictScenario
from segdash.scenarios.districts.directory import in_view
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.market_split import chosen_markets, year_of
from segdash.scenarios.path_tables import across_markets
from segdash.scenarios.watchlist import USUAL_YEARS, Order, fastest_first, watchlist_of
from segdash.slow_work import in_turn

_MOST_YEARS = 30


def watchlist(
    dataset: Dataset,
    years: int = USUAL_YEARS,
    *,
    district: str | None = None,
    level: str | None = None,
    year: int | None = None,
    kind: Kind | None = None,
    market: str | None = None,
    by: Order = "projected",
) -> pd.DataFrame:
    """List the open schools or tracts by how fast their share is changing, with small ones last.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools or tracts.
    years : int, default 5
        How many years to look ahead, and back.
    district, level : str, optional
        Which schools to list. Their whole market is still modeled.
    year : int, optional
        The year to start from. By default it is the last.
    kind : str, optional
        "schools" or "tracts". By default it is the schools, if there are any.
    market : str, optional
        One of a large file's markets, or "all" to keep the file whole.
    by : str, default "projected"
        Whether to order by the "projected" or the "observed" change.

    Returns
    -------
    DataFrame
        Each unit's `share`, `projected` share, 80% range, `change` and `observed_change`.

    Examples
    --------
    >>> city = segdash.load("demo")
    >>> print(f"{segdash.watchlist(city)['change'].iloc[0]:.2f}")
    -0.35
    """
    return list_of(watched(dataset, district, level, year, kind, market), years, by)


def list_of(
    views: Sequence[tuple[MarketModel, Mask | None]], years: int, by: Order
) -> pd.DataFrame:
    if by not in get_args(Order):
        raise InputError(f'Cannot order the list by "{by}". Choose projected or observed.')
    if not 1 <= years <= _MOST_YEARS:
        raise InputError(f"Cannot look {years} years ahead. Ask for 1 to {_MOST_YEARS}.")
    each = in_turn(views, "Projecting each market")
    tables = ((model.market.name, watchlist_of(model, years, among)) for model, among in each)
    return fastest_first(across_markets(tables), by)


def watched(
    dataset: Dataset,
    district: str | None,
    level: str | None,
    year: int | None,
    kind: Kind | None,
    market: str | None,
) -> list[tuple[MarketModel, Mask | None]]:
    """Each market that a watchlist covers, and which of its units."""
    file = dataset.chosen(kind)
    if file.kind == "tracts" and (district or level):
        raise InputError("Tracts have no district or level. Leave those out, or choose a market.")
    year, market = year_of(file, year), market or dataset.market
    markets, view = chosen_markets(file, market, None, year), None
    if district or level:
        asked = DistrictScenario(
            district=district or "all", level=level or "all", year=year, market=market
        ).resolved(dataset)
        view, year = asked.view, year_of(file, asked.year)
        markets = iter([asked.market_in(file)]) if view[0] else markets
    return [(market_model(each, year), view and in_view(each, *view)) for each in markets]
