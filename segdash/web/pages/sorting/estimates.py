"""What the flows show: the sorting paper's Figures 1, 2 and 11, and its three tables."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from segdash.figures.intervals import intervals_figure
from segdash.figures.sorting_evidence import (
    composition_figure,
    deeper_lags_figure,
    moving_costs_figure,
)
from segdash.inference import WEAK_F
from segdash.models.sorting import ResponseMatrix, SortingEstimates, published_responses
from segdash.models.sorting.estimation import MAX_LAGS
from segdash.models.sorting.identification import NOT_IDENTIFIED
from segdash.models.sorting.published_values import CITATION, SETTING, published_summary
from segdash.models.sorting.summary import flow_summary, size_notes
from segdash.scenarios.sorting.evidence import Evidence, SortingSpecification, evidence_of
from segdash.web.components import content, controls
from segdash.web.menu_words import notes_without_flags, without_flags
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.sorting.sidebar import PATH, with_rows
from segdash.web.summary import Cell, Chart, Summary, Table, chosen
from segdash.wording.names import group_name
from segdash.wording.numbers import counted, signed
from segdash.wording.sorting import evidence as words
from segdash.wording.sorting.cautions import in_page_terms
from segdash.wording.sorting.verdict import residents, titled

_MOST_LISTED = 300
_LONGEST_LABEL = 32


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
    below = [_composition(evidence, unit), *_deeper_lags(evidence)]
    headline, detail = words.headline(evidence)
    return Summary(
        headline,
        without_flags(detail),
        changes=chosen(request.scenario, {"lags": f"Allowing for {lags} of past appeal"}),
        charts=[*_responses(evidence), _costs(evidence), *below],
        tables=[*responses, _average(evidence)],
        origins=["Estimated here"],
        assumptions=notes_without_flags(_notes(evidence)),
    )


def layout(request: PageRequest[SortingSpecification]) -> Component:
    (evidence, unit), found = _shown(request), summary(request)
    charts = {each.name: content.chart_card(each) for each in found.charts}
    *responses, average = found.tables
    first = [charts.pop("moving-costs")]
    if "responses" in charts:
        first.insert(0, with_rows(charts.pop("responses"), words.responses(evidence)))
    tables = [content.table_card(each, "sorting-responses") for each in responses]
    findings = [content.summary_lede(request, found), content.row(*first), *tables]
    composition, *checks = charts.values()
    notes = content.bullets(found.assumptions or ["Every row is used."])
    figures = [
        content.row(composition, content.table_card(average)),
        *(content.row(*checks[at : at + 2]) for at in range(0, len(checks), 2)),
        content.card("About these moves", notes),
    ]
    lags, neighborhood = _menus(evidence, request.scenario.lags, unit)
    return content.article(
        controls.toolbar(lags),
        content.following("findings", findings, "stack"),
        html.H2("More of the paper’s figures, drawn from these data", className="below"),
        controls.toolbar(neighborhood),
        content.following("figures", figures, "stack"),
    )


def _menus(evidence: Evidence, lags: int | None, unit: int) -> tuple[Component, Component]:
    units, noun = evidence.flows.units, words.period_noun(evidence)
    lags = evidence.estimates.lags if evidence.estimates else lags or 1
    room = range(1, min(len(evidence.flows.periods) - 2, MAX_LAGS) + 1)
    spans = {count: counted(count, noun) for count in sorted({*room, lags})}
    listed = [*evidence.most_changed[:_MOST_LISTED].tolist(), unit]
    names = {units.ids[at]: units.names[at] for at in listed}
    return (
        controls.menu("lags", "How far back the estimate looks", lags, spans),
        controls.menu("neighborhood", "Place", units.ids[unit], names),
    )


def _responses(evidence: Evidence) -> list[Chart]:
    effects = {words.response_name(*pair): each for pair, each in words.responses(evidence).items()}
    if not effects:
        return []
    clear = sum(effect.distinct_from_zero for effect in effects.values())
    title = f"The moves clearly show {clear} of {counted(len(effects), 'possible response')}"
    if evidence.misfit:
        title = "The estimated responses, in a model that does not fit"
    caption = (
        "How each group’s arrivals change when a share gains one point from the "
        f"{group_name(evidence.flows.groups[0])[:24]} share. A response is clear if its line, the "
        "95% interval, misses zero."
    )
    figure = intervals_figure(effects, set(), "Change in arrivals, %")
    if max(map(len, effects)) > _LONGEST_LABEL:
        axis = figure["layout"]["yaxis"]
        axis["ticktext"] = [name.replace(", to ", ",<br>to ") for name in axis["ticktext"]]
    return [Chart("responses", title, figure, caption)]


def _costs(evidence: Evidence) -> Chart:
    costs = evidence.costs
    return Chart(
        "moving-costs",
        words.cost_finding(costs),
        moving_costs_figure(costs),
        caption="The higher the line, the more firmly a group stays put, as in the paper’s Figure "
        "2. The unit is the log odds of choosing a place, and the largest standard error is "
        f"{np.nan_to_num(costs.se).max():.3f}.",
    )


def _composition(evidence: Evidence, unit: int) -> Chart:
    return Chart(
        "composition",
        words.composition_finding(evidence, unit),
        composition_figure(evidence.flows, unit),
        caption="Each group’s share of one place, as in the paper’s Figure 1.",
        hint="The menu above starts with those that changed most.",
    )


def _deeper_lags(evidence: Evidence) -> list[Chart]:
    if evidence.estimates is None:
        return []
    caption = (
        "The paper’s Figure 11 checks the method by estimating each response from ever older "
        "mixes. Level lines support it. The bars are 95% intervals."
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
        "Immediate": estimates.iv,
        "Long-run": estimates.accumulated,
        "Uncorrected": estimates.ols,
        "Paper’s immediate": published_responses(groups),
        "Paper’s uncorrected": published_responses(groups, "ols"),
    }
    fits = {name: fit for name, fit in named.items() if fit and not np.isnan(fit.beta).all()}
    rows: list[list[str | Cell]] = [
        [
            words.response_name(group, share),
            *(_cell(fit, group, share) for fit in fits.values()),
        ]
        for group in groups
        for share in groups[1:]
    ]
    caption = (
        "The change in a group’s arrivals, in percent, when a point of share passes from "
        f"{residents(groups[0])} to another group, with its standard error. An immediate response "
        "shows in the next period’s moves, and a long-run one adds what builds up later. An "
        "uncorrected one simply compares places, by ordinary least squares. It is near the "
        "long-run one only if a place’s other attractions are unrelated to its mix."
    )
    if published_responses(groups):
        caption += f" The paper’s are Tables 2 and 3 of {CITATION}, for {SETTING}."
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
    caption = f"This follows the paper’s Table 1. Moves are per {words.period_noun(evidence)}"
    caption += ", and the paper’s per month." if other_period else "."
    header = ["Group", "Residents", "Moving in", "Moving out"]
    return Table("The average place", header, rows, caption)


def _rounded(value: float) -> str:
    return signed(value, 0 if value >= 100 else 2)


def _notes(evidence: Evidence) -> list[str]:
    notes, estimates = list(evidence.flows.provenance.notes), evidence.estimates
    if estimates:
        in_the_lede = (*size_notes(evidence.flows), *(() if evidence.misfit else estimates.doubts))
        notes += [in_page_terms(note) for note in estimates.notes if note not in in_the_lede]
        strengths = (
            f"{_rounded(stage.conditional_f)} for the {group_name(share)[:24]} share"
            for share, stage in estimates.first_stages.items()
        )
        notes.append(
            "The method needs a place’s earlier mix to predict its later one. The test of that, "
            f"the conditional F statistic, must exceed {WEAK_F:.0f}. It is {', '.join(strengths)}."
        )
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
