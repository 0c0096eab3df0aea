"""From an address to a whole page, and from a changed scenario to the parts that follow it."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import product
from typing import Any
from urllib.parse import parse_qsl

from dash import html
from dash.development.base_component import Component

from segdash.demo import DEMO_NAME
from segdash.downloads import tracts_awaited
from segdash.errors import ScenarioError, SegdashError
from segdash.panels import Dataset
from segdash.panels.groups import compared
from segdash.scenarios.links import Linked, parse_query
from segdash.web.components.content import FOLLOWS
from segdash.web.components.embed import embedded
from segdash.web.components.frame import frame, needs
from segdash.web.pages import Page, PageRequest, Updates, all_pages
from segdash.web.site import Site
from segdash.wording.links import OLD_LINK, OWN_GROUPS, link_remarks

_EXPLORERS = {
    "schools": "/schools",
    "tracts": "/neighborhoods",
    "flows": "/city/sorting",
    "moves": "/moves",
}
_DISTRICT = "/district"
_CONTROL_PROPERTIES = ("value", "min", "max", "marks", "options", "disabled")


def render(site: Site, path: str, query_text: str) -> tuple[Component, dict[str, Any]]:
    """The page at an address, and what the browser needs to keep it live.

    A faulty address gives a notice and the default view; data that cannot feed the page give what
    it needs.
    """
    notices: list[str] = []
    embed = _embedded_part(query_text)
    try:
        query = parse_query(query_text)
        dataset = site.open(query.get("dataset")) if query else site.default()
    except SegdashError as error:
        query, dataset, notices = {}, site.default(), [_fault(error)]
    page = _find_page(site, path, query, dataset, notices)
    notices += link_remarks(page.scenario, query, dataset)
    if "compare" in query and page.summary and not page.scenario.compares:
        notices.append(OWN_GROUPS)
    if site.may_write and page.path == _DISTRICT:
        notices += tracts_awaited(dataset)
    try:
        try:
            request = page.answered(page.visit(site, query | {"dataset": dataset.name}))
            body = filled(page, request)
        except ScenarioError as error:
            notices.append(_fault(error))
            request = _default_request(page, site, dataset, query)
            body = filled(page, request)
    except SegdashError as error:
        request = PageRequest(site, dataset, Linked(dataset=dataset.name))
        with suppress(ScenarioError):
            asked = request.scenario.updated(compare=query.get("compare"))
            request = PageRequest(
                site, compared(dataset, asked.compare) if asked.compare else dataset, asked
            )
        body = needs(page, request, str(error))
    shown = {
        "path": page.path,
        "prefix": site.settings.prefix,
        "title": f"{page.title} · {dataset.title} · segdash",
        "query": request.scenario.query(),
        "live": page.live is not None,
        "sweeps": page.readings is not None,
        "embed": embed,
    }
    if embed:
        return embedded(page, request, notices, body, embed), shown
    # The frame words this one itself, with a link that follows the sliders.
    return frame(page, request, [each for each in notices if each != OLD_LINK], body), shown


def _default_request(
    page: Page[Any], site: Site, dataset: Dataset, query: Mapping[str, str]
) -> PageRequest[Any]:
    """Still in the link's district and with its groups, unless they were its fault."""
    for pair, place in product((["compare"], []), (["district", "level"], ["district"], [])):
        view = {key: query[key] for key in pair + place if key in query}
        with suppress(ScenarioError):
            return page.visit(site, {"dataset": dataset.name, **view})
    return page.visit(site, {"dataset": dataset.name})


def _embedded_part(query_text: str) -> str:
    """Any address with this key may be framed, so even a faulty one must not show the menus."""
    query = dict(parse_qsl(query_text.removeprefix("?"), keep_blank_values=True))
    return (query["embed"][:40] or "page") if "embed" in query else ""


def settled_updates(page: Page[Any], request: PageRequest[Any]) -> Updates:
    """Everything on a page that depends on its scenario."""
    updates: Updates = {}
    for name, component in _identified(frame(page, request, [], page.layout(request))):
        properties = vars(component)
        if name.startswith(('{"param"', '{"search"', '{"slider"')):
            # To whoever reads a reply, a slider is a control like any other.
            updates[name.replace('{"slider"', '{"param"')] = {
                key: properties[key] for key in _CONTROL_PROPERTIES if key in properties
            }
        elif FOLLOWS in properties:
            updates[name] = {"children": properties["children"]}
        elif "data-offset" in properties:
            updates[name] = {"data-offset": properties["data-offset"]}
    return updates | _computed(page, request)


def _computed(page: Page[Any], request: PageRequest[Any]) -> Updates:
    return (page.live(request) if page.live else {}) | (
        page.settled(request) if page.settled else {}
    )


def filled(page: Page[Any], request: PageRequest[Any]) -> Component:
    """A page's layout, with its live and settled parts in place."""
    body = html.Div(page.layout(request), className="page-body", key=page.path)
    updates = _computed(page, request)
    for name, component in list(_identified(body)):
        for key, value in updates.get(name, {}).items():
            setattr(component, key, value)
    return body


def _identified(node: Any) -> Iterator[tuple[str, Component]]:
    """Every component that has an id, with the id as Dash writes it."""
    if isinstance(node, list | tuple):
        for child in node:
            yield from _identified(child)
    elif isinstance(node, Component):
        if name := getattr(node, "id", None):
            yield name if isinstance(name, str) else json.dumps(name, separators=(",", ":")), node
        yield from _identified(getattr(node, "children", None))


def page_at(site: Site, path: str) -> Page[Any] | None:
    return all_pages().get(_own_path(site, path))


def _own_path(site: Site, path: str) -> str:
    return "/" + f"{path}/".removeprefix(site.settings.prefix).strip("/")


def _find_page(
    site: Site, path: str, query: Mapping[str, str], dataset: Dataset, notices: list[str]
) -> Page[Any]:
    page, own = page_at(site, path), _own_path(site, path)
    if page is None and own != "/":
        notices.append(f'There is no page "{own[:60]}", so this is the first one.')
    return page or all_pages()[_home(dataset, query)]


def _home(dataset: Dataset, query: Mapping[str, str]) -> str:
    """A scenario with no page is a school's, unless it has keys that only a district's can."""
    explorer = explorer_of(dataset)
    if dataset.schools is None:
        return explorer
    asked = query.keys() - {"dataset", "compare"}
    of_school, of_district = (
        asked - set(all_pages()[path].scenario.unknown_keys(query))
        for path in (explorer, _DISTRICT)
    )
    opens_school = of_school or dataset.name == DEMO_NAME
    return explorer if opens_school and not of_district - of_school else _DISTRICT


def explorer_of(dataset: Dataset) -> str:
    """The path of the first page of sliders that the data can feed."""
    fitting = (path for kind, path in _EXPLORERS.items() if getattr(dataset, kind) is not None)
    return next(fitting, "/schools")


def _fault(error: SegdashError) -> str:
    return f"This link cannot be opened, so the default view is shown. {error}"
