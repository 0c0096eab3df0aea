"""Puts each label of a square chart of shares where there is most room for it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from segdash.arrays import Floats, Shares
from segdash.figures.marks import Label
from segdash.scenarios.outlook import GRID

# A letter's width and a label's height, in share, on a chart as small as a phone's.
_LETTER, _HEIGHT = 0.024, 0.06
_ALONG = np.arange(8, len(GRID) - 8, 6)
_SAMPLES = np.linspace(0, 1, 3)
_EDGES = (0.0, 1.0)
# To either side of the diagonal, or further along the chart's edge for a point in a corner.
_TO_ONE_SIDE = np.array(
    [
        [-0.025, 0.04],
        [-0.05, 0.1],
        [-0.02, 0.18],
        [-0.08, -0.02],
        [-0.16, -0.03],
        [-0.26, -0.05],
        [-0.38, -0.06],
    ]
)
_AWAY = np.vstack([_TO_ONE_SIDE, -_TO_ONE_SIDE])


class Wish(NamedTuple):
    """A label and its possible `places`, [place, x or y], each with a `cost` of its own."""

    text: str
    color: str
    places: Floats
    cost: Floats | float = 0.0


def near_point(text: str, color: str, x: float, y: float) -> Wish:
    """Some way off, for a label that has a leader."""
    # Plotly hides a label whose own place is off the axes.
    return Wish(text, color, (_AWAY + np.array([x, y])).clip(0, 1), np.hypot(*_AWAY.T))


def along_line(text: str, color: str, shares: Shares, others: Sequence[Shares]) -> Wish:
    """`shares` are at `GRID`. With room enough, it goes where the line is least like `others`."""
    apart = np.abs(np.array(others)[:, _ALONG] - shares[_ALONG]).min(axis=0)
    return Wish(text, color, np.column_stack([GRID[_ALONG], shares[_ALONG]]), -apart)


def place_labels(wishes: Sequence[Wish], lines: Sequence[Shares], upright: float) -> list[Label]:
    """The first chooses first. These `lines` rise, so a label goes above left or below right.

    One more line stands `upright` at that share.
    """
    drawn, taken = np.array(lines), np.empty((0, 4))
    labels: list[Label] = []
    for text, color, places, cost in wishes:
        above = np.repeat([False, True], len(places))
        x, y = np.tile(places, (2, 1)).T
        width = _LETTER * len(re.sub(r"</?b>", "", text))
        left, bottom = x - width * above, y - _HEIGHT * ~above
        boxes = np.column_stack([left, bottom, left + width, bottom + _HEIGHT])
        crowding = _crossed(boxes, drawn) + 400 * (
            _covered(boxes, taken) + 4 * _HEIGHT * _outside(boxes)
        )
        crowding += 0.7 * ((left < upright) & (upright < left + width))
        best = int(np.argmin(crowding + np.resize(cost, len(boxes))))
        taken = np.vstack([taken, boxes[best]])
        labels.append(
            (x[best], y[best], text, "top left" if above[best] else "bottom right", color)
        )
    return labels


def _crossed(boxes: Floats, lines: Floats) -> Floats:
    """How many lines pass through each box."""
    left, bottom, right, top = boxes.T[..., None]
    at = np.rint((left + (right - left) * _SAMPLES).clip(0, 1) * (len(GRID) - 1)).astype(int)
    heights = lines[:, at]
    through = (heights > bottom + 0.008).any(axis=-1) & (heights < top - 0.008).any(axis=-1)
    return np.asarray(through.sum(axis=0), dtype=float)


def _covered(boxes: Floats, taken: Floats) -> Floats:
    sides = np.minimum(boxes[:, None, 2:], taken[:, 2:]) - np.maximum(
        boxes[:, None, :2], taken[:, :2]
    )
    return np.asarray(sides.clip(0).prod(axis=-1).sum(axis=-1), dtype=float)


def _outside(boxes: Floats) -> Floats:
    return np.asarray(np.abs(boxes - boxes.clip(*_EDGES)).sum(axis=-1), dtype=float)
