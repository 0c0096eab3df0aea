"""The pairs that would lower a district's segregation most."""

from dash import html
from dash.development.base_component import Component
from pydantic import Field

from segdash.errors import ScenarioError
from segdash.figures.plans import gains_figure
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.best import (
    MOST_MILES,
    MOST_PAIRS,
    USUAL_MILES,
    USUAL_PAIRS,
    BestPairs,
    search_pairs,
)
from segdash.scenarios.plans.scenario import Ids
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content, controls
from segdash.web.pages import Page, Visit
from segdash.web.pages.plans.findings import apply_link, cannot_search, limits, proof
from segdash.web.pages.plans.sidebar import plan_choices, school_names, view_pickers
from segdash.wording.districts import district_title
from segdash.wording.names import group_names
from segdash.wording.numbers import percent
from segdash.wording.plans.found import pairs_finding

_METHOD = (
    "Paired schools are of one level, and split the grades between them. The search counts the "
    "first day alone, and knows nothing of buildings, programs or routes."
)


class PairSearch(Workbench):
    pairs: int = Field(default=USUAL_PAIRS, ge=1, le=MOST_PAIRS)
    within_miles: float = Field(default=USUAL_MILES, ge=0, le=MOST_MILES)
    leave: Ids = ()


def layout(visit: Visit[PairSearch]) -> Component:
    asked, start = visit.scenario, evaluate_plan(visit.dataset, visit.scenario)
    return content.article(
        controls.toolbar(*view_pickers(start)),
        controls.toolbar(
            controls.slider("pairs", "At most", asked.pairs, span=(1, 20), step=1, unit="pairs"),
            controls.slider(
                "within-miles", "Within", asked.within_miles, span=(0.5, 10), step=0.1, unit="miles"
            ),
            controls.optional(
                "leave", "Leave alone", list(asked.leave), school_names(start), "No school"
            ),
        ),
        content.following("findings", _findings(visit, start), "stack"),
    )


def _findings(visit: Visit[PairSearch], start: PlanOutcome) -> list[Component]:
    asked = visit.scenario
    try:
        best = search_pairs(start, asked.pairs, asked.within_miles, asked.leave)
    except ScenarioError as error:
        return cannot_search(visit, str(error))
    found = best.applied(asked)
    place = district_title(visit.dataset, start.district)
    heading, text = pairs_finding(place, best, evaluate_plan(visit.dataset, found))
    lede = content.lede(visit, heading, text, proof(best.matching.optimal), "First day only")
    if not best.pairs:
        return [lede, limits(start, _METHOD)]
    apply = apply_link(visit, found, f"Add these pairs to plan {asked.editing}", "button primary")
    first = best.matching.gains[0] / best.matching.gains.sum()
    title = (
        f"The best pair alone gives {first:.0%} of the gain"
        if len(best.pairs) > 1
        else "What one pair gains"
    )
    return [
        lede,
        html.Div(apply, id="apply"),
        content.row(_pairs(best), content.chart("gains", title, gains_figure(best.by_count))),
        limits(start, _METHOD),
    ]


def _pairs(best: BestPairs) -> Component:
    names, counts = best.start.roster.units.names, best.start.first_day.counts
    rows = []
    for pair, gain in zip(best.matching.pairs.tolist(), best.matching.gains, strict=True):
        apart, together = (
            counts[1, pair] / counts[:, pair].sum(axis=0),
            counts[1, pair].sum() / counts[:, pair].sum(),
        )
        rows.append(
            [
                " with ".join(names[school] for school in pair),
                f"{' and '.join(map(percent, apart))} → {percent(together)}",
                f"{best.apart[*pair]:.1f}",
                f"{gain * 100:.1f}",
            ]
        )
    group = group_names(best.start.district.panel)[1].capitalize()
    return content.card(
        "The pairs", content.table(["Schools", f"{group} share", "Miles", "Lowers it by"], rows)
    )


PAGE = Page(
    path="/plans/pairs",
    title="Find the best pairs",
    tab="Best pairs",
    order=31,
    section="Plans",
    family="plans",
    needs=("schools with places",),
    scenario=PairSearch,
    layout=layout,
    choices=plan_choices,
    heavy=True,
)
