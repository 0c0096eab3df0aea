"""What a person must settle before the files are stored."""

from collections.abc import Mapping
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from segdash.api.storing import Change
from segdash.readers import AmbiguityError, Doubt, FileReport, ReadOptions
from segdash.readers.roles import ROLES
from segdash.web.components import content
from segdash.web.pages.data.corrections import CODES, box, control_id, menu, tick
from segdash.web.pages.data.draft import Draft
from segdash.web.pages.data.fields import field, listed
from segdash.wording.names import capital

_VALUES = {"stored": "Keep the stored values", "new": "Take the new values"}
_PUBLIC = {"stays": "It stays published", "ends": "Make it private"}


def ambiguity(question: AmbiguityError, options: ReadOptions) -> Component | None:
    """The controls that settle what stopped the reading."""
    option, key = question.option, question.key or ""
    choices = {choice: choice for choice in question.choices}
    asked: dict[str, Any] = {"place": "question", "placeholder": "Choose"}
    if option == "codes":
        fields = [
            field(
                f"“{code}” stands for",
                menu(option, options.codes.get(code), CODES, key=code, **asked),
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
        example = "2023 or 2023-24" if option == "year" else ""
        typed = box(option, "", place="question", placeholder=example)
        fields = [field(option.capitalize(), typed, "Type it, then press Enter")]
    else:
        return None
    return html.Div(fields, id="import-question", className="fields")


def doubt(report: FileReport, found: Doubt, place: int, *, several_files: bool) -> Component:
    rows = [[str(number), *cells] for number, cells in found.rows.items()]
    table = content.table(["Row", *found.headings], rows) if rows else None
    answers = {answer.model_dump_json(): answer.label for answer in found.answers}
    question = f"{report.where}: {found.question}" if several_files else found.question
    return _asking(question, table, "doubt", None, answers, str(place))


def of_the_change(draft: Draft, change: Change) -> list[Component]:
    """Whose values to keep, and whether visitors may go on seeing the dataset."""
    asked = []
    if change.changed:
        rows = [
            [each.unit, str(each.year or ""), capital(each.column), *map(_value, each[3:])]
            for each in change.differences
        ]
        table = content.table(["Id", "Year", "Column", "Stored", "In the files"], rows)
        first = f" Here are {len(rows)} of them." if change.changed > len(rows) else ""
        chosen = draft.chosen.get("values")
        asked.append(_asking(change.dispute + first, table, "values", chosen, _VALUES))
    if draft.into and change.published:
        asked.append(_asking(change.publicity, None, "public", draft.chosen.get("public"), _PUBLIC))
    return asked


def settled(options: ReadOptions) -> Component | None:
    """The user's answers so far, each of which can be taken back by clearing its box."""
    if not options.settled:
        return None
    boxes = [
        tick("settled", True, "kept", answer.label, key=answer.model_dump_json())
        for answer in options.settled
    ]
    return html.Div([html.H3("Your answers"), *boxes], id="import-settled")


def _value(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:,.10g}"


def _asking(
    question: str,
    table: Component | None,
    option: str,
    chosen: str | None,
    answers: Mapping[str, str],
    place: str = "",
) -> Component:
    name = control_id(option, "", chosen, place)
    switch = dcc.RadioItems(listed(answers), chosen, id=name, className="answers")
    return html.Fieldset([html.Legend(question), table, switch], className="question")
