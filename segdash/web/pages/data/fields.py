"""The parts of the Data page's forms. Unlike other pages' controls, they are not in the URL."""

from collections.abc import Mapping
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from segdash.web.components.content import attributes


def field(label: str, control: Component, hint: Any = None, **properties: Any) -> Component:
    wrapper = html.Label if isinstance(control, dcc.Input) else html.Div
    return wrapper(
        [
            html.Span(label, className="label"),
            control,
            html.Span(hint, className="hint") if hint else None,
        ],
        className="control field",
        **attributes(aria_label=label, role=None if wrapper is html.Label else "group"),
        **properties,
    )


def listed(choices: Mapping[str, str]) -> Any:
    return [{"value": value, "label": label} for value, label in choices.items()]
