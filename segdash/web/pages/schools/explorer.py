"""The main screen: one school, its curve and its city, live."""

from collections.abc import Mapping

import numpy as np
from dash.development.base_component import Component

from segdash.arrays import ratio
from segdash.figures.curves import PapersCurve, curve_figure
from segdash.figures.maps import points_map, spread_figure
from segdash.figures.trajectory import trajectory_figure
from segdash.scenarios.links import FIRST_VERSION
from segdash.scenarios.schools import Outcome, Scenario, evaluate
from segdash.scenarios.schools.history_outcome import HistoryOutcome
from segdash.scenarios.schools.neighbors import district_segregation
from segdash.scenarios.schools.tables import tipping_points
from segdash.scenarios.schools.uncertainty import Uncertainty, uncertainty
from segdash.web.components import content
from segdash.web.components.nearby_links import tract_link
from segdash.web.pages import Page, Updates, Visit
from segdash.web.pages.schools.shared_controls import school_choices
from segdash.web.pages.schools.sidebar import sidebar
from segdash.web.pages.schools.surroundings import district_keys, surroundings
from segdash.wording.history import index_finding, quoted
from segdash.wording.indices import index_meaning
from segdash.wording.names import INDEX_NAMES, group_names, past_word
from segdash.wording.numbers import chance_words, percent
from segdash.wording.outlook import READING_THE_CURVE, curve_finding, trajectory_finding
from segdash.wording.schools.cautions import cautions
from segdash.wording.schools.verdict import (
    chance,
    district_effect,
    origins_of,
    spread_finding,
    verdict,
)


def layout(visit: Visit[Scenario]) -> Component:
    outcome = evaluate(visit.dataset, visit.scenario)
    return content.explorer(
        sidebar(visit, outcome),
        [
            content.chart("curve", caption=READING_THE_CURVE, shape="square"),
            content.chart("path"),
            content.chart("trajectory", caption=""),
            content.chart(
                "map",
                picks="unit",
                shape="map",
                beside=content.plot("spread"),
                tools=content.streets_button(visit),
            ),
            surroundings(visit, outcome),
        ],
    )


def leads(visit: Visit[Scenario]) -> Mapping[str, Mapping[str, str]]:
    keys = district_keys(evaluate(visit.dataset, visit.scenario))
    return {
        "/district": keys,
        "/plans": {} if keys["district"] == "all" else keys,
        "/research": {"unit": visit.scenario.unit or ""},
    }


def live(visit: Visit[Scenario]) -> Updates:
    outcome = evaluate(visit.dataset, visit.scenario)
    return content.show_verdict(*verdict(outcome)) | _charts(outcome)


def readings(visit: Visit[Scenario]) -> list[float]:
    outcome = evaluate(visit.dataset, visit.scenario)
    return quoted(outcome.outlook, outcome.school_path, outcome.segregation, "schools")


def settled(visit: Visit[Scenario]) -> Updates:
    outcome = evaluate(visit.dataset, visit.scenario)
    origins = [*content.badges(visit, *origins_of(outcome)), *tract_link(visit)]
    today = outcome.segregation.baseline[0]
    whole = f"whole {outcome.market.name} area" if outcome.market.name else "city"
    meaning = index_meaning(outcome.scenario.index, today, outcome.panel, whole)
    return (
        content.show_notes(origins, cautions(outcome))
        | content.show_text("verdict-chance", chance(outcome))
        | content.show_text("trajectory-caption", meaning)
        | _charts(outcome, uncertainty(outcome))
        | _city_map(outcome)
    )


def _charts(outcome: Outcome, doubt: Uncertainty | None = None) -> Updates:
    group = group_names(outcome.panel)[1]
    index = INDEX_NAMES[outcome.scenario.index]
    past = past_word(outcome.panel)
    city, school = outcome.segregation, outcome.school_path
    bands = (doubt.curve, doubt.segregation, doubt.school_path) if doubt else (None,) * 3
    intervals = [
        f"Its chance is {chance_words(each.chance)}: {percent(each.low)} to {percent(each.high)}"
        for each in (doubt.equilibria.values() if doubt and doubt.known else ())
    ]
    turn = outcome.gap_change if isinstance(outcome, HistoryOutcome) else 0
    paper = district = None
    if outcome.scenario.v != FIRST_VERSION:
        paper = PapersCurve("2012 paper", outcome.papers_outlook.curve)
        district = district_segregation(outcome)
    return (
        content.show_chart(
            "curve",
            curve_finding(outcome.outlook),
            curve_figure(
                outcome.baseline.outlook, outcome.outlook, group, bands[0], intervals, paper
            ),
        )
        | content.show_chart(
            "trajectory",
            # At rest only: it comes and goes within stretches too short for a blend to notice.
            district_effect(city, district if doubt else None)
            or index_finding("city segregation", city, turn, outcome.meaning),
            trajectory_figure(
                city, index, as_percent=False, band=bands[1], past=past, district=district
            ),
        )
        | content.show_chart(
            "path",
            trajectory_finding("this school", school, as_percent=True),
            trajectory_figure(
                school, f"{group.capitalize()} share", as_percent=True, band=bands[2], past=past
            ),
        )
    )


def _city_map(outcome: Outcome) -> Updates:
    group = group_names(outcome.panel)[1]
    points = tipping_points(outcome)
    if isinstance(outcome, HistoryOutcome) and np.isnan(points).all():
        return _map_of_shares(outcome)
    hover = [
        f"{percent(share)} {group}, "
        + (f"tips at {percent(point)}" if point >= 0 else "no tipping point")
        for share, point in zip(outcome.city.shares.tolist(), points.tolist(), strict=True)
    ]
    drawn = points_map(outcome.units, points, hover, outcome.unit, outcome.panel.fingerprint)
    spread = spread_figure(points, tipping_points(outcome.baseline), "Tipping point", "school")
    return content.show_chart("map", spread_finding(points), drawn) | content.show_plot(
        "spread", spread
    )


def _map_of_shares(outcome: HistoryOutcome) -> Updates:
    """Where no school tips, a map of tipping points would be all gray."""
    group, year = group_names(outcome.panel)[1], outcome.years[-1]
    later, usual = (
        ratio(each.counts[-1, 1], each.counts[-1].sum(axis=0))
        for each in (outcome, outcome.baseline)
    )
    hover = [
        f"{percent(share)} {group}, "
        + (f"{percent(then)} in {year}" if then >= 0 else "then closed")
        for share, then in zip(outcome.city.shares.tolist(), later.tolist(), strict=True)
    ]
    drawn = points_map(outcome.units, later, hover, outcome.unit, outcome.panel.fingerprint)
    title = f"No school has a tipping point: each one’s share in {year}"
    if outcome.basis.gap.borrowed:
        title = f"Each school’s projected {group} share in {year}"
    spread = spread_figure(later, usual, f"{group.capitalize()} share", "school")
    return content.show_chart("map", title, drawn) | content.show_plot("spread", spread)


PAGE = Page(
    path="/schools",
    title="School",
    tab="Explore",
    order=10,
    family="schools",
    scenario=Scenario,
    layout=layout,
    live=live,
    settled=settled,
    readings=readings,
    choices=school_choices,
    section="School",
    needs=("schools",),
    leads=leads,
)
