"""Three groups: from a unit's two shares to next year's, and the fixed points (eq. 9 to 11).

Shares are [2, ...], those of the second and third groups. The search runs in log ratios to the
first group, where the triangle is the whole plane and the map is nearly straight.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, log_expit, softmax

from segdash.arrays import Counts, Floats, Indices, Shares
from segdash.dynamics.city import floored

_NOBODY = 1e-9
_NEWTON_STEPS = 40
_LONGEST_STEP = 2.0
_TOLERANCE = 1e-10
_SAME_POINT = 1e-6
# How many starts line each side of the triangle; the finer ones only where a point is missing.
_GRIDS = (6, 16, 40)


@dataclass(frozen=True, eq=False)
class Surfaces:
    """A unit draws the part expit(pull) of each group's `totals` [group], as in eq. 5.

    The pull is `offsets` [group, unit] plus `responses` [group, share] times the shares.
    """

    offsets: Floats
    responses: Floats
    totals: Counts

    @classmethod
    def of(
        cls, counts: Counts, earlier: Shares, responses: Floats, shifts: Floats | float = 0.0
    ) -> "Surfaces":
        """The surfaces through `counts` [group, unit]. A unit's `shifts` affect no other."""
        rest = np.maximum(counts.sum(axis=1, keepdims=True) - counts, _NOBODY)
        offsets = np.log(floored(counts) / rest) - responses @ earlier + shifts
        return cls(offsets, responses, floored(counts.sum(axis=1)))

    def __len__(self) -> int:
        return int(self.offsets.shape[1])

    def take(self, units: Indices) -> "Surfaces":
        return Surfaces(self.offsets[:, units], self.responses, self.totals)

    def pulls(self, shares: Shares) -> Floats:
        return self.offsets + self.responses @ shares

    def log_drawn(self, shares: Shares) -> Floats:
        """The log of the students drawn, [group, unit]; or for a single unit, [group, point]."""
        return np.asarray(np.log(self.totals)[:, None] + log_expit(self.pulls(shares)), dtype=float)

    def __call__(self, shares: Shares) -> Shares:
        return np.asarray(softmax(self.log_drawn(shares), axis=0)[1:], dtype=float)

    def jacobian(self, shares: Shares) -> Floats:
        """The Jacobian in log ratios, [unit, 2, 2]. At a fixed point it has S's eigenvalues."""
        slopes = expit(-self.pulls(shares))[:, None] * self.responses[:, :, None]
        spread = shares[:, None] * (np.eye(2)[:, :, None] - shares[None])
        return np.asarray(np.einsum("iku,kju->uij", slopes[1:] - slopes[0], spread), dtype=float)


@dataclass(frozen=True, eq=False)
class FixedPoints:
    """Parallel arrays, ordered by unit: `shares` is [2, point] and `eigenvalues` [point, 2]."""

    unit: Indices
    shares: Shares
    eigenvalues: NDArray[np.complex128]

    @property
    def kind(self) -> NDArray[np.str_]:
        """Tipping where some direction leads steadily away, and stable where all lead back."""
        away = ((self.eigenvalues.imag == 0) & (self.eigenvalues.real > 1)).any(axis=1)
        back = (np.abs(self.eigenvalues) < 1).all(axis=1)
        return np.select([away, back], ["tipping", "stable"], "oscillating")


def triangle_grid(side: int, margin: float = 0.0) -> Shares:
    """Points that cover the triangle evenly, [2, point]; a `margin` keeps them off its edges."""
    second, third = np.array([(i, j) for i in range(side + 1) for j in range(side + 1 - i)]).T
    return np.asarray((np.array([second, third]) + margin) / (side + 3 * margin), dtype=float)


def find_fixed_points(surfaces: Surfaces) -> FixedPoints:
    """Newton's method from many starts, and from more wherever a point must have been missed.

    The signs of det(I - J) over all the fixed points of a map of the triangle add up to one.
    """
    units, shares = np.empty(0, dtype=np.intp), np.empty((2, 0))
    unsure = np.arange(len(surfaces))
    for side in _GRIDS:
        starts = triangle_grid(side, margin=0.1)
        tried = np.repeat(unsure, starts.shape[1])
        solved, found = _newton(surfaces.take(tried), np.tile(starts, len(unsure)))
        units, shares = _distinct(np.r_[units, tried[solved]], np.hstack([shares, found]))
        jacobians = surfaces.take(units).jacobian(shares)
        signs = np.sign(np.linalg.det(np.eye(2) - jacobians))
        unsure = np.flatnonzero(np.bincount(units, signs, len(surfaces)) != 1)
        if not len(unsure):
            break
    return FixedPoints(units, shares, np.linalg.eigvals(jacobians).astype(complex))


def _shares(ratios: Floats) -> Shares:
    return np.asarray(
        softmax(np.vstack([np.zeros(ratios.shape[1]), ratios]), axis=0)[1:], dtype=float
    )


def _newton(surfaces: Surfaces, starts: Shares) -> tuple[Indices, Shares]:
    """Which starts lead to a fixed point, and where."""
    active = np.arange(starts.shape[1])
    ratios = np.log(starts / (1 - starts.sum(axis=0)))
    solved, found = [], []
    for _ in range(_NEWTON_STEPS):
        own, shares = surfaces.take(active), _shares(ratios)
        drawn = own.log_drawn(shares)
        gap = drawn[1:] - drawn[0] - ratios
        done = np.abs(gap).max(axis=0) < _TOLERANCE
        solved.append(active[done])
        found.append(shares[:, done])
        (a, b), (c, d) = np.moveaxis(np.eye(2) - own.jacobian(shares), 0, -1)
        determinant = a * d - b * c
        step = np.array([d * gap[0] - b * gap[1], a * gap[1] - c * gap[0]]) / np.where(
            determinant, determinant, 1
        )
        longest = _LONGEST_STEP + np.abs(ratios).max(axis=0)
        step *= longest / np.maximum(np.abs(step).max(axis=0), longest)
        active, ratios = active[~done], (ratios + step)[:, ~done]
        if not len(active):
            break
    return np.concatenate(solved), np.hstack(found)


def _distinct(units: Indices, shares: Shares) -> tuple[Indices, Shares]:
    # Sorted along a slanted line, so that two different points do not tie.
    along = shares[0] + shares[1] * np.sqrt(2)
    order = np.lexsort((along, units))
    new = (np.diff(units[order], prepend=-1) != 0) | (
        np.diff(along[order], prepend=0) > _SAME_POINT
    )
    return units[order][new], shares[:, order][:, new]


def own_path(surface: Surfaces, counts: Counts, turnover: float, years: int) -> Shares:
    """One unit's shares while the rest of the city stands still, [2, year], with today first."""
    path = [counts]
    for _ in range(years):
        drawn = np.exp(surface.log_drawn(path[-1][1:, None] / path[-1].sum()))[:, 0]
        path.append((1 - turnover) * path[-1] + turnover * drawn + np.finfo(float).tiny)
    years_counts = np.array(path).T
    return np.asarray(years_counts[1:] / years_counts.sum(axis=0), dtype=float)
