"""Downloaders: a county's name in, a stored dataset out."""

import dataclasses
from collections.abc import Sequence
from functools import partial

from segdash import store
from segdash.downloads import cache
from segdash.downloads.orders import PAPER_SAMPLE, SCHOOL_YEARS, Order
from segdash.downloads.progress import Progress, Steps, part_of
from segdash.downloads.services import KEY_PAGE, DownloadError, TractsFailedError
from segdash.panels.dataset import Dataset
from segdash.panels.panel import Panel

__all__ = [
    "KEY_PAGE",
    "PAPER_SAMPLE",
    "SCHOOL_YEARS",
    "DownloadError",
    "Order",
    "Progress",
    "fetch",
    "not_yet_stored",
    "tracts_awaited",
]

_AWAITED = "The census tracts have not been downloaded yet."


def fetch(
    *orders: Order,
    replace: bool = False,
    refresh: bool = False,
    stay_published: bool = False,
    census_key: str = "",
    progress: Progress = lambda fraction, text: None,
) -> Dataset:
    """Store one order, or the two of `Order.both`, and return the dataset of that title.

    `refresh` ignores the pages kept from earlier downloads. `census_key` stands in for
    CENSUS_API_KEY. If the tracts fail the schools are stored, and the same orders add the tracts.
    A published dataset becomes private unless `stay_published`.
    """
    from segdash.downloads.schools import download_schools
    from segdash.downloads.tracts import download_tracts

    first, last = orders[0], orders[-1]
    name = store.name_for(first.title)
    dataset, stored = Dataset(name, first.title), _notes(name)
    if not replace:
        orders = tuple(still_needed(orders))
    store.check_free(name, [order.kind for order in orders], replace=replace)
    cache.prune()
    add = partial(store.add, stay_published=stay_published)
    share, both = 1 / len(orders), len(orders) > 1
    if orders[0].kind == "schools":
        schools = download_schools(first, Steps(part_of(progress, 0, share)), refresh)
        notes = [_awaiting(first)] if both and "tracts" not in stored else []
        # Stored at once, the schools also outlast a cancel among the tracts.
        add(dataclasses.replace(dataset, schools=_noting(schools, notes)), replace=replace)
    if last.kind == "tracts":
        steps = Steps(part_of(progress, 1 - share, 1))
        try:
            tracts = download_tracts(last, steps, refresh, census_key)
        except DownloadError as error:
            if not both:
                raise
            cause = f"The schools are stored, but the tracts failed. {error.cause}"
            raise TractsFailedError(cause, error.remedy) from error
        progress(1, "Storing")
        store.check_free(name, ["tracts"], replace=replace)
        dataset = dataclasses.replace(dataset, schools=_no_longer_awaiting(name), tracts=tracts)
        add(dataset, replace=replace or bool(dataset.schools), amend=both)
    return store.read(name)


def still_needed(orders: Sequence[Order]) -> Sequence[Order]:
    """After a download whose tracts did not come, the same orders need only the tracts."""
    notes = _notes(store.name_for(orders[0].title)).get("schools", ())
    return orders[-1:] if _awaiting(orders[0]) in notes else orders


def not_yet_stored(orders: Sequence[Order]) -> list[Order]:
    """The orders for kinds of table that the dataset of their title lacks."""
    return [each for each in orders if each.kind not in _notes(store.name_for(each.title))]


def tracts_awaited(dataset: Dataset) -> list[str]:
    """The note of a download whose tracts did not come, if this is one."""
    notes = dataset.schools.provenance.notes if dataset.schools and not dataset.tracts else ()
    return [note for note in notes if note.startswith(_AWAITED)]


def _no_longer_awaiting(name: str) -> Panel | None:
    """The stored schools without their note, if they have it."""
    awaiting = any(note.startswith(_AWAITED) for note in _notes(name).get("schools", ()))
    return _noting(store.read(name).require("schools"), []) if awaiting else None


def _notes(name: str) -> dict[str, tuple[str, ...]]:
    """The notes of each kind of table that is stored under this name."""
    tables = entry.tables if (entry := store.entry(name)) else {}
    return {kind: table.provenance.notes for kind, table in tables.items()}


def _awaiting(order: Order) -> str:
    """The note names the order, so that only the same order is taken to be a second try."""
    return f"{_AWAITED} To add them, download {order.place} again for {order.period}."


def _noting(schools: Panel, awaiting: list[str]) -> Panel:
    notes = [note for note in schools.provenance.notes if not note.startswith(_AWAITED)]
    provenance = dataclasses.replace(schools.provenance, notes=(*awaiting, *notes))
    return dataclasses.replace(schools, provenance=provenance)
