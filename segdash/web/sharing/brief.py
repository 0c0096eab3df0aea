"""A page as a brief of one or two sheets: one HTML file, with no script and nothing to fetch."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from segdash.figures.svg import can_draw, to_svg
from segdash.web.pages import Page, Visit
from segdash.web.sharing.summary import Chart, Summary, Table, summarize
from segdash.web.sharing.views import view_of
from segdash.wording import credits

LONGEST_QUESTION = 200
_WIDTH, _HEIGHT, _LEGEND_WIDTH = 400, 236, 130
# What two sheets hold. A chart takes the room of five rows of a table, and a heading that of four.
_MOST_CHARTS, _MOST_NOTES, _ROWS, _LONGEST_TABLE, _WIDEST_TABLE = 4, 12, 36, 12, 10

_CASES = " Each case is one set of responses that the data could support."

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=StrictUndefined
)


def brief(
    page: Page[Any], visit: Visit[Any], origin: str, question: str = "", remarks: Sequence[str] = ()
) -> str:
    """`origin` is the dashboard's scheme and host. `remarks` are warnings about the link."""
    view, summary = view_of(page.path), summarize(page, visit)
    charts = [chart for chart in summary.charts if can_draw(chart.figures[0])][:_MOST_CHARTS]
    settings = (choice for choice in summary.choices if not choice.changed)
    return _TEMPLATES.get_template("brief.html").render(
        question=question.strip()[:LONGEST_QUESTION] or view.asks(visit),
        summary=summary,
        remarks=remarks,
        dataset=visit.dataset,
        charts=[(chart, _drawings(chart)) for chart in charts],
        tables=list(_tables_that_fit(summary.tables, _ROWS - 5 * len(charts))),
        doubts=list(_doubts(summary, charts)),
        notes=summary.notes[:_MOST_NOTES],
        notes_left=len(summary.notes[_MOST_NOTES:]),
        settings=[(key, list(each)) for key, each in groupby(settings, lambda one: one.heading)],
        data=credits.data_credit(visit.dataset),
        method=credits.method_credit(view.method, visit.scenario),
        link=origin + visit.link(page.path, visit.scenario),
        day=credits.spelled_day(date.today()),
    )


def _drawings(chart: Chart) -> list[tuple[int, str]]:
    """Each figure's width and its SVG."""
    main, *legends = chart.figures
    sized = [(main, _WIDTH - _LEGEND_WIDTH * len(legends))]
    sized += [(legend, _LEGEND_WIDTH) for legend in legends]
    return [(width, to_svg(drawn, chart.title, width, _HEIGHT)) for drawn, width in sized]


def _tables_that_fit(tables: list[Table], room: int) -> Iterator[tuple[Table, int]]:
    """Each with the number of its rows that are left out."""
    for table in tables:
        lines = 1 + max((cell.count("\n") for row in table.body for cell, _ in row), default=0)
        rows = min(len(table.body), _LONGEST_TABLE, (room - 4) // lines)
        if rows >= min(len(table.body), 4) > 0 and len(table.head[-1]) <= _WIDEST_TABLE:
            room -= rows * lines + 4
            yield replace(table, body=table.body[:rows]), len(table.body) - rows


def _doubts(summary: Summary, charts: list[Chart]) -> Iterator[str]:
    traces = [trace for chart in charts for trace in chart.figures[0]["data"]]
    banded = any(trace.get("fill") and trace["x"] for trace in traces)
    barred = any("error_x" in trace or "error_y" in trace for trace in traces)
    if summary.chance:
        yield summary.chance + _CASES * (" cases" in summary.chance)
    if banded:
        yield "A shaded band is meant to hold 8 cases in 10. Outcomes outside it are not rare."
    if barred:
        yield "The line through a dot is its 95% confidence interval."
    if charts and not (banded or barred):
        yield "These charts carry no interval. That does not make them certain."
    yield "Every result holds only as far as its model does, and no interval allows for that."
