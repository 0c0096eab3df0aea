"""The schools to close that leave the least segregation, and the least travel."""

from dataclasses import replace
from typing import Any, Literal, Self

import numpy as np
from dash import html
from dash.development.base_component import Component
from pydantic import Field

from segdash.errors import ScenarioError
from segdash.figures.plans import trades_figure
from segdash.models.plans.closure_search import Chosen
from segdash.panels import Dataset
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.best import MOST_CLOSURES, BestClosures, closable, search_closures
from segdash.scenarios.plans.burden import Burden, burdens, most_burdened
from segdash.scenarios.plans.candidates import Candidates
from segdash.scenarios.plans.limits import Limits, saved, totaled
from segdash.scenarios.plans.travel import miles_moved
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content, controls
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.plans.candidates import PATH, candidate_controls, candidates_table, scale_of
from segdash.web.pages.plans.findings import (
    apply_link,
    built_on,
    burden_menu,
    cannot_search,
    caveats,
    caveats_card,
    lede,
    limits_of,
    proof,
    search_terms,
    view_controls,
)
from segdash.web.pages.plans.sidebar import leads, plan_choices
from segdash.web.summary import Chart, Summary, Table
from segdash.wording.districts.terms import district_title
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.found import doubted, finding, limit_words, rule_words, unmet
from segdash.wording.plans.groups import amount, group_label, heading
from segdash.wording.plans.notes import ROUGH_GUESS
from segdash.wording.plans.scorecard import hundredths

_SHOWN, _PLOTTED, _MOST_OFFERED = 20, 600, 10
_METHOD = (
    "Sets are ranked by segregation as assigned, so that none gains by losing students to other "
    "districts. The search knows nothing of a school’s programs or its meaning to its neighborhood."
)
_ASKING = Summary(
    "Which schools would you consider closing?",
    "Choose a rule above, or name the schools. The search then finds which of them would leave the "
    "least segregation and travel, within any limits that you set.",
)


class ClosureSearch(Workbench, Candidates, Limits):
    """`among` is written out when the user has yet to choose, since older links mean any school."""

    closures: int = Field(default=1, ge=1, le=MOST_CLOSURES)
    among: Literal["any", "chosen"] = "any"

    def opened(self, dataset: Dataset) -> Self:
        opened = super().opened(dataset)
        return opened if "closures" in self.model_fields_set else opened.by_default(among="chosen")

    def resolved(self, dataset: Dataset) -> Self:
        resolved = super().resolved(dataset)
        return resolved.updated(among="chosen") if self.has_candidates else resolved


def layout(request: PageRequest[ClosureSearch]) -> Component:
    asked, start = request.scenario, evaluate_plan(request.dataset, request.scenario)
    count = controls.slider(
        "closures", "Close", asked.closures, span=(1, _MOST_OFFERED), step=1, unit="schools"
    )
    capacity = {False: "Allow", True: "Forbid"}
    return content.article(
        controls.toolbar(*view_controls(start), count),
        *candidate_controls(request, start),
        controls.toolbar(
            burden_menu(asked.max_burden),
            controls.choice("within-capacity", "Over capacity", asked.within_capacity, capacity),
            *_savings(asked, start),
        ),
        content.following("findings", _findings(request, start), "stack"),
    )


def _savings(asked: ClosureSearch, start: PlanOutcome) -> list[Component]:
    """A slider for each column that can be saved, and for any other that the link asks to save."""
    sliders, columns = [], start.roster.columns
    for at, key in enumerate(dict.fromkeys([*totaled(start), *asked.save])):
        values = np.sort(np.nan_to_num(columns[key].values)) if key in columns else np.zeros(1)
        least = asked.save.get(key, 0)
        scale = scale_of(0, max(values[-_MOST_OFFERED:].sum(), least))
        label = f"{heading(key)} saved"
        sliders.append(
            controls.slider(
                f"save-{key}", label, least, unit="at least", name=f"save-{at}", **scale
            )
        )
    return sliders


