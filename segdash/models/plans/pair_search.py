"""The pairs that lower dissimilarity most: a matching, solved exactly."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, vstack

from segdash.arrays import Counts, Floats, Indices, Mask, ratio

MOST_SECONDS = 10
# The solver's tolerances are absolute, and gains are in the thousandths.
_SCALE, _NO_GAIN = 1e6, 1e-12


@dataclass(frozen=True, eq=False)
class Matching:
    """`pairs` is [pair, 2], the greatest of their `gains` first. `optimal` is whether proved so."""

    pairs: Indices
    gains: Floats
    optimal: bool


def best_pairs(counts: Counts, allowed: Mask, most: int) -> Matching:
    """Of at most `most` pairs among those `allowed` [unit, unit], no unit in two.

    With e a unit's part of one group less its part of the other, a pair lowers the index by
    (|e1| + |e2| - |e1 + e2|) / 2, whatever else is paired.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    first, second = np.nan_to_num(ratio(counts, counts.sum(axis=1, keepdims=True)))
    excess = second - first
    edges = np.argwhere(np.triu(allowed, 1))
    gains = (np.abs(excess[edges]).sum(axis=1) - np.abs(excess[edges].sum(axis=1))) / 2
    order = np.argsort(-gains, kind="stable")[: (gains > _NO_GAIN).sum()]
    edges, gains = edges[order], gains[order]
    kept = _among_the_best(edges, 2 * most - 1)
    edges, gains = edges[kept], gains[kept]
    if not len(edges):
        return Matching(edges, gains, optimal=True)
    ends = coo_array((np.ones(edges.size), (edges.ravel(), np.arange(edges.size) // 2)))
    limits = np.r_[np.ones(ends.shape[0]), most]
    solved = milp(
        -gains * _SCALE,
        constraints=LinearConstraint(
            vstack([ends, coo_array(np.ones((1, len(edges))))]), ub=limits
        ),
        integrality=np.ones(len(edges), dtype=int),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0, "time_limit": MOST_SECONDS},
    )
    chosen = np.zeros(len(edges), dtype=bool) if solved.x is None else solved.x > 0.5
    return Matching(edges[chosen], gains[chosen], optimal=solved.status == 0)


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
