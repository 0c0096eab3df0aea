"""One district: how segregated it is, where that lies, and which schools are changing."""

from collections.abc import Mapping

import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.scenarios.districts import DistrictOutcome, DistrictScenario, evaluate_district
from segdash.web.components import content, controls
from segdash.web.pages import Page, Visit
from segdash.web.pages.district import charts, tables
from segdash.web.pages.district.pickers import district_options, pickers
from segdash.web.pages.schools.shared_controls import year_menu
from segdash.wording import districts
from segdash.wording.names import share_meaning
from segdash.wording.places import market_name

PATH = "/district"
_TABLE = f"/_table{PATH}"


def layout(visit: Visit[DistrictScenario]) -> Component:
    outcome = evaluate_district(visit.dataset, visit.scenario)
    notes = districts.notes(outcome)
    return content.article(
        _toolbar(visit, outcome),
        _verdict(visit, outcome, notes),
        content.row(tables.changing_fastest(visit, outcome), *charts.over_time(outcome)),
        content.row(charts.mixes(visit, outcome), *charts.schools_map(visit, outcome)),
        content.row(charts.split(visit, outcome), *tables.contributing(visit, outcome)),
        tables.every_school(visit, outcome),
        content.card("What this rests on", content.bullets(notes)),
    )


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


def _verdict(
    visit: Visit[DistrictScenario], outcome: DistrictOutcome, notes: list[str]
) -> Component:
    today, change = districts.verdict(visit.dataset, outcome)
    origins = [districts.size_words(outcome), f"Counted in {outcome.year}"]
    origins += ["Later years projected"] * (not outcome.model.is_flat)
    meaning = html.Span(share_meaning(outcome.panel), className="caption")
    cautions = content.cautions_among(notes)
    sentences = [html.H1(today, id="verdict-today"), html.P(change, id="verdict-change")]
    return html.Div(
        [
            html.Div(sentences, id="verdict"),
            html.P(cautions, id="cautions", className="cautions") if cautions else None,
            html.Div([*content.badges(visit, *origins), meaning], id="origins", className="badges"),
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
    choices=district_choices,
    leads=leads,
    download=download,
)
