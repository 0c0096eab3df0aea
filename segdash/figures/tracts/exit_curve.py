"""Blair's exit curve for one tract, with his point marked."""

import numpy as np

from segdash.figures import marks, theme
from segdash.figures.theme import Figure, Trace
from segdash.scenarios.tracts import TractOutcome
from segdash.scenarios.tracts.exit_curve import ExitCurve
from segdash.wording.names import group_names
from segdash.wording.tracts.blairs_point import point_words

_VISIBLE_SHIFT = 0.15


def exit_figure(outcome: TractOutcome) -> Figure:
    """White exit against a loss of utility, marked where it is steepest and where the tract is."""
    baseline, scenario = outcome.baseline.exit_curve, outcome.exit_curve
    if baseline is None or scenario is None:
        return theme.message("The model compares tracts<br>in which both groups live.")
    group = theme.plain(group_names(outcome.panel)[0])
    ends = [float(scenario.losses[0]), float(scenario.losses[-1])]
    arrived = [scenario.loss] * 2 if scenario.loss else []
    return theme.figure(
        [
            marks.line("", [0, 0], [0, 1], theme.FAINT, width=1),
            marks.line("", arrived, [0, 1][: len(arrived)], theme.SCENARIO, dash="dot", width=1.2),
            marks.baseline_line(baseline.losses, baseline.leaving),
            marks.scenario_line(scenario.losses, scenario.leaving),
            _steepest_points(baseline, scenario),
            marks.labels([*_standing_labels(scenario), *_curve_labels(baseline, scenario)]),
        ],
        xaxis=theme.axis(
            f"Loss of appeal to {group} residents, with today at 0", range=ends, hoverformat=".2f"
        ),
        yaxis=theme.share_axis("Would choose elsewhere", range=[-0.03, 1.1]),
    )


def _steepest(colors: list[str], sizes: list[int]) -> dict[str, object]:
    edge = {"color": theme.PAPER, "width": 1}
    return {"symbol": "triangle-up", "size": sizes, "color": colors, "line": edge, "opacity": 1}


def _steepest_points(baseline: ExitCurve, scenario: ExitCurve) -> Trace:
    return marks.points(
        "Fastest exit",
        [baseline.tolerance, scenario.tolerance],
        [baseline.leaving_at_tolerance, scenario.leaving_at_tolerance],
        _steepest([theme.BASELINE, theme.TIPPING], [9, 14]),
        cliponaxis=True,
    )


def _standing_labels(curve: ExitCurve) -> list[marks.Label]:
    if not curve.loss:
        return [(0, 1.01, "today", "top center", theme.INK)]
    behind, ahead = ("left", "right") if curve.loss > 0 else ("right", "left")
    loss = float(np.clip(curve.loss, curve.losses[0], curve.losses[-1]))
    return [
        (0, 1.01, "today", f"top {behind}", theme.INK),
        (loss, 1.01, "with newcomers", f"top {ahead}", theme.SCENARIO),
    ]


def _curve_labels(baseline: ExitCurve, scenario: ExitCurve) -> list[marks.Label]:
    shift = scenario.tolerance - baseline.tolerance
    # Each label goes on the side of its curve that faces away from the other.
    own, other = ("bottom right", "top left") if shift >= 0 else ("top left", "bottom right")
    point = scenario.tipping_point
    words = "steepest" if point is None else f"Blair’s point: {point_words(point)}"
    steepest = scenario.tolerance, scenario.leaving_at_tolerance
    labels: list[marks.Label] = [(*steepest, f"<b>   {words}   </b>", own, theme.TIPPING)]
    if abs(shift) > _VISIBLE_SHIFT:
        before, after = (
            float(np.interp(0.78, each.leaving, each.losses)) for each in (baseline, scenario)
        )
        labels.append((before, 0.78, " No change ", other, theme.MUTED))
        labels.append((after, 0.78, "<b> Your changes </b>", own, theme.SCENARIO))
    return labels
