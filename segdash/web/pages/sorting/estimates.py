"""What the flows show: the sorting paper's Figures 1, 2 and 11, and its three tables."""

import numpy as np
from dash.development.base_component import Component

from segdash.figures.sorting_evidence import (
    composition_figure,
    deeper_lags_figure,
    moving_costs_figure,
)
from segdash.models.sorting import ResponseMatrix, SortingEstimates, published_responses
from segdash.models.sorting.estimation import MAX_LAGS
from segdash.models.sorting.identification import NOT_IDENTIFIED
from segdash.models.sorting.published_values import CITATION, SETTING, published_summary
from segdash.models.sorting.summary import flow_summary, size_notes
from segdash.scenarios.sorting.evidence import Evidence, SortingSpecification, evidence_of
from segdash.web.components import content, controls
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.sorting.sidebar import PATH
from segdash.web.summary import Cell, Chart, Summary, Table, chosen
from segdash.wording.names import group_name
from segdash.wording.numbers import counted, signed
from segdash.wording.sorting import evidence as words
from segdash.wording.sorting.verdict import titled

_MOST_LISTED = 300


def _shown(request: PageRequest[SortingSpecification]) -> tuple[Evidence, int]:
    """The evidence, and the position of the neighborhood whose history is drawn."""
    evidence, unit = (
        evidence_of(request.dataset, request.scenario.lags),
        request.scenario.neighborhood,
    )
    return evidence, evidence.flows.units.positions[unit] if unit else int(evidence.most_changed[0])


def summary(request: PageRequest[SortingSpecification]) -> Summary:
    evidence, unit = _shown(request)
    responses = [_regressions(evidence.estimates)] if evidence.estimates else []
    lags = counted(request.scenario.lags or 0, words.period_noun(evidence))
    return Summary(
        *words.headline(evidence),
        changes=chosen(request.scenario, {"lags": f"Past appeal held fixed for {lags}"}),
        charts=[_costs(evidence), _composition(evidence, unit), *_deeper_lags(evidence)],
        tables=[*responses, _average(evidence)],
        origins=["Estimated here"],
        assumptions=_notes(evidence),
    )


def layout(request: PageRequest[SortingSpecification]) -> Component:
    (evidence, unit), found = _shown(request), summary(request)
    charts, (*responses, average) = list(map(content.chart_card, found.charts)), found.tables
    first, *later = (content.row(*charts[at : at + 2]) for at in range(0, len(charts), 2))
    notes = content.bullets(found.assumptions or ["Every row is used."])
    findings = [
        content.summary_lede(request, found),
        first,
        *(content.table_card(each, "sorting-responses") for each in responses),
        *later,
        content.row(content.table_card(average), content.card("About these flows", notes)),
    ]
    return content.article(
        _toolbar(evidence, request.scenario.lags, unit),
        content.following("findings", findings, "stack"),
    )


def _toolbar(evidence: Evidence, lags: int | None, unit: int) -> Component:
    units, noun = evidence.flows.units, words.period_noun(evidence)
    lags = evidence.estimates.lags if evidence.estimates else lags or 1
    room = range(1, min(len(evidence.flows.periods) - 2, MAX_LAGS) + 1)
    spans = {count: counted(count, noun) for count in sorted({*room, lags})}
    listed = [*evidence.most_changed[:_MOST_LISTED].tolist(), unit]
    names = {units.ids[at]: units.names[at] for at in listed}
    return controls.toolbar(
        controls.menu("lags", "Past appeal held fixed", lags, spans),
        controls.menu("neighborhood", "Neighborhood", units.ids[unit], names),
    )


def _costs(evidence: Evidence) -> Chart:
    costs = evidence.costs
    largest = np.nan_to_num(costs.se).max()
    return Chart(
        "moving-costs",
        words.cost_finding(costs),
        moving_costs_figure(costs),
        caption="As the paper’s Figure 2. Costs are in the log odds of choosing a place, not in "
        f"dollars. The largest standard error is {largest:.2g}.",
    )


