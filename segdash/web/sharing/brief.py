"""A page as a brief of a few sheets: one HTML file, with no script and nothing to fetch."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from segdash.figures.svg import can_draw, to_svg
from segdash.text import undirected
from segdash.web.hosting.guards import is_loopback
from segdash.web.pages import Page, PageRequest
from segdash.web.sharing.views import LONGEST_NAME, summary_of, view_of
from segdash.web.summary import Cell, Chart, Summary, Table
from segdash.wording import credits
from segdash.wording.links import link_remarks
from segdash.wording.names import capital
from segdash.wording.places import place_name

_WIDTH, _LEGEND_WIDTH, _LARGE = 400, 130, (600, 350)
_WIDEST_TABLE, _LINE, _NOTE_LINE = 10, 80, 115
# The rows that a short first table takes, such as a regression's, which is never crowded out.
_ONE_TABLE = 12
# What a page to vote from has room for: the rows of each table, and the letters of all the changes.
_BALLOT_ROWS, _BALLOT_LETTERS = 16, 3600
# The lines that it holds at full size, those that headings take, and the letters of one.
_BALLOT_LINES, _HEADING_LINES, _BALLOT_LINE = 60, 18, 100
_OWN_WORDS = ("question", "recommendation")


class _Room(NamedTuple):
    """What a brief holds. A chart takes the room of five rows of a table, and a heading of four."""

    charts: int
    notes: int
    rows: int
    longest_table: int
    chart_height: int


_ROOMS = {1: _Room(2, 6, 30, 3, 170), 2: _Room(4, 12, 36, 12, 260), 3: _Room(4, 14, 80, 18, 250)}
"""By the most sheets that a brief may take."""

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=StrictUndefined
)


def brief(page: Page[Any], request: PageRequest[Any], query: Mapping[str, str], origin: str) -> str:
    """`origin` is the dashboard's scheme and host. The `query` may hold the analyst's own words."""
    question, recommendation = (undirected(query.get(key, "")).strip() for key in _OWN_WORDS)
    view, summary = view_of(page.path), summary_of(page, request)
    question, remarks = (
        question[:LONGEST_NAME] or view.asks(request),
        remarks_on(page, request, query),
    )
    # A title's letters are larger, so it counts twice.
    words = [question, question, *recommendation.splitlines(), *remarks]
    template = _TEMPLATES.get_template("board_brief.html" if summary.appendix else "brief.html")
    return template.render(
        _whole(summary, words) if summary.appendix else _fitted(summary, view.sheets),
        question=question,
        recommendation=recommendation,
        summary=summary,
        remarks=remarks,
        dataset=request.dataset,
        place=capital(place_name(request.dataset)),
        one_sheet=view.sheets == 1,
        data=credits.data_credit(request.dataset),
        method=credits.method_credit(view.method, request.scenario),
        link=origin + request.link(page.path, request.scenario),
        local=is_loopback(urlsplit(origin).hostname or ""),
        day=credits.spelled_day(date.today()),
    )


def remarks_on(page: Page[Any], request: PageRequest[Any], query: Mapping[str, str]) -> list[str]:
    asked = {key: value for key, value in query.items() if key not in _OWN_WORDS}
    return link_remarks(page.scenario, asked, request.dataset)


def _whole(summary: Summary, words: Sequence[str]) -> dict[str, Any]:
    """A full first page, with its further `words`, is set smaller. What still overflows follows."""
    assert summary.appendix
    charts = [chart for chart in summary.charts if can_draw(chart.figure)]
    longer = [each for each in summary.tables if len(each.rows) > _BALLOT_ROWS]
    longest = _BALLOT_LETTERS // max(len(summary.changes), 1)
    said = [*words, summary.headline, summary.detail, summary.caution]
    said += [change.words[:longest] for change in summary.changes]
    lines = sum(len(each) // _BALLOT_LINE + 1 for each in said)
    lines += sum(len(each.rows[:_BALLOT_ROWS]) for each in summary.tables)
    return {
        "zoom": round(min(_BALLOT_LINES / (lines + _HEADING_LINES), 1), 2),
        "charts": [(chart, _drawings(chart, _ROOMS[3].chart_height)) for chart in charts],
        "tables": [
            (replace(each, rows=each.rows[:_BALLOT_ROWS]), len(each.rows[_BALLOT_ROWS:]))
            for each in summary.tables
        ],
        "appendix": [*longer, *summary.appendix()],
        "longest_change": longest,
        "doubts": list(_doubts(summary, charts)),
        "notes": summary.assumptions,
        "notes_left": 0,
    }


def _fitted(summary: Summary, sheets: int) -> dict[str, Any]:
    room = _ROOMS[sheets]
    legible = (chart for chart in summary.charts if not (sheets == 1 and chart.crowded))
    charts = [chart for chart in legible if can_draw(chart.figure)][: room.charts]
    notes = [note for note in summary.assumptions if note not in summary.caution]
    rows = room.rows - 5 * len(charts)
    if sheets == 2:
        rows = max(rows - _crowding(summary, len(charts), notes[: room.notes]), _ONE_TABLE)
    return {
        "charts": [(chart, _drawings(chart, room.chart_height)) for chart in charts],
        "tables": list(_tables_that_fit(summary.tables, rows, room.longest_table)),
        "doubts": list(_doubts(summary, charts)),
        "notes": notes[: room.notes],
        "notes_left": len(notes[room.notes :]),
    }


def _crowding(summary: Summary, charts: int, notes: Sequence[str]) -> int:
    """The rows that tables give up to words, and to an odd chart, which takes the room of two."""
    long_notes = sum(len(note) // _NOTE_LINE for note in notes)
    return 5 * (charts % 2) + 4 * len(summary.findings) + 2 * len(summary.changes) + long_notes


def _drawings(chart: Chart, height: int) -> list[tuple[int, str]]:
    """Each figure's width and its SVG."""
    if chart.shape == "large":
        return [(_LARGE[0], to_svg(chart.figure, chart.title, *_LARGE))]
    legends = [chart.legend] if chart.legend else []
    sized = [(chart.figure, _WIDTH - _LEGEND_WIDTH * len(legends))]
    sized += [(legend, _LEGEND_WIDTH) for legend in legends]
    return [(width, to_svg(drawn, chart.title, width, height)) for drawn, width in sized]


