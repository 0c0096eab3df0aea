"""What a page says, read from its own layout, so that no brief or slide can disagree with it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from dash import dcc, html

from segdash.errors import InputError
from segdash.figures.theme import Figure
from segdash.web.components.layout_tree import classes, named, of_class, of_kind, text
from segdash.web.pages import Page, Visit
from segdash.web.renderer import filled
from segdash.web.sharing.chosen_settings import Choice, choices_of


@dataclass(frozen=True)
class Chart:
    """A second figure is the legend of the first."""

    name: str
    title: str
    caption: str
    figures: list[Figure]

    @property
    def is_map(self) -> bool:
        return "map" in self.figures[0]["layout"]


@dataclass(frozen=True)
class Table:
    """Each cell is its text and the number of columns that it spans."""

    title: str
    caption: str
    head: list[list[tuple[str, int]]]
    body: list[list[tuple[str, int]]]

    def plain(self, rows: int) -> tuple[list[str], list[list[str]]]:
        """The last row of its head and the first `rows` of its body, as text."""
        header, *body = ([cell for cell, _ in row] for row in (self.head[-1], *self.body[:rows]))
        return header, body


@dataclass(frozen=True)
class Summary:
    """`findings` are those of cards other than the verdict: a heading and its paragraph.

    `about` tells a school from its namesakes.
    """

    headline: str
    detail: str
    chance: str
    cautions: str
    findings: list[tuple[str, str]]
    about: str
    origins: list[str]
    notes: list[str]
    choices: list[Choice]
    charts: list[Chart]
    tables: list[Table]

    @property
    def changes(self) -> list[Choice]:
        return [choice for choice in self.choices if choice.changed]


def summarize(page: Page[Any], visit: Visit[Any]) -> Summary:
    body = filled(page, visit)
    top = next(iter(of_class(body, "verdict") or of_class(body, "lede")), None)
    if top is None:
        raise InputError(f"The {page.title} page has no finding to show. Choose another page.")
    sentence = named(top, "verdict-change") or of_kind(top, html.P)
    cards = page.printed(visit) if page.printed else of_class(body, "card")
    cautions = [card for card in cards if text(of_kind(card, html.H2)) != "How this works"]
    lists = [named(body, "notes"), *of_class(cautions, "bullets")]
    return Summary(
        headline=text(of_kind(top, html.H1)),
        detail=text(sentence),
        chance=text(named(top, "verdict-chance")),
        cautions=text(named(top, "cautions")),
        findings=list(_findings(cards)),
        about=" · ".join(map(text, of_kind(named(body, "profile"), html.P)[:2])),
        origins=[text(badge) for badge in of_kind(of_class(top, "badge"), html.Span)],
        notes=[text(item) for item in of_kind(lists, html.Li) if not of_kind(item, html.A)],
        choices=choices_of(page, visit, body),
        charts=[_chart(card) for card in cards if "chart" in classes(card)],
        tables=[
            _table(card, table)
            for card in cards
            for table in of_kind(card, html.Table)[:1]
            if "further" not in classes(card)
        ],
    )


def _findings(cards: list[Any]) -> Iterator[tuple[str, str]]:
    for card in cards:
        if found := of_class(card, "finding"):
            yield text(of_kind(card, html.H2)), text(found)


def _chart(card: Any) -> Chart:
    graphs = of_kind(card, dcc.Graph)
    return Chart(
        name=graphs[0].id["chart"],
        title=text(of_kind(card, html.H2)),
        caption=text(of_class(card, "caption")).partition(" Click ")[0],
        figures=[graph.figure for graph in graphs],
    )


def _without_buttons(cell: Any) -> str:
    parts = cell.children if isinstance(cell.children, list) else [cell.children]
    return text([part for part in parts if not of_class(part, "button")])


def _table(card: Any, table: Any) -> Table:
    def rows(kind: type) -> list[list[tuple[str, int]]]:
        return [
            [
                (_without_buttons(cell), getattr(cell, "colSpan", 1))
                for cell in of_kind(row, html.Th, html.Td)
            ]
            for row in of_kind(of_kind(table, kind), html.Tr)
        ]

    caption = " ".join(map(text, of_class(card, "caption")))
    return Table(text(of_kind(card, html.H2)[:1]), caption, rows(html.Thead), rows(html.Tbody))
