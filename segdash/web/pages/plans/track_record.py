"""The folded answer to "How have plans like this turned out?"."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from segdash.panels import Panel
from segdash.scenarios.plans import evaluate_plan
from segdash.scenarios.plans.past_events import PastEvent, like_events
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content
from segdash.web.pages import PageRequest
from segdash.wording.districts.terms import district_title, market_title
from segdash.wording.plans import track_record as words

_SHOWN = 5


def panel(request: PageRequest[Workbench]) -> Component:
    outcome = evaluate_plan(request.dataset, request.scenario)
    district, events = outcome.district, like_events(outcome)
    own = [each for each in events if each.district == district.name]
    parts = [
        html.P(" ".join(words.record_of(outcome.plan))),
        html.H3(f"In {district_title(request.dataset, district)}"),
        *_listed(own, district.panel, district.name),
    ]
    if others := events[len(own) :]:
        parts.append(html.H3(f"Elsewhere in {market_title(request.dataset, district)}"))
        parts += _listed(others, district.panel, district.name)
    # Only the inside follows the plan, so an edit does not fold the panel.
    inside = content.following("track-record", [*parts, content.caption(words.SOURCES)])
    return html.Details([html.Summary(words.QUESTION), inside])


def _listed(events: Sequence[PastEvent], schools: Panel, here: str) -> list[Component]:
    if not events:
        return [html.P(words.none_found(schools))]
    lines = []
    for each in events[:_SHOWN]:
        when = f"{each.year}. " if each.district == here else f"{each.year}, {each.district}. "
        lines.append([html.B(when), words.event_words(each, schools)])
    more = f"These are the {_SHOWN} most like this plan, of {len(events):,} found."
    return [content.bullets(lines), *([content.caption(more)] if len(events) > _SHOWN else [])]
