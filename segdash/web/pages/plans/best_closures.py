"""The schools to close that leave the least segregation, and the least travel."""

import numpy as np
from dash import html
from dash.development.base_component import Component
from pydantic import Field

from segdash.errors import ScenarioError
from segdash.figures.plans import trades_figure
from segdash.models.plans.closure_search import Chosen
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.best import MOST_CLOSURES, BestClosures, search_closures
from segdash.scenarios.plans.scenario import Ids
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content, controls
from segdash.web.pages import Page, Visit
from segdash.web.pages.plans.findings import (
    apply_link,
    cannot_search,
    limits,
    limits_card,
    proof,
    search_terms,
)
from segdash.web.pages.plans.sidebar import plan_choices, school_names, schools_menu, view_pickers
from segdash.web.summary import Chart, Summary, Table
from segdash.wording.districts.terms import district_title
from segdash.wording.names import group_names
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.found import closures_finding
from segdash.wording.plans.verdict import ROUGH_GUESS

_SHOWN, _PLOTTED = 20, 600
_METHOD = (
    "Only segregation and travel count here, on the first day. A school’s cost, condition and "
    "meaning to its neighborhood do not, so list only the candidates that you would consider."
)


class ClosureSearch(Workbench):
    closures: int = Field(default=1, ge=1, le=MOST_CLOSURES)
    candidates: Ids = ()


def layout(visit: Visit[ClosureSearch]) -> Component:
    asked, start = visit.scenario, evaluate_plan(visit.dataset, visit.scenario)
    return content.article(
        controls.toolbar(*view_pickers(start)),
        controls.toolbar(
            controls.slider(
                "closures", "Close", asked.closures, span=(1, 10), step=1, unit="schools"
            ),
            schools_menu(
                visit, "candidates", "Among", asked.candidates, school_names(start), "Any school"
            ),
        ),
        content.following("findings", _findings(visit, start), "stack"),
    )


def _search(visit: Visit[ClosureSearch], start: PlanOutcome) -> tuple[Summary, BestClosures | None]:
    asked = visit.scenario
    try:
        best = search_closures(start, asked.closures, asked.candidates)
    except ScenarioError as error:
        return cannot_search(str(error)), None
    terms = f"Close {counted(asked.closures, 'school')}"
    found = Summary(
        *closures_finding(district_title(visit.dataset, start.district), best),
        caution=ROUGH_GUESS,
        changes=search_terms(start, terms, "Choose among", asked.candidates),
        charts=[_trades(best)],
        tables=[_options(best)],
        origins=[proof(best.frontier.optimal), "First day only", "Receivers’ rule borrowed"],
        assumptions=limits(start, _METHOD),
    )
    return found, best


def summary(visit: Visit[ClosureSearch]) -> Summary:
    return _search(visit, evaluate_plan(visit.dataset, visit.scenario))[0]


def _findings(visit: Visit[ClosureSearch], start: PlanOutcome) -> list[Component]:
    found, best = _search(visit, start)
    if best is None:
        return [content.summary_lede(visit, found)]
    (options,) = found.tables
    rows = [
        [[apply_link(visit, best.applied(visit.scenario, chosen), "Apply"), label], *cells]
        for chosen, (label, *cells) in zip(_shown(best), options.rows, strict=True)
    ]
    return [
        content.summary_lede(visit, found),
        html.P(found.caution, className="cautions"),
        content.row(*map(content.chart_card, found.charts), limits_card(found)),
        content.card(
            options.title, content.caption(options.caption), content.table(options.header, rows)
        ),
    ]


def _shown(found: BestClosures) -> list[Chosen]:
    best = found.frontier.best
    return [best[at] for at in np.unique(np.linspace(0, len(best) - 1, _SHOWN).round().astype(int))]


def _trades(found: BestClosures) -> Chart:
    frontier, best = found.frontier, found.frontier.best
    tried = np.array([costs for costs in frontier.tried.values() if np.isfinite(costs).all()])
    drawn = trades_figure(
        tried[:: len(tried) // _PLOTTED + 1],
        np.array([frontier.tried[each] for each in _shown(found)]),
        found.start.first_day.dissimilarity,
    )
    title = (
        "Less segregation takes more travel" if len(best) > 1 else "One set is best on both counts"
    )
    return Chart("trades", title, drawn, "A dot for each set tried; a sample, if there are many.")


def _options(found: BestClosures) -> Table:
    roster, shown, rows = found.start.roster, _shown(found), []
    for rank, chosen in enumerate(shown, start=1):
        day = found.first_day(chosen)
        rows.append(
            [
                f"{rank}. {'; '.join(roster.units.names[school] for school in chosen)}",
                f"{day.dissimilarity * 100:.1f}",
                f"{day.miles.sum():,.0f}",
                " / ".join(map(percent, day.moved / roster.counts.sum(axis=1))),
                f"{day.excess.sum():,.0f}",
            ]
        )
    groups = " / ".join(group_names(found.start.district.panel))
    header = ["Close", "Segregation", "Miles in all", f"Moved, {groups}", "Students with no seat"]
    count = len(found.frontier.best)
    caption = "No set tried beats these on both segregation and travel."
    if len(shown) < count:
        caption += f" They are {len(shown)} of {count} such; segdash plan lists them all."
    return Table("The best trades", header, rows, caption)


PAGE = Page(
    path="/plans/closures",
    title="Find the best closures",
    tab="Best closures",
    order=32,
    section="Plans",
    family="plans",
    needs=("schools with places",),
    scenario=ClosureSearch,
    layout=layout,
    summary=summary,
    choices=plan_choices,
    heavy=True,
)
