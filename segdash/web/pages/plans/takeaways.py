"""What goes to the board: the analyst's own words, the brief and the tables."""

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.plans import evaluate_plan
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content
from segdash.web.pages import PageRequest
from segdash.web.sharing.views import LONGEST_NAME, LONGEST_RECOMMENDATION

_FILES = (
    ("brief", "Brief for the board", "/_brief", None),
    ("workbook", "Workbook of every table", "/_table", "workbook"),
    ("download", "Scorecard (CSV)", "/_table", None),
    ("download-schools", "Every school (CSV)", "/_table", "schools"),
    ("download-transfers", "Who goes where (CSV)", "/_table", "transfers"),
    ("download-zones", "This plan’s zones, as whole areas (GeoJSON)", "/_table", "zones"),
)


def card(request: PageRequest[Workbench]) -> Component:
    """The card for the board. `assets/takeaways.js` keeps each box in step with the link."""
    bench = request.scenario
    boxes = [
        html.Label(
            [label, html.Textarea(getattr(bench, key), id=key, rows=rows, maxLength=longest)]
        )
        for key, label, rows, longest in (
            ("question", "Your title", 1, LONGEST_NAME),
            ("recommendation", "Your recommendation", 4, LONGEST_RECOMMENDATION),
        )
    ]
    links = [
        html.A(label, href=request.link(f"{route}/plans", bench, part=part), download="", id=name)
        for name, label, route, part in _FILES
        if part != "zones" or evaluate_plan(request.dataset, bench).catchment
    ]
    about = content.caption(
        "The brief opens with one page to vote from, under your own title and recommendation. "
        "Both are kept in this page’s link."
    )
    parts = [about, *boxes, content.following("takeaways", links)]
    return content.card("Take it to the board", *parts, shape="for-the-board")
