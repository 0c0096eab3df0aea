"""Climbs the filter's likelihood from many starts at once.

SciPy's optimizers take one start at a time, and a small market's fit is then mostly overhead. The
outer product of the units' scores gives a curvature for nothing (Berndt, Hall, Hall and Hausman).
"""

from typing import NamedTuple

import numpy as np

from segdash.arrays import Floats, Indices
from segdash.models.history.kalman import Parameters, Record, run_filter

# A point is the gap, and then the log of each variance plus its floor. The floors keep a variance
# that is truly nil from being chased down an endless slope.
_FLOORS = np.array([0.001, 0.02, 0.1, 0.2])
_LOWEST = np.array([-8, *np.log(_FLOORS + 1e-6)])
_HIGHEST = np.array([20, 1, 2, 4, 4])
_USUAL_VARIANCES = np.array([0.006, 0.03, 1.3, 0.02])
_NUDGE = 0.01
_LONGEST_STRIDE = 1.5
_CELLS_AT_ONCE = 12_000


class Peaks(NamedTuple):
    """Each start's best point, with its log likelihood and the gap's standard error."""

    points: Floats
    heights: Floats
    errors: Floats


def starts(gaps: Floats) -> Floats:
    variances = np.tile(np.log(_USUAL_VARIANCES + _FLOORS), (len(gaps), 1))
    return np.column_stack([gaps, variances])


def parameters(points: Floats, turnovers: Floats) -> Parameters:
    variances = np.exp(points[:, 1:]) - _FLOORS
    return Parameters(*np.column_stack([turnovers, points[:, 0], variances]).T[..., None])


def climb(
    record: Record, points: Floats, turnovers: Floats, *, strides: int, hold_gap: bool = False
) -> Peaks:
    """The peak from each start, climbed until a stride promises too little or `strides` end."""
    free = np.arange(int(hold_gap), points.shape[1])
    best = Peaks(points.copy(), np.full(len(points), -np.inf), np.full(len(points), np.inf))
    trials, going = points.copy(), np.arange(len(points))
    for _ in range(strides):
        heights, scores = _scores(record, trials[going], turnovers[going], free)
        still = []
        for start, height, score in zip(going.tolist(), heights, scores, strict=True):
            if not height > best.heights[start]:
                trials[start] = (trials[start] + 2 * best.points[start]) / 3
                if np.abs(trials[start] - best.points[start]).max() > _NUDGE:
                    still.append(start)
                continue
            best.points[start], best.heights[start] = trials[start], height
            stride, promise, best.errors[start] = _stride(trials[start, free], score, free)
            trials[start, free] += stride
            if promise > (0.5 if hold_gap else 0.02):
                still.append(start)
        if not len(going := np.array(still, dtype=int)):
            break
    return best


def _scores(
    record: Record, points: Floats, turnovers: Floats, free: Indices
) -> tuple[Floats, Floats]:
    """Each point's log likelihood, and each unit's slopes there: [point, parameter, unit]."""
    nudges = np.vstack([np.zeros(points.shape[1]), _NUDGE * np.eye(points.shape[1])[free]])
    tried = (points[:, None] + nudges).reshape(-1, points.shape[1])
    paces = np.repeat(turnovers, len(nudges))
    # Blocks that fit the processor's cache run twice as fast.
    blocks = np.array_split(
        np.arange(len(tried)), min(len(tried) * len(record) // _CELLS_AT_ONCE + 1, len(tried))
    )
    fits = np.vstack(
        [run_filter(record, parameters(tried[at], paces[at])).log_likelihoods for at in blocks]
    ).reshape(len(points), len(nudges), -1)
    return fits[:, 0].sum(axis=-1), (fits[:, 1:] - fits[:, :1]) / _NUDGE


def _stride(point: Floats, scores: Floats, free: Indices) -> tuple[Floats, float, float]:
    """Newton's stride within the bounds, the gain that it promises, and the first one's error."""
    slope = scores.sum(axis=1)
    centered = scores - scores.mean(axis=1, keepdims=True)
    curvature = centered @ centered.T + 0.05 * np.eye(len(slope))
    low, high = _LOWEST[free], _HIGHEST[free]
    loose = ~(((point <= low + 1e-9) & (slope < 0)) | ((point >= high - 1e-9) & (slope > 0)))
    stride = np.zeros(len(slope))
    stride[loose] = np.linalg.solve(curvature[np.ix_(loose, loose)], slope[loose])
    promise = float(stride @ slope) / 2
    stride /= max(np.abs(stride).max() / _LONGEST_STRIDE, 1)
    error = float(np.sqrt(np.linalg.inv(curvature)[0, 0]))
    return np.clip(point + stride, low, high) - point, promise, error
