"""A number over time: observed, and then simulated with and without the scenario."""

import math
from itertools import chain

import numpy as np

from segdash.figures import marks, theme
from segdash.figures.theme import Figure, Trace
from segdash.scenarios.outlook import Band, Trajectory

_RANGE_STEP = 0.05
_DISTRICT = theme.SERIES[2]


def trajectory_figure(
    trajectory: Trajectory,
    title: str,
    *,
    as_percent: bool,
    band: Band | None = None,
    past: str = "observed",
    ahead: str = "simulated",
    district: Trajectory | None = None,
) -> Figure:
    """`past` and `ahead` name the years' origins. A `district`'s is drawn beside its city's."""
    years, seen = trajectory.years, trajectory.observed_years
    first, last = min(seen[0], years[0]), max(seen[-1], years[-1])
    low, high = (0, 1) if as_percent else _fitting_range(trajectory, band, district)
    shown = [low - (high - low) * 0.04, high + (high - low) * 0.11]
    dotted = {"mode": "lines+markers", "marker": {"size": 5}}
    eras = [
        (years[0], high, f"{past}  ", "top left", theme.MUTED),
        (years[0], high, f"  {ahead}", "top right", theme.MUTED),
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
            *(_district_lines(district) if district else []),
            marks.labels([*eras, *_end_labels(trajectory, district, low, high)]),
        ],
        xaxis=theme.year_axis(first, last),
        yaxis=(
            theme.share_axis(title, range=shown)
            if as_percent
            else theme.axis(title, range=shown, tickformat=".2f", hoverformat=".4f", nticks=6)
        ),
        shapes=[theme.simulated_ground(years[0], last + 0.5)],
        margin={"l": 52, "r": 56, "t": 6, "b": 26},
    )


def hundredths_figure(index: Trajectory, band: Band | None, past: str, ahead: str) -> Figure:
    """Dissimilarity as so many in a hundred, as a sentence gives it."""
    drawn = trajectory_figure(
        index, "Students in 100", as_percent=False, band=band, past=past, ahead=ahead
    )
    for trace in drawn["data"]:
        trace["y"] = theme.numbers(np.array(trace["y"], dtype=float) * 100, 3)
    axis = drawn["layout"]["yaxis"]
    axis |= {
        "range": [end * 100 for end in axis["range"]],
        "tickformat": ".0f",
        "hoverformat": ".1f",
    }
    return drawn


def _district_lines(district: Trajectory) -> list[Trace]:
    """Two traces, since each more costs a slider time."""
    years = [*district.observed_years, np.nan, *district.years]
    solid = np.r_[district.observed, np.nan, district.scenario]
    return [
        marks.line(
            "District, baseline",
            district.years,
            district.baseline,
            _DISTRICT,
            dash="5px,4px",
            width=1.2,
        ),
        marks.line("District", years, solid, _DISTRICT, width=1.6),
    ]


def _fitting_range(
    trajectory: Trajectory, band: Band | None, district: Trajectory | None
) -> tuple[float, float]:
    """Coarse steps keep the axis still under all but large changes."""
    edges = () if band is None else (band.low, band.high)
    paths = [
        (each.observed, each.baseline, each.scenario) for each in (trajectory, district) if each
    ]
    values = np.concatenate([*chain(*paths), *edges])
    values = values[np.isfinite(values)]
    if not len(values):
        return 0, 1
    low = math.floor(values.min() / _RANGE_STEP - 0.3) * _RANGE_STEP
    high = math.ceil(values.max() / _RANGE_STEP + 0.3) * _RANGE_STEP
    return max(low, 0), min(high, 1)


def _end_labels(
    trajectory: Trajectory, district: Trajectory | None, low: float, high: float
) -> list[marks.Label]:
    year, baseline, scenario = (
        each[-1] for each in (trajectory.years, trajectory.baseline, trajectory.scenario)
    )
    own = "<b> city</b>" if district else "<b> scenario</b>"
    ends = [(scenario, own, theme.SCENARIO), (baseline, " baseline", theme.MUTED)]
    if np.array_equal(trajectory.baseline, trajectory.scenario, equal_nan=True):
        ends = [(baseline, " city" if district else " baseline", theme.SCENARIO)]
    if district:
        ends.append((district.scenario[-1], " district", _DISTRICT))
    labels = [(year, y, text, "middle right", color) for y, text, color in ends if np.isfinite(y)]
    spread = marks.spread_apart(labels, (high - low) / 9)
    lift = max([low - y for _, y, *_ in spread] + [0])
    return [(x, y + lift, text, side, color) for x, y, text, side, color in spread]
