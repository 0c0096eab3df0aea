"""Which files are homes or zones, whom the homes count, and the schools of unmatched zones."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import shapely
from dash import ALL, Dash, Input, Output, State, dcc, html, no_update
from dash.development.base_component import Component

from segdash.api.homes_notes import homes_notes
from segdash.api.storing import add_files
from segdash.errors import SegdashError
from segdash.panels import Dataset
from segdash.panels.homes import COUNTED
from segdash.readers import ReadOptions
from segdash.readers.homes.shapes import parsed
from segdash.readers.report import WARNING
from segdash.scenarios.links import Linked
from segdash.web.components import content
from segdash.web.menu_words import LABELS, without_flags
from segdash.web.pages import PageRequest
from segdash.web.pages.data.corrections import menu
from segdash.web.pages.data.draft import Draft, Review
from segdash.web.pages.data.fields import field, listed
from segdash.web.pages.data.redirect import go_to
from segdash.web.site import Site
from segdash.wording.names import capital

_HOLDS = {
    "other": "Schools, tracts or other data",
    "homes": "Homes",
    "attendance": "Attendance zones",
}
_ZONES_SHOWN, _SCHOOLS_OFFERED = 20, 1_000


def file_kinds(found: Review) -> Component:
    menus = [
        field(f"“{name}” holds", menu("holds", kind, _HOLDS, key=name, clearable=False))
        for name, kind in found.holds.items()
    ]
    return html.Div(menus, className="fields")


def under_review(draft: Draft, found: Review) -> list[Component | None]:
    """The menus for the homes and zones among the uploaded files."""
    assert found.chosen
    kinds, matches = {report.kind for report in found.reports}, draft.options.matches

    def control(option: str, key: str, value: str | None, choices: dict[str, str]) -> Component:
        return menu(option, matches.get(key, value), choices, key=key, placeholder="No school")

    if not found.has_layers:
        return []
    notes = [note for at in found.reports if at.kind in _HOLDS for note in at.notes]
    told = [without_flags(note) for note in notes if not note.startswith(WARNING)]
    return _parts(found.chosen, kinds, list(matches), control, told)


def card(request: PageRequest[Linked]) -> Component | None:
    """The card on the homes and zones of the stored dataset that is in use."""
    dataset = request.dataset.stored or request.dataset
    kinds = {table.kind for table in dataset.tables} & {"homes", "attendance"}
    if not kinds or dataset.name not in request.site.stored():
        return None

    def control(option: str, key: str, value: str | None, choices: dict[str, str]) -> Component:
        name = {"of_homes": option, "key": key.encode().hex()}
        return dcc.Dropdown(listed(choices), value, id=name, placeholder="No school")

    parts = _parts(dataset, kinds, (), control)
    save = html.Button("Save these answers", id="homes-save", className="button")
    return content.card(
        f"Homes and zones of {dataset.title}",
        *parts,
        html.Div(save, className="actions", hidden=not (dataset.homes or _unmatched(dataset))),
        html.P(id="homes-problem", className="problem", role="alert"),
    )


def _parts(
    dataset: Dataset,
    kinds: set[Any],
    matched: Sequence[str],
    control: Callable[..., Component],
    told: Sequence[str] = (),
) -> list[Component | None]:
    fields = []
    if "homes" in kinds and dataset.homes:
        choices = {key: capital(words) for key, words in COUNTED.items()}
        counted = control("homes_count", "", dataset.homes.counted, choices)
        fields.append(field(LABELS["homes-count"], counted))
    names = list(dict.fromkeys([*matched, *_unmatched(dataset)[:_ZONES_SHOWN]]))
    for name in sorted(names) if "attendance" in kinds else ():
        schools = control("matches", name, None, _nearest_schools(dataset, name))
        fields.append(field(f"The school of zone “{name}”", schools))
    notes = [*told, *homes_notes(dataset)]
    return [content.bullets(notes) if notes else None, html.Div(fields, className="fields")]


def _unmatched(dataset: Dataset) -> list[str]:
    return dataset.attendance.unmatched if dataset.attendance else []


def _nearest_schools(dataset: Dataset, name: str) -> dict[str, str]:
    zones, schools = dataset.attendance, dataset.require("schools").units
    assert zones
    own = parsed(
        [shape for each, shape in zip(zones.names, zones.shapes, strict=True) if each == name]
    )
    apart = shapely.distance(shapely.points(schools.lon, schools.lat), shapely.union_all(own))
    order = np.argsort(np.where(schools.placed, apart, np.inf), kind="stable")[:_SCHOOLS_OFFERED]
    return {schools.ids[at]: f"{schools.names[at]} ({schools.ids[at]})" for at in order}


def connect(app: Dash, site: Site) -> None:
    every = {"of_homes": ALL, "key": ALL}

    @app.callback(
        go_to(),
        Output("homes-problem", "children"),
        Input("homes-save", "n_clicks"),
        State(every, "id"),
        State(every, "value"),
        State("shelf-current", "data"),
        prevent_initial_call=True,
    )
    def save(clicks: int | None, menus: list[Any], values: list[Any], name: str) -> tuple[Any, Any]:
        said = {
            bytes.fromhex(at["key"]).decode(): v for at, v in zip(menus, values, strict=True) if v
        }
        if not (clicks and said):
            return no_update, no_update
        try:
            options = ReadOptions(homes_count=said.pop("", None), matches=said)
            add_files(name, options=options, stay_published=True)
        except SegdashError as error:
            return no_update, without_flags(str(error))
        return site.link("/data", dataset=name), ""