def _composition(evidence: Evidence, unit: int) -> Chart:
    return Chart(
        "composition",
        words.composition_finding(evidence, unit),
        composition_figure(evidence.flows, unit),
        caption="As the paper’s Figure 1.",
        hint="The menu above lists first those that changed most.",
    )


def _deeper_lags(evidence: Evidence) -> list[Chart]:
    if evidence.estimates is None:
        return []
    caption = (
        "As the paper’s Figure 11: the response to each share, with 95% intervals. "
        "Drift would speak against the instrument."
    )
    if any(fit.unidentified for fit in evidence.deeper_lags.values()):
        caption += " What is not identified is left out."
    return [
        Chart(
            f"deeper-lags-{at + 1}",
            words.drift_finding(evidence, group),
            deeper_lags_figure(evidence, at),
            caption,
        )
        for at, group in enumerate(evidence.flows.groups)
    ]


def _regressions(estimates: SortingEstimates) -> Table:
    groups = estimates.flows.groups
    named = {
        "One-period, by 2SLS": estimates.iv,
        "Accumulated": estimates.accumulated,
        "OLS, biased": estimates.ols,
        "Paper’s 2SLS (Table 2)": published_responses(groups),
        "Paper’s OLS (Table 3)": published_responses(groups, "ols"),
    }
    fits = {name: fit for name, fit in named.items() if fit}
    rows: list[list[str | Cell]] = [
        [
            f"{titled(group)}, to the {group_name(share)[:24]} share",
            *(_cell(fit, group, share) for fit in fits.values()),
        ]
        for group in groups
        for share in groups[1:]
    ]
    caption = (
        "The change in a group’s inflow, in percent, when a point of share passes from "
        f"{group_name(groups[0])[:24]} residents to another group, with its standard error."
    )
    if published_responses(groups):
        caption += f" The paper is {CITATION}, for {SETTING}."
    return Table("The responses", ["Response", *fits], rows, caption)


def _cell(fit: ResponseMatrix, group: str, share: str) -> Cell:
    if share in fit.unidentified:
        return Cell(NOT_IDENTIFIED)
    return Cell(signed(fit[group, share].beta), f"({signed(fit[group, share].se)})")


def _average(evidence: Evidence) -> Table:
    ours, papers = flow_summary(evidence.flows).set_index("group"), published_summary()
    columns = ["count", "inflow", "outflow"]
    rows = [[titled(group), *map(_rounded, ours.loc[group, columns])] for group in ours.index]
    shared = [group for group in ours.index if group in papers.index]
    rows += [[f"Paper’s, {group_name(g)}", *map(_rounded, papers.loc[g])] for g in shared]
    other_period = bool(shared) and evidence.flows.periods_a_year != 12
    caption = f"As the paper’s Table 1. Moves are per {words.period_noun(evidence)}"
    caption += ", and the paper’s per month." if other_period else "."
    header = ["Group", "Residents", "Moving in", "Moving out"]
    return Table("The average neighborhood", header, rows, caption)


def _rounded(value: float) -> str:
    return signed(value, 0 if value >= 100 else 2)


def _notes(evidence: Evidence) -> list[str]:
    notes, estimates = list(evidence.flows.provenance.notes), evidence.estimates
    if estimates:
        in_the_lede = (*estimates.doubts, *size_notes(evidence.flows))
        notes += [note for note in estimates.notes if note not in in_the_lede]
        strengths = (
            f"{_rounded(stage.conditional_f)} for the {group_name(share)[:24]} share"
            for share, stage in estimates.first_stages.items()
        )
        notes.append(f"The instruments’ conditional F is {', '.join(strengths)}.")
    return notes


PAGE = Page(
    path=f"{PATH}/estimates",
    title="How households respond",
    order=44.5,
    scenario=SortingSpecification,
    layout=layout,
    summary=summary,
    section="Research",
    under=PATH,
    needs=("flows between neighborhoods",),
    heavy=True,
)