def _tables_that_fit(
    tables: Sequence[Table], room: int, longest: int
) -> Iterator[tuple[Table, int]]:
    """Each with the number of its rows that are left out."""
    for table in tables:
        cells = [
            [Cell(each) if isinstance(each, str) else each for each in row] for row in table.rows
        ]
        lines = max((_lines(cell) for row in cells for cell in row), default=1)
        rows = min(len(cells), longest, (room - 4) // lines)
        if rows >= min(len(cells), 4, longest) > 0 and len(table.header) <= _WIDEST_TABLE:
            room -= rows * lines + 4
            yield replace(table, rows=cells[:rows]), len(cells) - rows


def _lines(cell: Cell) -> int:
    return (2 if cell.below else 1) + len(cell.text) // _LINE


def _doubts(summary: Summary, charts: list[Chart]) -> Iterator[str]:
    """A page's own, or else what can be said of any page with such charts."""
    if summary.doubts:
        yield from summary.doubts
        return
    traces = [trace for chart in charts for trace in chart.figure["data"]]
    banded = any(trace.get("fill") and trace["x"] for trace in traces)
    barred = any("error_x" in trace or "error_y" in trace for trace in traces)
    if banded:
        yield "A shaded band should hold 8 times in 10. Outcomes outside it are not rare."
    if barred:
        yield "The line through a dot is its 95% confidence interval."
    if charts and not (banded or barred):
        yield "These charts carry no interval. That does not make them certain."
    yield "Every result holds only as far as its model does, and no interval allows for that."
