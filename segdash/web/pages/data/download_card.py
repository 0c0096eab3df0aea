"""The card that downloads a county."""

import os
from dataclasses import replace
from functools import cache, partial
from typing import Any

from dash import Dash, Input, Output, State, ctx, dcc, html
from dash.development.base_component import Component

from segdash.counties import county_names
from segdash.downloads import KEY_PAGE, PAPER_SAMPLE, SCHOOL_YEARS, Order, fetch
from segdash.errors import InputError
from segdash.text import plain
from segdash.web import jobs
from segdash.web.components import content
from segdash.web.pages.data.fields import field, listed, naming_the_box, replace_box
from segdash.web.pages.data.redirect import explorer_link, go_to
from segdash.web.site import Site

_KINDS = {"schools": "Public schools", "tracts": "Census tracts"}
_USUAL_YEARS = {"schools": f"{SCHOOL_YEARS[-10]}-{SCHOOL_YEARS[-1]}", "tracts": "2020"}
_SOURCES = {
    "schools": f"From the Urban Institute’s copy of the Common Core of Data, {SCHOOL_YEARS[0]} to "
    f"{SCHOOL_YEARS[-1]}. A large state takes a while; a download that stops will resume.",
    "tracts": "From the Census Bureau, for 2000, 2010 or 2020, with shapes for the map.",
}


def card() -> Component:
    counties = dcc.Dropdown(
        _counties(), [], id="fetch-counties", multi=True, placeholder="Search, as in Cook IL"
    )
    kind = dcc.RadioItems(listed(_KINDS), "schools", id="fetch-kind", inline=True)
    key_hint = html.A("Get a free key", href=KEY_PAGE, target="_blank", rel="noreferrer")
    buttons = [
        html.Button("Download and open", id="fetch-start", className="button primary"),
        html.Button(
            "The paper’s sample",
            id="fetch-paper",
            className="button",
            title="Caetano and Maheshri (2012): Los Angeles County, 1999 to 2006",
        ),
    ]
    fields = [
        field("County, or several", counties),
        html.Div(field("What", kind), className="choice"),
        field("Years", dcc.Input(id="fetch-years", placeholder=_USUAL_YEARS["schools"])),
        field("Name", dcc.Input(id="fetch-name", placeholder="The county’s", maxLength=120)),
        field(
            "Census API key",
            dcc.Input(id="fetch-key", type="password", autoComplete="off"),
            [key_hint, ". It is used once, and not kept."],
            id="fetch-key-field",
            hidden=True,
        ),
    ]
    return content.card(
        "From a county’s name",
        html.Div(fields, className="fields pairs"),
        html.P(_SOURCES["schools"], id="fetch-source", className="caption"),
        replace_box("fetch-replace"),
        html.Div(buttons, className="actions"),
        jobs.status("fetch"),
    )


@cache
def _counties() -> Any:
    names = sorted(county_names().items(), key=lambda county: county[1])
    return [{"value": code, "label": name, "search": plain(name)} for code, name in names]


def connect(app: Dash, site: Site) -> None:
    @app.callback(
        Output("fetch-years", "placeholder"),
        Output("fetch-source", "children"),
        Output("fetch-key-field", "hidden"),
        Input("fetch-kind", "value"),
        prevent_initial_call=True,
    )
    def describe(kind: str) -> tuple[str, str, bool]:
        kind = "tracts" if kind == "tracts" else "schools"
        keyed = kind == "schools" or bool(os.environ.get("CENSUS_API_KEY"))
        return _USUAL_YEARS[kind], _SOURCES[kind], keyed

    form = ("kind", "counties", "years", "name", "key", "replace")
    jobs.connect(
        app,
        site,
        "fetch",
        partial(_download, site),
        [go_to()],
        [
            Input("fetch-start", "n_clicks"),
            Input("fetch-paper", "n_clicks"),
            *(State(f"fetch-{name}", "value") for name in form),
        ],
        disables=["fetch-start", "fetch-paper"],
    )


def _download(site: Site, progress: jobs.Progress, *values: Any) -> list[str]:
    _, _, kind, counties, years, name, key, replacing = values
    title = (name or "").strip()
    if ctx.triggered_id == "fetch-paper":
        order = replace(PAPER_SAMPLE, title=title or PAPER_SAMPLE.title)
    elif counties:
        order = Order.of("tracts" if kind == "tracts" else "schools", counties, years or "", title)
    else:
        raise InputError("Choose a county first.")
    with naming_the_box():
        dataset = fetch(order, replace=bool(replacing), census_key=key or "", progress=progress)
    return [explorer_link(site, dataset.name, [order.kind])]
