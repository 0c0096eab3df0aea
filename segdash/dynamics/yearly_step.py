"""The whole city, one year at a time.

The paper moves one school while the rest stand still. Here all move at once: each group's total is
spread over the units in proportion to eq. 4, and a part of each unit, the turnover, follows.
"""

import numpy as np

from segdash.arrays import Counts, Floats
from segdash.dynamics.city import City, floored
from segdash.dynamics.demand import Demand, Responses

_TINY = np.finfo(float).tiny
_LOTTERIES = 10
_NEAR_ENOUGH = 1.01


def attraction(city: City, demand: Demand) -> Floats:
    """Log demand for each unit apart from its mix, [..., group, unit]: the constant of eq. 4."""
    # Half a student where there is none would set a resting city moving, for no reason in the data.
    counts = np.maximum(city.counts, _TINY) if city.at_rest else floored(city.counts)
    return np.log(counts) - demand.responses.appeal(city.earlier_shares) + demand.shifts


def step(
    counts: Counts,
    attraction: Floats,
    responses: Responses,
    turnover: float,
    room: Counts | None = None,
) -> Counts:
    """Next year's counts, [..., group, unit]. Each group's total is conserved.

    With `room` [unit], a unit that more families would choose takes about so many, by lot.
    """
    shares = counts[..., 1, :] / np.maximum(counts[..., 0, :] + counts[..., 1, :], _TINY)
    target = attraction + responses.appeal(shares)
    target -= target.max(axis=-1, keepdims=True)
    np.exp(target, out=target)
    totals = counts.sum(axis=-1, keepdims=True)
    target *= totals / target.sum(axis=-1, keepdims=True)
    if room is not None:
        _ration(target, totals, room)
    following: Counts = (1 - turnover) * counts + turnover * target
    return following


def _ration(target: Counts, totals: Counts, room: Counts) -> None:
    """Cuts `target` to each unit's room, in place, and spreads the excess over all of them."""
    for _ in range(_LOTTERIES):
        crowding = (target[..., 0, :] + target[..., 1, :]) / room
        overfull = crowding > _NEAR_ENOUGH
        if not overfull.any():
            return
        target /= np.where(overfull, crowding, 1)[..., None, :]
        target *= totals / np.maximum(target.sum(axis=-1, keepdims=True), 1e-9)


def simulate(city: City, demand: Demand, turnover: float, years: int) -> Counts:
    """The city from today on, [year, ..., group, unit], with today first."""
    constant = attraction(city, demand)
    path = np.empty((years + 1, *constant.shape))
    path[0] = city.counts
    for year in range(years):
        path[year + 1] = step(path[year], constant, demand.responses, turnover)
    return path
