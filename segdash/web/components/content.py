"""Charts, the verdict, tables and the two kinds of page that hold them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from segdash.figures.theme import Figure, figure
from segdash.web.pages import PageRequest, Updates
from segdash.web.summary import Cell, Chart, Summary, Table
from segdash.wording.names import who_is_counted
from segdash.wording.urgency import Caution

FOLLOWS = "data-follows"
_SIMULATED = "Simulated data"

_PLOTLY: Any = {"displayModeBar": False, "showSendToCloud": False, "scrollZoom": "map"}


def attributes(**given: Any) -> dict[str, Any]:
    """`data-` and `aria-` attributes, from keywords with underscores. None is left out."""
    return {key.replace("_", "-"): value for key, value in given.items() if value is not None}


def following(name: str, children: Any, class_name: str = "") -> Component:
    """A part of a layout that is built again whenever the scenario settles. It has no controls."""
    return html.Div(children, id=name, className=class_name, **attributes(data_follows=""))


def plot(
    name: str, drawn: Figure | None = None, *, picks: str | None = None, opens: str | None = None
) -> Component:
    """A bare figure. With `picks`, a click sets that key of the URL to the point's `customdata`.

    That URL is the page's own, or the link that it `opens`.
    """
    # A map of another place is made afresh: one kept in place would be fitted to its old size.
    key = drawn["layout"].get("uirevision") if drawn else None
    graph = dcc.Graph(
        id={"chart": name}, figure=drawn or figure([]), config=_PLOTLY, responsive=True
    )
    return html.Div(
        graph, id=name, key=key, className="plot", **attributes(data_picks=picks, data_opens=opens)
    )


def chart(
    name: str,
    title: str = "",
    drawn: Figure | None = None,
    *,
    caption: Any = None,
    picks: str | None = None,
    opens: str | None = None,
    shape: str = "",
    beside: Component | None = None,
    tools: Sequence[Component] = (),
) -> Component:
    """A figure under a title that states its finding. Give both here, or later by `show_chart`.

    Its `shape` may be "square", "tall" or "map". A `caption` of "" is filled in later too.
    """
    heading = html.Div(
        [
            html.H2(title, id=f"{name}-title"),
            html.Div(list(tools), className="tools"),
            data_button(),
        ],
        className="heading",
    )
    return html.Section(
        [
            heading,
            None if caption is None else html.P(caption, id=f"{name}-caption", className="caption"),
            html.Div([plot(name, drawn, picks=picks, opens=opens), beside], className="plots"),
        ],
        className=f"card chart {shape}".strip(),
    )


def chart_card(found: Chart, **options: Any) -> Component:
    """`options` are those of `chart`, and override the chart's own."""
    own: dict[str, Any] = {"caption": _on_the_page(found) or None, "shape": found.shape}
    return chart(found.name, found.title, found.figure, **own | options)


def _on_the_page(found: Chart) -> str:
    return f"{found.caption} {found.hint}".strip()


def data_button() -> Component:
    """A button that opens the table and the downloads of the chart in the same card."""
    label = "Table and downloads"
    return html.Button(className="quiet exports", title=label, **attributes(aria_label=label))


def show_plot(name: str, drawn: Figure) -> Updates:
    return {f'{{"chart":"{name}"}}': {"figure": drawn}}


def show_chart(name: str, title: str, drawn: Figure) -> Updates:
    return show_text(f"{name}-title", title) | show_plot(name, drawn)


def show_text(name: str, children: Any) -> Updates:
    return {name: {"children": children}}


def table_link(request: PageRequest[Any], path: str, noun: str = "school") -> Component:
    """A link to the `download` of the page at `path`, which has every row."""
    address = request.link(f"/_table{path}", request.scenario)
    return html.A(f"Download every {noun}", href=address, download="")


def streets_button(request: PageRequest[Any]) -> list[Component]:
    """Street tiles come from another site, so they load only when asked for."""
    settings = request.site.settings
    if request.dataset.simulated or not settings.tiles:
        return []
    tiles = attributes(
        data_tiles=settings.tiles, data_credit=settings.tiles_credit, aria_pressed="false"
    )
    return [html.Button("Streets", className="quiet", title="Load a street map", **tiles)]


def badges(request: PageRequest[Any], *origins: str) -> list[Component]:
    """Badges that say where the numbers on a page come from."""
    return list(map(_badge, origin_labels(request, origins)))


def origin_labels(request: PageRequest[Any], origins: Iterable[str]) -> list[str]:
    """Simulated data are always labeled, whatever else is."""
    return list(dict.fromkeys([*([_SIMULATED] if request.dataset.simulated else []), *origins]))


def origins(labels: Iterable[str]) -> Component:
    """The badges of another page."""
    return html.Div(list(map(_badge, labels)), className="badges")


def _badge(label: str) -> Component:
    return html.Span(label, className="badge simulated" if label == _SIMULATED else "badge")


