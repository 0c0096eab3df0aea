"""What the reader made of the uploaded files, laid out for checking."""

from dash import html
from dash.development.base_component import Component

from segdash.api.storing import Change
from segdash.readers import AmbiguityError, FileReport
from segdash.readers.report import WARNING, DroppedRows
from segdash.readers.roles import ROLES
from segdash.web.components import content, controls
from segdash.web.menu_words import without_flags
from segdash.web.pages.data import column_menus, corrections, homes_menus, questions, totals
from segdash.web.pages.data.draft import Draft, Review, open_questions
from segdash.web.pages.data.fields import field
from segdash.wording.numbers import counted

_PREVIEWS_SHOWN = 3
_DOUBTS_SHOWN = 20
_ROWS_LISTED = 500


def outcome(draft: Draft, found: Review) -> list[Component | None]:
    """What would be stored, or else what stands in the way. The button comes after all this."""
    if not (found.chosen and found.change):
        return _refusal(draft, found)
    change, several = found.change, len(found.reports) > 1
    new_years = {year for addition in change.additions for year in addition.years}
    tables = [totals.of_panel(panel, new_years) for panel in found.chosen.panels]
    return [
        html.H2(_heading(draft, found, open_questions(draft, change))),
        _problem(f"{change.loss} You can undo that until its next change.")
        if draft.into and change.loss
        else None,
        *(
            _problem(f"{report.where}: {note}" if several else note)
            for report in found.reports
            for note in _notes(report)
            if note.startswith(WARNING)
        ),
        *(
            questions.doubt(report, doubt, place, several_files=several)
            for place, (report, doubt) in enumerate(found.doubts[:_DOUBTS_SHOWN])
        ),
        *_additions(draft, change),
        homes_menus.file_kinds(found) if found.has_layers else None,
        *homes_menus.under_review(draft, found),
        *questions.of_the_change(draft, change),
        questions.settled(draft.options),
        corrections.market(draft, found),
        html.Div(tables, id="import-totals"),
    ]


def _heading(draft: Draft, found: Review, unsettled: int) -> str:
    assert found.chosen
    if unsettled:
        things = "One thing needs" if unsettled == 1 else f"{unsettled:,} things need"
        return f"{things} your answer"
    holds = "; ".join(table.contents for table in found.chosen.tables)
    if draft.adds:
        return f"Ready to add. {found.chosen.title} will hold {holds}"
    return f"Ready to store: {holds}"


def _refusal(draft: Draft, found: Review) -> list[Component | None]:
    question = found.problem if isinstance(found.problem, AmbiguityError) else None
    return [
        html.H2("One thing needs your answer" if question else "These files cannot be stored yet"),
        _problem(str(found.problem)),
        questions.ambiguity(question, draft.options) if question else None,
        homes_menus.file_kinds(found),
        questions.settled(draft.options),
        corrections.market(draft, found),
    ]


def _problem(text: str) -> Component:
    return html.P(without_flags(text), className="problem", role="alert")


def _additions(draft: Draft, change: Change) -> list[Component]:
    parts: list[Component] = [html.P(line) for line in change.sentences]
    unmatched = dict.fromkeys(unit for each in change.additions for unit in each.unmatched)
    if unmatched:
        title = f"The {counted(len(unmatched), 'id')} that did not match"
        parts.append(controls.more(title, html.P(_some(list(unmatched), 10 * _ROWS_LISTED))))
    taken = bool(draft.chosen.get("all_rows"))
    # The files of counts come first, and only their rows could stand as new units.
    if taken or (change.incoming.panels and change.additions and change.additions[0].unmatched):
        parts.append(corrections.tick("all_rows", taken, "all", "Add the unmatched rows too"))
    return parts


def details(draft: Draft, found: Review) -> list[Component | None]:
    chooser = corrections.menu("viewed", found.viewed, draft.files, clearable=False)
    columns = [
        html.H3("How each column is read"),
        html.Div(field("File", chooser), className="fields") if len(draft.files) > 1 else None,
        *(
            column_menus.table(preview, draft, str(place))
            for place, preview in enumerate(found.previews[:_PREVIEWS_SHOWN])
        ),
    ]
    stuck = found.whole is None and not isinstance(found.problem, AmbiguityError)
    return [
        *([html.H3("What was read, and what was left out")] if found.reports else []),
        *(_report(report, opened=len(found.reports) == 1) for report in found.reports),
        *(columns if found.previews or len(draft.files) > 1 else []),
        controls.more(
            "More ways to read the files",
            homes_menus.file_kinds(found) if found.chosen and not found.has_layers else None,
            corrections.reading_options(draft, found.previews),
            opened=stuck or bool(draft.codes or draft.chosen.get("dropping")),
        ),
    ]


def _notes(report: FileReport) -> list[str]:
    """The report's notes, except the doubts, which the page asks as questions."""
    asked = {doubt.warning for doubt in report.doubts}
    return [without_flags(note) for note in report.notes if note not in asked]


def _report(report: FileReport, *, opened: bool) -> Component:
    left_out = sum(len(dropped.rows) for dropped in report.dropped)
    used = [f"“{use.heading}” as “{ROLES.get(use.role, use.role)}”" for use in report.columns]
    lines = [*_notes(report), *map(_dropped, report.dropped)]
    summary = f"{report.where}: {counted(report.rows, 'row')} read, {left_out:,} left out"
    if opened:
        return controls.more(summary, content.bullets(lines), opened=bool(lines))
    lines.append(f"Read {'; '.join(used)}.")
    return controls.more(summary, content.bullets(lines), totals.of_file(report))


def _dropped(dropped: DroppedRows) -> str:
    rows = "rows" if len(dropped.rows) > 1 else "row"
    numbers = _some(list(map(str, dropped.rows)), _ROWS_LISTED)
    return without_flags(f"Left out {rows} {numbers}: {dropped.reason}.")


def _some(items: list[str], most: int) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more
