"""What the two searches' pages share."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.plans import Plan, PlanOutcome
from segdash.scenarios.plans.best import unplaced
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content
from segdash.web.pages import Visit
from segdash.web.pages.plans.sidebar import PATH, school_names
from segdash.wording.plans.verdict import BETWEEN_BUILDINGS, THE_LAW


def apply_link(visit: Visit[Any], found: Plan, label: str, kind: str = "button") -> Component:
    """To the editor, with `found` as the plan in hand."""
    bench = Workbench(**found.given(Workbench.model_fields))
    return html.A(label, href=visit.link(PATH, bench), className=kind)


def proof(optimal: bool) -> str:
    return "Proved best" if optimal else "Best found, not proved best"


def cannot_search(visit: Visit[Any], reason: str) -> list[Component]:
    """In place of the findings, so that the controls stay."""
    return [content.lede(visit, "This search cannot be run.", reason)]


def limits(start: PlanOutcome, *own: str) -> Component:
    names, left_out = school_names(start), unplaced(start)
    listed = "; ".join(sorted(names[school] for school in left_out))
    missing = f"In the index, but left out of the search for want of a place: {listed}."
    lines = [THE_LAW, *[missing] * bool(left_out), *own, BETWEEN_BUILDINGS]
    return content.card("Bear in mind", content.bullets(lines))
