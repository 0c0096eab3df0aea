"""A plan's first day in whole students, rounded so that every table adds up."""

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.optimize import linprog

from segdash.arrays import Counts, Floats, Indices
from segdash.scenarios.plans.outcome import PlanOutcome

# What a student costs who is rounded the long way in a school's total, or taken beyond rounding.
_IN_A_TOTAL, _BEYOND = 100, 10_000
# More moves than these take too long to round together for a page that follows each click.
_QUICK = 3_000


def listed_schools(outcome: PlanOutcome) -> Indices:
    """As the brief has them: [students today, as assigned, as expected or moved out; school]."""
    if 0 < np.count_nonzero(outcome.first_day.moves()) <= _QUICK:
        columns = ["today", "assigned", "expected", "moved_out"]
        return whole_students(outcome)[0][columns].to_numpy(dtype=np.intp).T
    sizes = [day.enrollment for day in (outcome.today, outcome.first_day, outcome.expected_day)]
    return np.round([*sizes, _apportioned(outcome.first_day.moved_from())]).astype(np.intp)


def listed_moves(outcome: PlanOutcome, origins: Indices, sent: Counts) -> Counts:
    """`sent` [origin, school] in whole students: the brief's count, where it has the same move."""
    listed = sent.round()
    if 0 < np.count_nonzero(outcome.first_day.moves()) <= _QUICK:
        moves, ids = whole_students(outcome)[1], np.array(outcome.roster.units.ids)
        table = moves.pivot(index="from_id", columns="to_id", values="students")
        listed = table.reindex(index=ids[origins], columns=ids).fillna(0).to_numpy(dtype=float)
    return np.where(abs(listed - sent) < 1, listed, sent.round())


@lru_cache(maxsize=4)
def whole_students(outcome: PlanOutcome) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`outcome.schools` with more columns, and `outcome.moves`, in whole students.

    Each school's `assigned` is its students `today`, less `moved_out`, plus `moved_in`, plus those
    who have `joined` it at their own address; that last is negative at the school that they leave.
    """
    day, count = outcome.first_day, len(outcome.roster)
    positions, shut = outcome.roster.units.positions, outcome.timetable.shut
    out, today = _apportioned(day.moved_from()), np.round(outcome.roster.enrollment)
    joined = np.zeros(count)
    # Only where the data's own counts have fractions does this differ from their rounding.
    today = np.where(shut & np.isclose(day.moved_from(), outcome.roster.enrollment), out, today)
    for school, into in outcome.timetable.at_one_address:
        joined[[school, into]] += np.array([-1, 1]) * (today - out)[school]
    staying, moves = today - out + joined, outcome.moves
    ends = moves[["from_id", "to_id"]].map(positions.get).to_numpy(dtype=np.intp)
    students = _rounded(moves["students"].to_numpy(), ends, out, day.enrollment - staying)
    moved_in = np.bincount(ends[:, 1], students, count)
    assigned, expected = staying + moved_in, outcome.expected_day.enrollment
    expected = _apportioned(np.where(np.isclose(expected, day.enrollment), assigned, expected))
    schools = outcome.schools.assign(
        today=today, moved_out=out, moved_in=moved_in, joined=joined, assigned=assigned
    )
    return schools.assign(expected=expected), moves.assign(students=students)[students > 0]


def _apportioned(counts: Counts) -> Floats:
    """The counts rounded by largest remainders, so that they add up to their rounded total."""
    whole = np.floor(counts + 1e-9)
    whole[np.argsort(whole - counts, kind="stable")[: round(counts.sum()) - int(whole.sum())]] += 1
    return np.asarray(whole)


def _rounded(students: Floats, ends: np.ndarray, out: Floats, wanted: Floats) -> Floats:
    """Each move up or down: exactly `out` leave each school, and as near as can be `wanted` come.

    `ends` are [move, (from, to)]. This is a flow in a network, so its cheapest answer is whole.
    """
    whole, least = np.floor(students + 1e-9), np.floor(wanted + 1e-9)
    count, moves, one = len(out), np.arange(len(students)), sparse.identity(len(out))
    leaving, coming = (
        sparse.coo_array((np.ones(len(moves)), (end, moves)), (count, len(moves))) for end in ends.T
    )
    ups = np.r_[1 - 2 * (students - whole), _IN_A_TOTAL * (1 - 2 * (wanted - least))]
    blocks: Any = [[leaving, None, None, None], [coming, -one, -one, one]]
    sums: Any = sparse.block_array(blocks)
    best = linprog(
        np.r_[ups, np.full(2 * count, _BEYOND)],
        A_eq=sums,
        b_eq=np.r_[out - leaving @ whole, least - coming @ whole],
        bounds=[(0, 1)] * len(ups) + [(0, None)] * 2 * count,
        method="highs-ds",
    )
    return np.asarray(whole + np.asarray(best.x)[moves].round())
