"""A draw is an assumption. This gives it a scale: how many like places have seen as much."""

from typing import NamedTuple

import numpy as np

from segdash.arrays import Counts, Indices, Mask
from segdash.panels import Panel
from segdash.scenarios.districts.directory import levels_of
from segdash.scenarios.tracts.places import named_units

_YEARS = {"schools": 5, "tracts": 10}
_NEAR = 0.15
# A few families would double a smaller group.
_SMALLEST_GROUP, _SMALLEST_UNIT = 20, 100
# A large draw is rare, so a few dozen schools could easily hold none.
_ENOUGH_OF_A_LEVEL, _FEWEST = 50, 5
_EXAMPLES = 3


class Example(NamedTuple):
    """A unit, and its people of the drawn group in the first and last year."""

    id: str
    name: str
    before: float
    after: float


class Precedents(NamedTuple):
    """How many `similar` units there are, and how many have `seen` such a change.

    The years run from `since` to `until`. The `examples` saw the change, or else came nearest.
    """

    since: int
    until: int
    similar: int
    seen: int
    examples: list[Example]


def precedents(panel: Panel, year: int, unit: str, group: int, draw: float) -> Precedents | None:
    """The precedents for a change in draw; None with no earlier year or too few similar units.

    A unit has seen as much if the group's number changed by `draw` against the market's, and by
    as much against the unit's other group: one that merely added a grade drew no one in particular.
    """
    earlier = [each for each in panel.years if each < year]
    if not earlier:
        return None
    since = min(earlier, key=lambda each: abs(year - _YEARS[panel.kind] - each))
    before, after = (panel.counts[panel.period(each)] for each in (since, year))
    lasted = panel.present[panel.period(since)] & panel.present[panel.period(year)]
    similar = _similar(panel, year, panel.position(unit), before, lasted)
    if len(similar) < _FEWEST:
        return None
    growth = np.log((after + 0.5) / (before + 0.5))[:, similar]
    growth -= np.log(after[:, lasted].sum(axis=1) / before[:, lasted].sum(axis=1))[:, None]
    asked = np.log1p(draw)
    excess = np.minimum(growth[group] / asked, (growth[group] - growth[1 - group]) / asked)
    seen = similar[np.argsort(excess)][np.sort(excess) >= 1]
    # The plainest examples are those whose own numbers changed by about the draw.
    shown = seen if len(seen) else similar[np.argsort(-excess)][:_EXAMPLES]
    own = np.log((after[group, shown] + 0.5) / (before[group, shown] + 0.5)) / asked
    plain_first = shown[np.lexsort((np.abs(own - 1), own < 1))].tolist()
    units = named_units(panel)
    examples = [
        Example(units.ids[at], units.names[at], before[group, at], after[group, at])
        for at in plain_first[:_EXAMPLES]
    ]
    return Precedents(since, year, len(similar), len(seen), examples)


def _similar(panel: Panel, year: int, position: int, before: Counts, lasted: Mask) -> Indices:
    """Other units that then had about the mix that this one has now, and its level if enough do."""
    sizes = before.sum(axis=0)
    sizable = lasted & (sizes >= _SMALLEST_UNIT) & (before.min(axis=0) >= _SMALLEST_GROUP)
    share = panel.shares[panel.period(year), position]
    alike = sizable & (np.abs(before[1] - share * sizes) <= _NEAR * sizes)
    alike[position] = False
    of_level = alike & (levels_of(panel) == levels_of(panel)[position])
    return np.flatnonzero(of_level if of_level.sum() >= _ENOUGH_OF_A_LEVEL else alike)
