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
    means_little,
    search_pairs,
)
from segdash.scenarios.plans.limits import BurdenLimit
from segdash.scenarios.plans.scenario import Ids
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content, controls
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.plans.findings import (
    apply_link,
    built_on,
    burden_menu,
    cannot_search,
    caveats,
    caveats_card,
    first_days,
    lede,
    limits_of,
    proof,
    schools_to_choose,
    search_terms,
    view_controls,
)
from segdash.web.pages.plans.sidebar import leads, plan_choices
from segdash.web.summary import Chart, Summary, Table
from segdash.wording.districts.terms import district_title
from segdash.wording.names import capital, group_names
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.found import finding, limit_words, unmet
from segdash.wording.plans.schools import grades

_METHOD = (
    "Paired schools are of one level, such as elementary, and split the grades between them. The "
    "search does not check that they have the same grades today. It counts the first day alone, "
    "and knows nothing of buildings, programs or routes."
)


class PairSearch(Workbench, BurdenLimit):
    pairs: int = Field(default=USUAL_PAIRS, ge=1, le=MOST_PAIRS)
    within_miles: float = Field(default=USUAL_MILES, ge=0, le=MOST_MILES)
    leave: Ids = ()


def layout(request: PageRequest[PairSearch]) -> Component:
    asked, start = request.scenario, evaluate_plan(request.dataset, request.scenario)
    return content.article(
        controls.toolbar(*view_controls(start)),
        controls.toolbar(
            controls.slider(
                "pairs",
                "At most",
                asked.pairs,
                span=(1, 20),
                step=1,
                unit="pairs",
                name="most-pairs",
            ),
            controls.slider(
                "within-miles", "Within", asked.within_miles, span=(0.5, 10), step=0.1, unit="miles"
            ),
            schools_to_choose(request, start, "leave", "Leave alone", "No school"),
            burden_menu(asked.max_burden),
        ),
        content.following("findings", _findings(request, start), "stack"),
    )


def _search(
    request: PageRequest[PairSearch], start: PlanOutcome
) -> tuple[Summary, BestPairs | None]:
    asked = request.scenario
    try:
        best = search_pairs(start, asked.pairs, asked.within_miles, asked.leave, limits_of(asked))
    except ScenarioError as error:
        return cannot_search(str(error)), None
    if best.misses:
        return built_on(asked, start, Summary(*unmet(best))), None
    paired = evaluate_plan(request.dataset, best.applied(asked))
    terms = f"At most {counted(asked.pairs, 'pair')}, within {asked.within_miles:g} miles"
    found = Summary(
        *finding(district_title(request.dataset, start.district), best, paired),
        changes=search_terms(
            start, [terms, *limit_words(best.limits)], "Leave alone:", asked.leave
        ),
        tiles=first_days("Without these pairs", start, {"With them": paired}) if best.pairs else [],
        charts=[_gains(best)] if best.pairs else [],
        tables=[_pairs(best)] if best.pairs else [],
        origins=[*proof(best), "First day only"],
        assumptions=caveats(best, _METHOD),
    )
    return built_on(asked, start, found), best


def summary(request: PageRequest[PairSearch]) -> Summary:
    return _search(request, evaluate_plan(request.dataset, request.scenario))[0]


def _findings(request: PageRequest[PairSearch], start: PlanOutcome) -> list[Component]:
    asked, (found, best) = request.scenario, _search(request, start)
    said = lede(request, PAGE.path, found)
    if best is None:
        return [said]
    if not best.pairs:
        return [said, caveats_card(found)]
    label = f"Add these pairs to Plan {asked.editing}"
    kind = "button" if means_little(best.start) else "button primary"
    return [
        said,
        html.Div(apply_link(request, best.applied(asked), label, kind), id="apply"),
        content.row(*map(content.table_card, found.tables), *map(content.chart_card, found.charts)),
        caveats_card(found),
    ]


def _gains(best: BestPairs) -> Chart:
    first = best.gains[0] / best.gains.sum()
    title = (
        f"The first pair alone gives {first:.0%} of the gain"
        if len(best.pairs) > 1
        else "What one pair gains"
    )
    return Chart("gains", title, gains_figure(best.by_count))


def _pairs(best: BestPairs) -> Table:
    roster, counts = best.start.roster, best.start.first_day.counts
    rows = []
    for pair, gain in zip(best.matching.pairs.tolist(), best.gains, strict=True):
        apart, together = (
            counts[1, pair] / counts[:, pair].sum(axis=0),
            counts[1, pair].sum() / counts[:, pair].sum(),
        )
        spans = {at: f" ({span})" for at in pair if (span := grades(roster, at))}
        rows.append(
            [
                " with ".join(roster.units.names[at] + spans.get(at, "") for at in pair),
                f"{' and '.join(map(percent, apart))} → {percent(together)}",
                f"{best.apart[*pair]:.1f}",
                f"{gain * 100:.1f}",
            ]
        )
    group = capital(group_names(best.start.district.panel)[1])
    return Table("The pairs", ["Schools", f"{group} share", "Miles", "Lowers it by"], rows)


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
    summary=summary,
    choices=plan_choices,
    leads=leads,
    heavy=True,
)
