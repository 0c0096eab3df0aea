"""From dropped files to a stored dataset. `assets/data.js` sends the files."""

from base64 import b64decode
from dataclasses import replace
from functools import partial
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component

from segdash import store
from segdash.errors import InputError
from segdash.readers import ReadOptions, limits, read_dataset
from segdash.store import uploads
from segdash.web import jobs
from segdash.web.components import content
from segdash.web.components.content import attributes
from segdash.web.pages.data import corrections, reading_report
from segdash.web.pages.data.draft import Draft, review
from segdash.web.pages.data.fields import field, naming_the_box, replace_box
from segdash.web.pages.data.redirect import explorer_link, go_to
from segdash.web.site import Site

_LARGEST_MAPPING = 2**20


def card(site: Site) -> Component:
    formats = "CSV, Excel, ods, Parquet, Stata, GeoJSON, a shapefile, a GeoPackage or a zip"
    zone = html.Div(
        [
            html.Strong("Drop files here, or choose them"),
            html.Span(f"{formats}, up to {limits.MAX_FILE_BYTES / 2**30:g} GB each"),
            html.Span(id="drop-input"),
        ],
        id="drop",
        **attributes(data_bytes=limits.MAX_FILE_BYTES, data_files=limits.MAX_FILES),
    )
    schools, tracts = (
        html.A(kind, href=site.link(f"/_template/{kind}.csv"), download="")
        for kind in ("schools", "tracts")
    )
    advice = "Any layout with counts by race will do, a file per year or one for all. Or fill in a "
    return content.card(
        "From your files",
        zone,
        content.caption([f"{advice}template for ", schools, " or ", tracts, "."]),
        html.Ul(id="import-files"),
        html.P(id="upload-step", className="caption", role="status"),
        html.P(id="upload-problem", className="problem", role="alert"),
        dcc.Store(id="import-added", data=[]),
        dcc.Store(id="import-draft", data={}),
    )


def review_card() -> Component:
    naming = [
        field("Name", dcc.Input(id="import-name", maxLength=120)),
        html.Button("Store and open", id="import-store", className="button primary"),
        replace_box("import-replace"),
    ]
    mapping = [
        html.Button("Save this mapping", id="import-save", className="button"),
        dcc.Upload(
            html.Button("Use a saved mapping", className="button"),
            id="import-mapping",
            max_size=_LARGEST_MAPPING,
        ),
        html.Button("Undo all corrections", id="import-undo", className="button"),
        dcc.Download(id="import-saved"),
    ]
    return html.Section(
        [
            jobs.status("read"),
            html.Div(id="import-outcome", className="parts"),
            html.Div(naming, id="import-naming", hidden=True),
            jobs.status("store"),
            html.P(id="import-problem", className="problem", role="alert"),
            html.Div(id="import-details", className="parts"),
            html.Div(mapping, className="actions"),
        ],
        id="review",
        className="card",
        hidden=True,
    )


def connect(app: Dash, site: Site) -> None:
    add_input = ClientsideFunction("segdash", "dropZone")
    app.clientside_callback(add_input, Output("drop", "title"), Input("drop", "id"))
    _connect_draft(app)
    read = [
        Output("import-outcome", "children"),
        Output("import-details", "children"),
        Output("import-naming", "hidden"),
        Output("import-name", "placeholder"),
    ]
    jobs.connect(
        app, site, "read", _read, read, [Input("import-draft", "data")], disables=["import-store"]
    )
    form: list[Input | State] = [
        Input("import-store", "n_clicks"),
        State("import-draft", "data"),
        State("import-name", "value"),
        State("import-replace", "value"),
    ]
    jobs.connect(
        app, site, "store", partial(_store, site), [go_to()], form, disables=["import-store"]
    )


def _connect_draft(app: Dash) -> None:
    @app.callback(
        Output("import-draft", "data"),
        Output("import-problem", "children"),
        Output("import-mapping", "contents"),
        Input("import-added", "data"),
        Input({"remove": ALL}, "n_clicks"),
        Input("import-undo", "n_clicks"),
        Input("import-mapping", "contents"),
        Input(corrections.EVERY_CONTROL, "value"),
        State("import-draft", "data"),
        prevent_initial_call=True,
    )
    def edit(*values: Any) -> tuple[Any, str, None]:
        added, _, _, mapping, _, held = values
        try:
            before = Draft.from_json(held)
            after = _edited(before, added, mapping)
        except InputError as error:
            return no_update, str(error), None
        return no_update if after == before else after.to_json(), "", None

    @app.callback(
        Output("import-files", "children"),
        Output("review", "hidden"),
        Input("import-draft", "data"),
        prevent_initial_call=True,
    )
    def list_files(held: Any) -> tuple[list[Component], bool]:
        files = Draft.from_json(held).files
        return [_listed(token, name) for token, name in files.items()], not files

    @app.callback(
        Output("import-saved", "data"),
        Input("import-save", "n_clicks"),
        State("import-draft", "data"),
        prevent_initial_call=True,
    )
    def save_mapping(_: int, held: Any) -> dict[str, str]:
        options = Draft.from_json(held).options.updated(year=None)
        return {"content": options.to_json() + "\n", "filename": "mapping.json"}


def _listed(token: str, name: str) -> Component:
    label = attributes(aria_label=f"Remove {name}")
    return html.Li([name, html.Button("×", id={"remove": token}, className="quiet", **label)])


def _edited(draft: Draft, added: Any, mapping: str | None) -> Draft:
    """The draft after whatever the user has just done."""
    done = set(ctx.triggered_prop_ids)
    _, removers, _, _, controls = ctx.inputs_list
    if "import-added.data" in done:
        return draft.with_files({**draft.files, **{file["token"]: file["name"] for file in added}})
    if removed := [button["id"]["remove"] for button in removers if button.get("value")]:
        uploads.release(removed)
        return draft.with_files({at: name for at, name in draft.files.items() if at not in removed})
    if "import-undo.n_clicks" in done:
        return replace(draft, options=ReadOptions())
    if mapping:
        return replace(draft, options=ReadOptions.from_json(b64decode(mapping.partition(",")[2])))
    names, values = ([control.get(part) for control in controls] for part in ("id", "value"))
    return corrections.corrected(draft, names, values) if draft.files else draft


def _read(progress: jobs.Progress, held: Any) -> list[Any]:
    draft = Draft.from_json(held)
    if not draft.files:
        return [None, None, True, ""]
    progress(None, "Reading the files…")
    found = review(draft)
    title = found.chosen.title if found.chosen else ""
    return [
        reading_report.outcome(draft, found),
        reading_report.details(draft, found),
        not title,
        title,
    ]


def _store(site: Site, progress: jobs.Progress, *form: Any) -> list[str]:
    _, held, name, replacing = form
    draft = Draft.from_json(held)
    progress(None, "Storing…")
    dataset = read_dataset(draft.paths, draft.options)
    title = (name or "").strip() or dataset.title
    with naming_the_box():
        name = store.add(replace(dataset, name=title, title=title), replace=bool(replacing))
    uploads.release(draft.files)
    return [explorer_link(site, name, [table.kind for table in dataset.tables])]
