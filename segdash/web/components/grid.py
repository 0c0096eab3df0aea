"""A long table that can be sorted and filtered."""

from collections.abc import Mapping, Sequence
from typing import Any

import dash_ag_grid
import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.figures import theme

MOST_ROWS = 3_000
# Listeners are added after the first rows are drawn, so only these are sure to come.
_COLUMNS_SET = ("modelUpdated", "stateUpdated")
_THEME = (
    f"themeQuartz.withParams({{accentColor: '{theme.SCENARIO}', fontFamily: 'inherit', "
    "fontSize: 13, spacing: 6, wrapperBorder: false, headerBackgroundColor: '#f7f7fb'})"
)


def text_column(field: str, title: str, *, link: str | None = None) -> dict[str, Any]:
    """A column of text. `link` names the field that holds each row's address."""
    linked = {"cellRenderer": "Link", "cellRendererParams": {"to": link}} if link else {}
    return {
        "field": field,
        "headerName": title,
        "flex": 2,
        "minWidth": 170,
        "filter": True,
        **linked,
    }


def number_column(field: str, title: str, pattern: str, **options: Any) -> dict[str, Any]:
    """`pattern` is a d3 format, such as ".1%". Rows with no value sort last."""
    formatter = f"params.value == null ? '–' : unsignedZero(d3.format('{pattern}')(params.value))"
    return {
        "field": field,
        "headerName": title,
        "type": "numericColumn",
        "valueFormatter": {"function": formatter},
        "comparator": {"function": "blanksLast"},
        "flex": 1,
        "minWidth": 110,
        **options,
    }


def grid(
    name: str,
    rows: pd.DataFrame,
    columns: Sequence[Mapping[str, Any]],
    whole: Component | None = None,
) -> Component:
    """Given a link to the `whole` table, it holds only the first rows of a very long one."""
    shown = rows if whole is None else rows.head(MOST_ROWS)
    table = dash_ag_grid.AgGrid(
        rowData=shown.round(5).to_dict("records"),
        columnDefs=list(columns),
        defaultColDef={"wrapHeaderText": True, "autoHeaderHeight": True, "cellDataType": False},
        dashGridOptions={
            "theme": {"function": _THEME},
            "enableCellTextSelection": True,
            # A grid that waits to be seen before it paints has no rows for a screen reader.
            "suppressContentVisibilityAuto": True,
        },
        eventListeners={event: ["narrowGrid(params)"] for event in _COLUMNS_SET},
        style={"height": f"{min(len(rows), 13) * 36 + 70}px"},
    )
    wide = "wide-grid" if len(columns) > 3 else ""
    if len(shown) == len(rows):
        return html.Div(table, id=name, className=wide)
    cut = f"Sorting and filtering cover only these first {len(shown):,} of {len(rows):,} rows. "
    return html.Div([html.P([cut, whole], className="caption"), table], id=name, className=wide)
