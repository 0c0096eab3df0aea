"""Each way of looking ahead, against what happened."""

import pandas as pd

from segdash.arrays import evenly
from segdash.figures import marks, theme
from segdash.figures.theme import Figure
from segdash.scenarios.backtest import Backtest
from segdash.wording.backtest import METHODS

_STYLES = {
    "projection": (theme.SCENARIO, "solid"),
    "trend": (theme.SERIES[2], "dot"),
    "no_change": (theme.BASELINE, "dash"),
    "paper": (theme.TIPPING, "dashdot"),
}


def errors_figure(origin: int, yearly: pd.DataFrame) -> Figure:
    years = [origin, *yearly["year"]]
    lines, labels = [], []
    for method, (color, dash) in _STYLES.items():
        points = [0, *(yearly[method] * 100)]
        lines.append(marks.line(METHODS[method], years, points, color, dash=dash, width=2))
        labels.append((years[-1], points[-1], f"  {METHODS[method]}", "middle right", color))
    highest = max(label[1] for label in labels)
    return theme.figure(
        [*lines, marks.labels(marks.spread_apart(labels, highest / 15))],
        xaxis=theme.year_axis(origin, years[-1], 4, range=[origin, years[-1]]),
        yaxis=theme.axis("Average miss, points", rangemode="tozero", hoverformat=".2f"),
        margin={"l": 52, "r": 120, "t": 6, "b": 26},
    )


def changes_figure(test: Backtest) -> Figure:
    """A dot per unit. Had the projection been right, all would lie on the diagonal."""
    drawn = evenly(count := test.actual.shape[1], theme.MOST_DOTS)
    projected, actual = (
        (each[-1] - each[0])[drawn] * 100 for each in (test.forecasts["projection"], test.actual)
    )
    ends = [float(pd.Series(projected).min()), float(pd.Series(projected).max())]
    dots = {"size": 4, "color": theme.SCENARIO, "opacity": 0.35}
    return theme.figure(
        [
            marks.line("", ends, ends, theme.INK, width=1),
            marks.points(test.kind.capitalize(), projected, actual, dots, cliponaxis=True),
        ],
        xaxis=theme.axis("Projected change, points", hoverformat=".1f"),
        yaxis=theme.axis("Actual change, points", hoverformat=".1f"),
        annotations=theme.dots_note(len(drawn), count),
    )
