"""The Data page: upload files or download a county, and manage what is stored."""

from typing import Any

from dash import Dash, dcc, html
from dash.development.base_component import Component

from segdash.scenarios.links import Linked
from segdash.web.components import content
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.data import (
    dataset_list,
    download_card,
    homes_download,
    homes_menus,
    place_picker,
    routes,
    upload_card,
)
from segdash.web.pages.data.redirect import ARRIVAL, connect_arrival
from segdash.web.site import Site


def layout(request: PageRequest[Linked]) -> Component:
    if not request.site.may_write:
        text = (
            "This dashboard is read-only. To explore your own data, run segdash on your computer."
        )
        lede = _lede("The data on this dashboard", text)
        return content.article(lede, dataset_list.card(request), *_signing(request))
    return content.article(
        _lede(
            "Load a real place",
            "Name a county, or drop the spreadsheets that your office publishes, just as they are.",
        ),
        content.row(download_card.card(request), upload_card.card(request.site)),
        upload_card.review_card(),
        homes_menus.card(request),
        dataset_list.card(request),
        *_signing(request),
        # A store given no data takes back what it held before the page was laid out again.
        dcc.Store(id=ARRIVAL, data=""),
    )


def _signing(request: PageRequest[Linked]) -> list[Component]:
    site = request.site
    if not site.settings.operator_password:
        return []
    if site.may_write:
        leave = html.Button("Sign out", className="button", type="submit")
        return [html.Form(leave, action=site.link("/_sign-out"), method="POST")]
    address = site.link("/_sign-in", next=request.link("/data"))
    return [html.Div(html.A("Sign in as the operator", href=address, className="button"))]


def _lede(heading: str, text: Any) -> Component:
    return html.Div([html.H1(heading), html.P(text)], className="lede")


def callbacks(app: Dash, site: Site) -> None:
    routes.add_routes(app.server, site)
    connect_arrival(app)
    parts = (upload_card, download_card, homes_download, homes_menus, place_picker, dataset_list)
    for part in parts:
        part.connect(app, site)


PAGE = Page(
    path="/data",
    title="Data",
    order=70,
    scenario=Linked,
    layout=layout,
    callbacks=callbacks,
    section="Data",
)
