"""Chooses counties: by name, or by a city or district from a state's school directory."""

from functools import cache
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from segdash.counties import RECODED, county_names, county_spellings, state_names
from segdash.downloads.directory import Place, places_in
from segdash.downloads.orders import ISLAND_AREAS, find_state
from segdash.text import plain, undirected
from segdash.web import jobs
from segdash.web.pages.data.fields import field, listed
from segdash.web.site import Site
from segdash.wording.numbers import counted

_NO_STATE, _READY = "First choose a state", "Search, as in Springfield"


def picker() -> list[Component]:
    counties = dcc.Dropdown(
        [],
        [],
        id="fetch-counties",
        multi=True,
        closeOnSelect=True,
        search_order="original",
        placeholder="Type its name, as in Cook IL",
        labels={"no_options_found": "No such county. For a city, pick its state below."},
    )
    by_name = sorted(state_names().items(), key=lambda state: state[1])
    states = {code: name for code, name in by_name if code not in ISLAND_AREAS}
    state = dcc.Dropdown(listed(states), id="fetch-state", placeholder="Choose")
    place = dcc.Dropdown([], id="fetch-place", placeholder=_NO_STATE, disabled=True)
    by_place = [field("Or pick a state", state), field("Then a city or district", place)]
    return [
        field("County, or several", counties),
        html.Div(by_place, className="fields pairs"),
        jobs.status("directory"),
        dcc.Store(id="fetch-all-counties", data=_counties()),
    ]


def school_of(choice: Any) -> str:
    """The id of the largest school of the place that was chosen, if one was."""
    return str(choice or "").partition(" ")[0]


@cache
def _counties() -> list[list[Any]]:
    """Each county's code, label, names and state, for the search in the browser."""
    spellings, states = county_spellings(), state_names()
    return [
        [
            code,
            name,
            spellings[code],
            plain(f"{name.rpartition(',')[2]} {states.get(code[:2], '')}"),
        ]
        for code, name in sorted(county_names().items(), key=lambda county: county[1])
        if code not in RECODED and code[:2] not in ISLAND_AREAS
    ]


def connect(app: Dash, site: Site) -> None:
    # Dash's own search cannot rank, and would bury New York County among the others of its state.
    app.clientside_callback(
        ClientsideFunction("segdash", "countyOptions"),
        Output("fetch-counties", "options"),
        Input("fetch-counties", "search_value"),
        Input("fetch-all-counties", "data"),
        State("fetch-counties", "value"),
    )
    jobs.connect(
        app,
        site,
        "directory",
        _list_places,
        [Output("fetch-place", "options")],
        [Input("fetch-state", "value")],
    )
    # Another state's places must not stay on offer if this one's fail to come.
    app.clientside_callback(
        "() => [[], null]",
        Output("fetch-place", "options", allow_duplicate=True),
        Output("fetch-place", "value"),
        Input("fetch-state", "value"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        f"(places) => places?.length ? [false, {_READY!r}] : [true, {_NO_STATE!r}]",
        Output("fetch-place", "disabled"),
        Output("fetch-place", "placeholder"),
        Input("fetch-place", "options"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        "(choice) => choice ? choice.split(' ')[1].split(',') : dash_clientside.no_update",
        Output("fetch-counties", "value"),
        Input("fetch-place", "value"),
        prevent_initial_call=True,
    )


def _list_places(progress: jobs.Progress, state: Any) -> list[Any]:
    places = places_in(find_state(str(state)), progress) if state else []
    return [[_option(at, place) for at, place in enumerate(places)]]


def _option(at: int, place: Place) -> dict[str, str]:
    """The value says what to open and what to download. `at` keeps it apart from any other's."""
    size = counted(place.schools, "school")
    return {
        "value": f"{place.school} {','.join(place.counties)} {at}",
        "label": f"{undirected(place.name)} ({place.kind}, {size})",
        "search": plain(place.name),
    }
