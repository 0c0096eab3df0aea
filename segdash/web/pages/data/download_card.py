"""The card that downloads a county."""

from dataclasses import replace
from functools import partial
from typing import Any

from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from segdash import store
from segdash.downloads import KEY_PAGE, PAPER_SAMPLE, SCHOOL_YEARS, Order, fetch, not_yet_stored
from segdash.downloads.services import TractsFailedError
from segdash.errors import InputError
from segdash.scenarios.districts.directory import district_names
from segdash.web import jobs
from segdash.web.components import content
from segdash.web.pages.data import place_picker
from segdash.web.pages.data.fields import field, listed, naming_the_box, replace_box
from segdash.web.pages.data.redirect import explorer_link, go_to
from segdash.web.site import Site

_KINDS = {"both": "Schools and tracts", "schools": "Schools", "tracts": "Tracts"}
_SCHOOL_YEARS = f"{SCHOOL_YEARS[-10]}-{SCHOOL_YEARS[-1]}"
_USUAL_YEARS = {"both": _SCHOOL_YEARS, "schools": _SCHOOL_YEARS, "tracts": "2020"}
_SOURCES = {
    "both": "Public schools from the Urban Institute, and tracts of 2000, 2010 and 2020 from the "
    "Census Bureau, with no key. A large state takes a while; a download that stops will resume.",
    "schools": f"From the Urban Institute’s copy of the Common Core of Data, {SCHOOL_YEARS[0]} to "
    f"{SCHOOL_YEARS[-1]}. A large state takes a while; a download that stops will resume.",
    "tracts": "From the Census Bureau, for 2000, 2010 or 2020, with shapes for the map. Several "
    "censuses are put on the tracts of the last.",
}
_BUTTONS = ["fetch-start", "fetch-paper"]


def card() -> Component:
    kind = dcc.RadioItems(listed(_KINDS), "both", id="fetch-kind", inline=True)
    buttons = [
        html.Button("Download and open", id="fetch-start", className="button primary"),
        html.Button(
            "Or Los Angeles, as in the 2012 paper",
            id="fetch-paper",
            className="button",
            title="Caetano and Maheshri (2012): Los Angeles County, 1999 to 2006",
        ),
    ]
    fields = [
        field("Years", dcc.Input(id="fetch-years", placeholder=_USUAL_YEARS["both"])),
        field("Name", dcc.Input(id="fetch-name", placeholder="The county’s", maxLength=120)),
    ]
    return content.card(
        "Open my county",
        *place_picker.picker(),
        html.Div(buttons, className="actions"),
        jobs.status("fetch", lasting=True),
        jobs.status("paper", lasting=True),
        html.P(_SOURCES["both"], id="fetch-source", className="caption"),
        html.Div(field("What", kind), className="choice"),
        html.Div(fields, className="fields pairs"),
        replace_box("fetch-replace"),
        _key_field(),
    )


def _key_field() -> Component:
    link = html.A("A free key", href=KEY_PAGE, target="_blank", rel="noreferrer")
    key = field(
        "Census API key",
        dcc.Input(id="fetch-key", type="password", autoComplete="off"),
        [link, " spares downloading the whole state’s census. It is used once, and not kept."],
    )
    summary = html.Summary("Use a Census API key (optional)")
    return html.Details([summary, key], id="fetch-options", className="more")


def connect(app: Dash, site: Site) -> None:
    @app.callback(
        Output("fetch-years", "placeholder"),
        Output("fetch-source", "children"),
        Input("fetch-kind", "value"),
        prevent_initial_call=True,
    )
    def describe(kind: Any) -> tuple[str, str]:
        kind = kind if kind in ("schools", "tracts") else "both"
        return _USUAL_YEARS[kind], _SOURCES[kind]

    for name, work, button, form in (
        ("fetch", _county, "start", ("kind", "counties", "place", "years", "name", "key")),
        ("paper", _paper, "paper", ("name",)),
    ):
        inputs: list[Input | State] = [Input(f"fetch-{button}", "n_clicks")]
        inputs += [State(f"fetch-{each}", "value") for each in (*form, "replace")]
        job = partial(work, site)
        jobs.connect(app, site, name, job, [go_to()], inputs, disables=_BUTTONS, lasting=True)
    # A failure belongs to the county that was asked for, and not to the next one.
    app.clientside_callback(
        "() => ''",
        Output("fetch-problem", "children", allow_duplicate=True),
        Input("fetch-counties", "value"),
        prevent_initial_call=True,
    )


def _county(site: Site, progress: jobs.Progress, *values: Any) -> list[str]:
    _, kind, counties, place, years, title, key, replacing = values
    years, title = (years or "").strip(), (title or "").strip()
    if not counties:
        raise InputError("Choose a county first, or a state and then a city or district.")
    if kind in ("schools", "tracts"):
        orders = [Order.of(kind, counties, years, title)]
    else:
        orders = Order.both(counties, years, title)
    # Whoever names only a county wants it open, whether or not it was downloaded before.
    if wanted := orders if years or title or replacing else not_yet_stored(orders):
        try:
            with naming_the_box():
                fetch(*wanted, replace=bool(replacing), census_key=key or "", progress=progress)
        except TractsFailedError:
            # The District page says that tracts are missing, but not that old ones remain.
            if not not_yet_stored(orders):
                raise
    name = store.name_for(orders[0].title)
    if orders[0].kind == "schools" and (district := _district(name, place)):
        return [site.link("/district", dataset=name, district=district)]
    return [explorer_link(site, name, [orders[0].kind])]


def _district(name: str, place: Any) -> str:
    """That of the largest school of the city or district chosen, if the dataset has the school."""
    if not (school := place_picker.school_of(place)):
        return ""
    schools = store.read(name).require("schools")
    found = school in schools.units.ids
    return str(district_names(schools)[schools.position(school)]) if found else ""


def _paper(site: Site, progress: jobs.Progress, *values: Any) -> list[str]:
    _, title, replacing = values
    order = replace(PAPER_SAMPLE, title=(title or "").strip() or PAPER_SAMPLE.title)
    with naming_the_box():
        dataset = fetch(order, replace=bool(replacing), progress=progress)
    return [explorer_link(site, dataset.name, [order.kind])]
