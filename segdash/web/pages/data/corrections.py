"""The controls by which a user corrects a reading and cuts it.

Each control's id names its option and holds the value that it was drawn with, so that one callback
can tell what the user has changed since.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from dash import ALL, dcc, html
from dash.development.base_component import Component

from segdash.readers import Preview
from segdash.readers.assembly.cuts import places_in
from segdash.readers.roles import GROUPS
from segdash.web.menu_words import LABELS
from segdash.web.pages.data.draft import CUTS, Draft, Review
from segdash.web.pages.data.fields import field, listed

EVERY_CONTROL = {"option": ALL, "key": ALL, "was": ALL, "place": ALL}

CODES = {**GROUPS, "total": "The total of all groups", "ignore": "Not used"}
_DECIMALS = {".": "Point, as in 1,234.5", ",": "Comma, as in 1.234,5"}
_ENCODINGS = {"utf-8": "UTF-8", "utf-16": "UTF-16", "cp1252": "Windows-1252"}
_KINDS = {"schools": "Schools", "tracts": "Census tracts"}
_COMPARISONS = {
    "white,black": "White and Black",
    "white,hispanic": "White and Hispanic",
    "white,asian": "White and Asian",
    "other,black": "Black and everyone else",
    "other,hispanic": "Hispanic and everyone else",
    "other,black+hispanic": "Black or Hispanic, and everyone else",
    "other,low_income": "Low-income and everyone else",
}


def corrected(draft: Draft, names: Sequence[Mapping[str, str]], values: Sequence[Any]) -> Draft:
    keys = [bytes.fromhex(name["key"]).decode() for name in names]
    codes = [key for name, key in zip(names, keys, strict=True) if name["option"] == "codes"]
    for name, key, value in zip(names, keys, values, strict=True):
        if _spelled(value) != name["was"]:
            # One answer satisfies the reader, but the other codes may still be worth naming.
            draft = replace(draft, codes=tuple(dict.fromkeys([*draft.codes, *codes])))
            draft = draft.setting(name["option"], key, value)
    return draft


def _spelled(value: Any) -> str:
    # Dash parses its ids as JSON and splits them at full stops, so users' text goes in as hex.
    return json.dumps(value or None).encode().hex()


def control_id(option: str, key: str, value: Any, place: str = "") -> dict[str, str]:
    return {"option": option, "key": key.encode().hex(), "was": _spelled(value), "place": place}


def menu(
    option: str,
    value: Any,
    choices: Mapping[str, str],
    *,
    key: str = "",
    place: str = "",
    placeholder: str = "Work it out",
    **properties: Any,
) -> Component:
    """`place` tells apart two controls for one option. A value outside `choices` is added."""
    chosen = value if isinstance(value, list) else [value] if value else []
    offered = {**choices, **{each: each for each in chosen if each not in choices}}
    return dcc.Dropdown(
        listed(offered),
        value,
        id=control_id(option, key, value, place),
        placeholder=placeholder,
        searchable=len(offered) > 10,
        **properties,
    )


def box(option: str, value: str, *, key: str = "", place: str = "", placeholder: str) -> Component:
    name = control_id(option, key, value, place)
    return dcc.Input(value, id=name, debounce=True, placeholder=placeholder)


def _same(values: Sequence[str]) -> dict[str, str]:
    return {value: value for value in values}


def market(draft: Draft, found: Review) -> Component | None:
    """Families choose within a market, so a state's file is cut to one."""
    options, fields = draft.options, []
    for key in CUTS:
        places = places_in(found.whole, key) if found.whole else {}
        if (chosen := list(getattr(options, key))) or len(places) > 1:
            control = menu(key, chosen, places, placeholder=f"All {len(places):,}", multi=True)
            fields.append(field(LABELS[key], control, id=f"import-{key}"))
    groups = ",".join(options.groups) if options.groups else None
    # Files that are added are compared as the stored ones are.
    if groups or not draft.adds:
        compared = menu("groups", groups, _COMPARISONS, placeholder="White and minority")
        fields.append(field(LABELS["groups"], compared))
    return html.Div(fields, className="fields") if fields else None


def reading_options(draft: Draft, previews: Sequence[Preview]) -> Component:
    options = draft.options
    sheets = _same([sheet for preview in previews for sheet in preview.sheets])
    year = box("year", str(options.year or ""), placeholder="Work it out")
    homes_year = box("homes_year", str(options.homes_year or ""), placeholder="Work it out")
    missing = box("missing", " ".join(options.missing), placeholder="The usual")
    sheet = field(LABELS["sheet"], menu("sheet", options.sheet, sheets))
    fields = [
        field(LABELS["kind"], menu("kind", options.kind, _KINDS)),
        sheet if sheets or options.sheet else None,
        field(LABELS["year"], year, "As in 2023 or 2023-24, if no column has it"),
        field(LABELS["homes-year"], homes_year, "If there is a file of homes, and it gives none"),
        field(LABELS["decimal"], menu("decimal", options.decimal, _DECIMALS)),
        field(LABELS["encoding"], menu("encoding", options.encoding, _ENCODINGS)),
        field(LABELS["missing"], missing, "As in x, or *=<10 for “under 10”"),
        *_dropping(draft, previews),
        *(
            field(f"“{code}” stands for", menu("codes", group, CODES, key=code))
            for code, group in (dict.fromkeys(draft.codes) | options.codes).items()
        ),
        *(
            field(f"Read the rows whose “{heading}” is", menu("keep", value, {}, key=heading))
            for heading, value in options.keep.items()
        ),
    ]
    spring = f"{LABELS['spring-years']} of the school year: 2024 is 2023-24"
    skip = f"{LABELS['skip-bad-rows']}, and list them, instead of stopping"
    return html.Div(
        [
            html.Div(fields, className="fields"),
            tick("spring_years", options.spring_years, "spring", spring),
            tick("skip_bad_rows", options.skip_bad_rows, "skip", skip),
        ]
    )


def _dropping(draft: Draft, previews: Sequence[Preview]) -> list[Component]:
    """A column is chosen first, and then the value whose rows are left out."""
    headings = _same([heading for preview in previews for heading in preview.headings])
    heading = draft.chosen.get("dropping")
    column = menu("dropping", heading, headings, placeholder="Choose a column")
    fields = [field(LABELS["drop"], column)]
    if heading:
        # A new id empties the box once its value has joined the answers.
        place = str(len(draft.options.settled))
        value = box("drop", "", key=heading, place=place, placeholder="As in State total")
        fields.append(field(f"Whose “{heading}” is", value, "Type it, then press Enter"))
    return fields


def tick(option: str, ticked: bool, value: str, label: str, key: str = "") -> Component:
    chosen = [value] if ticked else []
    name = control_id(option, key, chosen)
    return dcc.Checklist(listed({value: label}), chosen, id=name, className="checklist")
