"""The dataset that a worker opens on."""

import os
from contextlib import suppress

from segdash import catalog, store
from segdash.errors import InputError
from segdash.panels import Dataset
from segdash.web.settings import Settings
from segdash.web.site import Site


def site_for(dataset: Dataset | None, settings: Settings) -> Site:
    """A name that was never stored stops the start. One that has since been deleted must not, or
    gunicorn would shut the whole site down as soon as it replaced a worker."""
    if dataset is not None:
        return Site(dataset, settings)
    asked = os.environ.get("SEGDASH_DATA", "")
    record = store.home() / "served" / store.name_for(asked)
    try:
        site = Site(catalog.load(), settings, is_named=bool(asked))
    except InputError:
        if not record.is_file():
            raise
        return Site(Dataset(record.name, record.name), settings, first_revision=record.read_text())
    if site.first_revision and site.served.name == record.name:
        with suppress(OSError):
            record.parent.mkdir(exist_ok=True)
            record.write_text(site.first_revision)
    return site
