"""Controls. Each is bound to one key of the URL, and needs no callback of its own.

A control's wrapper has its key for an id. `clears` names keys that a change removes from the URL
(`to-*` is all that start so), and `rebuilds` has the page laid out afresh, for a choice that
changes which controls there are. `writes` gives further keys that a value sets ("*" is any value),
unless the URL has one of those that the control `defers` to.
"""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from segdash.web.components.content import attributes, following

_RING = {"label": "tips", "style": {"--ring": 1}}


def _bound(
    key: str,
    label: str,
    control: Component,
    kind: str,
    *,
    unit: str = "",
    hint: Any = None,
    name: str | None = None,
    shown_label: Component | None = None,
    clears: Sequence[str] = (),
    writes: Mapping[str, Mapping[str, str]] | None = None,
    defers: Sequence[str] = (),
    rebuilds: bool = False,
    **data: Any,
) -> Component:
    caption = [
        html.Span(label) if shown_label is None else shown_label,
        html.Span(unit, className="unit") if unit else None,
    ]
    return html.Div(
        [
            html.Div(caption, className="label"),
            control,
            html.Div(hint, className="hint") if hint else None,
        ],
        id=name or key,
        className=f"control {kind}",
        role="group",
        **attributes(
            aria_label=f"{label} ({unit})" if unit else label,
            data_param=key,
            data_clears=" ".join(clears) or None,
            data_writes=json.dumps(writes) if writes else None,
            data_defers=" ".join(defers) or None,
            data_rebuilds="" if rebuilds else None,
            **{f"data_{name}": value for name, value in data.items()},
        ),
    )


def slider(
    key: str,
    label: str,
    value: float | tuple[float, float],
    *,
    span: tuple[float, float],
    step: float,
    unit: str = "",
    mark: tuple[float, str] | None = None,
    tipping: float | None = None,
    scale: float = 1,
    offset: float | None = None,
    disabled: bool = False,
    **options: Any,
) -> Component:
    """A slider with a number box, or two of each for a pair of values.

    Every number is in the URL's units, and is shown times `scale`: 100 shows a share as a percent.
    An `offset` is then added, so that a change shows as a level. A `suffix` follows it in its box.
    `mark` is the observed or estimated value, with its name. The span widens to hold the value.
    `tipping` is a value to ring on the track, as a tipping point is on a chart.
    """

    places = max(1, -math.floor(math.log10(step * scale)))

    def shown(number: float) -> float:
        rounded = round(float(number) * scale + (offset or 0), places)
        # Dash finds a mark by its text, and writes whole numbers without a point.
        return int(rounded) if rounded == int(rounded) else rounded

    values = value if isinstance(value, tuple) else (value,)
    held = [*span, *values, *(mark[:1] if mark else ())]
    marks: dict[float, Any] = {} if tipping is None else {shown(tipping): _RING}
    marks |= {shown(mark[0]): mark[1]} if mark else {}
    common: dict[str, Any] = {
        "id": {"slider": key},
        "min": shown(math.floor(min(held) / step + 1e-9) * step),
        "max": shown(math.ceil(max(held) / step - 1e-9) * step),
        "step": float(f"{step * scale:.6g}"),
        "marks": marks or None,
        "updatemode": "drag",
        "disabled": disabled,
    }
    control = (
        dcc.RangeSlider(value=list(map(shown, value)), **common)
        if isinstance(value, tuple)
        else dcc.Slider(value=shown(value), included=False, **common)
    )
    return _bound(key, label, control, "slider", unit=unit, scale=scale, offset=offset, **options)


def _options(choices: Mapping[Any, str]) -> Any:
    return [{"value": value, "label": label} for value, label in choices.items()]


def choice(
    key: str, label: str, value: Any, choices: Mapping[Any, str], **options: Any
) -> Component:
    """A few alternatives, side by side. In a sidebar the label is for screen readers alone."""
    control = dcc.RadioItems(_options(choices), value, id={"param": key}, inline=True)
    return _bound(key, label, control, "choice", **options)


def switches(
    key: str, label: str, chosen: Sequence[str], choices: Mapping[str, str], **options: Any
) -> Component:
    """Switches that choose any number of alternatives, which the URL lists with commas."""
    control = dcc.Checklist(_options(choices), list(chosen), id={"param": key}, inline=True)
    return _bound(key, label, control, "switches", **options)


def menu(key: str, label: str, value: Any, choices: Mapping[Any, str], **options: Any) -> Component:
    """A menu that chooses one of many alternatives."""
    control = dcc.Dropdown(
        _options(choices), value, id={"param": key}, clearable=False, searchable=len(choices) > 40
    )
    return _bound(key, label, control, "menu", **options)


def optional(
    key: str, label: str, value: Any, choices: Mapping[Any, str], none: str, **options: Any
) -> Component:
    """A menu that may be empty, when it shows `none`. A list as `value` allows several."""
    control = dcc.Dropdown(
        _options(choices), value, id={"param": key}, multi=isinstance(value, list), placeholder=none
    )
    return _bound(key, label, control, "menu", **options)


def search_box(
    key: str,
    label: str,
    value: str | list[str] | None,
    choices: Any,
    *,
    clearable: bool = False,
    blank: str = "Search by name, district or id",
    **options: Any,
) -> Component:
    """A box for very many choices. It starts with `choices`; `Page.choices` answers typing."""
    control = dcc.Dropdown(
        choices,
        value,
        id={"search": key},
        multi=isinstance(value, list),
        clearable=clearable,
        placeholder=blank,
        labels={"search": "Name, district or id", "no_options_found": "No match"},
        search_order="original",
        maxHeight=360,
    )
    return _bound(key, label, control, "search", **options)


def section(title: str, *controls: Component | None, aside: Component | None = None) -> Component:
    """`aside` stands at the end of the title's line."""
    heading = (
        html.H2(title) if aside is None else html.Div([html.H2(title), aside], className="titled")
    )
    return html.Section([heading, *controls], className="section")


def more(title: str, *controls: Component | None, opened: bool = False) -> Component:
    """Controls that stay folded until they are wanted."""
    return html.Details([html.Summary(title), *controls], open=opened, className="more")


def toolbar(*controls: Component) -> Component:
    """Controls in a row, at the top of an article."""
    return html.Div(list(controls), className="toolbar")


def links_menu(title: Any, links: Sequence[Component], class_name: str = "") -> Component:
    items = html.Div(list(links), className="items")
    return html.Details([html.Summary(title), items], className=f"dropdown {class_name}")


def actions(reset: str, presets: Mapping[str, str]) -> Component:
    """Reset, and a menu of ready scenarios; each is a link."""
    links = [html.A(title, href=address) for title, address in presets.items()]
    undo = html.A("Reset", href=reset, id="reset", className="button")
    return following("actions", [undo, links_menu("Presets", links, "upward")], "actions")
