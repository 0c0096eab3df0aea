"""What surrounds every page: the menu, the datasets, notices and tabs."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.demo import DEMO_NAME
from segdash.scenarios.links import FIRST_VERSION
from segdash.text import undirected
from segdash.web.components.content import attributes, following
from segdash.web.components.controls import links_menu
from segdash.web.components.menus import section_links, tab_links
from segdash.web.pages import Page, Visit, all_pages
from segdash.wording.credits import METHODS, data_credit
from segdash.wording.links import OLD_LINK


def frame(page: Page[Any], visit: Visit[Any], notices: Sequence[str], body: Component) -> Component:
    sections, tabs = section_links(page, visit), tab_links(page, visit)
    header = [
        html.Button("Skip to the page", className="button skip", **attributes(data_skips="")),
        html.A("segdash", href=visit.link("/"), className="brand"),
        html.Nav(following("sections", sections), **attributes(aria_label="Sections")),
        html.Div(id="find", role="search"),
        _invitation(visit),
        html.Div(_site_actions(page, visit), className="site-actions"),
    ]
    tab_bar = html.Nav(following("tabs", tabs), className="tabs", **attributes(aria_label="Views"))
    return html.Div(
        [
            html.Header(header, className="masthead"),
            html.Div(
                [*map(_notice, map(undirected, notices)), *_old_link(page, visit)], id="notices"
            ),
            tab_bar if len(tabs) > 1 else None,
            html.Main(body, tabIndex=-1),
        ],
        className="frame",
        **attributes(data_source=data_credit(visit.dataset)),
    )


def needs(page: Page[Any], visit: Visit[Any], reason: str) -> Component:
    """In place of a page that the dataset cannot feed."""
    demo = visit.site.link(page.path, dataset=DEMO_NAME)
    offers = [html.A("See it in the demo city", href=demo, className="button primary")]
    if "/data" in all_pages():
        offers.append(html.A("Load other data", href=visit.link("/data"), className="button"))
    return html.Section(
        [
            html.H1("This page needs other data"),
            html.P(reason),
            html.Div(offers, className="actions"),
        ],
        className="card needs",
    )


def _invitation(visit: Visit[Any]) -> Component | None:
    """It stands out until real data are open."""
    if not visit.site.may_write:
        return None
    shape = "button invite" + " first" * visit.dataset.simulated
    return html.A("Open my county", href=visit.link("/data"), className=shape)


def _site_actions(page: Page[Any], visit: Visit[Any]) -> list[Component | None]:
    datasets = [
        html.A(
            undirected(title),
            href=visit.site.link(page.path, dataset=name),
            **attributes(aria_current="true" if name == visit.dataset.name else None),
        )
        for name, title in visit.site.titles().items()
    ]
    return [
        links_menu(html.Span(visit.dataset.title), datasets, "datasets"),
        links_menu("Help", _help(page, visit), "help"),
        html.Button("Share", id="share", className="button primary"),
    ]


def _help(page: Page[Any], visit: Visit[Any]) -> list[Component]:
    """The method that is explained first is that of the page in view."""
    parts = page.path.replace("/district", "/districts").split("/")
    topic = next((part for part in parts if part in METHODS), "schools")
    return [
        html.Button("Take the two-minute tour", **attributes(data_tour="")),
        html.A("Ready questions", href=visit.link("/present")),
        html.A("Saved scenarios", href=visit.link("/present/saved")),
        html.A("How this works", href=visit.link("/how", topic=topic)),
    ]


def _old_link(page: Page[Any], visit: Visit[Any]) -> list[Component]:
    if visit.scenario.v != FIRST_VERSION:
        return []
    address = visit.link(page.path, None, **visit.scenario.upgraded_query())
    link = html.A("Use the new model", href=address, id="upgrade")
    return [_notice([OLD_LINK, " ", following("new-model", link, "inline")])]


def _notice(text: Any) -> Component:
    dismiss = html.Button("×", **attributes(aria_label="Dismiss", data_dismisses=""))
    return html.Div([html.Div(text), dismiss], className="notice", role="alert")
