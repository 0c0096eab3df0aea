"""Takes the browser to a dataset once it is stored."""

from collections.abc import Iterable

from dash import ClientsideFunction, Dash, Input, Output

from segdash.web.site import Site

ARRIVAL = "data-arrival"

_HOMES = {
    "schools": "/district",
    "tracts": "/neighborhoods",
    "flows": "/city/sorting",
    "moves": "/moves",
}


def explorer_link(site: Site, name: str, kinds: Iterable[str]) -> str:
    """The first page that shows one of these kinds of table."""
    paths = [_HOMES[kind] for kind in kinds if kind in _HOMES]
    return site.link(paths[0] if paths else "/data", dataset=name)


def go_to() -> Output:
    """An output that opens the address which it is given."""
    return Output(ARRIVAL, "data", allow_duplicate=True)


def connect_arrival(app: Dash) -> None:
    arrive = ClientsideFunction("segdash", "arrive")
    app.clientside_callback(arrive, Input(ARRIVAL, "data"), prevent_initial_call=True)
