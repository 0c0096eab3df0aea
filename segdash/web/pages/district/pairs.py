"""The District page's table of every pair of groups. Each row leads to that pair's page."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.panels import Panel
from segdash.scenarios.districts import DistrictOutcome
from segdash.scenarios.districts.pairs import PairCount, every_pair, most_balanced
from segdash.scenarios.market_split import WHOLE
from segdash.web.components import content
from segdash.web.pages import PageRequest
from segdash.web.summary import Cell, Table
from segdash.wording.districts.cards import pairs_finding
from segdash.wording.districts.headline import leading_group
from segdash.wording.districts.terms import area_word, students
from segdash.wording.names import capital, pair_name
from segdash.wording.numbers import index_points


def _stored(request: PageRequest[Any]) -> Panel:
    return (request.dataset.stored or request.dataset).require("schools")


def counted(request: PageRequest[Any], outcome: DistrictOutcome) -> list[PairCount]:
    """Every pair's counts, from the data as stored, since regrouping may have dropped years."""
    members = outcome.market.members[outcome.members]
    return every_pair(_stored(request), members, outcome.year, outcome.panel.groups)


def table(outcome: DistrictOutcome, pairs: list[PairCount]) -> list[Table]:
    """Nothing, where there is only one pair or no pair has an index."""
    if len(pairs) < 2 or all(pair.today is None for pair in pairs):
        return []
    start = min(year for pair in pairs for year in pair.indices)
    years = sorted({start, outcome.year})
    rows: list[list[str | Cell]] = [
        [
            Cell(capital(pair_name(pair.groups)), "*" if pair.today and pair.is_lopsided else ""),
            *(_index(pair, year) for year in years),
        ]
        for pair in pairs
    ]
    starred = any(pair.today and pair.is_lopsided for pair in pairs)
    footnote = "* One of the two groups is so small here that the index says little."
    title, caption = pairs_finding(pairs), "The index of segregation, from 0 to 100."
    header = ["Students", *map(str, years)]
    return [Table(title, header, rows, caption, footnote=footnote if starred else "")]


def _index(pair: PairCount, year: int) -> Cell:
    """The cell for a pair's earlier index, with the year if the pair was first counted later."""
    if year in pair.indices:
        return Cell(index_points(pair.indices[year]))
    first = min(pair.indices, default=pair.year)
    if year < first < pair.year:
        return Cell(index_points(pair.indices[first]), f"in {first}")
    return Cell("–")


def _link(request: PageRequest[Any], pair: PairCount) -> str:
    """The pair that the data were stored with needs no key."""
    keys = None if pair.groups == _stored(request).groups else ",".join(pair.groups)
    return request.link("/district", request.scenario, compare=keys)


def card(
    request: PageRequest[Any], found: Table, outcome: DistrictOutcome, pairs: list[PairCount]
) -> Component:
    rows: list[list[Any]] = []
    for pair, (name, *indices) in zip(pairs, found.rows, strict=True):
        assert isinstance(name, Cell)
        label: Any = name.text
        if pair.counts.any():
            current = "true" if pair.groups == outcome.panel.groups else None
            label = html.A(
                label, href=_link(request, pair), **content.attributes(aria_current=current)
            )
        width = 0 if pair.is_lopsided else pair.today or 0
        bar = html.Div(className="index-bar", style={"width": f"{width:.0%}"})
        rows.append([[label, name.beside, bar], *indices])
    parts = [
        html.H2(found.title, id="by-pair-title"),
        content.caption(f"{found.caption} Choose a pair, and the whole page follows."),
        content.table(found.header, rows),
        content.caption(found.footnote) if found.footnote else None,
    ]
    return html.Section(parts, className="card", id="by-pair")


def offers(
    request: PageRequest[Any], outcome: DistrictOutcome, pairs: list[PairCount]
) -> list[Component]:
    """Links to another pair and to the schools around, for when the index says little."""
    if leading_group(outcome) is None:
        return []
    links = {}
    if better := most_balanced(pairs):
        links[f"Compare {students(better.groups)} instead"] = _link(request, better)
    if area := area_word(outcome):
        whole = request.scenario.updated(district=WHOLE)
        links[f"See the whole {area}"] = request.link("/district", whole)
    return [html.A(words, href=link, className="offer") for words, link in links.items()]
