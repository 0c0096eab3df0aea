"""From an address to a whole page, and from a changed scenario to the parts that follow it."""

import json
from collections.abc import Iterator
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.datasets import Dataset
from segdash.errors import ScenarioError, SegdashError
from segdash.scenarios.links import Linked, link_remarks, parse_query
from segdash.web.components.content import FOLLOWS
from segdash.web.components.frame import frame, needs
from segdash.web.page import Page, Updates, Visit, all_pages
from segdash.web.site import Site

_HOMES = {
    "schools": "/schools",
    "tracts": "/neighborhoods",
    "flows": "/city/sorting",
    "moves": "/moves",
}
_CONTROL_PROPERTIES = ("value", "min", "max", "marks", "options", "disabled")


def render(site: Site, path: str, query_text: str) -> tuple[Component, dict[str, Any]]:
    """The page at an address, and what the browser needs to keep it live.

    A faulty address gives a notice and the default view; data that cannot feed the page give what
    it needs.
    """
    notices: list[str] = []
    try:
        query = parse_query(query_text)
        dataset = site.open(query.get("dataset"))
    except SegdashError as error:
        query, dataset, notices = {}, site.served, [_fault(error)]
    page = _find_page(site, path, dataset, notices)
    notices += link_remarks(page.scenario, query, dataset)
    try:
        try:
            visit = page.visit(site, query)
            body = _filled(page, visit)
        except ScenarioError as error:
            notices.append(_fault(error))
            visit = page.visit(site, {"dataset": dataset.name})
            body = _filled(page, visit)
    except SegdashError as error:
        visit = Visit(site, dataset, Linked(dataset=dataset.name))
        body = needs(page, visit, str(error))
    shown = {
        "path": page.path,
        "prefix": site.settings.prefix,
        "title": f"{page.title} · {dataset.title} · segdash",
        "query": visit.scenario.query(),
        "live": page.live is not None,
    }
    return frame(page, visit, notices, body), shown


def settled_updates(page: Page[Any], visit: Visit[Any]) -> Updates:
    """Everything on a page that depends on its scenario."""
    updates: Updates = {}
    for name, component in _identified(frame(page, visit, [], page.layout(visit))):
        properties = vars(component)
        if name.startswith(('{"param"', '{"search"')):
            updates[name] = {
                key: properties[key] for key in _CONTROL_PROPERTIES if key in properties
            }
        elif FOLLOWS in properties:
            updates[name] = {"children": properties["children"]}
    return updates | _computed(page, visit)


def _computed(page: Page[Any], visit: Visit[Any]) -> Updates:
    return (page.live(visit) if page.live else {}) | (page.settled(visit) if page.settled else {})


def _filled(page: Page[Any], visit: Visit[Any]) -> Component:
    body = html.Div(page.layout(visit), className="page-body")
    updates = _computed(page, visit)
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


def _find_page(site: Site, path: str, dataset: Dataset, notices: list[str]) -> Page[Any]:
    pages = all_pages()
    path = "/" + f"{path}/".removeprefix(site.settings.prefix).strip("/")
    if path not in pages and path != "/":
        notices.append(f'There is no page "{path[:60]}", so this is the first one.')
    fitting = (home for kind, home in _HOMES.items() if getattr(dataset, kind) is not None)
    return pages.get(path) or pages.get(next(fitting, ""), pages["/schools"])


def _fault(error: SegdashError) -> str:
    return f"This link cannot be opened, so the default view is shown. {error}"
