"""The controls by which a user corrects a reading, cuts it and answers its questions.

Each control's id names its option and holds the value that it was drawn with, so that one callback
can tell what the user has changed since.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from dash import ALL, dcc, html
from dash.development.base_component import Component

from segdash.readers import ROLES, AmbiguityError, Preview, ReadOptions
from segdash.readers.assembly.cuts import places_in
from segdash.readers.roles import GROUPS
from segdash.web.components.content import attributes
from segdash.web.pages.data.draft import CUTS, Draft, Review
from segdash.web.pages.data.fields import field, listed

EVERY_CONTROL = {"option": ALL, "key": ALL, "was": ALL, "place": ALL}

_CODES = {**GROUPS, "total": "The total of all groups", "ignore": "Not counted"}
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


def _name(option: str, key: str, value: Any, place: str = "") -> dict[str, str]:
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
    chosen = value if isinstance(value, list) else [value] * bool(value)
    offered = {**choices, **{each: each for each in chosen if each not in choices}}
    return dcc.Dropdown(
        listed(offered),
        value,
        id=_name(option, key, value, place),
        placeholder=placeholder,
        searchable=len(offered) > 10,
        **properties,
    )


def _box(option: str, value: str, place: str = "", placeholder: str = "") -> Component:
    name = _name(option, "", value, place)
    return dcc.Input(value, id=name, debounce=True, placeholder=placeholder)


def _same(values: Sequence[str]) -> dict[str, str]:
    return {value: value for value in values}


def answers(question: AmbiguityError, options: ReadOptions) -> Component | None:
    """The controls that settle what the reader could not."""
    option, key, choices = question.option, question.key or "", _same(question.choices)
    asked: dict[str, Any] = {"place": "question", "placeholder": "Choose"}
    if option == "codes":
        fields = [
            field(
                f"“{code}” stands for",
                menu(option, options.codes.get(code), _CODES, key=code, **asked),
            )
            for code in choices
        ]
    elif option == "columns":
        label = f"The column for “{ROLES.get(key, key)}”"
        fields = [field(label, menu("role", None, choices, key=key, **asked))]
    elif choices:
        label = f"Read the rows whose “{key}” is" if option == "keep" else option.capitalize()
        fields = [field(label, menu(option, None, choices, key=key, **asked))]
    elif option:
        fields = [field(option.capitalize(), _box(option, "", "question"), "Type it, then Enter")]
    else:
        return None
    return html.Div(fields, id="import-question", className="fields")


def market(options: ReadOptions, found: Review) -> Component:
    """Families choose within a market, so a state's file is cut to one."""
    fields = []
    for key in CUTS:
        places = places_in(found.whole, key) if found.whole else {}
        if (chosen := list(getattr(options, key))) or len(places) > 1:
            control = menu(key, chosen, places, placeholder=f"All {len(places):,}", multi=True)
            fields.append(field(key.capitalize(), control, id=f"import-{key}"))
    groups = ",".join(options.groups) if options.groups else None
    compared = menu("groups", groups, _COMPARISONS, placeholder="White and minority")
    return html.Div([*fields, field("Groups to compare", compared)], className="fields")


def reading_options(draft: Draft, previews: Sequence[Preview]) -> Component:
    options = draft.options
    sheets = _same([sheet for preview in previews for sheet in preview.sheets])
    fields = [
        field("The rows are", menu("kind", options.kind, _KINDS)),
        field("Sheet", menu("sheet", options.sheet, sheets)) if sheets or options.sheet else None,
        field(
            "Year, if no column has it", _box("year", str(options.year or ""), "", "Work it out")
        ),
        field("Decimal mark", menu("decimal", options.decimal, _DECIMALS)),
        field("Text encoding", menu("encoding", options.encoding, _ENCODINGS)),
        field("Marks for missing", _box("missing", " ".join(options.missing), "", "The usual")),
        *(
            field(f"“{code}” stands for", menu("codes", group, _CODES, key=code))
            for code, group in (dict.fromkeys(draft.codes) | options.codes).items()
        ),
        *(
            field(f"Read the rows whose “{heading}” is", menu("keep", value, {}, key=heading))
            for heading, value in options.keep.items()
        ),
    ]
    spring = "A bare year names the school year’s spring: 2024 is 2023-24"
    skip = "Leave out faulty rows, and list them, instead of stopping"
    return html.Div(
        [
            html.Div(fields, className="fields"),
            _tick("spring_years", options.spring_years, "spring", spring),
            _tick("skip_bad_rows", options.skip_bad_rows, "skip", skip),
        ]
    )


def _tick(option: str, ticked: bool, value: str, label: str) -> Component:
    chosen = [value] * ticked
    name = _name(option, "", chosen)
    return dcc.Checklist(listed({value: label}), chosen, id=name, className="checklist")


def role_menu(heading: str, role: str, place: str) -> Component:
    return html.Div(
        menu("columns", role, ROLES, key=heading, place=place, clearable=False),
        className="control" + " unused" * (role == "ignore"),
        role="group",
        **attributes(aria_label=f"Read “{heading}” as"),
    )
