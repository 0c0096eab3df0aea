"""The qualities at which the model's enrollment is the observed one, and their derivatives.

The usual contraction crawls when few children stay outside and schools compete only with their
neighbors. Matching enrollment minimizes a convex function, so Newton's method is used instead.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from segdash.arrays import Counts, Floats
from segdash.errors import EstimationError
from segdash.models.charters.demand.choice import Choices

TOLERANCE = 1e-10
"""The largest error left in the log of a school's enrollment."""

_STEPS = 300
_LONGEST_STEP = 5.0
_NEWTON_WITHIN, _EXACT_WITHIN = 0.5, 1e-4
# A factorized Hessian is kept while each step cuts the error to this part of what it was.
_GOOD_PROGRESS = 0.3
# Keeps the Hessian definite where a remote place has next to no children outside.
_LEAST_DAMPING = 1e-11


class NoInversionError(EstimationError):
    """No qualities were found that match enrollment."""


@dataclass(frozen=True, eq=False)
class Substitution:
    """How enrollment answers to utility, at some `choices`."""

    choices: Choices

    @cached_property
    def overlap(self) -> Floats:
        """The sum over children of the product of two schools' chances, [type, school, school]."""
        choices = self.choices
        weights = np.sqrt(choices.children) / choices.options
        overlap = np.empty((len(weights), len(choices.proximity), len(choices.proximity)))
        chances = np.empty_like(choices.proximity)
        for appeal, weight, out in zip(choices.appeal, weights, overlap, strict=True):
            np.multiply(choices.proximity, weight, out=chances)
            chances *= appeal[:, None]
            np.matmul(chances, chances.T, out=out)
        return overlap

    def solver(self) -> "Solver":
        return Solver.of(self.overlap.sum(axis=0), self.choices, _LEAST_DAMPING)

    def rough_solver(self, damping: float) -> "Solver":
        """As if a home's children all had its average chances: one product for all types."""
        choices = self.choices
        weights = choices.seekers / np.sqrt(np.maximum(choices.children.sum(axis=0), 1e-300))
        chances = choices.appeal.T @ weights * choices.proximity
        return Solver.of(chances @ chances.T, choices, damping)

    def to_utility(self, changes: Floats) -> Floats:
        """The change in students for each change in utility; both are [type, term, school]."""
        return self.choices.students[:, None] * changes - changes @ self.overlap

    def to_distance(self, miles: Floats) -> Floats:
        """The derivative of students in the distance term, [type, school]."""
        choices = self.choices
        far = choices.proximity * miles
        mean_trip = choices.appeal @ far / choices.options
        gained = choices.seekers @ far.T - (choices.seekers * mean_trip) @ choices.proximity.T
        change: Floats = choices.appeal * gained
        return change


@dataclass(frozen=True, eq=False)
class Solver:
    factor: tuple[Floats, bool]

    @classmethod
    def of(cls, overlap: Floats, choices: Choices, damping: float) -> "Solver":
        """With a large `damping`, the steps are the contraction's, shortened."""
        hessian = -overlap
        hessian[np.diag_indices_from(hessian)] += choices.students.sum(axis=0) * (1 + damping)
        return cls(cho_factor(hessian.T, overwrite_a=True, check_finite=False))

    def __call__(self, students: Floats) -> Floats:
        """The change in quality that brings this many more students; both are [..., school]."""
        return np.asarray(cho_solve(self.factor, students.T, check_finite=False).T, dtype=float)


def invert(
    children: Counts,
    utility: Floats,
    proximity: Floats,
    enrollment: Counts,
    start: Floats,
    solver: Solver | None = None,
) -> tuple[Floats, Choices]:
    """Each school's quality, and the choices at it. A `solver` from a nearby point saves work."""

    def at(quality: Floats) -> tuple[Choices, Floats, float]:
        choices = Choices(children, np.exp(utility + quality), proximity)
        potential = np.vdot(children, np.log(choices.options)) - enrollment @ quality
        return choices, np.log(enrollment / choices.students.sum(axis=0)), float(potential)

    quality = start
    choices, gaps, potential = at(quality)
    for _ in range(_STEPS):
        error = np.abs(gaps).max()
        if error < TOLERANCE:
            return quality, choices
        if not np.isfinite(error):
            break
        # Far from the answer, the contraction's step is the surer one.
        step = gaps
        if error < _NEWTON_WITHIN:
            solver = solver or _fresh_solver(choices, error)
            step = solver(-enrollment * np.expm1(-gaps))
        step = step * min(1, 2 * _LONGEST_STEP / np.abs(step).max())
        rounding = 1e-13 * children.sum() * (1 + np.abs(quality).max())
        while (trial := at(quality + step))[2] > potential + rounding:
            step = step / 2
        quality = quality + step
        choices, gaps, potential = trial
        if np.abs(gaps).max() > _GOOD_PROGRESS * error and error < _NEWTON_WITHIN:
            solver = None
    raise NoInversionError(
        "The model did not converge on the observed enrollment: some schools have more students "
        "than there are children within their reach. Check that the tracts cover the schools' "
        "whole area, or assume more children in no listed school, or more access to other zones. "
        "In a command, raise them with --assume outside_share or out_of_zone."
    )


def _fresh_solver(choices: Choices, error: float) -> Solver:
    substitution = Substitution(choices)
    if error < _EXACT_WITHIN:
        return substitution.solver()
    return substitution.rough_solver(damping=error / _LONGEST_STEP)
