"""Downloaders: a county's name in, a stored dataset out."""

from segdash import store
from segdash.downloads import cache
from segdash.downloads.orders import PAPER_SAMPLE, SCHOOL_YEARS, Order
from segdash.downloads.progress import Progress, Steps
from segdash.downloads.services import KEY_PAGE, DownloadError
from segdash.panels.dataset import Dataset

__all__ = [
    "KEY_PAGE",
    "PAPER_SAMPLE",
    "SCHOOL_YEARS",
    "DownloadError",
    "Order",
    "Progress",
    "fetch",
]


def fetch(
    order: Order,
    *,
    replace: bool = False,
    refresh: bool = False,
    census_key: str = "",
    progress: Progress = lambda fraction, text: None,
) -> Dataset:
    """Store what was ordered, and return it. Schools and tracts of one title share a dataset.

    `refresh` ignores the pages kept from earlier downloads. `census_key` stands in for
    CENSUS_API_KEY. Nothing is stored unless the whole download succeeds.
    """
    from segdash.downloads.schools import download_schools
    from segdash.downloads.tracts import download_tracts

    name = store.name_for(order.title)
    store.check_free(name, [order.kind], replace=replace)
    cache.prune()
    steps = Steps(progress)
    if order.kind == "schools":
        dataset = Dataset(name, order.title, schools=download_schools(order, steps, refresh))
    else:
        tracts = download_tracts(order, steps, refresh, census_key)
        dataset = Dataset(name, order.title, tracts=tracts)
    progress(1, "Storing")
    store.add(dataset, replace=replace)
    return dataset
