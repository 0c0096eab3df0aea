"""The pairs that lower dissimilarity most: a matching, solved exactly."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, vstack

from segdash.arrays import Counts, Floats, Indices, Mask, ratio

# The solver's codes for a proved optimum, and for a proof that nothing meets the limits.
_PROVED = (0, 2)
# The solver's tolerances are absolute, and gains are in the thousandths.
_SCALE, _NO_GAIN = 1e6, 1e-12
_MOST_EDGES = 20_000


@dataclass(frozen=True, eq=False)
class Matching:
    """`pairs` is [pair, 2], the greatest of their `gains` first. `optimal` is whether proved so."""

    pairs: Indices
    gains: Floats
    optimal: bool


@dataclass(frozen=True, eq=False)
class Loads:
    """Limits on who is moved: what the movers carry must add up to no more than each `room`.

    `carried` [limit, unit] is what all of a unit's students would carry. A pair moves from each
    unit the other's part of their two `sizes`.
    """

    carried: Floats
    sizes: Counts
    room: Floats

    def of(self, edges: Indices) -> Floats:
        """What each pair adds to the load on each limit, [limit, edge]."""
        sizes = self.sizes[edges]
        return np.asarray((self.carried[:, edges] * sizes[:, ::-1]).sum(axis=2) / sizes.sum(axis=1))


def best_pairs(
    counts: Counts, allowed: Mask, most: int, loads: Loads | None, seconds: float
) -> Matching:
    """The best set of up to `most` pairs among those `allowed` [unit, unit], no unit in two.

    With e a unit's part of one group less its part of the other, a pair lowers the index by
    (|e1| + |e2| - |e1 + e2|) / 2, whatever else is paired. A pair that gains nothing is never
    used, even where moving its students would even out the `loads`.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    first, second = np.nan_to_num(ratio(counts, counts.sum(axis=1, keepdims=True)))
    excess = second - first
    edges = np.argwhere(np.triu(allowed, 1))
    gains = (np.abs(excess[edges]).sum(axis=1) - np.abs(excess[edges].sum(axis=1))) / 2
    order = np.argsort(-gains, kind="stable")[: (gains > _NO_GAIN).sum()]
    edges, gains = edges[order], gains[order]
    # Under limits a lesser pair may be the only one that fits, so none can safely be dropped.
    kept = np.arange(len(edges)) < _MOST_EDGES if loads else _among_the_best(edges, 2 * most - 1)
    edges, gains, whole = edges[kept], gains[kept], bool(not loads or kept.all())
    if not len(edges):
        return Matching(edges, gains, optimal=True)
    ends = coo_array((np.ones(edges.size), (edges.ravel(), np.arange(edges.size) // 2)))
    rows, limits = [ends, coo_array(np.ones((1, len(edges))))], np.r_[np.ones(ends.shape[0]), most]
    if loads:
        rows, limits = [*rows, coo_array(loads.of(edges))], np.r_[limits, loads.room]
    solved = milp(
        -gains * _SCALE,
        constraints=LinearConstraint(vstack(rows), ub=limits),
        integrality=np.ones(len(edges), dtype=int),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0, "time_limit": seconds},
    )
    chosen = np.zeros(len(edges), dtype=bool) if solved.x is None else solved.x > 0.5
    return Matching(edges[chosen], gains[chosen], optimal=whole and solved.status in _PROVED)


def _among_the_best(edges: Indices, count: int) -> Mask:
    """Whether each edge, in order of gain, is among the first `count` at both of its ends.

    The other pairs of a matching hold fewer units than that, so a later edge can always be swapped
    for an earlier one at no loss.
    """
    ends = edges.ravel()
    order = np.argsort(ends, kind="stable")
    ranks = np.empty(len(ends), dtype=int)
    ranks[order] = np.arange(len(ends)) - np.searchsorted(ends[order], ends[order])
    return np.asarray((ranks.reshape(-1, 2) < count).all(axis=1))
