"""A number over time: observed, and then simulated with and without the scenario."""

import math

import numpy as np

from segdash.figures import marks, theme
from segdash.figures.theme import Figure
from segdash.scenarios.outlook import Band, Trajectory

_RANGE_STEP = 0.05


def trajectory_figure(
    trajectory: Trajectory,
    title: str,
    *,
    as_percent: bool,
    band: Band | None = None,
    past: str = "observed",
    ticks: int = 6,
) -> Figure:
    """`past` names the origin of the earlier years, which for the demo city is no observation."""
    years, seen = trajectory.years, trajectory.observed_years
    first, last = min(seen[0], years[0]), max(seen[-1], years[-1])
    low, high = (0, 1) if as_percent else _fitting_range(trajectory, band)
    shown = [low - (high - low) * 0.04, high + (high - low) * 0.11]
    dotted = {"mode": "lines+markers", "marker": {"size": 5}}
    eras = [
        (years[0], high, f"{past}  ", "top left", theme.MUTED),
        (years[0], high, "  simulated", "top right", theme.MUTED),
    ]
    if years[0] - first < (last - first) / 5:
        del eras[0]
    return theme.figure(
        [
            marks.band("80% band", years, band),
            marks.baseline_line(years, trajectory.baseline),
            marks.scenario_line(years, trajectory.scenario),
            marks.line(
                past.capitalize(),
                seen,
                trajectory.observed,
                theme.INK,
                dash="solid",
                width=1.4,
                **dotted,
            ),
            marks.labels([*eras, *_end_labels(trajectory, high - low)]),
        ],
        xaxis=theme.year_axis(first, last, ticks),
        yaxis=(
            theme.share_axis(title, range=shown)
            if as_percent
            else theme.axis(title, range=shown, tickformat=".2f", hoverformat=".4f", nticks=6)
        ),
        shapes=[theme.simulated_ground(years[0], last + 0.5)],
        margin={"l": 52, "r": 56, "t": 6, "b": 26},
    )


def _fitting_range(trajectory: Trajectory, band: Band | None) -> tuple[float, float]:
    """Coarse steps keep the axis still under all but large changes."""
    edges = () if band is None else (band.low, band.high)
    values = np.concatenate([trajectory.observed, trajectory.baseline, trajectory.scenario, *edges])
    values = values[np.isfinite(values)]
    if not len(values):
        return 0, 1
    low = math.floor(values.min() / _RANGE_STEP - 0.3) * _RANGE_STEP
    high = math.ceil(values.max() / _RANGE_STEP + 0.3) * _RANGE_STEP
    return max(low, 0), min(high, 1)


def _end_labels(trajectory: Trajectory, span: float) -> list[marks.Label]:
    year, baseline, scenario = (
        trajectory.years[-1],
        trajectory.baseline[-1],
        trajectory.scenario[-1],
    )
    if np.array_equal(trajectory.baseline, trajectory.scenario, equal_nan=True):
        return [(year, baseline, " baseline", "middle right", theme.SCENARIO)]
    sides = ("middle", "middle")
    if abs(scenario - baseline) < span / 12:
        sides = ("top", "bottom") if scenario >= baseline else ("bottom", "top")
    return [
        (year, scenario, "<b> scenario</b>", f"{sides[0]} right", theme.SCENARIO),
        (year, baseline, " baseline", f"{sides[1]} right", theme.MUTED),
    ]
