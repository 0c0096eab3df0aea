"""Up to four scenarios: what differs between them, and then their charts on the same axes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

from dash import html
from dash.development.base_component import Component

from segdash.figures import marks
from segdash.figures.theme import Figure, Trace
from segdash.scenarios.deck import MOST_COMPARED, Deck
from segdash.web.components import content
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.presentation.deck_entries import (
    COMPARE,
    SAVED,
    SLIDES,
    Opened,
    changes_list,
    empty,
    open_entry,
    tiles_list,
    warnings,
)
from segdash.web.summary import Chart, Summary, Tile, listed
from segdash.wording.names import capital
from segdash.wording.numbers import counted

_AXES = ("xaxis", "yaxis")
_LONGEST_HEADING = 120
# So many lines of text fit in the height of a chart.
_LABELS_HIGH = 13

Said = TypeVar("Said")


def layout(request: PageRequest[Deck]) -> Component:
    entries = request.scenario.entries
    if not entries:
        return empty(request)
    shown = dict(enumerate(entries[:MOST_COMPARED], start=1))
    opened = {number: open_entry(request, entry) for number, entry in shown.items()}
    whole = {number: each for number, each in opened.items() if isinstance(each, Opened)}
    scenarios = list(whole.values())
    shared = _shared([each.summary for each in scenarios])
    # A school's years would be a sliver on the axis of a tract's decades.
    axes = {
        path: _common_axes([each for each in scenarios if each.path == path])
        for path in {each.path for each in scenarios}
    }
    columns = [
        _column(number, each, shared, axes)
        if isinstance(each, Opened)
        else content.card(
            shown[number].name or f"Scenario {number}", html.P(each, className="remark")
        )
        for number, each in opened.items()
    ]
    actions = [
        html.A("Present", href=request.link(SLIDES, request.scenario), className="button primary"),
        html.Button("Save these", className="button", **content.attributes(data_saves_deck="")),
        html.A("Saved scenarios", href=request.link(SAVED), className="button"),
    ]
    top = [html.H1(_heading(scenarios, shared)), html.Div(actions, className="actions")]
    more = f"This compares {len(shown)} scenarios, the first of {len(entries)}."
    parts = [
        html.Div(top, className="bar"),
        html.P(more, className="remark") if len(entries) > len(shown) else None,
        _differences(whole, shared) if whole else None,
        html.Div(columns, className="compared"),
    ]
    return content.article(content.following("comparison", parts, "stack"))


def _in_all(lists: Sequence[Sequence[Said]]) -> list[Said]:
    """The items that every scenario's list has; none if there is only one scenario."""
    if len(lists) < 2:
        return []
    return [each for each in lists[0] if all(each in other for other in lists)]


def _own(said: Sequence[Said], shared: Sequence[Said]) -> list[Said]:
    return [each for each in said if each not in shared]


def _shared(found: list[Summary]) -> Summary:
    """What every one of them says."""

    def same(texts: list[str]) -> str:
        return "".join(_in_all([[text] for text in texts]))

    return Summary(
        headline=same([each.headline for each in found]),
        detail=same([each.detail for each in found]),
        caution=same([each.caution for each in found]),
        about=same([each.about for each in found]),
        changes=_in_all([each.changes for each in found]),
        tiles=_in_all([each.tiles for each in found]),
        origins=_in_all([each.origins for each in found]),
    )


def _own_changes(found: Summary, shared: Summary) -> str:
    nothing = "no other change" if shared.changes else "no change"
    return listed(_own(found.changes, shared.changes)) or nothing


def _heading(scenarios: list[Opened], shared: Summary) -> str:
    """A heading that names the places or the changes, whichever differ, if they are short."""
    if len(scenarios) < 2:
        return scenarios[0].usual_name if scenarios else "No scenario here can be shown"
    places = [each.place for each in scenarios]
    changes = [_own_changes(each.summary, shared) for each in scenarios]
    one_place = len(set(places)) == 1
    opening = f"{places[0]}: " if one_place else ""
    differing = changes if one_place else places
    heading = opening + " vs. ".join(differing)
    if len(set(differing)) == len(differing) and len(heading) <= _LONGEST_HEADING:
        return heading
    return f"{opening}{counted(len(scenarios), 'scenario')} compared"


def _differences(scenarios: dict[int, Opened], shared: Summary) -> Component:
    one_place = len({each.place for each in scenarios.values()}) == 1
    one_source = len({each.credit for each in scenarios.values()}) == 1
    head = html.Tr([html.Th(each, scope="col") for each in ("Scenario", "Changes", "Result")])
    rows = [
        _row(
            _label(number, each.name or ("" if one_place else each.place)),
            "" if one_source else each.credit,
            each.summary,
            shared,
        )
        for number, each in scenarios.items()
    ]
    in_rows = [tile for each in scenarios.values() for tile in _results(each.summary, shared)]
    common = _in_common(replace(shared, tiles=_own(shared.tiles, in_rows)))
    table = html.Table([html.Thead(head), html.Tbody(rows)])
    return html.Section([table, *common], id="differences", className="card")


def _results(found: Summary, shared: Summary) -> Sequence[Tile]:
    """A scenario with no figure of its own keeps its last, so that its row has a result."""
    return _own(found.tiles, shared.tiles) or found.tiles[-1:]


