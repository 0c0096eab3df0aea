"""The menu of sections, a section's tabs, and the pairs of groups to compare."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.panels.groups import pairs_of
from segdash.web.components.content import attributes
from segdash.web.needs import missing_part
from segdash.web.pages import Page, PageRequest, all_pages
from segdash.wording.names import capital, pair_name

SECTIONS = ("District", "School", "Neighborhood", "Plans", "Research")
_OF_ONE_PAIR = ("response-white", "response-minority", "meaning", "groups")


def section_links(page: Page[Any], request: PageRequest[Any]) -> list[Component]:
    leads, firsts = _leads(page, request), (pages_of(section)[0] for section in SECTIONS)
    return [
        _link(page, request, first, first.section, first.section == page.section, leads)
        for first in firsts
    ]


def tab_links(page: Page[Any], request: PageRequest[Any]) -> list[Component]:
    """A page of Research has the way back to the cards, and only the pages of its own study."""
    leads, pages = _leads(page, request), pages_of(page.section) if page.section else []
    shown = [other for other in pages if other.under in ("", page.path, page.under)]
    if page.section == "Research":
        shown = list(dict.fromkeys([pages[0], *study_of(page)]))
    return [
        _link(page, request, other, other.tab or other.title, other is page, leads)
        for other in shown
    ]


def study_of(page: Page[Any]) -> list[Page[Any]]:
    """The page that opens a study, and those that are `under` it."""
    first = page.under or page.path
    return [other for other in all_pages().values() if first in (other.path, other.under)]


def pair_links(page: Page[Any], request: PageRequest[Any]) -> tuple[str, list[Component]]:
    """The name of the pair of groups in view, and a link to this page for each pair there is."""
    kind = page.scenario.compared_kind(request.dataset)
    if not (kind and (panel := getattr(request.dataset, kind))):
        return "", []
    stored = (request.dataset.stored or request.dataset).require(kind)
    query = {
        key: value for key, value in request.scenario.query().items() if key not in _OF_ONE_PAIR
    }
    # Another pair may be counted in later years.
    if query.get("year") == str(panel.years[-1]):
        del query["year"]
    names = {pair: capital(pair_name(pair, "with")) for pair in pairs_of(stored)}
    links: list[Component] = []
    for pair, name in names.items():
        keys = query | {"compare": None if pair == stored.groups else ",".join(pair)}
        current = attributes(aria_current="true" if pair == panel.groups else None)
        links.append(html.A(name, href=request.link(page.path, None, **keys), **current))
    return capital(pair_name(panel.groups, "with")), links


def place_keys(page: Page[Any], request: PageRequest[Any]) -> dict[str, str | None]:
    """The unit and the district that a page is about, or leads to."""
    leads, query = _leads(page, request), request.scenario.query()
    keys = {**leads.get("/schools", {}), **leads.get("/district", {}), **query}
    return {key: keys.get(key) for key in ("unit", "district")}


def _leads(page: Page[Any], request: PageRequest[Any]) -> Mapping[str, Mapping[str, str]]:
    return page.leads(request) if page.leads and isinstance(request.scenario, page.scenario) else {}


def pages_of(section: str) -> list[Page[Any]]:
    return [page for page in all_pages().values() if section in (page.section, page.also_in)]


def keys_for(page: Page[Any], query: Mapping[str, str]) -> dict[str, str]:
    """The keys of a link that `page` can read."""
    unknown = page.scenario.unknown_keys(query)
    return {key: query[key] for key in query if key not in unknown}


def lack_words(page: Page[Any], request: PageRequest[Any]) -> str:
    lacking = [missing_part(need, request.dataset) for need in page.lacks(request.dataset)]
    return f"Needs {' and '.join(lacking)}" if lacking else ""


def _link(
    page: Page[Any],
    request: PageRequest[Any],
    other: Page[Any],
    label: str,
    current: bool,
    leads: Mapping[str, Mapping[str, str]],
) -> Component:
    related = other is page or bool(page.family and page.family == other.family)
    query = request.scenario.query() if related else leads.get(other.path, {})
    if other is not page:
        query = {**query, **other.entered_with}
    return html.A(
        label,
        href=request.link(other.path, None, **keys_for(other, query)),
        title=lack_words(other, request) or None,
        **attributes(
            aria_current="page" if current else None, data_resumes=None if related else ""
        ),
    )
