"""Each pair of groups in one district: its index over the years, and whether that means much."""

from dataclasses import dataclass

import numpy as np

from segdash.arrays import Counts, Floats, Indices, ratio
from segdash.measures import dissimilarity
from segdash.panels import Panel
from segdash.panels.groups import Pair, pairs_of, regroup

_NEARLY_ALL, _MOST, _LOW_INDEX = 0.95, 0.9, 0.3
_SCARCE_PART, _SCARCE_COUNT = 0.02, 1_000


@dataclass(frozen=True, eq=False)
class PairCount:
    """`indices` has the dissimilarity of each year up to `year` that has one.

    `counts` [group, school] and `everyone` [school] are that year's, where both groups are counted.
    """

    groups: Pair
    year: int
    indices: dict[int, float]
    counts: Counts
    everyone: Counts

    @property
    def today(self) -> float | None:
        return self.indices.get(self.year)

    @property
    def parts(self) -> Floats:
        """Each group's part of all students, including those who are in neither."""
        return ratio(self.counts.sum(axis=1), self.everyone.sum())

    @property
    def smaller(self) -> int:
        return int(self.counts.sum(axis=1).argmin())

    @property
    def is_uniform(self) -> bool:
        """Whether nearly everyone is of one group. "Everyone else" is no such group.

        Nine in ten are enough, unless the rest are gathered in schools of their own, as white
        students are in Chicago, or are "everyone else", who may be of many groups.
        """
        larger = 1 - self.smaller
        if self.groups[larger] == "other" or not self.parts[larger] >= _MOST:
            return False
        apart = (self.today or 0) >= _LOW_INDEX
        return bool(self.parts[larger] >= _NEARLY_ALL or not (apart or "other" in self.groups))

    @property
    def is_lopsided(self) -> bool:
        """Whether one group is so small that the index says little about the district."""
        few = self.counts[self.smaller].sum() < _SCARCE_COUNT
        return self.is_uniform or bool(few and self.parts[self.smaller] < _SCARCE_PART)


def pair_count(schools: Panel, year: int) -> PairCount:
    """The counts of the panel's two groups in all its schools. An index takes two schools."""
    index = dissimilarity(*np.nan_to_num(schools.counts).swapaxes(0, 1))
    known = np.isfinite(index) & (schools.present.sum(axis=1) > 1)
    indices = {
        each: float(index[at])
        for at, each in enumerate(schools.years)
        if known[at] and each <= year
    }
    counts, everyone = schools.counts[schools.period(year)], schools.everyone[schools.period(year)]
    counted = np.isfinite(counts).all(axis=0) & (everyone > 0)
    return PairCount(schools.groups, year, indices, counts[:, counted], everyone[counted])


def every_pair(file: Panel, members: Indices, year: int, chosen: Pair) -> list[PairCount]:
    """The file's pairs and the `chosen`. The highest index is first, and the lopsided last."""
    schools = file.select(units=np.isin(np.arange(len(file.units)), members))
    pairs = dict.fromkeys([*pairs_of(file), chosen])
    found = [pair_count(regroup(schools, pair), year) for pair in pairs]
    return sorted(found, key=lambda each: (not each.today, each.is_lopsided, -(each.today or 0)))


def most_balanced(pairs: list[PairCount]) -> PairCount | None:
    """The pair whose smaller group is the largest, among pairs with a meaningful index."""
    telling = [each for each in pairs if each.today is not None and not each.is_lopsided]
    return max(telling, key=lambda each: each.parts.min(), default=None)
