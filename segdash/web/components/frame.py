"""What surrounds every page: the menu, the datasets, notices and tabs."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.demo import DEMO_NAME
from segdash.text import undirected
from segdash.web.components.content import attributes, following
from segdash.web.components.controls import links_menu
from segdash.web.components.menus import pair_links, place_keys, section_links, tab_links
from segdash.web.pages import Page, PageRequest, all_pages
from segdash.wording.credits import METHODS, data_credit
from segdash.wording.links import OLD_LINK


def frame(
    page: Page[Any], request: PageRequest[Any], notices: Sequence[str], body: Component
) -> Component:
    sections, tabs = section_links(page, request), tab_links(page, request)
    tabs = tabs if len(tabs) > 1 else []
    pair, pairs = pair_links(page, request)
    row = [
        html.Nav(following("tabs", tabs), **attributes(aria_label="Views")) if tabs else None,
        _compare(pair, pairs) if pairs else None,
    ]
    # Notices come after the tabs, so that a page can count on where the tabs' row is.
    return html.Div(
        [
            _masthead(page, request, sections, tabs, pairs),
            html.Div(row, className="tabs") if tabs or pairs else None,
            html.Div(
                [*map(_notice, map(undirected, notices)), *_old_link(page, request)], id="notices"
            ),
            html.Main(body, tabIndex=-1),
        ],
        className="frame",
        **attributes(data_source=data_credit(request.dataset)),
    )


def needs(page: Page[Any], request: PageRequest[Any], reason: str) -> Component:
    """The notice shown in place of a page that the dataset cannot feed."""
    demo = request.site.link(page.path, dataset=DEMO_NAME)
    offers = [html.A("See it in the demo city", href=demo, className="button primary")]
    if "/data" in all_pages():
        offers.append(html.A("Load other data", href=request.link("/data"), className="button"))
    return html.Section(
        [
            html.H1("This page needs other data"),
            html.P(reason),
            html.Div(offers, className="actions"),
        ],
        className="card needs",
    )


def _masthead(
    page: Page[Any],
    request: PageRequest[Any],
    sections: list[Component],
    tabs: list[Component],
    pairs: list[Component],
) -> Component:
    """The page's top row. On a narrow screen, one menu holds the sections, datasets and Help."""
    datasets, helps = _datasets(page, request), _help(page, request)
    invites = request.site.may_write and request.dataset.simulated
    groups = [
        _group("Sections", following("menu-sections", sections)),
        _group(page.section, following("menu-tabs", tabs)) if tabs else None,
        # Folded, since the whole menu would otherwise not fit a phone.
        html.Details([html.Summary("Compare other groups"), following("menu-pairs", pairs)])
        if pairs
        else None,
        _group("Datasets", html.Div(datasets)),
        _group("Help", following("menu-help", helps)),
    ]
    return html.Header(
        [
            html.Button("Skip to the page", className="button skip", **attributes(data_skips="")),
            html.A("segdash", href=request.link("/"), className="brand"),
            html.Nav(following("sections", sections), **attributes(aria_label="Sections")),
            html.Div(id="find", role="search"),
            _invitation(request, "button invite") if invites else None,
            links_menu(_dataset_title(request), datasets, "datasets"),
            html.Details(
                [html.Summary("Help"), following("helps", helps, "items")],
                className="dropdown help",
            ),
            html.Button("Share", id="share", className="button primary"),
            _narrow_menu(groups),
        ],
        className="masthead",
    )


def _compare(pair: str, links: list[Component]) -> Component:
    menu = [html.Summary(following("pair", pair)), following("pairs", links, "items")]
    return html.Div(
        [html.Span("Compare"), html.Details(menu, className="dropdown")],
        id="compare",
        role="group",
        **attributes(aria_label="Compare"),
    )


def _narrow_menu(groups: list[Component | None]) -> Component:
    button = html.Summary(**attributes(aria_label="Menu"))
    items = html.Nav(groups, className="items", **attributes(aria_label="Menu"))
    return html.Details([button, items], id="menu", className="dropdown")


def _group(title: str, links: Component) -> Component:
    heading = html.P(title, **attributes(aria_hidden="true"))
    return html.Div([heading, links], role="group", **attributes(aria_label=title))


def _invitation(request: PageRequest[Any], class_name: str) -> Component:
    """`assets/data.js` opens the list of counties for a link of the class "invite"."""
    return html.A("Open my county", href=request.link("/data"), className=class_name)


def _dataset_title(request: PageRequest[Any]) -> Component:
    """A remark in parentheses is the first thing to go where the row is short of room."""
    title = undirected(request.dataset.title)
    name, opening, remark = title.partition(" (")
    return html.Span([name, html.Span(opening + remark, className="remainder")], title=title)


def _datasets(page: Page[Any], request: PageRequest[Any]) -> list[Component]:
    """Links to the datasets that can be opened, and then to the ways to get others."""
    stored = [
        html.A(
            undirected(title),
            href=request.site.link(page.path, dataset=name),
            **attributes(aria_current="true" if name == request.dataset.name else None),
        )
        for name, title in request.site.titles().items()
    ]
    county = [_invitation(request, "invite")] if request.site.may_write else []
    return [*stored, html.Hr(), *county, html.A("Data", href=request.link("/data"))]


def _help(page: Page[Any], request: PageRequest[Any]) -> list[Component]:
    """The method that is explained first is that of the page in view."""
    parts = page.path.replace("/district", "/districts").split("/")
    topic = next((part for part in parts if part in METHODS), "schools")
    return [
        html.Button("Take the two-minute tour", **attributes(data_tour="")),
        html.A("Ready questions", href=request.link("/present", None, **place_keys(page, request))),
        html.A("Saved scenarios", href=request.link("/present/saved")),
        html.A("How this works", href=request.link("/how", topic=topic)),
    ]


def _old_link(page: Page[Any], request: PageRequest[Any]) -> list[Component]:
    if request.scenario.offers.history:
        return []
    address = request.link(page.path, None, **request.scenario.upgraded_query())
    link = html.A("Use the new model", href=address, id="upgrade")
    return [_notice([OLD_LINK, " ", following("new-model", link, "inline")])]


def _notice(text: Any) -> Component:
    dismiss = html.Button("×", **attributes(aria_label="Dismiss", data_dismisses=""))
    return html.Div([html.Div(text), dismiss], className="notice", role="alert")
