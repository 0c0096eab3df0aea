"""S(s) against the 45-degree line, for a school or a tract."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from segdash.arrays import Shares
from segdash.figures import marks, theme
from segdash.figures.theme import Figure, Trace
from segdash.scenarios.outlook import GRID, Band, Outlook
from segdash.wording.numbers import percent

_SYMBOLS = {"stable": "circle", "tipping": "circle", "oscillating": "diamond"}
_NAMES = {"stable": "Stable", "tipping": "Tipping point", "oscillating": "Oscillating"}
_SETTLES = "Where it would settle if the city stood still"
_ARROW_SPACING = 0.09


class PapersCurve(NamedTuple):
    """S at `GRID` by a paper's responses, which is drawn faint beside any other."""

    name: str
    curve: Shares


def curve_figure(
    baseline: Outlook,
    scenario: Outlook,
    group: str,
    band: Band | None = None,
    remarks: Sequence[str] = (),
    paper: PapersCurve | None = None,
) -> Figure:
    """Filled dots are stable and open ones tip; arrows on the axis show the direction of travel.

    `remarks` add to what each of the scenario's equilibria says when it is pointed at.
    """
    today = scenario.share
    faint, labels = [], [*_line_labels(baseline, scenario), _today_label(today)]
    if paper:
        faint = [marks.line(paper.name, GRID, paper.curve, theme.GHOST, dash="dot", width=1.6)]
        labels.append(_papers_label(paper, [GRID, baseline.curve, scenario.curve], labels))
    return theme.figure(
        [
            marks.band("80% band", GRID, band),
            marks.line(
                "", [0, 1, np.nan, today, today], [0, 1, np.nan, 0, 1], theme.FAINT, width=1
            ),
            *faint,
            marks.baseline_line(GRID, baseline.curve),
            marks.scenario_line(GRID, scenario.curve),
            *([_steps(scenario)] if scenario.steps else []),
            _arrows(scenario),
            _equilibria(baseline, scenario, remarks),
            marks.labels(labels),
        ],
        xaxis=theme.share_axis(f"If its {group} share were s…"),
        yaxis=theme.share_axis("…it would draw S(s)", range=[-0.06, 1.1]),
    )


def _equilibria(baseline: Outlook, scenario: Outlook, remarks: Sequence[str]) -> Trace:
    """The baseline's first and smaller, so that the scenario's lie on top."""
    before = baseline.equilibria if baseline.equilibria != scenario.equilibria else ()
    each = [*before, *scenario.equilibria]
    edge = [theme.BASELINE] * len(before) + [
        theme.TIPPING if point.kind == "tipping" else theme.SCENARIO
        for point in scenario.equilibria
    ]
    marker = {
        "symbol": [_SYMBOLS[point.kind] for point in each],
        "size": [6] * len(before) + [10] * len(scenario.equilibria),
        "color": [
            c if p.kind == "stable" else theme.PAPER for p, c in zip(each, edge, strict=True)
        ],
        "line": {"color": edge, "width": 2},
        "opacity": 1,
    }
    names = _NAMES | ({"stable": _SETTLES} if scenario.steps else {})
    text = [names[p.kind] + (" (baseline)" if i < len(before) else "") for i, p in enumerate(each)]
    shares = [point.share for point in each]
    more = [""] * (len(each) - len(remarks)) + [f"<br>{remark}" for remark in remarks]
    hover = [f"%{{text}}: %{{x}}{remark}<extra></extra>" for remark in more]
    return marks.points("Equilibria", shares, shares, marker, text=text, hovertemplate=hover)


def _steps(outlook: Outlook) -> Trace:
    """Each year rises part of the way from the diagonal to the curve, and crosses back to it."""
    shares = np.repeat(outlook.steps, 2)
    return marks.line("Yearly steps", shares[:-1], shares[1:], theme.INK, width=1.3)


def _papers_label(paper: PapersCurve, lines: list[Shares], taken: list[marks.Label]) -> marks.Label:
    """Where the paper's curve is clearest of the other `lines` and labels, on its far side."""
    places = np.arange(16, 85, 4)
    x, y = GRID[places], paper.curve[places]
    offsets = np.array([y - line[places] for line in lines])
    # A label is about four times as wide as it is tall.
    crowding = [np.hypot((x - label[0]) / 3, y - label[1]) for label in taken]
    best = int(np.min([np.abs(offsets).min(axis=0) + 0.05, *crowding], axis=0).argmax())
    above = offsets[np.abs(offsets[:, best]).argmin(), best] > 0
    side = "top left" if (above or y[best] < 0.07) and y[best] < 0.96 else "bottom right"
    return x[best], y[best], f" {paper.name} ", side, theme.GHOST_INK


def _arrows(outlook: Outlook) -> Trace:
    """S starts above the diagonal, and changes side at each crossing."""
    edges = [0, *(point.share for point in outlook.equilibria), 1]
    places, symbols = [], []
    for stretch, (low, high) in enumerate(pairwise(edges)):
        count = round((high - low) / _ARROW_SPACING)
        places += [low + (high - low) * (turn + 0.5) / count for turn in range(count)]
        symbols += ["triangle-left" if stretch % 2 else "triangle-right"] * count
    marker = {"symbol": symbols, "size": 8, "color": theme.MUTED}
    return marks.points("", places, [-0.045] * len(places), marker)


def _clearest(outlook: Outlook) -> int:
    """Where on the grid, away from its ends, a curve lies furthest from the diagonal."""
    return 15 + int(np.abs(outlook.curve - GRID)[15:86].argmax())


def _line_labels(baseline: Outlook, scenario: Outlook) -> list[marks.Label]:
    """Each line is named where it lies furthest from the next, on its own side."""
    clear = _clearest(baseline)
    side = "top left" if baseline.curve[clear] < GRID[clear] else "bottom right"
    diagonal = (GRID[clear], GRID[clear], " no change ", side, theme.MUTED)
    gaps = (scenario.curve - baseline.curve)[15:86]
    if np.abs(gaps).max() < 0.01:
        return [diagonal]
    widest = 15 + int(np.abs(gaps).argmax())
    sides = ("top left", "bottom right") if gaps[widest - 15] > 0 else ("bottom right", "top left")
    return [
        diagonal,
        (GRID[widest], scenario.curve[widest], "<b> scenario </b>", sides[0], theme.SCENARIO),
        (GRID[widest], baseline.curve[widest], " baseline ", sides[1], theme.MUTED),
    ]


def _today_label(today: float) -> marks.Label:
    side = "top left" if today > 0.9 else "top right" if today < 0.1 else "top center"
    return today, 1.01, f"today {percent(today)}", side, theme.INK
