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
from segdash.wording.history import index_finding, quoted
from segdash.wording.indices import index_meaning
from segdash.wording.names import INDEX_NAMES, capital, group_names, past_word
from segdash.wording.numbers import counted
from segdash.wording.outlook import READING_THE_CURVE, trajectory_finding
from segdash.wording.tracts import verdict
from segdash.wording.tracts.cautions import cautions
from segdash.wording.tracts.thresholds import thresholds, variant_words

_STEEPEST = (
    "▲ marks where the curve is steepest. Blair’s point is the share that would take it there."
)


def layout(visit: Visit[TractScenario]) -> Component:
    outcome = evaluate_tract(visit.dataset, visit.scenario)
    path = content.chart("path")
    exits = content.chart("exit", caption=_STEEPEST)
    # The exit curve is the paper's subject, and the path that of the history model.
    second, last = (path, exits) if isinstance(outcome, HistoryTractOutcome) else (exits, path)
    return content.explorer(
        sidebar(visit, outcome),
        [
            content.chart("curve", caption=READING_THE_CURVE, shape="square"),
            second,
            content.chart("trajectory", caption=""),
            _map(visit) if _has_places(outcome.panel) else _list(outcome),
            last,
        ],
    )


def _has_places(panel: Panel) -> bool:
    return bool(panel.units.boundaries or panel.units.placed.any())


def _map(visit: Visit[TractScenario]) -> Component:
    point = capital(thresholds(visit.scenario).blairs)
    colors = {"share": "Share", "tipping": point, "distance": "Distance to it"}
    color = controls.choice("color", "Color by", visit.scenario.color, colors)
    card = content.chart(
        "map",
        picks="unit",
        shape="map",
        beside=content.plot("spread"),
        tools=content.streets_button(visit),
    )
    card.children.insert(1, color)
    return card


def _list(outcome: TractOutcome) -> Component:
    """In place of the map. Its rows come with the settled part."""
    narrow = {"minWidth": 72, "maxWidth": 84}
    columns = [
        grid.text_column("name", "Tract", link="link") | {"filter": False, "minWidth": 130},
        grid.number_column("share", "Share", ".0%", **narrow),
        grid.number_column("point", "Its point", ".0%", **narrow),
    ]
    table = grid.grid("tract-list", pd.DataFrame(), columns)
    table.children.id = "tract-rows"
    return html.Section(
        [
            html.Div([html.H2(id="map-title"), content.data_button()], className="heading"),
            content.caption("These data have no places to map. Nearest to their point first."),
            html.Div([table, content.plot("spread")], className="plots"),
        ],
        className="card chart map",
    )


def live(visit: Visit[TractScenario]) -> Updates:
    outcome = evaluate_tract(visit.dataset, visit.scenario)
    return (
        content.show_verdict(*verdict.verdict(outcome))
        | content.show_chart("exit", verdict.exit_finding(outcome), exit_figure(outcome))
        | _charts(outcome)
    )


def readings(visit: Visit[TractScenario]) -> list[float]:
    outcome = evaluate_tract(visit.dataset, visit.scenario)
    own = [outcome.tipping_point or 0, outcome.scenario.households]
    return [*quoted(outcome.outlook, outcome.tract_path, outcome.segregation, "tracts"), *own]


def _charts(outcome: TractOutcome, *, banded: bool = False) -> Updates:
    metro, index = outcome.segregation, INDEX_NAMES[outcome.scenario.index]
    past = past_word(outcome.panel)
    bands: tuple[Band | None, ...] = (None,) * 3
    turn = 0.0
    if isinstance(outcome, HistoryTractOutcome):
        turn = outcome.future.gap_change
        if banded:
            bands = (outcome.curve_doubt.band, outcome.segregation_band, outcome.tract_band)
    path, share = outcome.tract_path, f"{group_names(outcome.panel)[1].capitalize()} share"
    return (
        content.show_chart(
            "path",
            trajectory_finding("this tract", path, as_percent=True),
            trajectory_figure(path, share, as_percent=True, band=bands[2], past=past),
        )
        | content.show_chart(
            "curve", verdict.curve_finding(outcome), share_curve_figure(outcome, bands[0])
        )
        | content.show_chart(
            "trajectory",
            index_finding("metro segregation", metro, turn, outcome.meaning),
            trajectory_figure(metro, index, as_percent=False, band=bands[1], past=past),
        )
    )


def settled(visit: Visit[TractScenario]) -> Updates:
    outcome = evaluate_tract(visit.dataset, visit.scenario)
    variant = variant_words(visit.scenario.variant)
    labels = [f"Estimated, {variant}" if variant else "Estimated here"]
    if isinstance(outcome, HistoryTractOutcome):
        market = outcome.model.market.name
        labels = [
            counted(round(outcome.place.city.counts[:, outcome.unit].sum()), "resident"),
            *[f"Market: {market}"] * bool(market),
            outcome.basis.label,
            *labels[: bool(variant)],
        ]
    meaning = index_meaning(
        visit.scenario.index, outcome.segregation.baseline[0], outcome.panel, "metro"
    )
    if not isinstance(outcome, HistoryTractOutcome):
        meaning += " The years ahead rest on assumed responses, and are no forecast."
    origins = [*content.badges(visit, *labels), *school_link(visit)]
    return (
        content.show_notes(origins, cautions(outcome))
        | content.show_text("verdict-chance", verdict.chance(outcome))
        | content.show_text("trajectory-caption", meaning)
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
    title="Neighborhood",
    tab="Explore",
    order=20,
    family="tracts",
    scenario=TractScenario,
    layout=layout,
    live=live,
    settled=settled,
    readings=readings,
    choices=tract_choices,
    section="Neighborhood",
    needs=("tracts",),
)
