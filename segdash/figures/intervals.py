"""Estimates as dots with their 95% intervals."""

import textwrap
from collections.abc import Mapping

from segdash.figures import marks, theme
from segdash.figures.theme import Figure, plain
from segdash.inference import Coefficient


def intervals_figure(rows: Mapping[str, Coefficient], borrowed: set[str], title: str) -> Figure:
    """A row per estimate, from the top down. Those in `borrowed` are drawn open."""
    heights = list(range(len(rows), 0, -1))
    traces = []
    for height, (name, effect) in zip(heights, rows.items(), strict=True):
        color = theme.BASELINE if name in borrowed else theme.SCENARIO
        fill = theme.PAPER if name in borrowed else color
        marker = {"size": 9, "color": fill, "line": {"color": color, "width": 2}}
        low, high = effect.interval()
        traces.append(
            marks.points(
                plain(name),
                [effect.beta],
                [height],
                marker,
                error_x={"array": [(high - low) / 2], "color": color, "thickness": 1.6, "width": 0},
                hovertemplate=f"%{{x:.2f}} ({low:.2f} to {high:.2f})<extra></extra>",
            )
        )
    labels = ["<br>".join(f"{plain(line)} " for line in textwrap.wrap(name, 34)) for name in rows]
    names = {"tickvals": heights, "ticktext": labels}
    return theme.figure(
        traces,
        xaxis=theme.axis(title, zeroline=True, zerolinecolor=theme.INK),
        yaxis=theme.axis(
            "", **names, showgrid=False, automargin=True, range=[0.4, len(rows) + 0.6]
        ),
    )
