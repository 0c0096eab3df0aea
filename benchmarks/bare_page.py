"""The peer of every page: one slider and two charts, with nothing to compute."""

from typing import Any

import numpy as np
from dash import Dash, Input, Output, dcc, html

app = Dash(__name__, assets_ignore=".*")
app.layout = html.Div(
    [
        dcc.Slider(0, 100, 1, value=50, marks=None, updatemode="drag", id="slider"),
        *(dcc.Graph(id=name, style={"height": 280, "width": 500}) for name in ("first", "second")),
    ]
)
server = app.server


@app.callback(Output("first", "figure"), Output("second", "figure"), Input("slider", "value"))
def draw(value: int) -> list[dict[str, Any]]:
    """Plain dictionaries, which are quicker than Plotly's figure objects."""
    x = np.linspace(0, 1, 101)
    return [
        {"data": [{"x": x.tolist(), "y": (x ** (power * value / 50)).tolist()}]} for power in (1, 2)
    ]
