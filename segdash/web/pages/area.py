"""A place found by name: the residents and the students near it."""

from collections.abc import Mapping

import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.figures.area import area_map
from segdash.scenarios.area import RADII, Area, AreaScenario, Part, evaluate_area
from segdash.scenarios.mixes import RACES
from segdash.scenarios.tracts.places import named_units
from segdash.web.components import content, controls, grid
from segdash.web.components.counts_chart import counts_chart
from segdash.web.pages import Page, PageRequest
from segdash.web.summary import Cell, Chart, Summary, Table
from segdash.wording import area as words
from segdash.wording.names import capital, group_name, people
from segdash.wording.numbers import counted, percent

PATH = "/area"
_PAGES = {"schools": "/schools", "tracts": "/neighborhoods"}
_MARKS = {"schools": "A solid dot is a school.", "tracts": "A large, soft disc is a tract."}


def layout(request: PageRequest[AreaScenario]) -> Component:
    area, found = evaluate_area(request.dataset, request.scenario), summary(request)
    radii = {miles: words.miles_words(miles) for miles in sorted({*RADII, area.miles})}
    takeaways = [
        html.A(
            label,
            href=request.link(route + PATH, request.scenario),
            download="",
            className="button",
        )
        for label, route in (("Download table", "/_table"), ("Brief", "/_brief"))
    ]
    radius = controls.menu("miles", "Radius", area.miles, radii, rebuilds=True)
    sentences = html.H1(found.headline), html.P(found.detail)
    top = [
        controls.toolbar(radius, html.Div(takeaways if area.parts else [], className="actions")),
        html.Div([*sentences, html.Div(content.badges(request))], id="verdict", className="lede"),
    ]
    if not area.parts:
        return content.article(*top)
    drawn, *charts = found.charts
    return content.article(
        *top,
        html.P(found.caution, id="cautions", className="cautions") if found.caution else None,
        html.Div(
            [
                content.chart_card(drawn, picks="link", tools=content.streets_button(request)),
                html.Div(list(map(content.table_card, found.tables))),
            ],
            id="area",
        ),
        content.row(*map(content.chart_card, charts)) if charts else None,
        content.row(*(_members(request, part) for part in area.parts)),
        content.card("What this rests on", content.bullets(found.assumptions)),
    )


def summary(request: PageRequest[AreaScenario]) -> Summary:
    area = evaluate_area(request.dataset, request.scenario)
    notes, charts = words.notes(area), [_map(request, area)] if area.parts else []
    for part in area.parts:
        if len(part.headcounts.years) > 1:
            charts.append(counts_chart(part.panel, part.members, name=people(part.panel.kind)))
    return Summary(
        words.headline(area),
        words.detail(area),
        content.cautions_among(notes),
        charts=charts,
        tables=list(map(_by_group, area.parts)),
        assumptions=notes,
    )


def _map(request: PageRequest[AreaScenario], area: Area) -> Chart:
    kinds = [part.panel.kind for part in area.parts]
    return Chart(
        "map",
        f"The {' and '.join(kinds)}, by their {group_name(area.parts[-1].panel.groups[1])} share",
        area_map(area, {part.panel.kind: _links(request, part) for part in area.parts}),
        " ".join(_MARKS[kind] for kind in kinds),
        hint="Click one to open it.",
        shape="map",
    )


def _links(request: PageRequest[AreaScenario], part: Part) -> dict[str, str]:
    ids = [part.panel.units.ids[at] for at in part.current]
    path = _PAGES[part.panel.kind]
    return {unit: request.link(path, unit=unit) for unit in ids}


def _by_group(part: Part) -> Table:
    found = part.headcounts
    ends = sorted({0, len(found.years) - 1})
    rows: list[list[str | Cell]] = [
        [
            capital(group_name(group)),
            *(Cell(f"{counts[at]:,.0f}", percent(counts[at] / found.totals[at])) for at in ends),
        ]
        for group, counts in found.groups.items()
    ]
    rows.append(["All", *(f"{found.totals[at]:,.0f}" for at in ends)])
    header = ["Group", *(str(found.years[at]) for at in ends)]
    who, merged = people(part.panel.kind), [race for race in RACES if race not in found.groups]
    is_wider = merged and {"white", "other"} <= found.groups.keys()
    footnote = f"“Other” includes {group_name('+'.join(merged))} {who}." if is_wider else ""
    return Table(f"{capital(who)}, by group", header, rows, footnote=footnote)


def _members(request: PageRequest[AreaScenario], part: Part) -> Component:
    panel, at = part.panel, part.current
    rows = {
        "name": named_units(panel).take(at).names,
        "link": list(_links(request, part).values()),
        "miles": part.miles[at],
        "size": panel.everyone[part.period, at],
        "share": panel.shares[part.period, at],
    }
    columns = [
        grid.text_column("name", capital(panel.noun), link="link") | {"flex": 4},
        grid.number_column("miles", "Miles", ".1f", minWidth=70),
        grid.number_column("size", capital(people(panel.kind)), ",.0f", minWidth=95),
        grid.number_column("share", f"{capital(group_name(panel.groups[1]))} share", ".0%"),
    ]
    whole = content.table_link(request, PATH, panel.noun)
    table = grid.grid(f"area-{panel.kind}", pd.DataFrame(rows), columns, whole)
    return content.card(f"{counted(len(at), panel.noun)} in {part.year}, the nearest first", table)


def leads(request: PageRequest[AreaScenario]) -> Mapping[str, Mapping[str, str]]:
    """School and Neighborhood open on the ones nearest to the center."""
    return {
        _PAGES[part.panel.kind]: {"unit": part.panel.units.ids[part.current[0]]}
        for part in evaluate_area(request.dataset, request.scenario).parts
    }


PAGE = Page(
    path=PATH,
    title="Area",
    order=25,
    scenario=AreaScenario,
    layout=layout,
    summary=summary,
    leads=leads,
    download=lambda request, _: evaluate_area(request.dataset, request.scenario).table().round(4),
)
