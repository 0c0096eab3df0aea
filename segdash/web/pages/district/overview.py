"""One district: how segregated it is, where that lies, and which schools are changing."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.scenarios.districts import DistrictOutcome, DistrictScenario, evaluate_district
from segdash.scenarios.watchlist import USUAL_YEARS
from segdash.web.components import content, controls
from segdash.web.pages import Page, Visit
from segdash.web.pages.district import charts, district_map, tables
from segdash.web.pages.district.pickers import district_options, pickers
from segdash.web.pages.schools.shared_controls import year_menu
from segdash.web.summary import Finding, Summary, Tile
from segdash.wording import districts
from segdash.wording.indices import in_hundred
from segdash.wording.names import share_meaning
from segdash.wording.places import market_name

PATH = "/district"
_TABLE = f"/_table{PATH}"


def layout(visit: Visit[DistrictScenario]) -> Component:
    outcome = evaluate_district(visit.dataset, visit.scenario)
    found = _finding(visit, outcome)
    maps = [
        district_map.map_card(visit, outcome, each) for each in district_map.schools_map(outcome)
    ]
    contributing = [
        html.Section(content.table_parts(each), className="card", id="contributing")
        for each in tables.contributing(visit, outcome)
    ]
    return content.article(
        _toolbar(visit, outcome),
        _verdict(visit, outcome, found),
        content.row(
            tables.changing_card(visit, outcome),
            *map(content.chart_card, charts.over_time(outcome)),
        ),
        content.row(charts.mixes_card(visit, outcome), *maps),
        content.row(charts.split(visit, outcome), *contributing),
        tables.every_school(visit, outcome),
        content.card("What this rests on", content.bullets(found.assumptions)),
    )


def _finding(visit: Visit[DistrictScenario], outcome: DistrictOutcome) -> Summary:
    notes = districts.notes(outcome)
    origins = [districts.size_words(outcome), f"Counted in {outcome.year}"]
    if not outcome.model.is_flat:
        origins.append("Later years projected")
    return Summary(
        *districts.verdict(visit.dataset, outcome),
        caution=content.cautions_among(notes),
        origins=origins,
        assumptions=notes,
    )


def summary(visit: Visit[DistrictScenario]) -> Summary:
    outcome = evaluate_district(visit.dataset, visit.scenario)
    return replace(
        _finding(visit, outcome),
        tiles=_tiles(outcome),
        findings=[Finding(*districts.split_finding(visit.dataset, outcome))],
        charts=[
            *charts.over_time(outcome),
            *district_map.schools_map(outcome),
            charts.mixes(outcome),
        ],
        tables=[*tables.changing_fastest(visit, outcome)[:1], *tables.contributing(visit, outcome)],
    )


def _tiles(outcome: DistrictOutcome) -> list[Tile]:
    if not outcome.has_index:
        return []
    today = in_hundred(outcome.dissimilarity)
    tiles = [Tile(f"Segregation, {outcome.year}", str(today), "from 0 to 100")]
    if ahead := districts.projected(outcome):
        then, low, high = ahead
        likely = f"likely {low} to {high}" if low != high else ""
        tiles.append(Tile(f"{outcome.year + USUAL_YEARS}, projected", str(then), likely))
    return tiles


def _toolbar(visit: Visit[DistrictScenario], outcome: DistrictOutcome) -> Component:
    asked = visit.scenario
    takeaways = [
        html.A(label, href=visit.link(route, asked), download="", className="button", id=name)
        for name, label, route in (
            ("download", "Download table", _TABLE),
            ("brief", "One-page brief", f"/_brief{PATH}"),
        )
    ]
    return controls.toolbar(
        *pickers(outcome, _whole_market(visit, outcome)),
        year_menu(outcome.market.file, outcome.year, rebuilds=True),
        html.Div(takeaways, className="actions"),
    )


def _verdict(visit: Visit[DistrictScenario], outcome: DistrictOutcome, found: Summary) -> Component:
    meaning = html.Span(share_meaning(outcome.panel), className="caption")
    sentences = [
        html.H1(found.headline, id="verdict-today"),
        html.P(found.detail, id="verdict-change"),
    ]
    return html.Div(
        [
            html.Div(sentences, id="verdict"),
            html.P(found.caution, id="cautions", className="cautions") if found.caution else None,
            html.Div(
                [*content.badges(visit, *found.origins), meaning], id="origins", className="badges"
            ),
        ],
        className="lede",
    )


def _whole_market(visit: Visit[DistrictScenario], outcome: DistrictOutcome) -> str:
    return f"All of {market_name(visit.dataset, outcome.market)}"


def district_choices(visit: Visit[DistrictScenario], key: str, typed: str) -> list[dict[str, str]]:
    outcome = evaluate_district(visit.dataset, visit.scenario)
    return district_options(outcome, typed, _whole_market(visit, outcome))


def leads(visit: Visit[DistrictScenario]) -> Mapping[str, Mapping[str, str]]:
    """School and Research open on the school that is changing fastest, and Plans here."""
    outcome = evaluate_district(visit.dataset, visit.scenario)
    school = tables.school_scenario(outcome, outcome.schools["id"][0])
    plan = visit.scenario if outcome.name else visit.scenario.updated(district=None)
    return {
        "/schools": school.query(),
        "/plans": plan.query(),
        "/research": {"unit": school.unit or ""},
    }


def download(visit: Visit[DistrictScenario], part: str) -> pd.DataFrame:
    return evaluate_district(visit.dataset, visit.scenario).table().round(6)


PAGE = Page(
    path=PATH,
    title="District",
    order=0,
    section="District",
    needs=("schools",),
    scenario=DistrictScenario,
    layout=layout,
    summary=summary,
    choices=district_choices,
    leads=leads,
    download=download,
)