def _search(
    request: PageRequest[ClosureSearch], start: PlanOutcome
) -> tuple[Summary, BestClosures | None]:
    asked, tables = request.scenario, []
    among = Candidates(candidates=asked.candidates, under=asked.under, over=asked.over)
    try:
        if asked.among == "chosen" and not asked.has_candidates:
            # There is no use in choosing where no search can run.
            closable(start, among)
            return _ASKING, None
        if among.has_candidates and (table := candidates_table(start, among)).rows:
            tables.append(table)
        best = search_closures(start, asked.closures, among, limits_of(asked))
    except ScenarioError as error:
        return replace(cannot_search(str(error)), tables=tables), None
    if best.misses:
        return built_on(asked, start, Summary(*unmet(best), tables=tables)), None
    terms = [f"Close {counted(asked.closures, 'school')}"]
    terms += [rule_words(start, rule) for rule in among.rules]
    closed = evaluate_plan(request.dataset, best.applied(asked))
    found = Summary(
        *finding(district_title(request.dataset, start.district), best, closed),
        caution=doubted(best, among)[0],
        changes=search_terms(
            start, terms + limit_words(best.limits), "Choose among", asked.candidates
        ),
        charts=[_trades(best)],
        tables=[_options(best, f"Plan {asked.editing}"), *tables],
        origins=[*proof(best), "First day only"],
        assumptions=[*caveats(best, _METHOD), ROUGH_GUESS],
    )
    return built_on(asked, start, found), best


def summary(request: PageRequest[ClosureSearch]) -> Summary:
    return _search(request, evaluate_plan(request.dataset, request.scenario))[0]


def _findings(request: PageRequest[ClosureSearch], start: PlanOutcome) -> list[Component]:
    found, best = _search(request, start)
    if best is None:
        return [lede(request, PATH, found), *map(content.table_card, found.tables)]
    options, *candidates = found.tables
    rows = [
        [[apply_link(request, best.applied(request.scenario, chosen), "Apply"), label], *cells]
        for chosen, (label, *cells) in zip(_shown(best), options.rows, strict=True)
    ]
    caution: list[Any] = [found.caution]
    for school in doubted(best, request.scenario)[1]:
        form = request.scenario.updated(form=f"capacity:{school}")
        whose = "its" if best.count == 1 else f"{start.roster.name(school)}’s"
        caution += [" ", apply_link(request, form, f"Set {whose} seats.", "")]
    under = [html.P(caution, className="cautions")] if found.caution else []
    table = content.table(options.header, rows, options.groups)
    return [
        lede(request, PATH, found, *under),
        content.card(options.title, content.caption(options.caption), table),
        *map(content.table_card, candidates),
        content.row(*map(content.chart_card, found.charts), caveats_card(found)),
    ]


def _shown(found: BestClosures) -> list[Chosen]:
    best = found.frontier.best
    return [best[at] for at in np.unique(np.linspace(0, len(best) - 1, _SHOWN).round().astype(int))]


def _trades(found: BestClosures) -> Chart:
    frontier, best = found.frontier, found.frontier.best
    tried = np.array([costs[:2] for costs in frontier.tried.values() if not costs[2]])
    drawn = trades_figure(
        tried[:: len(tried) // _PLOTTED + 1],
        np.array([frontier.tried[each][:2] for each in _shown(found)]),
        found.start.first_day.dissimilarity,
    )
    title = (
        "Less segregation takes more travel" if len(best) > 1 else "One set is best on both counts"
    )
    return Chart("trades", title, drawn, "A dot for each set within the limits, or a sample.")


def _options(found: BestClosures, plan: str) -> Table:
    start, shown, rows = found.start, _shown(found), []
    for rank, chosen in enumerate(shown, start=1):
        day = found.first_day(chosen)
        rows.append(
            [
                f"{rank}. {'; '.join(map(start.roster.name, found.ids(chosen)))}",
                hundredths(day.dissimilarity),
                hundredths(found.first_day(chosen, expected=True).dissimilarity),
                f"{day.moves().sum():,.0f}",
                _bearer(burdens(day)),
                f"{miles_moved(day):,.0f}",
                f"{(day.excess - start.today.excess).clip(0).sum():,.0f}",
                *(amount(key, saved(start, day, key)) for key in totaled(start)),
            ]
        )
    header = ["Close", "Segregation, as assigned", "As expected", "Students moved", "Who bears it"]
    header += [
        "Total miles of those moved",
        "Put over capacity",
        *(f"{heading(key)} saved" for key in totaled(start)),
    ]
    caption = "No other set that we tried has both less segregation and less travel than these."
    if len(shown) < len(found.frontier.best):
        caption += (
            f" The search found {len(found.frontier.best)} such sets, and {len(shown)} are shown."
        )
    if moved := round(start.first_day.moves().sum()):
        header[3] += f", including its {moved:,}"
    both = {} if start.plan.is_empty else {f"With {plan}": len(header) - 1}
    return Table("The best trades", header, rows, caption, both)


def _bearer(groups: dict[str, Burden]) -> str:
    if not (group := most_burdened(groups)):
        return "No group most"
    enrolled, moved = map(percent, groups[group][:2])
    return f"{group_label(group, groups)}: {moved} of those moved, {enrolled} of all"


PAGE = Page(
    path=PATH,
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
    leads=leads,
    entered_with={"among": "chosen", "within-capacity": ""},
    heavy=True,
)
