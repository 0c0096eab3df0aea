"""The charter model's fits: each is estimated once, and then kept in memory and in the store."""

import threading
from contextlib import suppress
from dataclasses import fields

import numpy as np

from segdash import store
from segdash.errors import SegdashError
from segdash.models.charters import Assumptions, Fit, Market, fit_market
from segdash.models.charters.fit import with_supply
from segdash.models.charters.parameters import Progress, silent
from segdash.panels import Dataset
from segdash.panels.fingerprint import digest
from segdash.panels.fit_record import Record
from segdash.scenarios.charters.market import market_of
from segdash.slow_work import first_fit

# Raise this whenever the estimator changes, so that stored results are made again.
_VERSION, _RELEASED_VERSION = 4, 3
# Pairs of a tract with a school, level and year, up to which a fit takes a second or two.
_QUICK_PAIRS = 400_000
_MOST_HELD = 16

_held: dict[tuple[Dataset, str], Fit] = {}
_estimating = threading.RLock()


def is_quick(market: Market) -> bool:
    """Whether a page may wait for the estimate, instead of starting a job."""
    return int(np.count_nonzero(market.schools.students) * market.homes.shape[1]) <= _QUICK_PAIRS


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
    if not is_quick(market := market_of(dataset, assumptions)):
        return None
    record = first_fit(_record_for_page, dataset, assumptions.model_dump_json())
    return _hold(dataset, Fit.restored(market, assumptions, record))


def _record_for_page(dataset: Dataset, assumed: str) -> Record:
    assumptions = Assumptions.model_validate_json(assumed)
    with _estimating:
        return fitted(dataset, assumptions, save=assumptions == assumptions.usual()).record()


def _hold(dataset: Dataset, fit: Fit) -> Fit:
    _held[dataset, fit.assumptions.model_dump_json()] = fit
    for oldest in list(_held)[:-_MOST_HELD]:
        _held.pop(oldest, None)
    return fit


def _key(market: Market, assumptions: Assumptions) -> str:
    """A dataset's fingerprint leaves out places, sectors and dates, so this covers them."""
    schools = [getattr(market.schools, field.name) for field in fields(market.schools)]
    arrays = [each.astype(float) for each in schools if isinstance(each, np.ndarray)]
    labels = (market.schools.focuses, market.counted, assumptions.spelled())
    summary = digest(labels, market.homes, market.children, market.zones.astype(float), *arrays)
    return f"charters-{_RELEASED_VERSION if assumptions.released else _VERSION}-{summary}"
