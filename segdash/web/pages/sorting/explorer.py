"""Every group and neighborhood at once, with moving costs."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from segdash.errors import InputError
from segdash.figures.sorting import (
    blind_sets_figure,
    flux_figure,
    playing_map,
    segregation_figure,
    suppositions_figure,
)
from segdash.scenarios.sorting import SortingOutcome, SortingScenario, simulate_sorting
from segdash.scenarios.sorting.outcome import overall
from segdash.scenarios.sorting.scenario import group_keys
from segdash.web.components import content
from segdash.web.menu_words import notes_without_flags
from segdash.web.needs import MOST_SORTED, SORTABLE
from segdash.web.pages import Page, PageRequest, Updates
from segdash.web.pages.sorting.sidebar import PATH, sidebar, with_rows
from segdash.web.summary import Chart, Summary, Tile, chosen
from segdash.wording.names import group_name
from segdash.wording.numbers import index_points
from segdash.wording.sorting import verdict
from segdash.wording.sorting.cautions import cautions, origins


def _outcome(request: PageRequest[SortingScenario]) -> SortingOutcome:
    outcome = simulate_sorting(request.dataset, request.scenario)
    if (units := len(outcome.city.units)) > MOST_SORTED:
        raise InputError(
            f"This view follows up to {MOST_SORTED:,} {verdict.noun(outcome)}s, and there are "
            f"{units:,}. Load one county or metro at a time on the Data page."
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
            content.chart("suppositions", caption=""),
            *([places] if outcome.city.units.placed.any() else []),
            html.H2("More of the paper’s figures, drawn from these data", className="below"),
            content.chart("flux", caption="", shape="wide"),
            with_rows(content.chart("blind-sets", caption="", picks="blind"), outcome.blind_sets),
        ],
    )


def _finding(outcome: SortingOutcome) -> Summary:
    period = "month" if outcome.city.periods_a_year == 12 else "year"
    paths = Chart(
        "trajectory",
        verdict.segregation_finding(outcome),
        segregation_figure(outcome),
        "How many in 100 of a group would have to move for an even mix, if no one else did. Any "
        "dashed line is the past, or the future without your changes.",
    )
    ends = Chart(
        "suppositions",
        f"What would change segregation in {outcome.last_year}",
        suppositions_figure(outcome),
        "Each bar is a separate simulation, averaged over the groups.",
    )
    flux = Chart(
        "flux",
        verdict.flux_finding(outcome),
        flux_figure(outcome, verdict.noun(outcome)),
        f"Each line counts the places that gain or lose at least that many residents a {period}. "
        "Any dashed line is the future without your changes.",
    )
    return Summary(*verdict.verdict(outcome), charts=_titled(outcome, paths, ends, flux))


def _titled(outcome: SortingOutcome, *charts: Chart) -> list[Chart]:
    """A title states no finding where the verdict gives none."""
    return [each.unsupported() if verdict.unsupported(outcome) else each for each in charts]


def _tiles(outcome: SortingOutcome) -> list[Tile]:
    baseline, year = overall(outcome.baseline), outcome.last_year
    tiles = [
        Tile(f"Segregation in {outcome.city.year}", index_points(baseline[0]), "from 0 to 100"),
        Tile(f"{year}, no change", index_points(baseline[-1])),
    ]
    if outcome.changed:
        end = index_points(overall(outcome.path)[-1])
        tiles.append(Tile(f"{year}, your changes", end, yours=True))
    return tiles


def summary(request: PageRequest[SortingScenario]) -> Summary:
    outcome = _outcome(request)
    found, groups = _finding(outcome), outcome.city.groups
    notes = notes_without_flags(cautions(outcome))
    shown = group_keys(groups).get(request.scenario.show or "", groups[0])
    drawn = playing_map(outcome, groups.index(shown))
    places = Chart("map", f"The {group_name(shown)} share, simulated", drawn)
    blind_sets = Chart(
        "blind-sets",
        verdict.blind_finding(outcome),
        blind_sets_figure(outcome),
        "Each row names the groups that ignore the mix.",
        hint="Click a bar to try it.",
        crowded=True,
    )
    return replace(
        found,
        caution=content.cautions_among(notes),
        changes=chosen(request.scenario, verdict.change_words(outcome)),
        tiles=[] if verdict.unsupported(outcome) else _tiles(outcome),
        charts=[*found.charts, *([places] if places.is_map else []), *_titled(outcome, blind_sets)],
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
