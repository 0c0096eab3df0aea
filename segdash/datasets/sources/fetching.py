"""Downloads an order and stores it."""

from segdash.datasets import store
from segdash.datasets.dataset import Dataset
from segdash.datasets.sources import cache
from segdash.datasets.sources.orders import Order
from segdash.datasets.sources.progress import Progress, Steps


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
    from segdash.datasets.sources.schools import download_schools
    from segdash.datasets.sources.tracts import download_tracts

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
