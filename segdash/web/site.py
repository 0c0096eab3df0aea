"""What one running dashboard offers: its datasets and its settings."""

from dataclasses import dataclass
from urllib.parse import urlencode

from segdash import catalog
from segdash.datasets import Dataset
from segdash.errors import ScenarioError
from segdash.web.settings import Settings


@dataclass(frozen=True, eq=False)
class Site:
    """`served` is the dataset named at start-up, which a link gets unless it names another."""

    served: Dataset
    settings: Settings

    def titles(self) -> dict[str, str]:
        """The datasets that a visitor may open, by name."""
        served = {self.served.name: self.served.title}
        return served | catalog.titles() | served

    def open(self, name: str | None) -> Dataset:
        if name is None or name == self.served.name:
            return self.served
        if name not in self.titles():
            raise ScenarioError(
                f'There is no dataset "{name[:60]}" here. Choose another from the menu above.'
            )
        return catalog.open_named(name)

    def link(self, path: str, /, **query: object) -> str:
        """The address of a page, under the site's prefix."""
        address = self.settings.prefix + path.removeprefix("/")
        return f"{address}?{urlencode(query, safe=',')}" if query else address
