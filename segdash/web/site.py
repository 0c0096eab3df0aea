"""What one running dashboard offers: its datasets and its settings."""

from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import urlencode

from segdash import catalog
from segdash.datasets import Dataset, store
from segdash.errors import ScenarioError
from segdash.web.settings import Settings


@dataclass(frozen=True, eq=False)
class Site:
    """`served` is the dataset named at start-up, which a link gets unless it names another."""

    served: Dataset
    settings: Settings
    _revision_at_start: str | None = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_revision_at_start", self._revision())

    def _revision(self) -> str | None:
        with suppress(store.StoreError):
            return store.revision(self.served.name)
        return None

    def titles(self) -> dict[str, str]:
        """The datasets that a visitor may open, by name."""
        served = {self.served.name: self.open(None).title}
        return served | catalog.titles() | served

    def open(self, name: str | None) -> Dataset:
        if name is None or name == self.served.name:
            # What has been stored under that name since start-up takes its place.
            replaced = self._revision() not in (None, self._revision_at_start)
            return catalog.open_named(self.served.name) if replaced else self.served
        if name not in self.titles():
            raise ScenarioError(
                f'There is no dataset "{name[:60]}" here. Choose another from the menu above.'
            )
        return catalog.open_named(name)

    def link(self, path: str, /, **query: object) -> str:
        """The address of a page, under the site's prefix."""
        address = self.settings.prefix + path.removeprefix("/")
        return f"{address}?{urlencode(query, safe=',')}" if query else address
