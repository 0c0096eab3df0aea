"""The main screen: one school, its curve and its city, live."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from dash.development.base_component import Component

from segdash.figures.maps import points_map, spread_figure, with_zone
from segdash.scenarios.look_ahead import USUAL_YEARS, LookAhead, look_ahead
from segdash.scenarios.nearby_units import miles_from
from segdash.scenarios.neighborhood_mix import zone_of, zone_outline
from segdash.scenarios.schools import Outcome, evaluate
from segdash.scenarios.schools.goals import Goal
from segdash.scenarios.schools.tables import school_paths, schools_table, tipping_points
from segdash.web.components import content
from segdash.web.pages import Page, PageRequest, Updates
from segdash.web.pages.ahead import Ahead, play_route
from segdash.web.pages.schools.shared_controls import school_choices
from segdash.web.pages.schools.sidebar import sidebar
from segdash.web.pages.schools.surroundings import about, district_keys, surroundings, zone_card
from segdash.web.summary import Chart, Finding, Summary
from segdash.wording.names import capital, group_names
from segdash.wording.neighborhood_mix import school_finding, school_notes
from segdash.wording.numbers import percent

PATH = "/schools"
# A map on paper cannot be zoomed, and more schools than this would run together.
_IN_PRINT = 60


def opening(scenario: Goal) -> Goal:
    """The page's defaults. The scenario holds a goal, so that a change of tab keeps the goal."""
    return scenario.by_default(years=USUAL_YEARS["schools"])


def school_page(request: PageRequest[Goal]) -> Ahead:
    return Ahead(PATH, request, look_ahead(evaluate(request.dataset, request.scenario)))


def layout(request: PageRequest[Goal]) -> Component:
    page = school_page(request)
    city = content.chart(
        "map",
        caption="",
        picks="unit",
        shape="map",
        beside=content.plot("spread"),
        tools=content.streets_button(request),
    )
    if not _has_places(request):
        city = content.chart("spread")
    beside = (
        [zone_card(zone_of(request.dataset, page.view.outcome))] if request.dataset.homes else []
    )
    return page.layout(sidebar(page), city, *beside, surroundings(page))


def _has_places(request: PageRequest[Goal]) -> bool:
    return bool(request.dataset.schools and request.dataset.schools.units.placed.any())


def leads(request: PageRequest[Goal]) -> Mapping[str, Mapping[str, str]]:
    keys = district_keys(evaluate(request.dataset, request.scenario))
    return {
        "/district": keys,
        "/plans": {} if keys["district"] == "all" else keys,
        "/research": {"unit": request.scenario.unit or ""},
    }


def settled(request: PageRequest[Goal]) -> Updates:
    page = school_page(request)
    city = _city_chart(request, page.view)
    drawn = content.show_chart(city.name, city.title, city.figure)
    drawn |= content.show_text("map-caption", city.caption) if city.is_map else {}
    return (
        page.settled() | drawn | (content.show_plot("spread", city.legend) if city.legend else {})
    )


def summary(request: PageRequest[Goal]) -> Summary:
    page = school_page(request)
    found = page.summary(about(page.view.outcome), _city_chart(request, page.view, _IN_PRINT))
    if not ((zone := zone_of(request.dataset, page.view.outcome)) and zone.is_comparable):
        return found
    heading, text = school_finding(zone)
    return replace(found, findings=[Finding(heading, " ".join([text, *school_notes(zone)]))])


def _city_chart(request: PageRequest[Goal], view: LookAhead[Outcome], most: int = 0) -> Chart:
    """The city's tipping points, if next year's curve is drawn and there are any; else shares.

    Its map holds the `most` nearest schools, or all.
    """
    outcome, group, year = view.outcome, group_names(view.panel)[1], view.year
    values, usual = tipping_points(outcome), tipping_points(outcome.baseline)
    if (tipping := int(np.isfinite(values).sum())) and not view.curve_year:
        measure = "Tipping point"
        title = f"{tipping:,} of {len(values):,} schools have a tipping point"
        after = [f"tips at {percent(each)}" if each >= 0 else "no tipping point" for each in values]
    else:
        values, usual = (school_paths(each).shares[-1] for each in (outcome, outcome.baseline))
        measure, title = f"{capital(group)} share", f"Each school’s {group} share in {year}"
        after = [f"{percent(each)} in {year}" if each >= 0 else "then closed" for each in values]
    spread = spread_figure(values, usual, measure, "school")
    if not _has_places(request):
        return Chart("spread", title, spread)
    hover = [
        f"{percent(share)} {group}, {then}"
        for share, then in zip(outcome.city.shares.tolist(), after, strict=True)
    ]
    units, chosen, caption = outcome.units, outcome.unit, ""
    if 0 < most < units.placed.sum() and units.placed[chosen]:
        near = np.union1d(np.argsort(miles_from(units, chosen))[:most], chosen)
        units, values, hover = units.take(near), values[near], [hover[at] for at in near]
        chosen, caption = int(near.searchsorted(chosen)), f"The map shows the {most} nearest."
    drawn = points_map(units, values, hover, chosen, outcome.panel.fingerprint)
    if (outline := zone_outline(request.dataset, outcome)) is None:
        return Chart("map", title, drawn, caption, legend=spread)
    zone = zone_of(request.dataset, outcome)
    kind = "estimated" if zone and zone.is_estimate else "attendance"
    caption = f"{caption} The outline is this school’s {kind} zone.".strip()
    return Chart("map", title, with_zone(drawn, outline), caption, legend=spread)


def download(request: PageRequest[Goal], part: str) -> pd.DataFrame:
    """What the map shows, of every school."""
    outcome = evaluate(request.dataset, request.scenario)
    later = pd.Series(school_paths(outcome).shares[-1], outcome.units.ids, name="projected")
    return schools_table(outcome).join(later, on="id")


PAGE = Page(
    path=PATH,
    title="School",
    tab="Explore",
    order=10,
    family="schools",
    scenario=Goal,
    opening=opening,
    layout=layout,
    live=lambda request: school_page(request).live(),
    settled=settled,
    readings=lambda request: school_page(request).readings(),
    summary=summary,
    download=download,
    callbacks=play_route(PATH, school_page),
    choices=school_choices,
    section="School",
    needs=("schools",),
    leads=leads,
)
