"""S(s) against the 45-degree line, for a school or a tract."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from segdash.arrays import Shares
from segdash.figures import marks, theme
from segdash.figures.line_labels import Line, line_labels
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
    labels = [*line_labels(_named_lines(baseline, scenario, paper)), _today_label(today)]
    dotted: dict[str, Any] = {"dash": "dot", "width": 1.6}
    faint = [marks.line(paper.name, GRID, paper.curve, theme.GHOST, **dotted)] if paper else []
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


def _named_lines(baseline: Outlook, scenario: Outlook, paper: PapersCurve | None) -> list[Line]:
    changed = np.abs(scenario.curve - baseline.curve).max() >= 0.01
    return [
        Line("<b> scenario </b>" if changed else "", scenario.curve, theme.SCENARIO),
        *([Line(" baseline ", baseline.curve, theme.MUTED)] if changed else []),
        *([Line(f" {paper.name} ", paper.curve, theme.GHOST_INK)] if paper else []),
        Line(" no change ", GRID, theme.MUTED),
    ]


def _today_label(today: float) -> marks.Label:
    side = "top left" if today > 0.9 else "top right" if today < 0.1 else "top center"
    return today, 1.01, f"today {percent(today)}", side, theme.INK
