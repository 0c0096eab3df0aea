"""The list of datasets: open, export and delete."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component

from segdash.datasets import Provenance, store
from segdash.errors import SegdashError
from segdash.scenarios.links import Linked
from segdash.web.components import content
from segdash.web.components.controls import links_menu
from segdash.web.jobs import READ_ONLY
from segdash.web.page import Visit
from segdash.web.pages.data.arrival import explorer_link, go_to
from segdash.web.site import Site

_FORMS = {"csv": "CSV, for a spreadsheet", "geojson": "GeoJSON, for a map"}


def card(visit: Visit[Linked]) -> Component:
    """Stored datasets are described by their manifests, and so need not be read."""
    site = visit.site
    stored = {entry.name: entry for entry in store.entries()}
    rows = []
    for name, title in site.titles().items():
        if (entry := stored.get(name)) and not entry.problem:
            tables: Mapping[str, Any] = entry.tables
            origin = f"Stored {entry.saved:%Y-%m-%d} as {name}"
        else:
            tables = {table.kind: table for table in site.open(name).tables}
            origin = "Built in" if name == store.DEMO else "Read at start-up, and not stored"
        rows.append(_row(visit, name, title, tables, origin, deletable=name in stored))
    if site.settings.writable:
        rows += [_unreadable(entry) for entry in stored.values() if entry.problem]
    return content.card(
        "Datasets",
        html.Ul(rows, id="shelf"),
        html.P(id="shelf-problem", className="problem", role="alert"),
        dcc.Store(id="shelf-current", data=visit.dataset.name),
    )


def _row(
    visit: Visit[Linked],
    name: str,
    title: str,
    tables: Mapping[str, Any],
    origin: str,
    *,
    deletable: bool,
) -> Component:
    """Each of `tables`, by kind, has its `contents` and `provenance`."""
    site = visit.site
    provenances = [table.provenance for table in tables.values()]
    heading: list[Component] = [html.H3(title)]
    if name == visit.dataset.name:
        heading.append(html.Span("In use", className="badge"))
    if any(provenance.simulated for provenance in provenances):
        heading.append(html.Span("Simulated data", className="badge simulated"))
    exports = [
        html.A(
            f"{kind.capitalize()} as {words}",
            href=site.link(f"/_export/{kind}.{form}", dataset=name),
            download="",
        )
        for kind in ("schools", "tracts")
        if kind in tables
        for form, words in _FORMS.items()
    ]
    actions = [
        html.A("Open", href=explorer_link(site, name, tables), className="button"),
        links_menu("Export", exports) if exports else None,
        _delete_menu(name) if deletable and site.settings.writable else None,
    ]
    holds = "; ".join(table.contents for table in tables.values())
    about = [
        html.Div(heading, className="badges"),
        content.caption(f"{holds}. {origin}."),
        _sources(provenances),
    ]
    return html.Li([html.Div(about), html.Div(actions, className="actions")])


def _sources(provenances: Sequence[Provenance]) -> Component | None:
    sources = dict.fromkeys(source for each in provenances for source in each.sources)
    notes = [note for each in provenances for note in each.notes]
    if not sources and not notes:
        return None
    lines = [f"From {'; '.join(sources)}."] * bool(sources) + notes
    summary = html.Summary("Sources and notes")
    return html.Details([summary, content.bullets(lines)], className="more")


def _unreadable(entry: store.Entry) -> Component:
    about = html.Div([html.H3(entry.title), html.P(entry.problem, className="problem")])
    return html.Li([about, html.Div(_delete_menu(entry.name), className="actions")])


def _delete_menu(name: str) -> Component:
    """It takes two clicks, as it cannot be undone."""
    return links_menu("Delete", [html.Button(f"Delete {name} for good", id={"delete": name})])


def connect(app: Dash, site: Site) -> None:
    @app.callback(
        go_to(),
        Output("shelf-problem", "children"),
        Input({"delete": ALL}, "n_clicks"),
        State("shelf-current", "data"),
        prevent_initial_call=True,
    )
    def delete(clicks: list[int | None], current: str) -> tuple[Any, Any]:
        if not any(clicks):
            return no_update, no_update
        if not site.settings.writable:
            return no_update, READ_ONLY
        name = str(ctx.triggered_id["delete"])
        try:
            store.delete(name)
        except SegdashError as error:
            return no_update, str(error)
        return site.link("/data", **({} if name == current else {"dataset": current})), ""
