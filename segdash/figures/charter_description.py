"""The charts of a market's schools as observed: the paper's Figures 1 to 5."""

import numpy as np

from segdash.figures import marks, theme
from segdash.figures.maps import map_layout
from segdash.figures.theme import Figure, Trace, numbers, plain
from segdash.models.charters.inputs.market import SECTORS
from segdash.scenarios.charters.description import Description
from segdash.wording.names import capital
from segdash.wording.numbers import percent

_COLORS = dict(zip(SECTORS, (theme.BASELINE, *theme.SERIES), strict=False))
_AXES = {
    "schools": ("Schools", ",.0f"),
    "students": ("Students", ",.0f"),
    "share": ("Share of students", ".0%"),
}


def trend_figure(description: Description, measure: str) -> Figure:
    """Each sector's `schools`, `students` or `share` over the years."""
    years, table = description.market.years, description.years[measure].unstack("sector")
    top, (title, pattern) = table.to_numpy().max() * 1.08, _AXES[measure]
    lines = [
        marks.line(capital(sector), years, table[sector], _COLORS[sector], mode="lines+markers")
        for sector in table.columns
    ]
    labels = [
        (years[-1], table[sector].iloc[-1], f"  {sector}", "middle right", _COLORS[sector])
        for sector in table.columns
    ]
    return theme.figure(
        [*lines, marks.labels(marks.spread_apart(labels, top / 13))],
        xaxis=theme.year_axis(years[0], years[-1], range=[years[0] - 0.2, years[-1] + 0.2]),
        yaxis=theme.axis(title, range=[0, top], tickformat=pattern, nticks=6, automargin=True),
        margin={"l": 56, "r": 56, "t": 8, "b": 30},
    )


def level_figure(description: Description) -> Figure:
    """Each sector's share of the students at each level, in the last year."""
    table = description.year_levels.xs(description.market.years[-1], level="year")
    rows = [(level, sector) for sector in SECTORS if sector in table for level in table.index]
    shares, places = (
        [table[sector][level] for level, sector in rows],
        list(range(0, -len(rows), -1)),
    )
    bars = {
        "type": "bar",
        "name": "Share of students",
        "orientation": "h",
        "x": numbers(shares),
        "y": places,
        "text": list(map(percent, shares)),
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "text",
        "marker": {"color": [_COLORS[sector] for _, sector in rows]},
    }
    names = [f"{capital(sector)}, {level} " for level, sector in rows]
    return theme.figure(
        [bars],
        xaxis=theme.share_axis("Share of the level’s students", range=[0, 1.12]),
        yaxis=theme.axis(showgrid=False, tickvals=places, ticktext=names),
        margin={"l": 130, "r": 10, "t": 4, "b": 38},
    )


def places_figure(description: Description, level: str, year: int) -> Figure:
    """Where each sector's schools of one level stood."""
    market, schools = description.market, description.market.schools
    period = market.years.index(year)
    taught = description.on_the_map(level, year)
    scale = 0.6 if taught.sum() > 300 else 1
    layers: list[Trace] = []
    for position, (sector, size) in enumerate(zip(SECTORS, (6, 11, 8), strict=True)):
        (own,) = (taught & (schools.sector == position)).nonzero()
        lat, lon = market.plane.degrees(schools.places[period][:, own])
        layers.append(
            {
                "type": "scattermap",
                "name": capital(sector),
                "lat": numbers(lat, 4),
                "lon": numbers(lon, 4),
                "text": [f"{plain(schools.names[each])} ({sector})" for each in own],
                "hoverinfo": "text",
                "marker": {"size": size * scale, "color": _COLORS[sector], "opacity": 0.8},
            }
        )
    extent = schools.places[-1][:, np.isfinite(schools.places[-1, 0])]
    layout = map_layout(*market.plane.degrees(extent), description.data.fingerprint)
    legend = {"x": 0.01, "y": 0.99, "bgcolor": theme.PAPER}
    return theme.figure(layers, **layout | {"showlegend": True, "legend": legend})
