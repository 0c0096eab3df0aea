"""The Charters page: where charters open, and what a new one or a lever changes."""

from dash.development.base_component import Component

from segdash.figures.charters import entry_map, losers_figure, measure_figure
from segdash.scenarios.charters import CharterScenario, MarketOutcome
from segdash.web.components import content, controls
from segdash.web.pages import Page, Updates, Visit
from segdash.web.pages.charters import fit_job
from segdash.web.pages.charters.sidebar import sidebar
from segdash.wording.charters.cautions import cautions
from segdash.wording.charters.verdict import (
    losers_finding,
    measure_finding,
    segregation_meaning,
    verdict,
)
from segdash.wording.numbers import percent

_MEASURES = {
    "segregation": "Segregation",
    "sectors": "Sectors",
    "turnover": "Entries",
    "miles": "Travel",
    "scores": "Scores",
    "welfare": "Welfare",
}


def layout(visit: Visit[CharterScenario]) -> Component:
    outcome = fit_job.outcome_of(visit)
    if outcome is None:
        return fit_job.waiting_page(visit)
    measures = controls.choice("measure", "Show", visit.scenario.measure, _MEASURES)
    legend = (
        "Click a dot to open a school. Small dark dots are today’s charters, and gray ones tracts."
    )
    return content.explorer(
        sidebar(visit, outcome),
        [
            content.chart(
                "map",
                picks="open-at",
                shape="tall",
                caption=legend,
                tools=content.streets_button(visit),
            ),
            content.chart("effects"),
            content.chart("trajectory", caption="", tools=[measures]),
        ],
    )


def live(visit: Visit[CharterScenario]) -> Updates:
    outcome = fit_job.outcome_of(visit)
    if outcome is None:
        return {}
    measure = visit.scenario.measure
    return (
        content.show_verdict(*verdict(outcome))
        | _effects(outcome)
        | content.show_text(
            "trajectory-caption", segregation_meaning(outcome) * (measure == "segregation")
        )
        | content.show_chart(
            "trajectory", measure_finding(outcome, measure), measure_figure(outcome, measure)
        )
    )


def _effects(outcome: MarketOutcome) -> Updates:
    """Who loses students to the new school; or, with none, the charters that come and go."""
    if outcome.opened is None:
        title = measure_finding(outcome, "turnover")
        return content.show_chart("effects", title, measure_figure(outcome, "turnover"))
    return content.show_chart("effects", losers_finding(outcome), losers_figure(outcome.losers))


def settled(visit: Visit[CharterScenario]) -> Updates:
    outcome = fit_job.outcome_of(visit)
    if outcome is None:
        return {}
    scenario, assumed = visit.scenario, len(outcome.fit.assumed)
    kind = f"{scenario.focus} {scenario.level}".removeprefix("core ")
    best = percent(outcome.shown_chances.max(), 1)
    title = f"A site’s chance of a new {kind} charter is up to {best} a year"
    origins = content.badges(visit, f"Estimated, with {assumed} assumed")
    return content.show_notes(origins, cautions(outcome)) | content.show_chart(
        "map", title, entry_map(outcome)
    )


PAGE = Page(
    path="/charters",
    title="Charters",
    tab="Charters",
    order=45,
    family="charters",
    scenario=CharterScenario,
    layout=layout,
    live=live,
    settled=settled,
    callbacks=fit_job.callbacks,
    section="Research",
    needs=("schools and tracts with places",),
)
