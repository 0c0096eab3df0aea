"""One district: how segregated it is, where that lies, and which schools are changing."""

from collections.abc import Mapping

from dash import Dash, html
from dash.development.base_component import Component
from flask import Response, request

from segdash.export import spreadsheet_csv
from segdash.scenarios.districts import DistrictOutcome, DistrictScenario, evaluate_district
from segdash.scenarios.districts.directory import districts_of
from segdash.scenarios.links import parse_query
from segdash.scenarios.market_split import WHOLE
from segdash.scenarios.search import search_districts
from segdash.web.components import content, controls
from segdash.web.pages import Page, Visit
from segdash.web.pages.district import charts, tables
from segdash.web.pages.schools.shared_controls import year_menu
from segdash.web.site import Site
from segdash.wording import districts
from segdash.wording.places import market_name

PATH = "/district"
_TABLE = f"/_table{PATH}"
_OFFERED = 60
_LEVELS = ("elementary", "middle", "high", "other")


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
    picker = controls.search_box(
        "district",
        "District",
        asked.district,
        district_choices(visit, "district", ""),
        name="picker",
        clears=["level"],
        rebuilds=True,
    )
    levels = {level: level.capitalize() for level in _LEVELS if level in outcome.levels}
    level = controls.choice("level", "Level", asked.level, {WHOLE: "All"} | levels, rebuilds=True)
    takeaways = [
        html.A(label, href=visit.link(route, asked), download="", className="button", id=name)
        for name, label, route in (
            ("download", "Download table", _TABLE),
            ("brief", "One-page brief", f"/_brief{PATH}"),
        )
    ]
    return controls.toolbar(
        *[picker] * bool(districts_of(outcome.market.file)),
        *[level] * (len(levels) > 1 or asked.level != WHOLE),
        year_menu(outcome.market.file, outcome.year, rebuilds=True),
        html.Div(takeaways, className="actions"),
    )


def _verdict(
    visit: Visit[DistrictScenario], outcome: DistrictOutcome, notes: list[str]
) -> Component:
    today, change = districts.verdict(visit.dataset, outcome)
    origins = [districts.size_words(outcome), f"Counted in {outcome.year}"]
    origins += ["Years ahead projected here"] * (not outcome.model.is_flat)
    cautions = content.cautions_among(notes)
    sentences = [html.H1(today, id="verdict-today"), html.P(change, id="verdict-change")]
    return html.Div(
        [
            html.Div(sentences, id="verdict"),
            html.P(cautions, id="cautions", className="cautions") if cautions else None,
            html.Div(content.badges(visit, *origins), id="origins", className="badges"),
        ],
        className="lede",
    )


def district_choices(visit: Visit[DistrictScenario], key: str, typed: str) -> list[dict[str, str]]:
    """The best matches, the chosen district, and its whole market."""
    outcome = evaluate_district(visit.dataset, visit.scenario)
    found = [each.name for each in search_districts(outcome.market.file, typed)[:_OFFERED]]
    # The box filters again by itself, less forgivingly: `search` makes it agree.
    options = [{"value": name, "label": name, "search": typed} for name in found]
    kept = {WHOLE: f"All of {market_name(visit.dataset, outcome.market)}"}
    kept |= {outcome.name: outcome.name} if outcome.name and outcome.name not in found else {}
    always = [{"value": value, "label": label, "search": ""} for value, label in kept.items()]
    return [*options, *always] if typed else [*always, *options]


def leads(visit: Visit[DistrictScenario]) -> Mapping[str, Mapping[str, str]]:
    """The School page opens on the school that is changing fastest."""
    outcome = evaluate_district(visit.dataset, visit.scenario)
    return {"/schools": tables.school_scenario(outcome, outcome.schools["id"][0]).query()}


def add_download(app: Dash, site: Site) -> None:
    def district_table() -> Response:
        visit = PAGE.visit(site, parse_query(request.query_string.decode(errors="replace")))
        table = evaluate_district(visit.dataset, visit.scenario).table()
        attached = {"Content-Disposition": 'attachment; filename="segdash-district.csv"'}
        return Response(spreadsheet_csv(table.round(6)), mimetype="text/csv", headers=attached)

    app.server.get(site.link(_TABLE))(district_table)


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
    callbacks=add_download,
)
