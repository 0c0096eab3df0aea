"""What one running dashboard offers: its datasets and its settings."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import urlencode

import numpy as np
from flask import has_request_context

from segdash import catalog, store
from segdash.errors import ScenarioError
from segdash.panels import Dataset
from segdash.panels.fingerprint import digest
from segdash.store.lookup import folder_of
from segdash.store.manifest import restorable
from segdash.web.hosting import access
from segdash.web.settings import Settings


@dataclass(frozen=True, eq=False)
class Site:
    """`served` is the dataset of start-up, which a link gets unless it names another.

    Unless it `is_named`, it is the demo city for want of a choice. `first_revision` is what the
    store then held under its name. If it had been deleted by then, `served` has no tables.
    """

    served: Dataset
    settings: Settings
    is_named: bool = True
    first_revision: str | None = None

    def __post_init__(self) -> None:
        first = self.first_revision or self.revision(self.served.name)
        object.__setattr__(self, "first_revision", first)

    @cached_property
    def _served_digest(self) -> str:
        """Sites that share a store may serve files whose counts alone are alike."""
        served = self.served
        units = [panel.units for panel in served.panels]
        named = [(each.names, dict(each.labels)) for each in units]
        places = [np.stack([each.lat, each.lon]) for each in units]
        return digest(
            (served.name, served.title, served.market, served.fingerprint, named), *places
        )

    @property
    def may_write(self) -> bool:
        """Whether whoever is asking may upload, download, publish, delete and start jobs."""
        return access.role(self.settings) == "operator"

    def revision(self, name: str) -> str | None:
        with suppress(store.StoreError):
            return None if name == store.DEMO else store.revision(name)
        return None

    def is_public(self, entry: store.Entry) -> bool:
        return entry.published or entry.name in self.settings.public

    def stored(self) -> dict[str, store.Entry]:
        """The stored datasets that whoever is asking may know of. A job or a command sees all."""
        sees_all = self.may_write or not has_request_context()
        entries = store.entries()
        return {entry.name: entry for entry in entries if sees_all or self.is_public(entry)}

    def state(self) -> str:
        """A key of all that a page can depend on besides its address, for whoever is asking."""
        stored = [
            (name, self.revision(name), self.is_public(e)) for name, e in self.stored().items()
        ]
        settings = self.settings
        shown = (settings.prefix, settings.tiles, settings.tiles_credit, settings.has_operator)
        return repr((self._served_digest, self.first_revision, self._offers_served, stored, shown))

    @property
    def _offers_served(self) -> bool:
        """What came from the store is offered while the store has it, now or one change back.

        The store is asked each time, so that all processes agree, and see an undo too.
        """
        name, first = self.served.name, self.first_revision
        if first in (None, self.revision(name)):
            return True
        if not (self.served.tables and (entry := store.entry(name))):
            return False
        earlier = restorable(folder_of(name))
        return bool(entry.problem or (earlier and earlier.revision == first))

    def default(self) -> Dataset:
        """What a page shows if its link names no dataset, or none that can be opened."""
        return self.open(None if self.served.name in self.titles() else store.DEMO)

    def titles(self) -> dict[str, str]:
        """The datasets that whoever is asking may open, by name."""
        served = {self.served.name: self.open(None).title} if self._offers_served else {}
        allowed = {*self.stored(), store.DEMO}
        offered = {name: title for name, title in catalog.titles().items() if name in allowed}
        return served | offered | served

    def open(self, name: str | None) -> Dataset:
        name = self.served.name if name is None else name
        if name == self.served.name and self._offers_served:
            # What has been stored under that name since start-up takes its place.
            replaced = self.revision(name) not in (None, self.first_revision)
            is_newer = (replaced and name in self.stored()) or not self.served.tables
            return catalog.open_named(name) if is_newer else self.served
        if name not in self.titles():
            raise ScenarioError(
                f'There is no dataset "{name[:60]}" here. Choose another from the menu above.'
            )
        return catalog.open_named(name)

    def link(self, path: str, /, **query: object) -> str:
        """The address of a page, under the site's prefix."""
        address = self.settings.prefix + path.removeprefix("/")
        return f"{address}?{urlencode(query, safe=',')}" if query else address