def verdict_panel() -> Component:
    """The sentences that come first, and what they rest on: see `show_verdict`, `show_notes`."""
    chance = html.Span(id="verdict-chance", className="settles")
    sentences = [html.H1(id="verdict-today"), html.P([html.Span(id="verdict-change"), " ", chance])]
    live = attributes(aria_live="polite", aria_atomic="true")
    notes = html.Details(
        [html.Summary("What this rests on"), html.Ul(id="notes", className="items", tabIndex=0)],
        className="dropdown notes",
    )
    return html.Section(
        [
            html.Div(sentences, id="verdict", **live),
            html.P(id="cautions", className="cautions settles", role="status"),
            html.Div([html.Div(id="origins", className="badges"), notes], className="basis"),
        ],
        className="card verdict",
    )


def show_verdict(today: str, change: str) -> Updates:
    return show_text("verdict-today", today) | show_text("verdict-change", change)


def show_notes(origins: Sequence[Component], notes: Sequence[str]) -> Updates:
    """Updates that show the origins and notes. A `Caution` is shown in the verdict too."""
    return (
        show_text("origins", list(origins))
        | show_text("cautions", cautions_among(notes))
        | show_text("notes", list(map(html.Li, notes)))
    )


def show_finding(found: Summary) -> Updates:
    """An explorer's sentences and charts. Each chart is laid out with a `caption` of ""."""
    updates = show_verdict(found.headline, found.detail)
    for each in found.charts:
        updates |= show_chart(each.name, each.title, each.figure)
        updates |= show_text(f"{each.name}-caption", _on_the_page(each))
    return updates


def show_summary(request: PageRequest[Any], found: Summary) -> Updates:
    """Updates that show a summary's finding, with its origins and assumptions."""
    return show_finding(found) | show_notes(badges(request, *found.origins), found.assumptions)


def cautions_among(notes: Iterable[str]) -> str:
    return " ".join(note for note in notes if isinstance(note, Caution))


def explorer(controls: Sequence[Component | None], charts: Sequence[Component]) -> Component:
    """The verdict, controls and charts. On a phone the first chart stays above the controls."""
    lead, *others = charts
    sidebar = html.Section(
        list(controls), className="controls", **attributes(aria_label="Scenario")
    )
    return html.Div(
        [
            verdict_panel(),
            html.Div([lead, sidebar], className="stage"),
            html.Div(others, className="charts"),
        ],
        className="explorer",
    )


def article(*children: Component | None) -> Component:
    """A page to be read from top to bottom."""
    return html.Div(list(children), className="article")


def lede(request: PageRequest[Any], heading: str, text: Any, *origins: str) -> Component:
    """An article's finding, in a sentence and a paragraph."""
    kind = request.scenario.compared_kind(request.dataset)
    if kind and (only := who_is_counted(request.dataset.require(kind))):
        text = [only, " ", text]
    return html.Div(
        [html.H1(heading), html.P(text), html.Div(badges(request, *origins), className="badges")],
        className="lede",
    )


def summary_lede(request: PageRequest[Any], found: Summary) -> Component:
    return lede(request, found.headline, found.detail, *found.origins)


def card(title: str, *children: Any, shape: str = "") -> Component:
    return html.Section([html.H2(title), *children], className=f"card {shape}".strip())


def caption(text: Any) -> Component:
    return html.P(text, className="caption")


def row(*children: Component) -> Component:
    """Cards side by side, or stacked where there is no room."""
    return html.Div(list(children), className="row")


def bullets(lines: Iterable[Any]) -> Component:
    return html.Ul(list(map(html.Li, lines)), className="bullets")


def table(
    header: Sequence[Any], rows: Iterable[Sequence[Any]], groups: Mapping[str, int] | None = None
) -> Component:
    """Labels in the first column and numbers in the rest. `groups` spans headings above those."""
    spans = [
        html.Th(name, colSpan=span, className="group") for name, span in (groups or {}).items()
    ]
    head = [html.Tr([html.Td(), *spans])] if spans else []
    head.append(html.Tr([html.Th(heading, scope="col") for heading in header]))
    body = [
        html.Tr([html.Th(_cell(label), scope="row"), *(html.Td(_cell(each)) for each in cells)])
        for label, *cells in rows
    ]
    return html.Div(html.Table([html.Thead(head), html.Tbody(body)]), className="table", tabIndex=0)


def _cell(cell: Any) -> Any:
    if not isinstance(cell, Cell):
        return cell
    line: list[Any] = [html.A(cell.text, href=cell.link) if cell.link else cell.text]
    if cell.beside:
        line += [" ", html.Small(cell.beside)]
    return [html.Div(line), html.Small(cell.below)] if cell.below else line


def table_of(found: Table) -> Component:
    return table(found.header, found.rows, found.groups)


def table_parts(found: Table) -> list[Component]:
    """A table's title, caption, rows and footnote."""
    above = [caption(found.caption)] if found.caption else []
    below = [caption(found.footnote)] if found.footnote else []
    return [html.H2(found.title), *above, table_of(found), *below]


def table_card(found: Table, shape: str = "") -> Component:
    return html.Section(table_parts(found), className=f"card {shape}".strip())
