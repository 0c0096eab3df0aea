"""Every group and neighborhood at once, with moving costs."""

from dash import html
from dash.development.base_component import Component

from segdash.errors import InputError
from segdash.figures.sorting import blind_sets_figure, flux_figure, playing_map, segregation_figure
from segdash.scenarios.sorting import SortingOutcome, SortingScenario, simulate_sorting
from segdash.scenarios.sorting.scenario import group_keys
from segdash.web.components import content
from segdash.web.needs import MOST_SORTED, SORTABLE
from segdash.web.pages import Page, Updates, Visit
from segdash.web.pages.sorting.sidebar import PATH, sidebar
from segdash.wording.names import group_name
from segdash.wording.sorting import verdict
from segdash.wording.sorting.cautions import cautions, origins


def _outcome(visit: Visit[SortingScenario]) -> SortingOutcome:
    outcome = simulate_sorting(visit.dataset, visit.scenario)
    if (units := len(outcome.city.units)) > MOST_SORTED:
        raise InputError(
            f"This view follows up to {MOST_SORTED:,} {verdict.noun(outcome)}s, and there are "
            f"{units:,}. Cut the data with --county or --metro, or use segdash sorting."
        )
    return outcome


def layout(visit: Visit[SortingScenario]) -> Component:
    outcome = _outcome(visit)
    period = "month" if outcome.city.periods_a_year == 12 else "year"
    play = html.Button("Play", className="quiet", **content.attributes(data_plays="map"))
    tools = [html.Span(className="player"), play, *content.streets_button(visit)]
    return content.explorer(
        sidebar(visit, outcome),
        [
            content.chart(
                "trajectory",
                caption="The part of each group that would have to move for an even mix. Solid: "
                "your scenario. Dashed: past and baseline.",
            ),
            content.chart(
                "flux", caption=f"By how many they gain or lose a {period}. Dashed: baseline."
            ),
            content.chart(
                "map", shape="map", tools=tools if outcome.city.units.placed.any() else []
            ),
            content.chart(
                "blind-sets",
                caption="Change in dissimilarity, by who is race-blind. Click a bar to try it.",
                picks="blind",
            ),
        ],
    )


def live(visit: Visit[SortingScenario]) -> Updates:
    outcome = _outcome(visit)
    flux = flux_figure(outcome, verdict.noun(outcome))
    return (
        content.show_verdict(*verdict.verdict(outcome))
        | content.show_chart(
            "trajectory", verdict.segregation_finding(outcome), segregation_figure(outcome)
        )
        | content.show_chart("flux", verdict.flux_finding(outcome), flux)
    )


def settled(visit: Visit[SortingScenario]) -> Updates:
    outcome = _outcome(visit)
    groups = outcome.city.groups
    shown = group_keys(groups).get(visit.scenario.show or "", groups[0])
    return (
        content.show_notes(content.badges(visit, *origins(outcome)), cautions(outcome))
        | content.show_chart(
            "map",
            f"The {group_name(shown)} share, simulated",
            playing_map(outcome, groups.index(shown)),
        )
        | content.show_chart(
            "blind-sets", verdict.blind_finding(outcome), blind_sets_figure(outcome)
        )
    )


PAGE = Page(
    path=PATH,
    title="Sorting",
    tab="Sorting",
    order=44,
    scenario=SortingScenario,
    layout=layout,
    live=live,
    settled=settled,
    section="Research",
    needs=(SORTABLE,),
)
