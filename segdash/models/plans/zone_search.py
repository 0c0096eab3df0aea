"""Good zones in a second, and better ones for as long as the user waits."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import cycle
from typing import NamedTuple

import numpy as np

from segdash.arrays import Floats, Mask
from segdash.models.plans.zone_program import Program
from segdash.slow_work import listener

_USED, _EQUAL = 1e-6, 1e-6
# A program with so few moves is solved whole, which proves the answer best.
_SMALL = 400
_QUICK_SECONDS, _GROUP_SECONDS = 1.0, 0.3
_GROUP_SIZES = (5, 4, 7)


class Answer(NamedTuple):
    """Which moves are `made`, and the least objective that any answer can have.

    `relaxed` is how far each move would be made if pieces could move in part.
    """

    made: Mask
    objective: float
    bound: float
    relaxed: Floats

    @property
    def optimal(self) -> bool:
        return self.objective - self.bound < _EQUAL


def quick_answer(program: Program) -> Answer | None:
    """The linear relaxation, and then an integer program on the moves that it used.

    That program has each piece lean on the one neighbor that the relaxation favors, since pieces
    that share out their support among several are what makes it slow. None if nothing will do.
    """
    if not (found := program.relaxed()):
        return None
    relaxed, bound = found
    narrow = replace(program, moves=program.moves.through_one(program.moves.places(relaxed)))
    used = relaxed + (narrow.relaxed() or found)[0] > _USED
    tried = [narrow.among(used, _QUICK_SECONDS)[0], program.idle]
    if all(each is None for each in tried):
        tried = [program.among(np.ones_like(used), 5 * _QUICK_SECONDS)[0]]
    made = min((e for e in tried if e is not None), key=program.objective, default=None)
    return None if made is None else Answer(made, program.objective(made), bound, relaxed)


def improvements(program: Program, answer: Answer, seconds: float) -> Iterator[Answer]:
    """Each better answer in turn, from solving a few neighboring schools anew at a time."""
    end, every = time.monotonic() + seconds, np.ones_like(answer.made)
    if len(every) <= _SMALL and not answer.optimal:
        made, bound = program.among(every, seconds / 2, exact=True)
        yield (answer := _better(program, answer._replace(bound=max(bound, answer.bound)), made))
    for group in _groups(program, answer.relaxed, lambda: answer.made):
        if answer.optimal or (left := end - time.monotonic()) <= 0:
            return
        if tell := listener.get():
            tell(1 - left / seconds, "Improving the zones")
        made = program.among(group, min(_GROUP_SECONDS, left), answer.made)[0]
        if (better := _better(program, answer, made)) is not answer:
            yield (answer := better)


def _better(program: Program, answer: Answer, made: Mask | None) -> Answer:
    if made is None or (objective := program.objective(made)) > answer.objective - _EQUAL / 1e3:
        return answer
    return answer._replace(made=made, objective=objective)


def _groups(program: Program, relaxed: Floats, made: Callable[[], Mask]) -> Iterator[Mask]:
    """The moves among a few schools, first where those `made` are furthest from the relaxation."""
    moves, count = program.moves, len(program.pools)
    ends, leans = (program.zones[moves.pieces], moves.schools), np.abs(program.lean[moves.pieces])
    rng, visits = np.random.default_rng(0), np.zeros(count)
    for size in cycle(_GROUP_SIZES):
        ties = np.zeros((count, count))
        np.add.at(ties, ends, (np.abs(relaxed - made()) + 0.1 * relaxed) * leans + 1e-9)
        ties += ties.T
        group = np.arange(count) == (seed := (np.log(ties.sum(axis=1) + 1e-300) - visits).argmax())
        for _ in range(size - 1):
            pull = ties[group].sum(axis=0) * ~group * rng.uniform(0.2, 1, count)
            group[pull.argmax() if pull.any() else seed] = True
        visits[group] += 0.6
        visits[seed] += 0.6
        yield group[ends[0]] & group[ends[1]]
