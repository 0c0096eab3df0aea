"""The moves of pieces between zones that a search may make, and the rule that keeps zones whole.

A piece may be in a zone only if a neighbor that is fewer steps from the school is too.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, eye_array
from scipy.sparse.csgraph import dijkstra

from segdash.arrays import Floats, Indices, Mask
from segdash.models.plans.area_geometry import patches

# The way to a piece may lead farther from the school than any piece that could join it.
_DETOUR = 1.5


@dataclass(frozen=True, eq=False)
class Moves:
    """Each move takes one of the `pieces` to one of the `schools`.

    A place is a piece in a zone: today's come first, and then one for each move. `support` is
    [place, place], and marks the neighbors of which a place needs one.
    """

    pieces: Indices
    schools: Indices
    support: csr_array

    def places(self, made: Floats) -> Floats:
        """How far each place is taken, given how far each move is `made`."""
        return np.asarray(self._today + self._change @ made)

    def rule(self) -> tuple[csr_array, Floats]:
        """With x saying which moves are made, the zones are whole if `rows @ x <= slack`."""
        needing = csr_array(eye_array(len(self._today)) - self.support)
        needing = needing[np.diff(self.support.indptr) > 0]
        rows, slack = csr_array(needing @ self._change), -(needing @ self._today)
        can_bind = rows.maximum(0).sum(axis=1) > slack
        return rows[can_bind], slack[can_bind]

    def through_one(self, scores: Floats) -> "Moves":
        """The moves with each place tied to the one neighbor that has the best of `scores`."""
        rows, columns = self.support.nonzero()
        order = np.lexsort((-scores[columns], rows))
        best = order[np.unique(rows[order], return_index=True)[1]]
        only = csr_array(
            (np.ones(len(best)), (rows[best], columns[best])), shape=self.support.shape
        )
        return Moves(self.pieces, self.schools, only)

    @cached_property
    def _today(self) -> Floats:
        count = self.support.shape[0]
        return np.asarray(np.arange(count) < count - len(self.pieces), dtype=float)

    @cached_property
    def _change(self) -> csr_array:
        count, moves = self.support.shape[0], np.arange(len(self.pieces))
        signs = np.r_[np.ones(len(moves)), -np.ones(len(moves))]
        ends = np.r_[count - len(moves) + moves, self.pieces], np.r_[moves, moves]
        return csr_array((signs, ends), shape=(count, len(moves)))


def allowed_moves(
    zones: Indices,
    touching: csr_array,
    miles_to: Callable[[int], Floats],
    longest: Floats,
    receiving: Mask,
) -> Moves:
    """Each piece's moves from its school in `zones` to `receiving` ones within `longest` miles.

    Each school keeps its nearest piece. A zone's islands may stay, but are not cut in two.
    """
    count, patch = len(zones), patches(touching, zones)
    miles = {school: miles_to(school) for school in np.unique(zones).tolist()}
    roots = {one: int(np.where(zones == one, miles[one], np.inf).argmin()) for one in miles}
    longest = np.where(np.isin(np.arange(count), list(roots.values())), -1, longest)
    pieces, schools, leaning, leaned_on = [np.arange(count)], [zones], [], []
    for school, root in roots.items():
        own = zones == school
        joining = ~own & (miles[school] <= longest) & receiving[school]
        near = np.flatnonzero(miles[school] <= _DETOUR * miles[school][own | joining].max())
        place = np.where(own, np.arange(count), sum(map(len, pieces)) + np.cumsum(joining) - 1)
        farther, nearer = _supports(
            touching[near][:, near],
            int(np.searchsorted(near, root)),
            np.where(own[near], patch[near], -1),
            joining[near],
            miles[school][near],
        )
        leaning.append(place[near[farther]])
        leaned_on.append(place[near[nearer]])
        pieces.append(np.flatnonzero(joining))
        schools.append(np.full(joining.sum(), school))
    piece, school_of, links = (
        np.concatenate(pieces),
        np.concatenate(schools),
        np.concatenate(leaning),
    )
    support = csr_array(
        (np.ones(len(links)), (links, np.concatenate(leaned_on))), shape=(len(piece),) * 2
    )
    kept = _reachable(support, count)
    return Moves(piece[kept[count:]], school_of[kept[count:]], support[kept][:, kept])


def _supports(
    touching: csr_array, root: int, patch: Indices, joining: Mask, miles: Floats
) -> tuple[Indices, Indices]:
    """Each piece, with each neighbor that would keep it in one school's zone.

    `patch` numbers the joined parts of the zone today, and is -1 outside it.
    """
    first, second = touching.nonzero()
    main, islands = patch == patch[root], (patch >= 0) & (patch != patch[root])

    def steps(edges: Mask, starts: list[int]) -> Floats:
        graph = csr_array((edges[edges], (first[edges], second[edges])), shape=touching.shape)
        return np.asarray(dijkstra(graph, indices=starts, unweighted=True, min_only=True))

    # Today's zone is measured from within, so that a winding one cannot be cut in two.
    direct, within = steps(first >= 0, [root]), steps(main[first] | ~main[second], [root])
    nearer = (within[second] < within[first]) & ((patch >= 0) | joining)[second]
    supports = nearer & (main[first] | joining[first] & (direct[second] < direct[first]))
    if islands.any():
        one_island = islands[first] & (patch[first] == patch[second])
        heads = [np.where(patch == each, miles, np.inf).argmin() for each in set(patch[islands])]
        inland = steps(one_island, list(map(int, heads)))
        supports |= one_island & (inland[second] < inland[first])
    return first[supports], second[supports]


def _reachable(support: csr_array, count: int) -> Indices:
    """Today's places, and the others that some chain of moves joins to them."""
    reached = np.arange(support.shape[0]) < count
    while (further := ~reached & (support @ reached.astype(float) > 0)).any():
        reached |= further
    return np.flatnonzero(reached)
