"""The lines, points, labels and bands of which charts are made.

A mark with a `name` is data, and one without is decoration.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from segdash.figures import theme
from segdash.figures.theme import Trace, numbers
from segdash.scenarios.outlook import Band

Label: TypeAlias = tuple[float, float, str, str, str]
"""x, y, text, position and color."""


def _trace(name: str, x: ArrayLike, y: ArrayLike, mode: str, options: dict[str, Any]) -> Trace:
    labeled = {"name": name, "hovertemplate": hover(name)} if name else {"hoverinfo": "skip"}
    return {
        "type": "scatter",
        "mode": mode,
        "x": numbers(x),
        "y": numbers(y),
        **labeled,
        **options,
    }


def line(
    name: str,
    x: ArrayLike,
    y: ArrayLike,
    color: str,
    *,
    dash: str = "solid",
    width: float = 2.4,
    **options: Any,
) -> Trace:
    style = {"line": {"color": color, "dash": dash, "width": width}}
    return _trace(name, x, y, "lines", style | options)


def hover(label: str) -> str:
    """What a mark says when it is pointed at, where its `name` is for the table alone."""
    return f"{label}<br>%{{x}}: %{{y}}<extra></extra>"


def baseline_line(x: ArrayLike, y: ArrayLike, **options: Any) -> Trace:
    return line("Baseline", x, y, theme.BASELINE, dash="6px,4px", width=2, **options)


def scenario_line(x: ArrayLike, y: ArrayLike, **options: Any) -> Trace:
    return line("Scenario", x, y, theme.SCENARIO, **options)


def points(name: str, x: ArrayLike, y: ArrayLike, marker: dict[str, Any], **options: Any) -> Trace:
    return _trace(name, x, y, "markers", {"marker": marker, "cliponaxis": False} | options)


def labels(placed: Sequence[Label]) -> Trace:
    """Direct labels. One trace of text draws faster than annotations."""
    x, y, text, position, color = map(list, zip(*placed, strict=True)) if placed else [[]] * 5
    style = {"text": text, "textposition": position, "textfont": {"color": color, "size": 11.5}}
    return _trace("", x, y, "text", style | {"cliponaxis": False})


def spread_apart(placed: Sequence[Label], gap: float) -> list[Label]:
    """Labels in one column, each moved down as far as it takes to keep `gap` from the one above."""
    spread: list[Label] = []
    for x, y, text, position, color in sorted(placed, key=lambda label: -label[1]):
        spread.append((x, min(y, spread[-1][1] - gap) if spread else y, text, position, color))
    return spread


def band(name: str, x: ArrayLike, edges: Band | None, color: str = theme.BAND) -> Trace:
    """A shaded range. Without `edges` it is empty, so that a chart keeps its number of traces."""
    style = {"fill": "toself", "fillcolor": color, "line": {"width": 0}, "name": name}
    if edges is None:
        return _trace("", [], [], "lines", style)
    known = np.isfinite(edges.low + edges.high)
    across, low, high = (np.asarray(part)[known] for part in (x, edges.low, edges.high))
    return _trace("", np.r_[across, across[::-1]], np.r_[low, high[::-1]], "lines", style)
