"""The Charters page: where charters open, and what a new one or a lever changes."""

from dataclasses import replace

from dash.development.base_component import Component

from segdash.figures.charters import entry_map, losers_figure, measure_figure
from segdash.scenarios.charters import CharterScenario, MarketOutcome
from segdash.web.components import content, controls
from segdash.web.pages import Page, PageRequest, Updates
from segdash.web.pages.charters import fit_job
from segdash.web.pages.charters.sidebar import sidebar
from segdash.web.pages.charters.tables import finding
from segdash.web.summary import Chart, Summary
from segdash.wording.charters import verdict as words

_MEASURES = {
    "segregation": "Segregation",
    "sectors": "Enrollment",
    "turnover": "Openings",
    "miles": "Travel",
    "scores": "Scores",
    "welfare": "Benefit",
}


def layout(request: PageRequest[CharterScenario]) -> Component:
    outcome = fit_job.outcome_of(request)
    if outcome is None:
        return fit_job.waiting_page(request)
    shown = request.scenario.measure
    scored = outcome.fit.achievement or shown == "scores"
    offered = {key: name for key, name in _MEASURES.items() if scored or key != "scores"}
    measures = controls.choice("measure", "Show", shown, offered)
    streets = content.streets_button(request)
    return content.explorer(
        sidebar(request, outcome),
        [
            content.chart("map", picks="open-at", shape="tall", caption="", tools=streets),
            content.chart("effects", caption=""),
            content.chart("trajectory", caption="", tools=[measures]),
        ],
    )


def _charts(outcome: MarketOutcome) -> list[Chart]:
    """Those that follow a slider. A title states no finding where the verdict gives none."""
    measure = outcome.scenario.measure
    meaning = words.segregation_meaning(outcome) if measure == "segregation" else ""
    charts = _effects(outcome), _measured("trajectory", outcome, measure, meaning)
    return [each.unsupported() if words.unsupported(outcome) else each for each in charts]


def _measured(name: str, outcome: MarketOutcome, measure: str, caption: str = "") -> Chart:
    title = words.measure_finding(outcome, measure)
    return Chart(name, title, measure_figure(outcome, measure), caption)


def _effects(outcome: MarketOutcome) -> Chart:
    """Who loses students to the new school; or, with none, the charters that come and go."""
    if outcome.opened is None:
        return _measured("effects", outcome, "turnover")
    return Chart("effects", words.losers_finding(outcome), losers_figure(outcome.losers))


def _map(outcome: MarketOutcome) -> Chart:
    kind = f"{outcome.scenario.focus} {outcome.scenario.level}".removeprefix("core ")
    today, year, *_ = outcome.projection.years
    key = "Black dots are charters, and gray dots are tracts."
    if words.unsupported(outcome):
        return Chart("map", f"The charters of {today}", entry_map(outcome, sites=False), key)
    return Chart(
        "map",
        f"Where the model expects a new charter {kind} school in {year}",
        entry_map(outcome),
        f"A site’s size and color give the chance that one opens there. {key}",
        hint="Click a dot to open a school.",
    )


def summary(request: PageRequest[CharterScenario]) -> Summary:
    outcome = fit_job.outcome_of(request)
    if outcome is None:
        return fit_job.not_yet(request)
    return replace(finding(outcome), charts=[_map(outcome), *_charts(outcome)])


def live(request: PageRequest[CharterScenario]) -> Updates:
    outcome = fit_job.outcome_of(request)
    if outcome is None:
        return {}
    return content.show_finding(Summary(*words.verdict(outcome), charts=_charts(outcome)))


def settled(request: PageRequest[CharterScenario]) -> Updates:
    found = summary(request)
    return content.show_summary(request, found) if found.charts else {}


PAGE = Page(
    path="/charters",
    title="What charters change",
    order=45,
    family="charters",
    scenario=CharterScenario,
    layout=layout,
    summary=summary,
    live=live,
    settled=settled,
    callbacks=fit_job.callbacks,
    section="Research",
    needs=("schools and tracts with coordinates",),
)
