"""Downloaders: a county's name in, a stored dataset out."""

from collections.abc import Sequence

from segdash import store
from segdash.downloads import cache
from segdash.downloads.orders import PAPER_SAMPLE, SCHOOL_YEARS, Order
from segdash.downloads.progress import Progress, Steps, part_of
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
    "not_yet_stored",
]


def fetch(
    *orders: Order,
    replace: bool = False,
    refresh: bool = False,
    census_key: str = "",
    progress: Progress = lambda fraction, text: None,
) -> Dataset:
    """Store what was ordered under the first order's title, and return it.

    Schools and tracts of one title share a dataset. `refresh` ignores the pages kept from earlier
    downloads. `census_key` stands in for CENSUS_API_KEY. Nothing is stored unless the whole
    download succeeds.
    """
    from segdash.downloads.schools import download_schools
    from segdash.downloads.tracts import download_tracts

    title = orders[0].title
    name = store.name_for(title)
    store.check_free(name, [order.kind for order in orders], replace=replace)
    cache.prune()
    schools = tracts = None
    for at, order in enumerate(orders):
        steps = Steps(part_of(progress, at / len(orders), (at + 1) / len(orders)))
        try:
            if order.kind == "schools":
                schools = download_schools(order, steps, refresh)
            else:
                tracts = download_tracts(order, steps, refresh, census_key)
        except DownloadError as error:
            if len(orders) == 1:
                raise
            other = "tracts" if order.kind == "schools" else "schools"
            remedy = f"The {other} can also be downloaded alone: ask for {other} only."
            raise DownloadError(f"{error} {remedy}") from error
    progress(1, "Storing")
    dataset = Dataset(name, title, schools=schools, tracts=tracts)
    store.add(dataset, replace=replace)
    return dataset


def not_yet_stored(orders: Sequence[Order]) -> list[Order]:
    """The orders for kinds of table that the dataset of their title lacks."""
    stored = {entry.name: entry.tables for entry in store.entries() if not entry.problem}
    return [each for each in orders if each.kind not in stored.get(store.name_for(each.title), ())]
