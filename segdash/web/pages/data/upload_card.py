"""From dropped files to a stored dataset. `assets/data.js` sends the files."""

from base64 import b64decode
from dataclasses import replace
from functools import partial
from typing import Any

from dash import (
    ALL,
    ClientsideFunction,
    Dash,
    Input,
    Output,
    State,
    ctx,
    dcc,
    html,
    no_update,
    set_props,
)
from dash.development.base_component import Component

from segdash import store
from segdash.api.storing import commit_change
from segdash.errors import InputError
from segdash.panels import Dataset
from segdash.readers import ReadOptions, limits
from segdash.store import uploads
from segdash.web import jobs
from segdash.web.components import content
from segdash.web.components.content import attributes
from segdash.web.menu_words import without_flags
from segdash.web.pages.data import corrections, reading_report
from segdash.web.pages.data.draft import Draft, open_questions, planned, review
from segdash.web.pages.data.fields import field, listed
from segdash.web.pages.data.redirect import explorer_link, go_to
from segdash.web.site import Site
from segdash.wording.places import place_name

_LARGEST_MAPPING = 2**20
_GENERIC_NAMES = ("schools", "tracts", "data", "enrollment", "students", "export", "download")
_NEW, _TARGET = "new", "Where the files go"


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
        _target_menu(site),
        zone,
        content.caption([f"{advice}template for ", schools, " or ", tracts, "."]),
        content.caption("Census blocks and attendance zones can come with the schools, or later."),
        html.Ul(id="import-files"),
        html.P(id="upload-step", className="caption", role="status"),
        html.P(id="upload-problem", className="problem", role="alert"),
        dcc.Store(id="import-added", data=[]),
        dcc.Store(id="import-draft", data={}, storage_type="session"),
        dcc.Store(id="import-asked", data={}),
    )


def _target_menu(site: Site) -> Component:
    stored = [entry for entry in site.stored().values() if not entry.problem]
    targets = {_NEW: "A new dataset"}
    targets |= {f"add:{entry.name}": f"Add to {entry.title}" for entry in stored}
    targets |= {f"replace:{entry.name}": f"Replace {entry.title}" for entry in stored}
    menu = dcc.Dropdown(listed(targets), _NEW, id="import-target", clearable=False)
    return html.Div(field(_TARGET, menu), hidden=not stored)


def review_card() -> Component:
    naming = [
        field("Name", dcc.Input(id="import-name", maxLength=120), id="import-title"),
        html.Button("Store and open", id="import-store", className="button primary"),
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
        Output("import-title", "hidden"),
        Output("import-store", "children"),
    ]
    jobs.connect(
        app, site, "read", _read, read, [Input("import-asked", "data")], disables=["import-store"]
    )
    form: list[Input | State] = [
        Input("import-store", "n_clicks"),
        State("import-draft", "data"),
        State("import-name", "value"),
        State("import-name", "placeholder"),
    ]
    stored = [go_to(), Output("import-draft", "data", allow_duplicate=True)]
    jobs.connect(app, site, "store", partial(_store, site), stored, form, disables=["import-store"])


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
        Input("import-target", "value"),
        State("import-draft", "data"),
        prevent_initial_call=True,
    )
    def edit(*values: Any) -> tuple[Any, str, None]:
        added, _, _, mapping, _, target, held = values
        try:
            before = Draft.from_json(held)
            after = _edited(before, added, mapping, target)
        except InputError as error:
            return no_update, without_flags(str(error)), None
        return no_update if after == before else after.to_json(), "", None

    @app.callback(
        Output("import-files", "children"),
        Output("review", "hidden"),
        Output("import-asked", "data"),
        Input("import-draft", "data"),
        prevent_initial_call=True,
    )
    def list_files(held: Any) -> tuple[list[Component], bool, Any]:
        draft = Draft.from_json(held)
        # After a reload, the menu learns its value from the draft.
        set_props("import-target", {"value": draft.target or _NEW})
        if not draft.files:
            for part in ("import-outcome", "import-details"):
                set_props(part, {"children": None})
            set_props("import-naming", {"hidden": True})
        files = [_listed(token, name) for token, name in draft.files.items()]
        # A job takes seconds to start, so none is started with nothing to read.
        return files, not files, held if files else no_update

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


def _edited(draft: Draft, added: Any, mapping: str | None, target: str | None) -> Draft:
    """The draft after whatever the user has just done."""
    done = set(ctx.triggered_prop_ids)
    _, removers, _, _, controls, _ = ctx.inputs_list
    if "import-target.value" in done:
        draft = draft.with_target("" if target in (None, _NEW) else str(target))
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
    verb = "Add" if draft.adds else "Replace" if draft.into else "Store"
    progress(None, "Reading the files…")
    found = review(draft)
    ready = found.chosen and found.change and not open_questions(draft, found.change)
    return [
        reading_report.outcome(draft, found),
        reading_report.details(draft, found),
        not ready,
        _offered_name(found.chosen) if found.chosen else "",
        bool(draft.into),
        f"{verb} and open",
    ]


def _offered_name(dataset: Dataset) -> str:
    """The file's own name, unless it says nothing and the data show their place."""
    is_generic = dataset.title.lower() in _GENERIC_NAMES
    return place if is_generic and (place := place_name(dataset))[:1].isupper() else dataset.title


def _store(site: Site, progress: jobs.Progress, *form: Any) -> list[Any]:
    _, held, *names = form
    draft = Draft.from_json(held)
    progress(None, "Storing…")
    change = planned(draft, draft.options, next(filter(None, names), ""))
    if not draft.into and (taken := store.entry(change.dataset.name)):
        raise InputError(
            f"A dataset named “{taken.title}” is already stored. To add these files to it, choose "
            f"“Add to {taken.title}” under “{_TARGET}”. Otherwise give another name."
        )
    if open_questions(draft, change):
        raise InputError("The dataset has changed since these files were checked. Reload the page.")
    dataset = commit_change(
        change,
        replacing=bool(draft.into),
        values=draft.chosen.get("values"),
        stay_published=draft.chosen.get("public") == "stays",
    ).dataset
    uploads.release(draft.files)
    return [explorer_link(site, dataset.name, [table.kind for table in dataset.tables]), {}]
