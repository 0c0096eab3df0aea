"""The card that downloads a county."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from segdash import store
from segdash.downloads import (
    KEY_PAGE,
    PAPER_SAMPLE,
    SCHOOL_YEARS,
    Order,
    fetch,
    not_yet_stored,
    still_needed,
)
from segdash.downloads.services import TractsFailedError
from segdash.errors import InputError
from segdash.scenarios.districts.directory import district_names
from segdash.scenarios.links import Linked
from segdash.web import jobs
from segdash.web.components import content
from segdash.web.pages import PageRequest
from segdash.web.pages.data import homes_download, place_picker
from segdash.web.pages.data.fields import field, listed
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


def card(request: PageRequest[Linked]) -> Component:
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
    consent = [
        html.Legend(id="fetch-question"),
        dcc.RadioItems([], id="fetch-consent", className="answers"),
    ]
    return content.card(
        "Open my county",
        *place_picker.picker(),
        html.Fieldset(consent, className="question"),
        html.Div(buttons, className="actions"),
        jobs.status("fetch", lasting=True),
        jobs.status("paper", lasting=True),
        html.P(_SOURCES["both"], id="fetch-source", className="caption"),
        html.Div(field("What", kind), className="choice"),
        html.Div(fields, className="fields pairs"),
        _key_field(),
        homes_download.form(request),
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
        inputs += [State(f"fetch-{each}", "value") for each in (*form, "consent")]
        asking = [("fetch-question", "children"), ("fetch-consent", "options")]
        outputs = [go_to(), *(Output(*each, allow_duplicate=True) for each in asking)]
        job = partial(work, site)
        jobs.connect(app, site, name, job, outputs, inputs, disables=_BUTTONS, lasting=True)
    # A failure or a question belongs to the county that was asked for, and not to the next one.
    app.clientside_callback(
        "() => ['', '', null]",
        Output("fetch-problem", "children", allow_duplicate=True),
        Output("fetch-question", "children"),
        Output("fetch-consent", "value"),
        Input("fetch-counties", "value"),
        prevent_initial_call=True,
    )


def _county(site: Site, progress: jobs.Progress, *values: Any) -> list[Any]:
    _, kind, counties, place, years, title, key, consent = values
    years, title = (years or "").strip(), (title or "").strip()
    if not counties:
        raise InputError("Choose a county first, or a state and then a city or district.")
    if kind in ("schools", "tracts"):
        orders = [Order.of(kind, counties, years, title)]
    else:
        orders = Order.both(counties, years, title)
    # Whoever names only a county wants it open, whether or not it was downloaded before.
    if wanted := orders if years or title else not_yet_stored(orders):
        if question := _question(wanted, consent):
            return question
        try:
            fetch(*wanted, **_agreed(wanted, consent), census_key=key or "", progress=progress)
        except TractsFailedError:
            # The District page says that tracts are missing, but not that old ones remain.
            if not not_yet_stored(orders):
                raise
    name = store.name_for(orders[0].title)
    if orders[0].kind == "schools" and (district := _district(name, place)):
        return [site.link("/district", dataset=name, district=district), "", []]
    return [explorer_link(site, name, [orders[0].kind]), "", []]


def _question(orders: Sequence[Order], consent: Any) -> list[Any] | None:
    """What must be agreed to before a stored dataset changes, unless it has been."""
    entry = store.entry(store.name_for(orders[0].title))
    if entry is None or any(_agreed(orders, consent).values()) or consent == f"add {entry.name}":
        return None
    lost = "; ".join(entry.holdings([order.kind for order in still_needed(orders)]))
    verb, said = "replace" if lost else "add", []
    answers = {f"{verb} {entry.name}": "Replace it"}
    if lost:
        said.append(f"{entry.title} is already stored, and this download would replace {lost}.")
        said.append("You can undo that until its next change, or give another name below.")
    if entry.published:
        said.append("Unless it stays published, visitors’ links to it will stop working.")
        answers = {
            f"{verb} {entry.name} published": f"{verb.capitalize()}, and keep it published",
            f"{verb} {entry.name}": f"{verb.capitalize()}, and make it private",
        }
    if not said:
        return None
    return ["", " ".join([*said, "Choose, and then download again."]), listed(answers)]


def _agreed(orders: Sequence[Order], consent: Any) -> dict[str, Any]:
    """An answer names its dataset, so that it cannot be taken for consent to change another."""
    verb, name, *published = f"{consent} ".split(" ")
    meant = name == store.name_for(orders[0].title)
    return {"replace": meant and verb == "replace", "stay_published": meant and any(published)}


def _district(name: str, place: Any) -> str:
    """The district of the chosen place's largest school, if the dataset has that school."""
    if not (school := place_picker.school_of(place)):
        return ""
    schools = store.read(name).require("schools")
    found = school in schools.units.ids
    return str(district_names(schools)[schools.position(school)]) if found else ""


def _paper(site: Site, progress: jobs.Progress, *values: Any) -> list[Any]:
    _, title, consent = values
    order = replace(PAPER_SAMPLE, title=(title or "").strip() or PAPER_SAMPLE.title)
    if question := _question([order], consent):
        return question
    dataset = fetch(order, **_agreed([order], consent), progress=progress)
    return [explorer_link(site, dataset.name, [order.kind]), "", []]
