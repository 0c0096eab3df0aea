"""One district: how segregated it is, where that lies, and which schools are changing."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.scenarios.districts import DistrictOutcome, DistrictScenario, evaluate_district
from segdash.scenarios.watchlist import USUAL_YEARS
from segdash.web.components import answer_card, content, controls
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.district import charts, district_map, impact, pairs, tables, zones
from segdash.web.pages.district.pickers import district_options, pickers
from segdash.web.pages.schools.shared_controls import year_menu
from segdash.web.summary import Finding, Summary, Tile
from segdash.wording.districts.cards import split_finding
from segdash.wording.districts.headline import leading_group, projected, verdict
from segdash.wording.districts.sureness import district_notes, record_words
from segdash.wording.districts.terms import area_word, market_title, size_words
from segdash.wording.history import losing_caution
from segdash.wording.indices import in_hundred
from segdash.wording.names import group_names
from segdash.wording.numbers import percent

PATH = "/district"
_TABLE = f"/_table{PATH}"


def layout(request: PageRequest[DistrictScenario]) -> Component:
    outcome = evaluate_district(request.dataset, request.scenario)
    counted = pairs.counted(request, outcome)
    over_time = [*map(content.chart_card, [*charts.counts(outcome), *charts.over_time(outcome)])]
    first_screen = [
        *(pairs.card(request, each, outcome, counted) for each in pairs.table(outcome, counted)),
        html.Div(over_time, className="over-time") if over_time else None,
        *(
            district_map.map_card(request, outcome, each)
            for each in district_map.schools_map(outcome)
        ),
    ]
    contributing = [
        html.Section(content.table_parts(each), className="card", id="contributing")
        for each in tables.contributing(request, outcome)
    ]
    return content.article(
        _toolbar(request, outcome),
        _answer(request, outcome, pairs.offers(request, outcome, counted)),
        html.Div(first_screen, className="first-screen"),
        zones.card(request, outcome),
        impact.card(request, outcome),
        content.row(
            html.Div([tables.changing_card(request, outcome), *contributing], className="stack"),
            html.Div(
                [charts.mixes_card(request, outcome), charts.split(request, outcome)],
                className="stack",
            ),
        ),
        tables.every_school(request, outcome),
    )


def _finding(request: PageRequest[DistrictScenario], outcome: DistrictOutcome) -> Summary:
    return Summary(
        *verdict(request.dataset, outcome),
        caution=losing_caution(outcome.model),
        tiles=_tiles(outcome),
        origins=[size_words(outcome), f"Counted in {outcome.year}"],
        assumptions=list(district_notes(outcome)),
    )


def summary(request: PageRequest[DistrictScenario]) -> Summary:
    outcome = evaluate_district(request.dataset, request.scenario)
    counted = pairs.counted(request, outcome)
    # A brief has room for three rows, and the headline's own pair must be one.
    counted[2:] = sorted(counted[2:], key=lambda pair: pair.groups != outcome.panel.groups)
    found = replace(
        _finding(request, outcome),
        findings=[
            Finding(*split_finding(request.dataset, outcome)),
            *zones.findings(request, outcome),
        ],
        charts=[
            *charts.over_time(outcome),
            *district_map.schools_map(outcome),
            *charts.counts(outcome),
            charts.mixes(outcome),
        ],
        tables=[
            *pairs.table(outcome, counted),
            *tables.changing_fastest(request, outcome)[:1],
            *tables.contributing(request, outcome),
        ],
    )
    return impact.added_to(found, outcome)


def _tiles(outcome: DistrictOutcome) -> list[Tile]:
    if (group := leading_group(outcome)) is not None:
        who, area = group_names(outcome.panel)[group], area_word(outcome)
        here = Tile("These schools", percent(outcome.pair.parts[group]), who)
        around = Tile(f"Whole {area}", percent(outcome.market_pair.parts[group]), who)
        return [here, around] if area else [here]
    indices = outcome.pair.indices
    origin = "made up" if outcome.panel.provenance.simulated else "counted"
    years = sorted({min(indices), outcome.year})
    tiles = [Tile(f"Index, {year}", str(in_hundred(indices[year])), origin) for year in years]
    if ahead := projected(outcome):
        then, low, high = ahead
        likely = f"likely {low} to {high}" if low != high else ""
        tiles.append(Tile(f"{outcome.year + USUAL_YEARS}, projected", str(then), likely))
    return tiles


def _toolbar(request: PageRequest[DistrictScenario], outcome: DistrictOutcome) -> Component:
    return controls.toolbar(
        *pickers(outcome, _whole_market(request, outcome)),
        year_menu(outcome.market.file, outcome.year, rebuilds=True),
    )


def _answer(
    request: PageRequest[DistrictScenario], outcome: DistrictOutcome, offers: list[Component]
) -> Component:
    found, notes = _finding(request, outcome), {}
    if not outcome.model.is_flat:
        notes["How earlier projections did"] = [record_words(request.dataset, outcome)]
    takeaways = [
        html.A(label, href=request.link(route, request.scenario), download="", id=name)
        for name, label, route in (
            ("download", "Download table", _TABLE),
            ("brief", "One-page brief", f"/_brief{PATH}"),
        )
    ]
    remarks = [
        *offers,
        html.Span(content.badges(request, *found.origins), id="origins", className="badges"),
        answer_card.sureness(notes | {"What it rests on": list(found.assumptions)}),
        *takeaways,
    ]
    tiles = [
        html.Div([html.Span(label), html.Strong(value), html.Span(note)], className="tile")
        for label, value, note, _ in found.tiles
    ]
    parts = [
        html.H1(found.headline, id="verdict-today"),
        html.P(found.detail, id="verdict-change"),
        html.P(found.caution, id="cautions", className="cautions"),
        html.Div([part for each in remarks for part in (each, " ")], className="remarks"),
        html.Div(tiles, id="tiles", className="tiles"),
    ]
    return html.Section(html.Div(parts, id="verdict"), className="card answer")


def _whole_market(request: PageRequest[DistrictScenario], outcome: DistrictOutcome) -> str:
    return f"All of {market_title(request.dataset, outcome)}"


def district_choices(
    request: PageRequest[DistrictScenario], key: str, typed: str
) -> list[dict[str, str]]:
    outcome = evaluate_district(request.dataset, request.scenario)
    return district_options(outcome, typed, _whole_market(request, outcome))


def leads(request: PageRequest[DistrictScenario]) -> Mapping[str, Mapping[str, str]]:
    """School and Research open on the school that is changing fastest, and Plans here."""
    outcome = evaluate_district(request.dataset, request.scenario)
    school = tables.school_scenario(outcome, outcome.changed_most["id"][0])
    plan = request.scenario if outcome.name else request.scenario.updated(district=None)
    return {
        "/schools": school.query(),
        "/plans": plan.upgraded_query(),
        "/research": {"unit": school.unit or ""},
    }


def download(request: PageRequest[DistrictScenario], part: str) -> pd.DataFrame:
    return evaluate_district(request.dataset, request.scenario).table().round(6)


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
