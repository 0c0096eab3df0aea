"""The list of datasets: open, add to, export, publish, delete and undo."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component

from segdash import store
from segdash.errors import SegdashError
from segdash.panels import Provenance
from segdash.scenarios.links import Linked
from segdash.web.components import content
from segdash.web.components.controls import links_menu
from segdash.web.menu_words import without_flags
from segdash.web.pages import PageRequest
from segdash.web.pages.data.redirect import explorer_link, go_to
from segdash.web.site import Site

_FORMS = {"csv": "CSV, for a spreadsheet", "geojson": "GeoJSON, for a map"}
_ACTS: dict[str, tuple[str, Callable[[str], None]]] = {
    "publish": ("Publish", store.publish),
    "expose": ("Yes, publish {}", partial(store.publish, confirmed=True)),
    "withdraw": ("Make private", partial(store.publish, public=False)),
    "undo": ("Undo the last change to {}", store.undo),
    "delete": ("Delete {}", store.delete),
    "remove": ("Remove {} for good", partial(store.delete, for_good=True)),
}
"""Each button's words, and what it does to the dataset that it names."""


def card(request: PageRequest[Linked]) -> Component:
    """Stored datasets are described by their manifests, and so need not be read."""
    site = request.site
    stored = site.stored()
    rows = []
    for name, title in site.titles().items():
        if (entry := stored.get(name)) and not entry.problem:
            tables: Mapping[str, Any] = entry.tables
            origin = f"Stored {entry.saved:%Y-%m-%d} as {name}"
        else:
            tables = {table.kind: table for table in site.open(name).tables}
            origin = "Built in" if name == store.DEMO else "Read at start-up"
        rows.append(_row(request, name, title, tables, origin, entry=entry))
    if site.may_write:
        rows += [_unreadable(entry) for entry in stored.values() if entry.problem]
        rows += map(_deleted, store.deleted())
    return content.card(
        "Datasets",
        html.Ul(rows, id="shelf"),
        html.P(id="shelf-problem", className="problem", role="alert"),
        dcc.Store(id="shelf-current", data=request.dataset.name),
    )


def _row(
    request: PageRequest[Linked],
    name: str,
    title: str,
    tables: Mapping[str, Any],
    origin: str,
    *,
    entry: store.Entry | None,
) -> Component:
    """A dataset's row. Each of `tables`, by kind, has `contents` and `provenance`."""
    site = request.site
    provenances = [table.provenance for table in tables.values()]
    heading: list[Component] = [html.H3(title)]
    if name == request.dataset.name:
        heading.append(html.Span("In use", className="badge"))
    if any(provenance.simulated for provenance in provenances):
        heading.append(html.Span("Simulated data", className="badge simulated"))
    hosted = site.may_write and bool(site.settings.operator_password)
    # What the operator named at start-up is public whatever the store says.
    named = name in site.settings.public or (
        name == site.served.name and site.open(None) is site.served
    )
    if hosted and entry:
        public = named or entry.published
        heading.append(html.Span("Public" if public else "Private", className="badge"))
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
        _add_button(name) if entry and site.may_write else None,
        links_menu("Export", exports) if exports else None,
        _publish_button(entry) if hosted and entry and not named else None,
        _undo_menu(entry.earlier) if entry and entry.earlier and site.may_write else None,
        _delete_menu(entry) if entry and site.may_write else None,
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
    notes = [without_flags(note) for each in provenances for note in each.notes]
    if not sources and not notes:
        return None
    lines = [f"Source: {'; '.join(sources)}.", *notes] if sources else [*notes]
    summary = html.Summary("Sources and notes")
    return html.Details([summary, content.bullets(lines)], className="more")


def _unreadable(entry: store.Entry) -> Component:
    about = html.Div(
        [html.H3(entry.title), html.P(without_flags(entry.problem), className="problem")]
    )
    return html.Li([about, html.Div(_delete_menu(entry), className="actions")])


def _publish_button(entry: store.Entry) -> Component:
    if entry.identifies and not entry.published:
        return _asking("Publish", store.IDENTIFIES, "expose", entry.name)
    act = "withdraw" if entry.published else "publish"
    return html.Button(_ACTS[act][0], id={"shelf": act, "name": entry.name}, className="button")


def _deleted(entry: store.Entry) -> Component:
    heading = html.Div(
        [html.H3(entry.title), html.Span("Deleted", className="badge")], className="badges"
    )
    actions = [
        html.Button("Undo", id={"shelf": "undo", "name": entry.name}, className="button"),
        _asking("Remove", "This frees its space, and cannot be undone.", "remove", entry.name),
    ]
    about = html.Div([heading, content.caption(f"It held {entry.contents}.")])
    return html.Li([about, html.Div(actions, className="actions")])


def _add_button(name: str) -> Component:
    """The button that adds files to a dataset, which `assets/add-files.js` acts on."""
    return html.Button("Add files", className="button", **content.attributes(data_add_to=name))


def _undo_menu(earlier: store.Entry) -> Component:
    held = "; ".join(earlier.holdings())
    warning = f"This puts back {held}. What the last change brought will be lost."
    if earlier.published:
        warning += " The dataset will be published, as it was then."
    return _asking("Undo", warning, "undo", earlier.name)


def _delete_menu(entry: store.Entry) -> Component:
    held = "; ".join(entry.holdings())
    warning = f"This removes {held}. You can undo that afterward."
    if entry.published:
        warning += " Visitors’ links to it will stop working."
    return _asking("Delete", warning if held else "This cannot be undone.", "delete", entry.name)


def _asking(title: str, warning: str, act: str, name: str) -> Component:
    """A button that acts only on a second click, below the `warning`."""
    button = html.Button(_ACTS[act][0].format(name), id={"shelf": act, "name": name})
    return links_menu(title, [html.P(warning), button], "asking")


def connect(app: Dash, site: Site) -> None:
    @app.callback(
        go_to(),
        Output("shelf-problem", "children"),
        Input({"shelf": ALL, "name": ALL}, "n_clicks"),
        State("shelf-current", "data"),
        prevent_initial_call=True,
    )
    def change(clicks: list[Any], current: str) -> tuple[Any, Any]:
        if not any(clicks):
            return no_update, no_update
        act, name = (str(ctx.triggered_id[key]) for key in ("shelf", "name"))
        try:
            _ACTS[act][1](name)
        except SegdashError as error:
            return no_update, without_flags(str(error))
        gone = (act, name) == ("delete", current)
        return site.link("/data", **({} if gone else {"dataset": current})), ""
