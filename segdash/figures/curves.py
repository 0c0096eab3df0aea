"""S(s) against the 45-degree line, for a school or a tract."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from segdash.arrays import Shares
from segdash.figures import marks, theme
from segdash.figures.curve_labels import along_line, near_point, place_labels
from segdash.figures.theme import Figure, Trace
from segdash.scenarios.outlook import GRID, Band, Equilibrium, Outlook
from segdash.wording.numbers import percent

_SYMBOLS = {"stable": "circle", "tipping": "circle", "oscillating": "diamond"}
_NAMES = {"stable": "Stable point", "tipping": "Tipping point", "oscillating": "Swinging point"}
_VISIBLE = 0.01
_LIFT = (np.nan, np.nan)


class PapersCurve(NamedTuple):
    """S at `GRID` by a paper's responses, which is drawn faint beside the history model's."""

    name: str
    curve: Shares


class CurveWords(NamedTuple):
    """The titles of the two axes, and the name of the share at which the dotted line stands."""

    across: str
    up: str
    start: str


def curve_figure(
    usual: Outlook,
    scenario: Outlook | None,
    words: CurveWords,
    *,
    band: Band | None = None,
    paper: PapersCurve | None = None,
    moving: bool = False,
) -> Figure:
    """Filled dots are stable points, and open ones tipping points. A closed school has no curve.

    While the years are `moving`, the unit is a dot on its curve.
    """
    share = (scenario or usual).share
    points = scenario.equilibria if scenario else ()
    labels = _labels(usual, scenario, paper)
    start = (share, 1, f"<b>{words.start} {percent(share)}</b>", _above(share), theme.INK)
    faint = []
    if paper:
        faint = [marks.line(paper.name, GRID, paper.curve, theme.GHOST, dash="2px,3px", width=1)]
    yours = (GRID, scenario.curve) if scenario else (GRID[:0], GRID[:0])
    return theme.figure(
        [
            marks.band("80% band", GRID, band, theme.LIGHT_BAND),
            _guides(points, labels),
            marks.line("", [share, share], [0, 1], theme.INK, dash="2px,3px", width=1),
            *faint,
            marks.baseline_line(GRID, usual.curve, hovertemplate=marks.hover("No change")),
            marks.scenario_line(*yours, width=2.8, hovertemplate="%{x}: %{y}<extra></extra>"),
            _equilibria(usual.equilibria, points),
            *([_unit(scenario)] if moving else []),
            marks.labels([*labels, start]),
        ],
        xaxis=theme.share_axis(words.across, range=[0, 1], constrain="domain"),
        yaxis=theme.share_axis(words.up, range=[0, 1], constrain="domain", scaleanchor="x"),
        margin={"l": 54, "r": 18, "t": 18, "b": 40},
    )


def _above(share: float) -> str:
    return "top left" if share > 0.8 else "top right" if share < 0.2 else "top center"


def _guides(points: Sequence[Equilibrium], labels: Sequence[marks.Label]) -> Trace:
    """The diagonal, and a leader from each point to its label."""
    places: list[tuple[float, float]] = [(0, 0), (1, 1)]
    for point, (x, y, *_) in zip(points, labels, strict=False):
        places += [_LIFT, (point.share, point.share), (x, y)]
    across, up = np.transpose(places)
    return marks.line("", across, up, theme.GUIDE, width=1)


def _unit(outlook: Outlook | None) -> Trace:
    shares = np.array([outlook.share] if outlook else [])
    marker = {"size": 13, "color": theme.INK, "line": {"color": theme.PAPER, "width": 2}}
    return marks.points("", shares, outlook.at(shares) if outlook else [], marker)


def _equilibria(usual: Sequence[Equilibrium], own: Sequence[Equilibrium]) -> Trace:
    """The baseline's first and smaller, so that the scenario's lie on top."""
    before = () if _cross_alike(usual, own) else usual
    each = [*before, *own]
    edges = [theme.BASELINE] * len(before) + list(map(_color, own))
    fills = [
        edge if point.kind == "stable" else theme.PAPER
        for point, edge in zip(each, edges, strict=True)
    ]
    marker = {
        "symbol": [_SYMBOLS[point.kind] for point in each],
        "size": [7] * len(before) + [11] * len(own),
        "color": fills,
        "line": {"color": edges, "width": 2},
        "opacity": 1,
    }
    text = [f"{_NAMES[point.kind]} with no change" for point in before]
    text += [_NAMES[point.kind] for point in own]
    shares, hover = [point.share for point in each], "%{text}: %{x}<extra></extra>"
    return marks.points("Equilibria", shares, shares, marker, text=text, hovertemplate=hover)


def _color(point: Equilibrium) -> str:
    return theme.TIPPING if point.kind == "tipping" else theme.SCENARIO


def _cross_alike(first: Sequence[Equilibrium], second: Sequence[Equilibrium]) -> bool:
    """But for rounding, which would have the baseline's dots come and go as a slider moves."""
    return len(first) == len(second) and all(
        one.kind == other.kind and abs(one.share - other.share) < 1e-7
        for one, other in zip(first, second, strict=True)
    )


def _labels(
    usual: Outlook, scenario: Outlook | None, paper: PapersCurve | None
) -> list[marks.Label]:
    """Of the scenario's points, and then of the lines, in the order of their claim to room."""
    lines = [(" No change ", theme.MUTED, usual.curve)]
    if scenario and np.abs(scenario.curve - usual.curve).max() < _VISIBLE:
        lines = [("", theme.SCENARIO, scenario.curve)]
    elif scenario:
        lines.insert(0, ("<b> Your changes </b>", theme.SCENARIO, scenario.curve))
    if paper:
        lines.append((f" {paper.name} ", theme.GHOST_INK, paper.curve))
    lines.append((" 45° ", theme.MUTED, GRID))
    every = [shares for _, _, shares in lines]
    wishes = [
        near_point(
            f"<b>{_NAMES[point.kind]} {percent(point.share)}</b>",
            _color(point),
            point.share,
            point.share,
        )
        for point in (scenario.equilibria if scenario else ())
    ]
    wishes += [
        along_line(text, color, shares, every[:at] + every[at + 1 :])
        for at, (text, color, shares) in enumerate(lines)
        if text
    ]
    # A label that lies on one of the two curves seems to name it, so those count three times.
    curves = [usual.curve, (scenario or usual).curve]
    return place_labels(wishes, [*every, *curves, *curves], (scenario or usual).share)
