"""The menu of sections, and a section's tabs."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.web.components.content import attributes
from segdash.web.pages import Page, Visit, all_pages

SECTIONS = ("District", "School", "Neighborhood", "Plans", "Research")


def section_links(page: Page[Any], visit: Visit[Any]) -> list[Component]:
    leads, firsts = _leads(page, visit), (pages_of(section)[0] for section in SECTIONS)
    return [
        _link(page, visit, first, first.section, first.section == page.section, leads)
        for first in firsts
    ]


def tab_links(page: Page[Any], visit: Visit[Any]) -> list[Component]:
    leads = _leads(page, visit)
    return [
        _link(page, visit, other, other.tab or other.title, other is page, leads)
        for other in (pages_of(page.section) if page.section else [])
        if other.under in ("", page.path, page.under)
    ]


def _leads(page: Page[Any], visit: Visit[Any]) -> Mapping[str, Mapping[str, str]]:
    return page.leads(visit) if page.leads and isinstance(visit.scenario, page.scenario) else {}


def pages_of(section: str) -> list[Page[Any]]:
    return [page for page in all_pages().values() if page.section == section]


def keys_for(page: Page[Any], query: Mapping[str, str]) -> dict[str, str]:
    """As much of a link as `page` can read."""
    unknown = page.scenario.unknown_keys(query)
    return {key: query[key] for key in query if key not in unknown}


def lack_words(page: Page[Any], visit: Visit[Any]) -> str:
    lacking = page.lacks(visit.dataset)
    return f"Needs {' and '.join(lacking)}" if lacking else ""


def _link(
    page: Page[Any],
    visit: Visit[Any],
    other: Page[Any],
    label: str,
    current: bool,
    leads: Mapping[str, Mapping[str, str]],
) -> Component:
    related = other is page or bool(page.family and page.family == other.family)
    query = visit.scenario.query() if related else leads.get(other.path, {})
    return html.A(
        label,
        href=visit.link(other.path, None, **keys_for(other, query)),
        title=lack_words(other, visit) or None,
        **attributes(
            aria_current="page" if current else None, data_resumes=None if related else ""
        ),
    )
