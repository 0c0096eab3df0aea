"""A page, or one of its charts, without the frame: for an iframe on another site."""

from collections.abc import Iterator, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.web.components.content import attributes, badges
from segdash.web.pages import Page, PageRequest
from segdash.web.summary import listed
from segdash.wording.credits import data_credit


def embedded(
    page: Page[Any], request: PageRequest[Any], notices: Sequence[str], body: Component, part: str
) -> Component:
    """`part` is a chart's id. Any other text, such as "page", gives the whole page.

    A chart of one school or tract does not name it, so the headline and the changes come too.
    """
    if page.path == "/data":
        body = html.P("The Data page cannot be embedded.", className="remark")
    card = next((card for card in _of_class(body, "chart") if _named(card, part)), None)
    origins, changes = _of_class(body, "badges")[:1] if card else [], None
    if card and page.summary:
        found = page.summary(request)
        origins = [html.Div(badges(request, *found.origins), className="badges")]
        changes = html.P(listed(found.changes), className="chance") if found.changes else None
    credit = data_credit(request.dataset)
    whole = html.A("Open in segdash", href=request.link(page.path, request.scenario), id="whole")
    return html.Div(
        [
            html.Div([html.P(text, className="notice") for text in notices], role="status"),
            html.Main([_named(body, "verdict-today"), changes, card] if card else body),
            html.Footer([*origins, html.Span(f"Data: {credit}."), whole]),
        ],
        className="frame embed one-chart" if card else "frame embed",
        **attributes(data_source=credit),
    )


def _parts(node: Any) -> Iterator[Any]:
    """Every component in `node`, itself included, in reading order."""
    if isinstance(node, list | tuple):
        for child in node:
            yield from _parts(child)
    elif isinstance(node, Component):
        yield node
        yield from _parts(getattr(node, "children", None))


def _of_class(node: Any, name: str) -> list[Any]:
    return [part for part in _parts(node) if name in str(getattr(part, "className", "")).split()]


def _named(node: Any, name: str) -> Any:
    return next((part for part in _parts(node) if getattr(part, "id", None) == name), None)
