"""A school's profile, its neighbors, and the pages that take its scenario further."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.mixes import counts_by_group
from segdash.scenarios.neighborhood_mix import SchoolZone
from segdash.scenarios.schools import Outcome
from segdash.scenarios.schools.neighbors import district_of, nearest_schools
from segdash.web.components import content
from segdash.web.components.menus import keys_for
from segdash.web.components.nearby_links import tract_link
from segdash.web.components.parts_bar import mix_parts, parts_bar
from segdash.web.pages import PageRequest, all_pages
from segdash.web.pages.ahead import Ahead
from segdash.wording.names import capital, group_names, level_words, pair_people, unit_size
from segdash.wording.neighborhood_mix import NO_HOMES, school_finding, school_notes
from segdash.wording.numbers import percent

_FURTHER = {
    "/schools/effects": "Who else is affected?",
    "/schools/goals": "What would it take?",
    "/schools/three-groups": "What if Black and Hispanic students are counted apart?",
    "/schools/backtest": "How well has the projection done here?",
}


def district_keys(outcome: Outcome) -> dict[str, str]:
    """The link's keys for the District page that holds this school."""
    market = outcome.scenario.market or outcome.market.name
    keys = {"district": district_of(outcome) or "all", "year": str(outcome.year), "market": market}
    return {key: value for key, value in keys.items() if value}


def about(outcome: Outcome) -> str:
    """The district, level and size, which tell a school from others of the same name."""
    level = level_words(outcome.units.label("level")[outcome.unit])
    return " · ".join(filter(None, (district_of(outcome), level, _students(outcome))))


def _students(outcome: Outcome) -> str:
    return "".join(unit_size(outcome.panel, outcome.year, outcome.scenario.unit or ""))


def profile(request: PageRequest[Any], outcome: Outcome) -> Component:
    district = district_of(outcome)
    link = html.A(district, href=request.link("/district", None, **district_keys(outcome)))
    facts: list[Any] = [link, " · ", _students(outcome)] if district else [_students(outcome)]
    counts = counts_by_group(outcome.panel, outcome.year, outcome.city.positions[[outcome.unit]])
    return content.following("profile", [html.P(facts), parts_bar(mix_parts(counts))])


def surroundings(page: Ahead) -> Component:
    request = page.request
    links = [
        html.A(
            question,
            href=request.link(path, None, **keys_for(all_pages()[path], request.scenario.query())),
        )
        for path, question in _FURTHER.items()
        if not all_pages()[path].lacks(request.dataset)
    ]
    parts = [
        *_neighbors(request, page.view.outcome),
        html.H2("Try a ready change"),
        page.preset_links(),
        html.H2("Ask further"),
        content.bullets([*links, *tract_link(request), content.table_link(request, page.path)]),
        None if request.dataset.homes else content.caption(NO_HOMES),
    ]
    return html.Section(content.following("surroundings", parts), className="card further")


def zone_card(zone: SchoolZone | None) -> Component:
    """The school's mix, over that of the children who live in its zone."""
    heading, text = school_finding(zone)
    parts: list[Component] = [html.H2(heading, id="zone-title"), html.P(text, id="zone-finding")]
    if zone and zone.is_comparable:
        labels = "Its students", f"{capital(zone.catchment.homes.counted)} in its zone"
        for side, label in enumerate(labels):
            counts = {group: each[[side]] for group, each in zone.mix.items()}
            parts += [html.H3(label), parts_bar(mix_parts(counts, with_counts=True))]
        parts.append(content.caption(" ".join(school_notes(zone))))
    return html.Section(content.following("zone", parts), className="card further")


def _neighbors(request: PageRequest[Any], outcome: Outcome) -> list[Component]:
    near = nearest_schools(outcome)
    if near.empty:
        return []
    links = request.links("/schools", request.scenario.unchanged(), "unit", near["id"])
    placed, group = bool(near["miles"].notna().all()), group_names(outcome.panel)[1]
    rows = [
        [
            [html.A(school["name"], href=link), html.Div(html.Small(school["district"]))],
            *([f"{school['miles']:.1f}"] if placed else []),
            f"{school['total']:,.0f}",
            percent(school["share"]),
        ]
        for school, link in zip(near.to_dict("records"), links, strict=True)
    ]
    header = [
        "School",
        *(["Miles"] if placed else []),
        capital(pair_people(outcome.panel)),
        f"{capital(group)} share",
    ]
    title = "The nearest schools of its level" if placed else "Its district’s largest of its level"
    return [html.H2(title), content.table(header, rows)]