def _label(number: int, name: str) -> str:
    return f"{number}. {name}" if name else f"Scenario {number}"


def _row(label: str, source: str, found: Summary, shared: Summary) -> Component:
    changes, tiles = _own(found.changes, shared.changes), _results(found, shared)
    basis = ["" if shared.about else found.about, *_own(found.origins, shared.origins), source]
    changed = changes_list(changes) if changes else capital(_own_changes(found, shared))
    result = found.headline if found.headline != shared.headline else "The same"
    return html.Tr(
        [
            html.Th([label, html.Small(" · ".join(filter(None, basis)))], scope="row"),
            html.Td(changed),
            html.Td(tiles_list(tiles) if tiles else result),
        ]
    )


def _in_common(shared: Summary) -> list[Component]:
    said = " ".join(filter(None, [shared.about, shared.headline, shared.detail]))
    parts = [
        tiles_list(shared.tiles) if shared.tiles else None,
        changes_list(shared.changes) if shared.changes else None,
        html.P(said) if said else None,
        content.origins(shared.origins) if shared.origins else None,
        *warnings([], shared.caution),
    ]
    if all(part is None for part in parts):
        return []
    return [html.Div([html.H2("In common"), *parts], className="common")]


def _column(number: int, opened: Opened, shared: Summary, axes: dict[Any, Any]) -> Component:
    found = opened.summary
    charts = [
        content.chart(
            f"{each.name}-{number}",
            each.title,
            _on_axes(each, axes[opened.path]),
            caption=each.caption,
            shape="square" if each.is_square else "",
        )
        for each in opened.charts
    ]
    heading = html.A(_label(number, opened.name or opened.usual_name), href=opened.link)
    # A chart's download quotes the headline and the origins, even where they are shown above.
    finding = [
        html.P(
            found.headline,
            className="says",
            hidden=not found.tiles or found.headline == shared.headline,
        ),
        html.P(found.detail, className="chance") if found.detail != shared.detail else None,
        *warnings(opened.remarks, "" if shared.caution else found.caution),
    ]
    notes = [*found.doubts, *found.assumptions]
    basis = [
        html.Div(content.origins(found.origins), hidden=True),
        html.Details([html.Summary("How sure is this?"), content.bullets(notes)])
        if notes
        else None,
    ]
    return html.Section(
        [
            html.H2(heading),
            html.Div(finding, className="finding"),
            *charts,
            html.Div(basis, className="basis"),
        ],
        className="card column",
        **opened.source,
    )


def _kind(chart: Chart, axis: str) -> tuple[str, ...]:
    """Axes are alike if they are of the same chart, and measure the same thing in the same unit."""
    options = chart.figure["layout"][axis]
    title = options.get("title", {}).get("text", "")
    return chart.name, axis, title, options.get("tickformat", "")


def _ranged(chart: Chart) -> dict[str, Any]:
    layout = chart.figure["layout"]
    return {axis: layout[axis] for axis in _AXES if "range" in layout.get(axis, {})}


def _common_axes(scenarios: list[Opened]) -> dict[Any, Any]:
    alike = defaultdict(list)
    for chart in (chart for each in scenarios for chart in each.charts):
        for axis, options in _ranged(chart).items():
            alike[_kind(chart, axis)].append(options)
    return {kind: _spanning(axes) for kind, axes in alike.items()}


def _spanning(axes: list[dict[str, Any]]) -> dict[str, Any]:
    """A range that holds them all, in the direction of the first, with the same ticks for each."""
    ends, (start, end) = [end for axis in axes for end in axis["range"]], axes[0]["range"]
    common: dict[str, Any] = {"range": sorted([min(ends), max(ends)], reverse=bool(start > end))}
    if steps := [axis["dtick"] for axis in axes if "dtick" in axis]:
        common["dtick"] = max(steps)
    return common


def _on_axes(chart: Chart, axes: dict[Any, Any]) -> Figure:
    common = {axis: options | axes[_kind(chart, axis)] for axis, options in _ranged(chart).items()}
    traces, own = chart.figure["data"], _ranged(chart).get("yaxis")
    if own and list(own["range"]) != common["yaxis"]["range"]:
        low, high = common["yaxis"]["range"]
        traces = [_labels_apart(trace, abs(high - low) / _LABELS_HIGH) for trace in traces]
    return chart.figure | {"data": traces, "layout": chart.figure["layout"] | common}


def _labels_apart(trace: Trace, gap: float) -> Trace:
    """The labels at the lines' ends were spaced for a shorter axis, and would now overlap."""
    if trace.get("mode") != "text" or not isinstance(trace["textposition"], list):
        return trace
    columns = (trace[key] for key in ("x", "y", "text", "textposition"))
    placed = list(zip(*columns, trace["textfont"]["color"], strict=True))
    ends = [each for each in placed if each[3] == "middle right" and each[0] == max(trace["x"])]
    return marks.labels([*_own(placed, ends), *marks.spread_apart(ends, gap)])


PAGE = Page(
    path=COMPARE,
    title="Comparison",
    order=-1,
    scenario=Deck,
    layout=layout,
    heavy=True,
)
