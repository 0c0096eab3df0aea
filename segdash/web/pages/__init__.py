"""What a page is. Each module in `pages/` with a `PAGE` is found and linked by itself."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Generic, TypeAlias, TypeVar
from urllib.parse import quote_plus

import pandas as pd
from dash import Dash
from dash.development.base_component import Component

from segdash.panels import Dataset
from segdash.scenarios.links import Linked
from segdash.web.hosting.workload import check_affordable
from segdash.web.needs import NEEDS
from segdash.web.site import Site
from segdash.web.summary import Summary

Asked = TypeVar("Asked", bound=Linked, covariant=True)

Updates: TypeAlias = dict[str, dict[str, Any]]
"""New properties for components, by id."""
Download: TypeAlias = pd.DataFrame | dict[str, pd.DataFrame] | tuple[str, bytes]
"""A table, a workbook's tables by name, or another file's suffix and content."""


@dataclass(frozen=True, eq=False)
class PageRequest(Generic[Asked]):
    """One request for a page: the resolved scenario that its URL names, and the dataset, which
    already has the groups that the scenario compares.
    """

    site: Site
    dataset: Dataset
    scenario: Asked

    def link(self, path: str, scenario: Linked | None = None, /, **query: object) -> str:
        """A link to `path` on this dataset and pair of groups, with `scenario` and further keys.

        A key that is given as None is left out.
        """
        keys: dict[str, object] = {**(scenario.query() if scenario else {})}
        keys |= {"dataset": self.dataset.name}
        if self.scenario.compare:
            keys.setdefault("compare", ",".join(self.scenario.compare))
        given = {key: value for key, value in (keys | query).items() if value is not None}
        return self.site.link(path, **given)

    def links(self, path: str, scenario: Linked, key: str, values: Iterable[str]) -> list[str]:
        """A link for each value of one key: for the rows of a long table."""
        start = self.link(path, scenario.updated(**{key: None}))
        return [f"{start}&{key}={quote_plus(value)}" for value in values]


Visit = PageRequest
"""The name that pages written for the first two releases use."""


@dataclass(frozen=True, eq=False)
class Page(Generic[Asked]):
    """`layout` builds the page, and `live` and `settled` fill it in.

    `live` follows a slider as it is dragged, so it must be quick; `settled` comes once the slider
    rests. The pages of one `section` of the menu are its tabs, each labeled by its `tab`, and one
    that is `under` another shows only beside it. In Research, a page that is under no other gets a
    card. A page is a tab of the section that it is `also_in`, too. `needs` names the tables without
    which a page can show nothing.

    Links between pages of one `family` carry the scenario along, and `leads` gives
    the keys with which this one opens others. `choices` answers a search box, given its key and
    the text typed. `callbacks` adds routes, and Dash callbacks, which only the operator may call.
    `download` gives the table at `/_table/PAGE`, or that which the key `part` names; several by
    name are a workbook. `summary` gives its finding, for briefs, comparisons and slides.
    `opening` fills in those defaults of the page that are not its scenario's own. A link from
    another page of its family gains the keys that it is `entered_with`.

    A `heavy` page is worked out in a helper. A page with `readings`, the unrounded numbers of its
    live sentences, has its sliders answered in the browser. If a search may not give the same
    answer twice, `answered` writes its answer into the scenario before the page is laid out.
    """

    path: str
    title: str
    order: float
    scenario: type[Asked]
    layout: Callable[[PageRequest[Asked]], Component]
    live: Callable[[PageRequest[Asked]], Updates] | None = None
    settled: Callable[[PageRequest[Asked]], Updates] | None = None
    choices: Callable[[PageRequest[Asked], str, str], list[dict[str, str]]] | None = None
    callbacks: Callable[[Dash, Site], None] | None = None
    tab: str = ""
    family: str = ""
    section: str = ""
    under: str = ""
    needs: tuple[str, ...] = ()
    download: Callable[[PageRequest[Asked], str], Download] | None = None
    leads: Callable[[PageRequest[Asked]], Mapping[str, Mapping[str, str]]] | None = None
    summary: Callable[[PageRequest[Asked]], Summary] | None = None
    opening: Callable[[Any], Asked] | None = None
    entered_with: Mapping[str, str] = field(default_factory=dict)
    answered: Callable[[PageRequest[Asked]], PageRequest[Asked]] = lambda request: request
    heavy: bool = False
    readings: Callable[[PageRequest[Asked]], Sequence[float]] | None = None
    also_in: str | None = None

    def lacks(self, dataset: Dataset) -> list[str]:
        """The page's `needs` that the dataset does not meet."""
        return [need for need in self.needs if not NEEDS[need](dataset)]

    def visit(self, site: Site, query: Mapping[str, str]) -> PageRequest[Asked]:
        """Read a URL's query, or raise a `SegdashError` that says what is wrong with it."""
        dataset = site.open(query.get("dataset"))
        scenario = self.scenario.from_query(
            {**query, "dataset": dataset.name, "data": dataset.fingerprint}
        )
        dataset = scenario.regrouped(dataset, or_own=True)
        if "v" not in query:
            scenario = scenario.opened(dataset)
        if dataset.stored and (kind := scenario.compared_kind(dataset)):
            uncounted = {*dataset.stored.require(kind).years} - {*dataset.require(kind).years}
            if getattr(scenario, "year", None) in uncounted:
                scenario = scenario.updated(year=None)
        if self.opening:
            scenario = self.opening(scenario)
        if not site.may_write:
            check_affordable(dataset, scenario)
        return PageRequest(site, dataset, scenario.resolved(dataset))


@cache
def all_pages() -> Mapping[str, Page[Any]]:
    """Every page by its path, in the order of the menu."""
    package = importlib.import_module("segdash.web.pages")
    modules = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    found = [getattr(importlib.import_module(module.name), "PAGE", None) for module in modules]
    return {page.path: page for page in sorted(filter(None, found), key=lambda page: page.order)}
