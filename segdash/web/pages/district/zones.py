"""The District page's card on how much of its segregation its zones alone would give."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.districts import DistrictOutcome
from segdash.scenarios.neighborhood_mix import LevelZones, by_level, district_homes
from segdash.web.components import content
from segdash.web.pages import PageRequest
from segdash.web.summary import Cell, Finding
from segdash.wording import neighborhood_mix as says
from segdash.wording.numbers import index_points

_ONWARD = {"/plans": "Redraw the zones in a plan", "/plans/zones": "Find the best zones"}


def _found(
    request: PageRequest[Any], outcome: DistrictOutcome
) -> tuple[str, str, str, list[LevelZones]]:
    """A heading, a sentence, its notes and its levels; all empty where no homes are known."""
    if not (homes := district_homes(request.dataset, outcome)):
        return "", "", "", []
    levels = by_level(homes)
    heading, text = says.district_finding(homes, levels, outcome.pair.is_lopsided)
    if not levels or text == says.ALL_AGES:
        return heading, text, "", []
    return heading, text, " ".join(says.district_notes(homes, levels)), levels


def findings(request: PageRequest[Any], outcome: DistrictOutcome) -> list[Finding]:
    heading, text, notes, levels = _found(request, outcome)
    return [Finding(heading, f"{text} {notes}".strip())] if levels else []


def card(request: PageRequest[Any], outcome: DistrictOutcome) -> Component:
    heading, text, notes, levels = _found(request, outcome)
    if not heading:
        return html.P(says.NO_HOMES, className="caption", id="zones")
    rows = [
        [
            Cell(each.level.capitalize() or "Not given", "(estimated)" if each.estimated else ""),
            f"{each.zoned:,} of {each.schools:,}",
            *map(index_points, (each.zones_alone, each.today)),
        ]
        for each in levels
    ]
    plan = request.scenario if outcome.name else request.scenario.updated(district=None)
    keys = plan.upgraded_query()
    if len(levels) > 1 and says.leading(levels).level:
        keys |= {"level": says.leading(levels).level}
    keys = {key: keys[key] for key in ("district", "level", "year", "market") if key in keys}
    links = [
        html.A(words, href=request.link(path, None, **keys)) for path, words in _ONWARD.items()
    ]
    words = [html.H2(heading, id="zones-title"), html.P(text, id="zones-finding")]
    words += [content.caption(notes), html.P(links, className="onward")]
    table = content.table(["Level", "Zoned schools", "Zones alone", "Today"], rows)
    parts = [html.Div(words), table if len(levels) > 1 else None]
    return html.Section(parts, className="card", id="zones")
