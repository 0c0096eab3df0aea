"""What the reader made of the uploaded files, laid out for checking."""

from collections.abc import Sequence
from operator import itemgetter

from dash import html
from dash.development.base_component import Component

from segdash.readers import AmbiguityError, FileReport, Preview
from segdash.readers.report import DroppedRows
from segdash.web.components import content, controls
from segdash.web.pages.data import corrections
from segdash.web.pages.data.draft import Draft, Review
from segdash.web.pages.data.fields import field
from segdash.wording.numbers import counted

_COLUMNS_SHOWN = 40
_PREVIEWS_SHOWN = 3
_ROWS_LISTED = 500


def outcome(draft: Draft, found: Review) -> list[Component | None]:
    """What would be stored, or else what stands in the way."""
    if found.chosen:
        holds = "; ".join(table.contents for table in found.chosen.tables)
        return [
            html.H2(f"Ready to store: {holds}"),
            *(
                html.P(f"{report.where}: {warning}", className="problem", role="alert")
                for report in found.reports
                for warning in report.warnings
            ),
            corrections.market(draft.options, found),
        ]
    question = found.problem if isinstance(found.problem, AmbiguityError) else None
    flags = "Each option named here, such as --column or --year, has a control on this page."
    return [
        html.H2("One thing needs your answer" if question else "These files cannot be stored yet"),
        html.P(str(found.problem), className="problem", role="alert"),
        corrections.answers(question, draft.options) if question else None,
        content.caption(flags) if " --" in str(found.problem) and not question else None,
        corrections.market(draft.options, found) if found.whole else None,
    ]


def details(draft: Draft, found: Review) -> list[Component | None]:
    chooser = corrections.menu("viewed", found.viewed, draft.files, clearable=False)
    columns = [
        html.H3("How each column is read"),
        html.Div(field("File", chooser), className="fields") if len(draft.files) > 1 else None,
        *(
            _preview(preview, draft, str(place))
            for place, preview in enumerate(found.previews[:_PREVIEWS_SHOWN])
        ),
    ]
    stuck = found.whole is None and not isinstance(found.problem, AmbiguityError)
    return [
        *(
            [html.H3("Totals to check against your own"), _totals(found.reports)]
            if found.reports
            else []
        ),
        *map(_report, found.reports),
        *(columns if found.previews or len(draft.files) > 1 else []),
        controls.more(
            "More ways to read the files",
            corrections.reading_options(draft, found.previews),
            opened=stuck or bool(draft.codes),
        ),
    ]


def _totals(reports: Sequence[FileReport]) -> Component:
    """Before any cut, so that they can be compared with the file's own."""
    keys = list(dict.fromkeys(key for at in reports for sums in at.totals.values() for key in sums))
    rows = [
        [str(year), *(f"{sums[key]:,.0f}" if key in sums else "–" for key in keys), report.where]
        for report in reports
        for year, sums in report.totals.items()
    ]
    header = ["Year", *(key.replace("_", "-").capitalize() for key in keys), "File"]
    return html.Div(content.table(header, sorted(rows, key=itemgetter(0))), id="import-totals")


def _report(report: FileReport) -> Component:
    left_out = sum(len(dropped.rows) for dropped in report.dropped)
    notes = counted(len(report.notes), "note")
    used = [f"“{use.heading}” as {use.role.replace('_', ' ')}" for use in report.columns]
    lines = [*report.notes, *map(_dropped, report.dropped), f"Read {'; '.join(used)}."]
    summary = f"{report.where}: {counted(report.rows, 'row')}, {left_out:,} left out, {notes}"
    return controls.more(summary, content.bullets(lines))


def _dropped(dropped: DroppedRows) -> str:
    shown = ", ".join(map(str, dropped.rows[:_ROWS_LISTED]))
    more = f" and {len(dropped.rows) - _ROWS_LISTED:,} more" * (len(dropped.rows) > _ROWS_LISTED)
    return f"Left out row{'s' * (len(dropped.rows) > 1)} {shown}{more}: {dropped.reason}."


def _preview(preview: Preview, draft: Draft, place: str) -> Component:
    """Of a very wide table, the columns that matter, and a menu that brings in any other."""
    headings, roles = preview.headings, preview.roles
    wanted = {*draft.options.columns, *draft.shown}
    by_interest = sorted(
        range(len(headings)),
        key=lambda at: (headings[at] not in wanted, roles[at] == "ignore"),
    )
    shown, others = sorted(by_interest[:_COLUMNS_SHOWN]), by_interest[_COLUMNS_SHOWN:]
    head = [
        html.Tr([html.Th(headings[at], scope="col") for at in shown]),
        html.Tr(
            [
                html.Td(corrections.role_menu(headings[at], roles[at], f"{place}-{at}"))
                for at in shown
            ]
        ),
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
        control = corrections.menu("shown", None, choices, place=place, placeholder="Choose")
        label = f"Show one of the other {len(others):,} columns"
        parts.append(html.Div(field(label, control), className="fields"))
    return html.Div(parts)
