"""The part of a school's quality that belongs to its place, and not to the school.

Where an area has more students than an old census has children, all its schools seem better, since
they seem to fill from afar. A new school there would share that, so it is measured against them.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
from scipy.special import logsumexp

from segdash.arrays import Floats
from segdash.models.charters.demand.quality import CLEAR_T, regress
from segdash.models.charters.demand.sample import Rows
from segdash.models.charters.inputs.geography import miles_between
from segdash.models.charters.inputs.households import LEVELS
from segdash.models.charters.inputs.market import PUBLIC, Market

Part: TypeAlias = Literal["all", "none", "change"]


@dataclass(frozen=True, eq=False)
class Surroundings:
    """From `quality` [year, level, school], and families' response to `distance`.

    The `part` that counts is none, as in the paper; their change against the last year; or all.
    """

    market: Market
    quality: Floats
    distance: float
    part: Part

    @cached_property
    def of_schools(self) -> Floats:
        """[year, level, school], also where a school was not open."""
        return np.array([self.at(*each) for each in enumerate(self.market.schools.places)])

    def at(self, period: int, places: Floats) -> Floats:
        """[level, place]"""
        if self.part == "none":
            return np.zeros((len(LEVELS), places.shape[1]))
        whole = self._whole(period, places)
        return whole if self.part == "all" else whole - self._whole(-1, places)

    def _whole(self, period: int, places: Floats) -> Floats:
        """The log of the public schools' joint appeal to a family at each place.

        A school of that quality draws no more from any home than they do together.
        """
        miles = miles_between(places, self.market.schools.places[period])
        return _joint_appeal(self.market, period, self.quality[period], self.distance * miles)


def follows_place(market: Market, quality: Floats, distance: float) -> bool:
    """Whether its neighbors' quality clearly says more of a school's than the city's mean does."""
    schools, rows, around = market.schools, Rows.of(market), np.zeros_like(quality)
    for period, places in enumerate(schools.places):
        log_proximity = distance * miles_between(places, places)
        np.fill_diagonal(log_proximity, -np.inf)
        joint, weights = (
            _joint_appeal(market, period, each, log_proximity)
            for each in (quality[period], around[period])
        )
        around[period] = joint - weights
    markets = np.eye(len(quality) * len(LEVELS))[rows.period * len(LEVELS) + rows.level]
    kinds = schools.kinds(schools.sector, schools.focus)[1:, rows.school]
    terms = np.column_stack([rows.pick(around), markets, kinds.T])
    _, slopes, errors = regress(rows.pick(quality), terms, np.ones(len(terms)), rows.school)
    # Past one half, a slope of one leaves less unexplained than a slope of zero.
    return bool(slopes[0] > max(CLEAR_T * errors[0], 0.5))


def _joint_appeal(market: Market, period: int, quality: Floats, log_proximity: Floats) -> Floats:
    """[level, place], from `quality` [level, school] and `log_proximity` [place, school]."""
    schools, joint = market.schools, np.zeros((len(LEVELS), len(log_proximity)))
    for level, students in enumerate(schools.students[period]):
        public = (schools.sector == PUBLIC) & (students > 0)
        if public.sum() > 1:
            joint[level] = logsumexp(log_proximity[:, public] + quality[level, public], axis=1)
    return joint
