"""Every group and neighborhood at once, with moving costs."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from segdash.errors import InputError
from segdash.figures.sorting import blind_sets_figure, flux_figure, playing_map, segregation_figure
from segdash.scenarios.sorting import SortingOutcome, SortingScenario, simulate_sorting
from segdash.scenarios.sorting.outcome import overall
from segdash.scenarios.sorting.scenario import group_keys
from segdash.web.components import content
from segdash.web.needs import MOST_SORTED, SORTABLE
from segdash.web.pages import Page, PageRequest, Updates
from segdash.web.pages.sorting.sidebar import PATH, sidebar
from segdash.web.summary import Chart, Summary, Tile, chosen
from segdash.wording.names import group_name
from segdash.wording.sorting import verdict
from segdash.wording.sorting.cautions import cautions, origins


def _outcome(request: PageRequest[SortingScenario]) -> SortingOutcome:
    outcome = simulate_sorting(request.dataset, request.scenario)
    if (units := len(outcome.city.units)) > MOST_SORTED:
        raise InputError(
            f"This view follows up to {MOST_SORTED:,} {verdict.noun(outcome)}s, and there are "
            f"{units:,}. Cut the data with --county or --metro, or use segdash sorting."
        )
    return outcome


def layout(request: PageRequest[SortingScenario]) -> Component:
    outcome = _outcome(request)
    play = html.Button("Play", className="quiet", **content.attributes(data_plays="map"))
    tools = [html.Span(className="player"), play, *content.streets_button(request)]
    places = content.chart("map", caption="", shape="map", tools=tools)
    return content.explorer(
        sidebar(request, outcome),
        [
            content.chart("trajectory", caption=""),
            content.chart("flux", caption=""),
            *([places] if outcome.city.units.placed.any() else []),
            content.chart("blind-sets", caption="", picks="blind"),
        ],
    )


def _finding(outcome: SortingOutcome) -> Summary:
    period = "month" if outcome.city.periods_a_year == 12 else "year"
    paths = Chart(
        "trajectory",
        verdict.segregation_finding(outcome),
        segregation_figure(outcome),
        "The part of each group that would have to move for an even mix. Solid: your scenario. "
        "Dashed: past and baseline.",
    )
    flux = Chart(
        "flux",
        verdict.flux_finding(outcome),
        flux_figure(outcome, verdict.noun(outcome)),
        f"By how many they gain or lose a {period}. Dashed: baseline.",
    )
    return Summary(*verdict.verdict(outcome), charts=[paths, flux])


def _tiles(outcome: SortingOutcome) -> list[Tile]:
    baseline, year = overall(outcome.baseline), outcome.city.year + outcome.scenario.years
    tiles = [
        Tile("Segregation today", f"{baseline[0]:.3f}", "from 0 to 1"),
        Tile(f"{year}, no change", f"{baseline[-1]:.3f}"),
    ]
    if outcome.changed:
        tiles.append(Tile(f"{year}, your changes", f"{overall(outcome.path)[-1]:.3f}", yours=True))
    return tiles


def summary(request: PageRequest[SortingScenario]) -> Summary:
    outcome = _outcome(request)
    found, notes, groups = _finding(outcome), cautions(outcome), outcome.city.groups
    shown = group_keys(groups).get(request.scenario.show or "", groups[0])
    drawn = playing_map(outcome, groups.index(shown))
    places = [Chart("map", f"The {group_name(shown)} share, simulated", drawn)]
    blind_sets = Chart(
        "blind-sets",
        verdict.blind_finding(outcome),
        blind_sets_figure(outcome),
        "Change in dissimilarity, by who is race-blind.",
        hint="Click a bar to try it.",
    )
    return replace(
        found,
        caution=content.cautions_among(notes),
        changes=chosen(request.scenario, verdict.change_words(outcome)),
        tiles=_tiles(outcome),
        charts=[*found.charts, *(each for each in places if each.is_map), blind_sets],
        origins=[*filter(None, [request.scenario.metro]), *origins(outcome)],
        assumptions=notes,
    )


def live(request: PageRequest[SortingScenario]) -> Updates:
    return content.show_finding(_finding(_outcome(request)))


def settled(request: PageRequest[SortingScenario]) -> Updates:
    return content.show_summary(request, summary(request))


PAGE = Page(
    path=PATH,
    title="What drives segregation",
    order=44,
    scenario=SortingScenario,
    layout=layout,
    summary=summary,
    live=live,
    settled=settled,
    section="Research",
    needs=(SORTABLE,),
)
