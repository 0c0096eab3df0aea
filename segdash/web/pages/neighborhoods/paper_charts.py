"""Blair's Figures 1 to 7, drawn from these data."""

from dataclasses import replace
from typing import Self

from dash import html
from dash.development.base_component import Component

from segdash.figures.tracts.paper_figures import paper_figures
from segdash.models.tracts.published_values import CITATION
from segdash.panels import Dataset
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.tracts import TractOutcome, TractScenario, evaluate_tract
from segdash.scenarios.tracts.paper_results import PaperResults
from segdash.scenarios.tracts.places import open_metros
from segdash.scenarios.tracts.scenario import find_metro
from segdash.web.components import content, controls
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.neighborhoods import paper_tables
from segdash.web.pages.neighborhoods.sidebar import PATH, census_menu, metro_menu
from segdash.web.summary import Chart, Summary
from segdash.wording.tracts.blairs_point import variant_words
from segdash.wording.tracts.figure_findings import headline
from segdash.wording.tracts.paper_terms import papers_groups


class TwoMetros(TractScenario):
    """The metro that Figure 1 sets beside the tract's own."""

    against: str | None = None

    def resolved(self, dataset: Dataset) -> Self:
        scenario = super().resolved(dataset)
        if self.against is None:
            return scenario
        return scenario.updated(against=find_metro(dataset.require("tracts"), self.against))


def _drawn(request: PageRequest[TwoMetros], outcome: TractOutcome) -> tuple[Summary, list[str]]:
    """The summary, and why each figure that it lacks cannot be drawn."""
    results = PaperResults(outcome, request.scenario.against)
    figures, variant = paper_figures(results), variant_words(results.variant)
    lacking = [
        f"{each.caption.partition('.')[0]}. {each.title}"
        for each in figures.values()
        if not each.figure
    ]
    # The two figures of tracts' points bear on the headline.
    first = {key: figures[key] for key in ("figure-1", "figure-3")}
    found = Summary(
        headline(results),
        _about(results),
        changes=paper_tables.variant_changes(request.scenario),
        charts=[
            Chart(name, each.title, each.figure, each.caption)
            for name, each in (first | figures).items()
            if each.figure
        ],
        origins=[
            f"Estimated, {variant}" if variant else "Estimated here",
            *paper_tables.published_origin(outcome.panel),
        ],
        assumptions=paper_tables.notes(results.comparison, outcome.panel, request.scenario),
    )
    return found, lacking


def summary(request: PageRequest[TwoMetros]) -> Summary:
    found, lacking = _drawn(request, evaluate_tract(request.dataset, request.scenario.unchanged()))
    return replace(found, assumptions=[*lacking, *found.assumptions])


def layout(request: PageRequest[TwoMetros]) -> Component:
    outcome = evaluate_tract(request.dataset, request.scenario.unchanged())
    found, lacking = _drawn(request, outcome)
    notes, charts = found.assumptions, list(map(content.chart_card, found.charts))
    findings = [
        content.row(*charts[:2]),
        html.H2("More of the paper’s figures", className="below") if charts[2:] else None,
        content.row(*charts[2:]),
        content.card("What these data cannot draw", content.bullets(lacking)) if lacking else None,
        content.card("What to know", content.bullets(notes)) if notes else None,
    ]
    choices = [
        metro_menu(outcome),
        _second_metro(outcome, request.scenario.against),
        census_menu(outcome),
    ]
    return content.article(
        content.following("answer", [content.summary_lede(request, found)]),
        controls.toolbar(*(choice for choice in choices if choice is not None)),
        paper_tables.advanced(request.scenario),
        content.following("findings", findings, "stack paper-figures"),
    )


def _second_metro(outcome: TractOutcome, against: str | None) -> Component | None:
    metros = {name: name for name in open_metros(outcome.panel)}
    if len(metros) < 2:
        return None
    return controls.optional("against", "Compare with", against, metros, "A similar metro")


def _about(results: PaperResults) -> str:
    text = (
        f"We call that share Blair’s point; his paper, {CITATION}, calls it a tipping point. These "
        f"are its figures, drawn from these data by the {results.variant.method} method. A curve "
        "is highest where values are most common. Where they are few, each is a dot."
    )
    if results.outcome.panel.groups != RACE_GROUPS:
        return text + papers_groups(results.outcome.panel)
    return f"{text} A diamond marks the paper’s median."


PAGE = Page(
    path=f"{PATH}/figures",
    title="The paper’s figures",
    under=f"{PATH}/metros",
    order=43.6,
    family="tracts",
    scenario=TwoMetros,
    layout=layout,
    summary=summary,
    section="Research",
    needs=("tracts",),
    heavy=True,
)
