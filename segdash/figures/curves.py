"""S(s) against the 45-degree line, for a school or a tract."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from segdash.arrays import Shares
from segdash.figures import marks, theme
from segdash.figures.curve_labels import along_line, at_point, near_point, place_labels
from segdash.figures.theme import Figure, Trace
from segdash.scenarios.outlook import GRID, Band, Outlook
from segdash.wording.numbers import percent

_SYMBOLS = {"stable": "circle", "tipping": "circle", "oscillating": "diamond"}
_NAMES = {"stable": "Stable", "tipping": "Tipping point", "oscillating": "Oscillating"}
_SETTLES = "Where it would settle if the city stood still"
_VERBS = {"stable": "settles at", "tipping": "tips at", "oscillating": "swings about"}
_STEPS = "5 yearly steps"
_ARROW_SPACING = 0.09
_RANGE = [-0.06, 1.06]
_LIFT = (np.nan, np.nan)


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
    start: str = "today",
) -> Figure:
    """Filled dots are stable and open ones tip; arrows on the axis show the direction of travel.

    `remarks` add to what each of the scenario's equilibria says when it is pointed at. `start`
    names the share that it sets out from.
    """
    today = scenario.share
    labels = _labels(baseline, scenario, paper)
    guides = [(0, 0), (1, 1), _LIFT, (today, 0), (today, 1), *_leader(scenario, labels)]
    dotted: dict[str, Any] = {"dash": "dot", "width": 1.6}
    faint = [marks.line(paper.name, GRID, paper.curve, theme.GHOST, **dotted)] if paper else []
    return theme.figure(
        [
            marks.band("80% band", GRID, band),
            marks.line("", [x for x, _ in guides], [y for _, y in guides], theme.GUIDE, width=1),
            *faint,
            marks.baseline_line(GRID, baseline.curve),
            marks.scenario_line(GRID, scenario.curve),
            _arrows(scenario),
            _equilibria(baseline, scenario, remarks),
            *([_steps(scenario)] if scenario.steps else []),
            marks.labels([*labels, _today_label(start, today)]),
        ],
        xaxis=theme.share_axis(f"Its {group} share, s", range=_RANGE, constrain="domain"),
        yaxis=theme.share_axis(
            "The share that it would draw, S(s)", range=_RANGE, constrain="domain", scaleanchor="x"
        ),
        margin={"l": 52, "r": 8, "t": 6, "b": 40},
    )


def _equilibria(baseline: Outlook, scenario: Outlook, remarks: Sequence[str]) -> Trace:
    """The baseline's first and smaller, so that the scenario's lie on top."""
    before = () if _cross_alike(baseline, scenario) else baseline.equilibria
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


def _cross_alike(first: Outlook, second: Outlook) -> bool:
    """But for rounding, which would have the baseline's dots come and go as a slider moves."""
    return len(first.equilibria) == len(second.equilibria) and all(
        one.kind == other.kind and abs(one.share - other.share) < 1e-7
        for one, other in zip(first.equilibria, second.equilibria, strict=True)
    )


def _steps(outlook: Outlook) -> Trace:
    """Each year rises part of the way from the diagonal to the curve, and crosses back to it."""
    shares = np.repeat(outlook.steps, 2)
    return marks.line("Yearly steps", shares[:-1], shares[1:], theme.INK, width=1.6)


def _arrows(outlook: Outlook) -> Trace:
    """S starts above the diagonal, and changes side at each crossing."""
    edges = [0, *(point.share for point in outlook.equilibria), 1]
    places, symbols = [], []
    for stretch, (low, high) in enumerate(pairwise(edges)):
        count = round((high - low) / _ARROW_SPACING)
        places += [low + (high - low) * (turn + 0.5) / count for turn in range(count)]
        symbols += ["triangle-left" if stretch % 2 else "triangle-right"] * count
    marker = {"symbol": symbols, "size": 8, "color": theme.MUTED}
    return marks.points("", places, [-0.035] * len(places), marker)


def _labels(baseline: Outlook, scenario: Outlook, paper: PapersCurve | None) -> list[marks.Label]:
    """Of the crossings, the steps and the lines, in the order of their claim to room."""
    changed = np.abs(scenario.curve - baseline.curve).max() >= 0.01
    lines = [
        ("<b> scenario </b>" if changed else "", theme.SCENARIO, scenario.curve),
        *[(" baseline ", theme.MUTED, baseline.curve)] * bool(changed),
        *([(f" {paper.name} ", theme.GHOST_INK, paper.curve)] if paper else []),
        (" no change ", theme.MUTED, GRID),
    ]
    every = [shares for _, _, shares in lines]
    wishes = [
        at_point(
            f"<b>  {_VERBS[point.kind]} {percent(point.share)}  </b>",
            theme.TIPPING if point.kind == "tipping" else theme.SCENARIO,
            point.share,
            point.share,
        )
        for point in scenario.equilibria
    ]
    if scenario.steps:
        wishes.append(near_point(_STEPS, theme.INK, scenario.steps[1], scenario.steps[1]))
    wishes += [
        along_line(text, color, shares, every[:at] + every[at + 1 :])
        for at, (text, color, shares) in enumerate(lines)
        if text
    ]
    return place_labels(wishes, every)


def _leader(outlook: Outlook, labels: list[marks.Label]) -> list[tuple[float, float]]:
    """From the steps, which are often too short to carry their own label."""
    ends = [(x, y) for x, y, text, _, _ in labels if text == _STEPS]
    return [_LIFT, (outlook.steps[1], outlook.steps[1]), *ends] if ends else []


def _today_label(start: str, today: float) -> marks.Label:
    """At the end of its line that the curves and their labels leave free."""
    text = f"<b>{start} {percent(today)}</b>"
    if today > 0.7:
        return today, 0.0, f"{text} ", "top left", theme.INK
    return today, 1.0, text, "top right" if today < 0.15 else "top center", theme.INK
