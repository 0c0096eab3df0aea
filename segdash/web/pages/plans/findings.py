"""What the pages about plans share."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.plans import Plan, PlanOutcome
from segdash.scenarios.plans.best import unplaced
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content
from segdash.web.pages import Visit
from segdash.web.pages.plans.sidebar import PATH, school_names
from segdash.web.summary import Change, Summary, Tile
from segdash.wording.numbers import counted
from segdash.wording.plans.scorecard import hundredths, motion
from segdash.wording.plans.verdict import BETWEEN_BUILDINGS, THE_LAW


def apply_link(visit: Visit[Any], found: Plan, label: str, kind: str = "button") -> Component:
    """To the editor, with `found` as the plan in hand."""
    bench = Workbench(**found.given(Workbench.model_fields))
    return html.A(label, href=visit.link(PATH, bench), className=kind)


def proof(optimal: bool) -> str:
    return "Proved best" if optimal else "Best found, not proved best"


def cannot_search(reason: str) -> Summary:
    """In place of the findings, so that the controls stay."""
    return Summary("This search cannot be run.", reason)


def first_days(label: str, before: PlanOutcome, plans: Mapping[str, PlanOutcome]) -> list[Tile]:
    """Segregation on the first day: `before`, under that label, and then with each plan."""
    if not before.district.has_index:
        return []
    return [
        Tile(label, hundredths(before.first_day.dissimilarity), "segregation, 0 to 100"),
        *(
            Tile(
                name,
                hundredths(each.first_day.dissimilarity),
                f"{counted(round(each.first_day.moves().sum()), 'student')} moved",
                yours=True,
            )
            for name, each in plans.items()
        ),
    ]


def search_terms(
    start: PlanOutcome, asked: str, only: str, schools: tuple[str, ...]
) -> list[Change]:
    """What was `asked` for, any `schools` to which `only` refers, and the plan in hand."""
    terms, names = [asked], school_names(start)
    if schools:
        terms.append(f"{only} {'; '.join(names[each] for each in schools if each in names)}")
    if not start.plan.is_empty:
        terms.append(f"On top of this plan: {motion(start).removesuffix('.')}")
    return list(map(Change, terms))


def limits(start: PlanOutcome, method: str) -> list[str]:
    names, lines = school_names(start), [THE_LAW]
    if left_out := unplaced(start):
        listed = "; ".join(sorted(names[school] for school in left_out))
        lines.append(f"In the index, but left out of the search for want of a place: {listed}.")
    return [*lines, method, BETWEEN_BUILDINGS]


def limits_card(found: Summary) -> Component:
    return content.card("Bear in mind", content.bullets(found.assumptions))
