"""A dataset's fitted market: estimated once, and then kept in memory and in the store."""

import threading
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import fields
from functools import lru_cache

import numpy as np

from segdash import store
from segdash.errors import InputError, SegdashError
from segdash.models.charters import Assumptions, Fit, Market, build_market, fit_market
from segdash.models.charters.backtest import Holdout, hold_out
from segdash.models.charters.fit import with_supply
from segdash.models.charters.parameters import Progress, silent
from segdash.panels import Dataset
from segdash.panels.fingerprint import digest

# Raise this whenever the estimator changes, so that stored results are made again.
_VERSION = 3
# Pairs of a tract with a school, level and year, up to which a fit takes a second or two.
_QUICK_PAIRS = 400_000
_MOST_HELD = 16

_held: dict[tuple[Dataset, str], Fit] = {}
_estimating = threading.RLock()


def market_data(dataset: Dataset) -> Dataset:
    """The schools and tracts that make the market: the dataset's own, but for the demo city."""
    data = dataset.school_market or dataset
    if data.schools is None or data.tracts is None:
        lacking = "schools" if data.schools is None else "tracts"
        raise InputError(
            f"{data.title} has no {lacking}. The charter model needs schools and tracts together, "
            "each with lat and lon, and a column that marks the charter schools."
        )
    return data


def market_of(dataset: Dataset, assumptions: Assumptions) -> Market:
    return _market(market_data(dataset), assumptions.of_demand().model_dump_json())


@lru_cache(maxsize=4)
def _market(data: Dataset, assumed: str) -> Market:
    assumptions = Assumptions.model_validate_json(assumed)
    return build_market(data.require("schools"), data.require("tracts"), assumptions)


def is_quick(market: Market) -> bool:
    """Whether a page may wait for the estimate, instead of starting a job."""
    return int(np.count_nonzero(market.schools.pupils) * market.homes.shape[1]) <= _QUICK_PAIRS


def known_fit(dataset: Dataset, assumptions: Assumptions) -> Fit | None:
    """The fit, if it has been made before."""
    if fit := _held.get((dataset, assumptions.model_dump_json())):
        return fit
    return stored_fit(dataset, assumptions)


def stored_fit(dataset: Dataset, assumptions: Assumptions) -> Fit | None:
    market = market_of(dataset, assumptions)
    record = store.read_result(dataset, _key(market, assumptions))
    return _hold(dataset, Fit.restored(market, assumptions, record)) if record else None


def fitted(
    dataset: Dataset, assumptions: Assumptions, progress: Progress = silent, *, save: bool = True
) -> Fit:
    if fit := known_fit(dataset, assumptions):
        return fit
    if alike := known_fit(dataset, assumptions.of_demand()):
        fit = with_supply(alike, assumptions, progress)
    else:
        fit = fit_market(market_of(dataset, assumptions), assumptions, progress)
    # On a read-only disk the result is still good, and is only made again next time.
    with suppress(SegdashError):
        if save:
            store.save_result(dataset, _key(fit.market, assumptions), fit.record())
    return _hold(dataset, fit)


def fit_for_page(dataset: Dataset, assumptions: Assumptions) -> Fit | None:
    """The fit, or None if that takes a job. A visitor's own assumptions never reach the disk."""
    if fit := known_fit(dataset, assumptions):
        return fit
    if not is_quick(market_of(dataset, assumptions)):
        return None
    with _estimating:
        return fitted(dataset, assumptions, save=assumptions == Assumptions())


def _hold(dataset: Dataset, fit: Fit) -> Fit:
    _held[dataset, fit.assumptions.model_dump_json()] = fit
    for oldest in list(_held)[:-_MOST_HELD]:
        _held.pop(oldest, None)
    return fit


def _key(market: Market, assumptions: Assumptions) -> str:
    """A dataset's fingerprint leaves out places, sectors and dates, so this covers them."""
    schools = [getattr(market.schools, field.name) for field in fields(market.schools)]
    arrays = [each.astype(float) for each in schools if isinstance(each, np.ndarray)]
    labels = (market.schools.focuses, market.counted, assumptions.model_dump_json())
    summary = digest(labels, market.homes, market.children, market.zones.astype(float), *arrays)
    return f"charters-{_VERSION}-{summary}"


def unused_assumptions(fit: Fit, given: Iterable[str]) -> list[str]:
    """A note, if any of `given` had no part in the fit."""
    used = {*fit.assumed, *(term.partition(":")[0] for term in fit.assumed if "variable" in term)}
    unused = [name[:40] for name in given if name not in used]
    return [f"Not assumed, being estimated or absent here: {', '.join(unused)}."] if unused else []


def estimate_charters(
    dataset: Dataset, assume: Mapping[str, float] | None = None, progress: Progress = silent
) -> Fit:
    """School choice, charters' costs and achievement. See the result's `summary()` and `notes`.

    `assume` replaces the default of anything listed in its `assumed`. The result is stored, so
    only the first call for these data is slow.
    """
    return fitted(dataset, Assumptions.of(assume or {}), progress)


def backtest_charters(
    dataset: Dataset, assume: Mapping[str, float] | None = None, progress: Progress = silent
) -> Holdout:
    """How well the model ranks the places of the last year's openings, fitted without that year."""
    data, assumptions = market_data(dataset), Assumptions.of(assume or {})
    return hold_out(data.require("schools"), data.require("tracts"), assumptions, progress)
