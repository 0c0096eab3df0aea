"""One tract, its two curves and its metro, live."""

from urllib.parse import urlencode

import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.figures.tracts.exit_curve import exit_figure
from segdash.figures.tracts.maps import map_legend, tract_map
from segdash.panels import Panel
from segdash.scenarios.look_ahead import USUAL_YEARS, look_ahead
from segdash.scenarios.tracts import TractOutcome, TractScenario, evaluate_tract
from segdash.scenarios.tracts.places import open_metros
from segdash.web.components import content, controls, grid
from segdash.web.components.nearby_links import school_link
from segdash.web.pages import Page, PageRequest, Updates
from segdash.web.pages.ahead import Ahead, play_route
from segdash.web.pages.neighborhoods.sidebar import PATH, about, sidebar, tract_choices
from segdash.web.summary import Chart, Summary
from segdash.wording.tracts import blairs_point


def opening(scenario: TractScenario) -> TractScenario:
    return scenario.by_default(years=USUAL_YEARS["tracts"], color="share")


def tract_page(request: PageRequest[TractScenario]) -> Ahead:
    return Ahead(PATH, request, look_ahead(evaluate_tract(request.dataset, request.scenario)))


def layout(request: PageRequest[TractScenario]) -> Component:
    page = tract_page(request)
    outcome = page.view.outcome
    blairs = content.chart("exit", caption="", shape="blairs")
    method = html.Div(id="exit-method", className="caption")
    blairs.children.append(controls.more("How the point is found", method))
    links = [html.H2("Try a ready change"), page.preset_links(), *school_link(request)]
    return page.layout(
        sidebar(page),
        _map(request) if _has_places(outcome.panel) else _list(),
        blairs,
        html.Section(content.following("surroundings", links), className="card further"),
    )


def _has_places(panel: Panel) -> bool:
    return bool(panel.units.boundaries or panel.units.placed.any())


def _map(request: PageRequest[TractScenario]) -> Component:
    colors = {"share": "Share", "tipping": "Blair’s point", "distance": "Distance to it"}
    color = controls.choice("color", "Color by", request.scenario.color, colors)
    card = content.chart(
        "map",
        picks="unit",
        shape="map",
        beside=content.plot("spread"),
        tools=content.streets_button(request),
    )
    card.children.insert(1, color)
    return card


def _list() -> Component:
    """The list shown in place of the map. Its rows come with the settled part."""
    narrow = {"minWidth": 72, "maxWidth": 84}
    columns = [
        grid.text_column("name", "Tract", link="link") | {"filter": False, "minWidth": 130},
        grid.number_column("share", "Share", ".0%", **narrow),
        grid.number_column("point", "Blair’s point", ".0%", **narrow),
    ]
    table = grid.grid("tract-list", pd.DataFrame(), columns)
    table.children.id = "tract-rows"
    return html.Section(
        [
            html.Div([html.H2(id="map-title"), content.data_button()], className="heading"),
            content.caption("These data have no places to map. Choose a tract from the list."),
            html.Div([table, content.plot("spread")], className="plots"),
        ],
        className="card chart map",
    )


def live(request: PageRequest[TractScenario]) -> Updates:
    page = tract_page(request)
    outcome = page.view.outcome
    return page.live() | content.show_chart(
        "exit", blairs_point.card_title(outcome), exit_figure(outcome)
    )


def readings(request: PageRequest[TractScenario]) -> list[float]:
    page = tract_page(request)
    return [*page.readings(), page.view.outcome.tipping_point or 0]


def settled(request: PageRequest[TractScenario]) -> Updates:
    page = tract_page(request)
    outcome = page.view.outcome
    has_places = _has_places(outcome.panel)
    return (
        page.settled()
        | content.show_text("exit-caption", blairs_point.card_text(outcome))
        | content.show_text("exit-method", content.bullets(blairs_point.method_notes(outcome)))
        | content.show_text("map-title", blairs_point.map_title(outcome))
        | content.show_plot("spread", map_legend(outcome))
        | (content.show_plot("map", tract_map(outcome)) if has_places else _rows(request, outcome))
    )


def summary(request: PageRequest[TractScenario]) -> Summary:
    page = tract_page(request)
    outcome = page.view.outcome
    more = [
        Chart(
            "exit",
            blairs_point.card_title(outcome),
            exit_figure(outcome),
            blairs_point.card_text(outcome),
        )
    ]
    if _has_places(outcome.panel):
        more.append(
            Chart(
                "map",
                blairs_point.map_title(outcome),
                tract_map(outcome),
                legend=map_legend(outcome),
            )
        )
    metro = f", in the {outcome.place.name} area" if len(open_metros(outcome.panel)) > 1 else ""
    return page.summary(about(outcome) + metro, *more)


def _rows(request: PageRequest[TractScenario], outcome: TractOutcome) -> Updates:
    units, scenario = outcome.place.units, request.scenario
    # The links differ only in the tract, which comes last, and settles the metro.
    stem = request.link(PATH, scenario.updated(metro=None, unit=None))
    rows = pd.DataFrame(
        {
            "name": units.names,
            "link": [f"{stem}&{urlencode({'unit': unit})}" for unit in units.ids],
            "share": outcome.place.city.shares,
            "point": outcome.tipping_points,
        }
    )
    return {"tract-rows": {"rowData": rows.round(4).to_dict("records")}}


PAGE = Page(
    path=PATH,
    title="Neighborhood",
    tab="Explore",
    order=20,
    family="tracts",
    scenario=TractScenario,
    opening=opening,
    layout=layout,
    live=live,
    settled=settled,
    readings=readings,
    summary=summary,
    callbacks=play_route(PATH, tract_page),
    choices=tract_choices,
    section="Neighborhood",
    needs=("tracts",),
)
