"""The moves between zones that lower dissimilarity most, as an integer program for HiGHS."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import block_array, csr_array, eye_array

from segdash.arrays import Counts, Floats, Indices, Mask
from segdash.models.plans.zone_moves import Moves

MOVE_WEIGHT = 0.02
"""The objective is dissimilarity plus this times the part of all students who are moved."""
# The solver's tolerances are absolute, so the objective is in hundredths of a point.
_SCALE = 1e4
# An area with no students should move only to keep a zone whole.
_LEAST_COST = 1e-4
_UNUSED = 1e-6


@dataclass(frozen=True, eq=False)
class Program:
    """Each piece is in one of the `zones`, and has its `students` and its `lean`.

    A lean is a part of the second group less a part of the first, so dissimilarity is half the sum
    of the sizes of the schools' leans. Paired schools share one of the `pools`, whose leans are
    `leans` at the start. Each school may change in size from its `least` to its `most`. A piece's
    `cost` is the part of all students whom its move adds to those moved.
    """

    moves: Moves
    zones: Indices
    students: Counts
    lean: Floats
    cost: Floats
    pools: Indices
    leans: Floats
    least: Counts
    most: Counts
    most_moved: float

    def zones_after(self, made: Mask) -> Indices:
        zones = self.zones.copy()
        zones[self.moves.pieces[made]] = self.moves.schools[made]
        return zones

    def objective(self, made: Mask) -> float:
        return self.index(made) + float(self._costs[made].sum()) / _SCALE

    def index(self, made: Mask) -> float:
        return float(np.abs(self.leans + self._leaning @ made.astype(float)).sum() / 2)

    def moved(self, made: Mask) -> float:
        return float(self.cost[self.moves.pieces[made]].sum())

    def relaxed(self, free: Mask | None = None) -> tuple[Floats, float] | None:
        """The best if a piece could move in part, and its objective; None if nothing will do."""
        free = self._every if free is None else free
        if (solved := self._solve(free, self._none, {}, whole=False)).x is None:
            return None
        made = np.zeros(len(free))
        made[free] = solved.x[: free.sum()]
        return made, solved.fun / _SCALE

    def among(
        self, free: Mask, seconds: float, held: Mask | None = None, *, exact: bool = False
    ) -> tuple[Mask | None, float]:
        """The best that is found with the `free` moves and any others `held`, and its bound."""
        held = self._none if held is None else held & ~free
        solved = self._solve(
            free, held, {"time_limit": seconds, "mip_rel_gap": 0 if exact else 1e-4}
        )
        if solved.x is None:
            return None, 0
        made = held.copy()
        made[free] = solved.x[: free.sum()] > 0.5
        bound = solved.fun if solved.mip_dual_bound is None else solved.mip_dual_bound
        return made, float(bound + self._costs[held].sum()) / _SCALE

    @property
    def idle(self) -> Mask | None:
        """The choice that makes no move at all; None if the limits rule that out."""
        return self._none if (self.most >= 0).all() else None

    @property
    def _every(self) -> Mask:
        return np.ones(len(self.moves.pieces), dtype=bool)

    @property
    def _none(self) -> Mask:
        return ~self._every

    @cached_property
    def _costs(self) -> Floats:
        return np.asarray(_SCALE * MOVE_WEIGHT * self.cost[self.moves.pieces] + _LEAST_COST)

    def _change(self, values: Floats, rows: Indices) -> csr_array:
        """What each move adds to each row's total of the pieces' `values`. `rows` is by school."""
        pieces, moves = self.moves.pieces, np.arange(len(self.moves.pieces))
        ends = np.r_[rows[self.moves.schools], rows[self.zones[pieces]]], np.r_[moves, moves]
        amounts = np.r_[values[pieces], -values[pieces]]
        return csr_array((amounts, ends), shape=(len(self.pools), len(moves)))

    @cached_property
    def _leaning(self) -> csr_array:
        return self._change(self.lean, self.pools)

    @cached_property
    def _program(self) -> tuple[Any, Floats]:
        """Rows and their limits, over the moves and then the size of each pool's lean."""
        pieces, moves = self.moves.pieces, np.arange(len(self.moves.pieces))
        once = csr_array(
            (np.ones(len(moves)), (pieces, moves)), shape=(len(self.zones), len(moves))
        )
        once, sizes = (
            once[once.sum(axis=1) > 1],
            self._change(self.students, np.arange(len(self.pools))),
        )
        size_of_lean, leaning = -eye_array(len(self.leans)), _SCALE * self._leaning
        rule, slack = self.moves.rule()
        blocks = [
            (rule, None, slack),
            (once, None, np.ones(once.shape[0])),
            (sizes, None, self.most),
            (-sizes, None, -self.least),
            (csr_array(_SCALE * self.cost[None, pieces]), None, [_SCALE * self.most_moved]),
            (leaning, size_of_lean, -_SCALE * self.leans),
            (-leaning, size_of_lean, _SCALE * self.leans),
        ]
        rows = block_array([list(block[:2]) for block in blocks], format="csc")
        return rows, np.concatenate([block[2] for block in blocks])

    def _solve(self, free: Mask, held: Mask, options: Any, *, whole: bool = True) -> Any:
        (rows, limits), leans = self._program, np.ones(len(self.leans), dtype=bool)
        limits = limits - rows @ np.r_[held, ~leans].astype(float)
        rows = rows[:, np.r_[free, leans]].tocsr()
        matter = (np.diff(rows.indptr) > 0) | (limits < -_UNUSED)
        return milp(
            np.r_[self._costs[free], leans / 2],
            constraints=LinearConstraint(rows[matter], ub=limits[matter]),
            integrality=np.r_[np.full(free.sum(), whole), ~leans].astype(int),
            bounds=Bounds(0, np.r_[np.ones(free.sum()), np.full(len(leans), np.inf)]),
            options=options,
        )
