"""The top of a file, with a menu under each heading that says how its column is read."""

from functools import cache
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from segdash.readers import ROLES, Preview
from segdash.readers.roles import ROLE_GROUPS
from segdash.web.components import content
from segdash.web.components.content import attributes
from segdash.web.pages.data.corrections import control_id, menu
from segdash.web.pages.data.draft import Draft
from segdash.web.pages.data.fields import field, listed

_COLUMNS_SHOWN = 40


def table(preview: Preview, draft: Draft, place: str) -> Component:
    """The table of columns. A very wide file shows those that matter, and a menu of the rest."""
    headings, roles = preview.headings, preview.roles
    wanted = {*draft.options.columns, *draft.shown}
    by_interest = sorted(
        range(len(headings)),
        key=lambda at: (headings[at] not in wanted, roles[at] == "ignore"),
    )
    shown, others = sorted(by_interest[:_COLUMNS_SHOWN]), by_interest[_COLUMNS_SHOWN:]
    head = [
        html.Tr([html.Th(headings[at], scope="col") for at in shown]),
        html.Tr([html.Td(_role_menu(headings[at], roles[at], f"{place}-{at}")) for at in shown]),
    ]
    body = [html.Tr([html.Td(row[at]) for at in shown]) for row in preview.rows]
    table = html.Table([html.Thead(head), html.Tbody(body)])
    sheet = f", sheet “{preview.sheet}”" if preview.sheet else ""
    advice = "A change applies to that heading in every file."
    parts = [
        content.caption(f"The top of {preview.source}{sheet}. {advice}"),
        html.Div(table, className="table preview", tabIndex=0),
    ]
    if others:
        choices = {headings[at]: headings[at] for at in others}
        control = menu("shown", None, choices, place=place, placeholder="Choose")
        label = f"Show one of the other {len(others):,} columns"
        parts.append(html.Div(field(label, control), className="fields"))
    return html.Div(parts)


def _role_menu(heading: str, role: str, place: str) -> Component:
    # A class of income is a role too, of which there are too many to list.
    options = [*_grouped_roles(), *listed({} if role in ROLES else {role: role})]
    name = control_id("columns", heading, role, place)
    return html.Div(
        dcc.Dropdown(options, role, id=name, clearable=False, maxHeight=320),
        className="control unused" if role == "ignore" else "control",
        role="group",
        **attributes(aria_label=f"Read “{heading}” as"),
    )


@cache
def _grouped_roles() -> list[Any]:
    """Dash's menus have no groups, so each group's title is an option that cannot be chosen."""
    return [
        option
        for title, roles in ROLE_GROUPS.items()
        for option in ({"value": title, "label": title, "disabled": True}, *listed(roles))
    ]
