"""The part of the download card that adds one district's blocks and zones to the open dataset."""

from functools import partial
from typing import Any

from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from segdash import store
from segdash.api.fetching import federal_districts, fetch_homes
from segdash.errors import InputError
from segdash.panels import Panel
from segdash.scenarios.districts.directory import districts_of
from segdash.scenarios.links import Linked
from segdash.web import jobs
from segdash.web.components import content
from segdash.web.menu_words import LABELS, without_flags
from segdash.web.pages import PageRequest
from segdash.web.pages.data.fields import field, listed
from segdash.web.site import Site

_SOURCES = (
    "Census blocks of 2020 with their children by race, and the attendance zones of 2015-16 where "
    "the National Center for Education Statistics has them. Plans can then measure miles from "
    "home, and redraw zones."
)


def form(request: PageRequest[Linked]) -> Component:
    """The form for homes. Until a county is open it is only hidden, as a job may be running."""
    dataset = request.dataset.stored or request.dataset
    entry = request.site.stored().get(dataset.name)
    districts = _with_boundaries(dataset.schools) if entry and dataset.schools else []
    menu = dcc.Dropdown(
        districts, next(iter(districts), None), id="homes-district", clearable=False
    )
    button = html.Button("Add blocks and zones", id="homes-start", className="button")
    parts = [
        html.H3(f"Add homes and zones to {dataset.title}"),
        field("School district", menu, _SOURCES),
        dcc.Checklist(_consents(entry), ["published"], id="homes-consent", className="checklist"),
        html.Div(button, className="actions"),
        jobs.status("homes", lasting=True),
        html.Div(id="homes-added", role="status"),
        dcc.Store(id="homes-dataset", data=dataset.name),
    ]
    return html.Div(parts, id="homes-download", hidden=not districts)


def _consents(entry: store.Entry | None) -> Any:
    consents = {}
    if entry and "homes" in entry.tables:
        consents["replace"] = f"{LABELS['replace']} its {entry.tables['homes'].contents}"
    if entry and entry.published:
        consents["published"] = "Keep it published"
    return listed(consents)


def _with_boundaries(schools: Panel) -> list[str]:
    """The largest first. A district of charter schools alone has no ground of its own."""
    charter, districts = schools.units.label("charter"), districts_of(schools)
    return [
        name
        for name in federal_districts(schools)
        if any(charter[school] != "yes" for school in districts[name].members)
    ]


def connect(app: Dash, site: Site) -> None:
    inputs: list[Input | State] = [Input("homes-start", "n_clicks"), State("homes-dataset", "data")]
    inputs += [State("homes-district", "value"), State("homes-consent", "value")]
    work, outputs = (
        partial(_add, site),
        [Output("homes-added", "children"), Output("homes-consent", "options")],
    )
    jobs.connect(app, site, "homes", work, outputs, inputs, disables=["homes-start"], lasting=True)


def _add(site: Site, progress: jobs.Progress, *values: Any) -> list[Any]:
    _, name, district, consents = values
    if not district:
        raise InputError("Choose a school district first.")
    agreed = {"replace": "replace" in consents, "stay_published": "published" in consents}
    said = fetch_homes(str(name), str(district), **agreed, progress=progress)
    address = site.link("/district", dataset=name, district=district)
    link = html.A(f"Open {district}", href=address, className="button primary")
    told = [content.bullets(map(without_flags, said)), html.Div(link, className="actions")]
    return [told, _consents(store.entry(store.name_for(str(name))))]
