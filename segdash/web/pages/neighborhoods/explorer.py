"""One tract, its two curves and its metro, live."""

from urllib.parse import urlencode

import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.figures.tracts.curves import exit_figure, share_curve_figure
from segdash.figures.tracts.maps import tipping_spread_figure, tract_map
from segdash.figures.trajectory import trajectory_figure
from segdash.panels import Panel
from segdash.scenarios.outlook import Band
from segdash.scenarios.tracts import TractOutcome, TractScenario, evaluate_tract
from segdash.scenarios.tracts.history_outcome import HistoryTractOutcome
from segdash.web.components import content, controls, grid
from segdash.web.components.nearby_links import school_link
from segdash.web.pages import Page, Updates, Visit
from segdash.web.pages.neighborhoods.sidebar import PATH, sidebar, tract_choices
from segdash.wording.history import index_finding
from segdash.wording.names import INDEX_NAMES, group_names
from segdash.wording.outlook import trajectory_finding
from segdash.wording.tracts import verdict
from segdash.wording.tracts.cautions import cautions

_COLORS = {"share": "Share", "tipping": "Tipping point", "distance": "Distance to it"}


def layout(visit: Visit[TractScenario]) -> Component:
    outcome = evaluate_tract(visit.dataset, visit.scenario)
    places = _map(visit) if _has_places(outcome.panel) else _list(outcome)
    exits = content.chart("exit", caption="▲ tipping point: where the curve is steepest")
    if isinstance(outcome, HistoryTractOutcome):
        curve = content.chart(
            "curve",
            caption="● settles in a still city   ○ dividing point   ▲ Blair’s point",
        )
        charts = [curve, content.chart("path"), exits, places, content.chart("trajectory")]
    else:
        curve = content.chart(
            "curve", caption="● stable   ○ dividing point (unstable)   ▲ tipping point"
        )
        index = content.chart(
            "trajectory", caption="Simulated with assumed responses: not a forecast"
        )
        charts = [exits, curve, places, index]
    return content.explorer(sidebar(visit, outcome), charts)


def _has_places(panel: Panel) -> bool:
    return bool(panel.units.boundaries or panel.units.placed.any())


def _map(visit: Visit[TractScenario]) -> Component:
    color = controls.choice("color", "Color by", visit.scenario.color, _COLORS)
    card = content.chart(
        "map", picks="unit", beside=content.plot("spread"), tools=content.streets_button(visit)
    )
    card.children.insert(1, color)
    return card


def _list(outcome: TractOutcome) -> Component:
    """In place of the map. Its rows come with the settled part."""
    narrow = {"minWidth": 72, "maxWidth": 84}
    columns = [
        grid.text_column("name", "Tract", link="link") | {"filter": False, "minWidth": 130},
        grid.number_column("share", "Share", ".0%", **narrow),
        grid.number_column("point", "Tips at", ".0%", **narrow),
    ]
    table = grid.grid("tract-list", pd.DataFrame(), columns)
    table.children.id = "tract-rows"
    return html.Section(
        [
            html.Div([html.H2(id="map-title"), content.data_button()], className="heading"),
            content.caption("These data have no places to map. Nearest to tipping first."),
            html.Div([table, content.plot("spread")], className="plots"),
        ],
        className="card chart",
    )


def live(visit: Visit[TractScenario]) -> Updates:
    outcome = evaluate_tract(visit.dataset, visit.scenario)
    return (
        content.show_verdict(*verdict.verdict(outcome))
        | content.show_chart("exit", verdict.exit_finding(outcome), exit_figure(outcome))
        | _charts(outcome)
    )


def _charts(outcome: TractOutcome, *, banded: bool = False) -> Updates:
    metro, index = outcome.segregation, INDEX_NAMES[outcome.scenario.index]
    past = "made-up past" if outcome.panel.provenance.simulated else "observed"
    bands: tuple[Band | None, ...] = (None,) * 3
    updates: Updates = {}
    turn = 0.0
    if isinstance(outcome, HistoryTractOutcome):
        turn = outcome.future.gap_change
        if banded:
            bands = (outcome.curve_doubt.band, outcome.segregation_band, outcome.tract_band)
        path, share = outcome.tract_path, f"{group_names(outcome.panel)[1].capitalize()} share"
        updates = content.show_chart(
            "path",
            trajectory_finding("It", path, as_percent=True),
            trajectory_figure(path, share, as_percent=True, band=bands[2], past=past, ticks=3),
        )
    return (
        updates
        | content.show_chart(
            "curve", verdict.curve_finding(outcome.outlook), share_curve_figure(outcome, bands[0])
        )
        | content.show_chart(
            "trajectory",
            index_finding("Metro segregation", metro, turn, outcome.meaning),
            trajectory_figure(metro, index, as_percent=False, band=bands[1], past=past),
        )
    )


def settled(visit: Visit[TractScenario]) -> Updates:
    outcome = evaluate_tract(visit.dataset, visit.scenario)
    labels = ["Estimated, size-adjusted" if visit.scenario.size == "adjusted" else "Estimated here"]
    if isinstance(outcome, HistoryTractOutcome):
        market = outcome.model.market.name
        labels = [
            *[f"Market: {market}"] * bool(market),
            outcome.basis.label,
            *labels[: visit.scenario.size == "adjusted"],
        ]
    origins = [*content.badges(visit, *labels), *school_link(visit)]
    return (
        content.show_notes(origins, cautions(outcome))
        | content.show_text("verdict-chance", verdict.chance(outcome))
        | _charts(outcome, banded=True)
        | content.show_text("map-title", verdict.spread_finding(outcome))
        | content.show_plot("spread", tipping_spread_figure(outcome))
        | (
            content.show_plot("map", tract_map(outcome))
            if _has_places(outcome.panel)
            else _rows(visit, outcome)
        )
    )


def _rows(visit: Visit[TractScenario], outcome: TractOutcome) -> Updates:
    units, scenario = outcome.place.units, outcome.scenario
    # The links differ only in the tract, which comes last, and settles the metro.
    stem = visit.link(PATH, scenario.updated(metro=None, unit=None))
    rows = pd.DataFrame(
        {
            "name": units.names,
            "link": [f"{stem}&{urlencode({'unit': unit})}" for unit in units.ids],
            "share": outcome.place.city.shares,
            "point": outcome.tipping_points,
        }
    )
    nearest_first = rows.loc[(rows["share"] - rows["point"]).abs().sort_values().index]
    return {"tract-rows": {"rowData": nearest_first.round(4).to_dict("records")}}


PAGE = Page(
    path=PATH,
    title="Neighborhoods",
    tab="Explore",
    order=20,
    family="tracts",
    scenario=TractScenario,
    layout=layout,
    live=live,
    settled=settled,
    choices=tract_choices,
)
