"""A district's index around a policy's year, against what was expected."""

import numpy as np

from segdash.figures import marks, theme
from segdash.figures.theme import Figure
from segdash.scenarios.districts.impact import STEPS_RECALLED, Impact
from segdash.scenarios.outlook import Band

_LEAST_SPAN = 25


def impact_figure(found: Impact, past: str) -> Figure:
    """Each peer's difference from its own expected index is drawn from this district's."""
    shown = slice(max(found.base - STEPS_RECALLED, 0), found.end + 1)
    after, since = slice(found.base, found.end + 1), found.scenario.since or 0
    years, observed = found.series.years[shown].tolist(), found.series.index[shown] * 100
    later, expected = found.series.years[after], found.expected[after] * 100
    band = Band(found.band.low[after] * 100, found.band.high[after] * 100)
    peers = expected + found.peers.to_numpy()[:, after] * 100
    values = np.r_[observed, band.low, band.high, peers.ravel()]
    margin = max(_LEAST_SPAN - (np.nanmax(values) - np.nanmin(values)), 4) / 2
    low = max(np.nanmin(values) - margin, -1)
    high = min(max(np.nanmax(values) + margin, low + _LEAST_SPAN), 101)
    span, across = theme.numbers([low, high]), [years[0] - 0.3, years[-1] + 0.15]
    ends = [
        (years[-1], y, f"  {y:.1f} {name}", "middle right", color)
        for y, name, color in (
            (observed[-1], past, theme.INK),
            (expected[-1], "expected", theme.SCENARIO),
        )
    ]
    policy = (since, high, f"Policy, {since} ", "bottom left", theme.TIPPING)
    traces = [
        marks.band("80% band", later, band),
        *(
            marks.line(theme.plain(name), later, path, theme.FAINT, width=0.8)
            for name, path in zip(found.peers.index, peers, strict=True)
        ),
        marks.line("Expected", later, expected, theme.SCENARIO, dash="6px,4px"),
        marks.line(past.capitalize(), years, observed, theme.INK) | {"mode": "lines+markers"},
        marks.labels([*marks.spread_apart(ends, (high - low) / 14), policy]),
    ]
    mark = {"type": "line", "x0": since, "x1": since, "y0": 0, "y1": 1, "yref": "paper"}
    return theme.figure(
        traces,
        xaxis=theme.year_axis(years[0], years[-1], most=5, range=across, tick0=years[-1]),
        yaxis=theme.axis("Segregation, 0 to 100", range=span, nticks=6, hoverformat=".1f"),
        shapes=[mark | {"line": {"color": theme.TIPPING, "width": 1, "dash": "dot"}}],
        margin={"l": 52, "r": 116, "t": 8, "b": 24},
    )
