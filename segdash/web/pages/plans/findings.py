"""What the pages about plans share."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.plans import Plan, PlanOutcome, evaluate_plan
from segdash.scenarios.plans.best import BestClosures, BestPairs, means_little, unplaced
from segdash.scenarios.plans.burden import LEAST_PART
from segdash.scenarios.plans.limits import Limits
from segdash.scenarios.plans.workbench import LETTERS, Workbench
from segdash.web.components import content, controls
from segdash.web.pages import PageRequest
from segdash.web.pages.plans.sidebar import PATH, school_names, schools_menu, view_pickers
from segdash.web.pages.schools.shared_controls import year_menu
from segdash.web.summary import Change, Summary, Tile
from segdash.wording.numbers import counted
from segdash.wording.plans.found import plan_alone
from segdash.wording.plans.notes import BETWEEN_BUILDINGS, THE_LAW
from segdash.wording.plans.scorecard import hundredths

_BURDENS = (1.1, 1.2, 1.3, 1.4, 1.5, 1.75, 2, 2.5, 3, 4)


def apply_link(
    request: PageRequest[Any], found: Plan, label: str, kind: str = "button"
) -> Component:
    """A link to the editor, with `found` as the plan being edited."""
    bench = Workbench(**found.given(Workbench.model_fields))
    return html.A(label, href=request.link(PATH, bench), className=kind)


def view_controls(start: PlanOutcome) -> list[Component]:
    year = year_menu(start.district.market.file, start.district.year, rebuilds=True)
    return [*view_pickers(start), year]


def schools_to_choose(
    request: PageRequest[Any], start: PlanOutcome, key: str, label: str, none: str
) -> Component:
    """A menu of today's schools, without any that the plan opens."""
    chosen = getattr(request.scenario, key)
    return schools_menu(request, key, label, chosen, school_names(start.baseline), none)


def burden_menu(chosen: float | None) -> Component:
    times = {
        each: f"Up to {each:g} times its share of all" for each in sorted({*_BURDENS, chosen or 2})
    }
    return controls.optional("max-burden", "A group’s share of moves", chosen, times, "No limit")


def limits_of(asked: Workbench) -> Limits:
    return Limits(**asked.given(Limits.model_fields.keys() - Workbench.model_fields.keys()))


def proof(best: BestPairs | BestClosures) -> list[str]:
    """Nothing where the gain means little, since a proof would read as advice."""
    if means_little(best.start):
        return []
    if best.optimal and isinstance(best, BestClosures):
        return ["Least segregation, if students go where we estimate"]
    return ["Least segregation, proved" if best.optimal else "Best found, not proved best"]


def cannot_search(reason: str) -> Summary:
    """A summary that stands in for the findings, so that the controls stay on the page."""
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


def built_on(asked: Workbench, start: PlanOutcome, found: Summary) -> Summary:
    """What a search found, in words that name any plan to which it adds."""
    if start.plan.is_empty:
        return found
    name = f"Plan {asked.editing}"
    headline = f"On top of {name}, {found.headline[0].lower()}{found.headline[1:]}"
    changes = [*found.changes, Change(f"On top of {name}: {plan_alone(start).removesuffix('.')}")]
    tiles = [
        tile._replace(label=f"{name} {'with them' if tile.yours else 'alone'}")
        for tile in found.tiles
    ]
    return replace(found, headline=headline, changes=changes, tiles=tiles)


def lede(request: PageRequest[Any], path: str, found: Summary, *under: Component) -> Component:
    """The finding, with what any plan under it does and a way to search without that plan."""
    asked, start = request.scenario, evaluate_plan(request.dataset, request.scenario)
    said = content.lede(request, found.headline, found.detail, *found.origins)
    if not start.plan.is_empty:
        # With no letter free, only this tab's link can keep the plan.
        free = [letter for letter in LETTERS if letter not in asked.plans()]
        without = asked.updated(plan=free[0]) if free else asked.emptied()
        link = html.A(
            f"Search without Plan {asked.editing}{'' if free else ', in a new tab'}",
            href=request.link(path, without.resolved(request.dataset)),
            target=None if free else "_blank",
        )
        under += (html.P([html.Strong(f"Plan {asked.editing}: "), f"{plan_alone(start)} ", link]),)
    cast("Any", said).children[1:1] = under
    return said


def search_terms(
    start: PlanOutcome, asked: list[str], only: str, schools: tuple[str, ...]
) -> list[Change]:
    """What was `asked` for, and any `schools` to which `only` refers."""
    terms = list(asked)
    if schools:
        names = school_names(start)
        terms.append(f"{only} {'; '.join(names[each] for each in schools if each in names)}")
    return list(map(Change, terms))


def caveats(best: BestPairs | BestClosures, method: str) -> list[str]:
    start = best.start
    names, lines = school_names(start), [THE_LAW]
    if best.limits.max_burden:
        lines.append(
            f"The limit passes over a group that is at most {LEAST_PART:.0%} of those moved."
        )
    if best.limits.within_capacity:
        lines.append("A school that is over capacity today may stay so, but may not grow.")
    if left_out := unplaced(start):
        listed = "; ".join(sorted(names[school] for school in left_out))
        lines.append(f"In the index, but left out of the search for want of a place: {listed}.")
    return [*lines, method, BETWEEN_BUILDINGS]


def caveats_card(found: Summary) -> Component:
    return content.card("Bear in mind", content.bullets(found.assumptions))
