"""Names the lines of a chart of shares against shares, each where there is most room for it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from segdash.arrays import Shares
from segdash.figures.marks import Label
from segdash.scenarios.outlook import GRID

# A label's size in steps of the grid and in share, in a chart of usual size.
_WIDTH, _HEIGHT = 20, 0.09
_PLACES = np.arange(_WIDTH, len(GRID) - _WIDTH, 4)
_ENOUGH_ROOM = 0.03


class Line(NamedTuple):
    """`shares` are at `GRID`. A line with no `text` is only kept clear of."""

    text: str
    shares: Shares
    color: str


def line_labels(lines: Sequence[Line]) -> list[Label]:
    """The first line chooses first. These lines rise, so a label goes above left or below right."""
    at, above = np.tile(_PLACES, 2), np.repeat([True, False], len(_PLACES))
    covered = (at - _WIDTH * above)[:, None] + np.arange(0, _WIDTH + 1, 4)
    every = np.array([line.shares for line in lines])
    labels: list[Label] = []
    taken: list[tuple[float, float]] = []
    for own, line in enumerate(lines):
        if not line.text:
            continue
        middle = line.shares[at] + np.where(above, _HEIGHT, -_HEIGHT) / 2
        others = np.delete(every, own, axis=0)
        room = np.abs(others[:, covered] - middle[:, None]).min(axis=(0, 2)) - _HEIGHT / 2
        for x, y in taken:
            beside = np.abs(covered[:, 0] - x) > _WIDTH
            room = np.where(beside, room, np.minimum(room, np.abs(middle - y) - _HEIGHT))
        room = np.minimum(room, np.minimum(middle - 0.03, 1 - middle))
        # With room enough, a label goes where its line is least like any other.
        apart = np.abs(others[:, at] - line.shares[at]).min(axis=0)
        best = int(np.argmax(np.minimum(room, _ENOUGH_ROOM) + apart / 10))
        taken.append((covered[best, 0], middle[best]))
        side = "top left" if above[best] else "bottom right"
        labels.append((GRID[at[best]], line.shares[at[best]], line.text, side, line.color))
    return labels
