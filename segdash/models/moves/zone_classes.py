"""Seen from a family's own zone, every zone falls into one of five classes."""

import numpy as np
from numpy.typing import NDArray

from segdash.arrays import Floats, Indices, frozen
from segdash.panels import Zones

ATTRIBUTES = ("less_white", "stay", "hi_ach", "less_white:hi_ach")
CLASSES = frozen(
    np.array([[0, 0, 0, 0], [1, 0, 0, 0], [0, 0, 1, 0], [1, 0, 1, 1], [0, 1, 0, 0]], dtype=float)
)
"""[class, attribute]. A move's class is `less_white` + 2 `hi_ach`; the last class is to stay."""
STAY = 4


def attributes_of(zones: Zones) -> tuple[str, ...]:
    """The attributes that these zones can show: without scores, only the first two."""
    return ATTRIBUTES[:2] if zones.achievement is None else ATTRIBUTES


def classify(
    zones: Zones, period: Indices | int, origin: Indices, zone: Indices
) -> NDArray[np.int8]:
    """The class of `zone` for a family in `origin`. A tie is neither less white nor higher."""
    classes = np.array(zones.shares[period, zone] > zones.shares[period, origin], dtype=np.int8)
    if zones.achievement is not None:
        scores = zones.achievement
        classes[scores[period, zone] > scores[period, origin]] += 2
    classes[origin == zone] = STAY
    return classes


def choice_set(zones: Zones, period: int, level: int) -> tuple[Indices, NDArray[np.int8]]:
    """The zones of one level and year, and their classes, [origin, destination]."""
    members = np.flatnonzero(zones.present[period] & (zones.level == level))
    return members, classify(zones, period, members[:, None], members)


def class_sizes(zones: Zones) -> Floats:
    """How many zones each class holds, [year, origin, class]."""
    sizes = np.zeros((*zones.present.shape, len(CLASSES)))
    for period, level in np.ndindex(len(zones.years), len(zones.levels)):
        members, classes = choice_set(zones, period, level)
        for kind in range(len(CLASSES)):
            sizes[period, members, kind] = (classes == kind).sum(axis=1)
    return sizes
