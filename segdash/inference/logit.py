"""McFadden's conditional logit, by Newton's method, with errors clustered by chooser.

Every term is an attribute of an option times a trait of the situation, so the terms are never
written out: memory grows with the attributes plus the traits, and not with their product.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np

from segdash.arrays import Floats, Indices
from segdash.errors import EstimationError

_BATCH = 4_000
_MAX_STEPS = 100
# Twice the gain in log-likelihood that one more step promises.
_CONVERGED = 1e-9
# A term that keeps less than this part of its variance is a combination of the others.
_COLLINEAR = 1e-10
# With nothing left to gain, a step this long in utility means that the maximum is at infinity.
_RUNAWAY = 0.05


class CollinearError(EstimationError):
    """`terms` are combinations of the terms before them."""

    def __init__(self, terms: Sequence[str]) -> None:
        super().__init__(
            f"Collinear terms: {_listed(terms)} cannot be told apart from the other terms."
        )
        self.terms = tuple(terms)


class SeparationError(EstimationError):
    """`terms` predict some choices perfectly, so their estimates are infinite."""

    def __init__(self, terms: Sequence[str]) -> None:
        super().__init__(
            f"Perfect separation: some choices are predicted exactly by {_listed(terms)}, "
            "so no finite estimate exists."
        )
        self.terms = tuple(terms)


@dataclass(frozen=True, eq=False)
class Choices:
    """Situations, which many choosers may share, and the choices that were made in them.

    `attributes` is [situation, option, attribute], or [1, option, attribute] if all are alike, and
    `traits` is [situation, trait]. An option stands for `sizes` [situation, option] alternatives
    that are alike in every attribute, or for none. `situation`, `chosen` and `chooser` have an
    entry per choice. `terms` names each attribute times each trait, attribute by attribute.
    """

    terms: tuple[str, ...]
    attributes: Floats
    traits: Floats
    sizes: Floats
    situation: Indices
    chosen: Indices
    chooser: Indices

    @cached_property
    def tallies(self) -> Floats:
        """How often each option was chosen, [situation, option]."""
        cells = self.situation * self.sizes.shape[1] + self.chosen
        return np.bincount(cells, minlength=self.sizes.size).reshape(self.sizes.shape).astype(float)


@dataclass(frozen=True, eq=False)
class LogitFit:
    """`covariance` is clustered by chooser; `naive_covariance` takes choices as independent."""

    beta: Floats
    covariance: Floats
    naive_covariance: Floats
    log_likelihood: float


def conditional_logit(choices: Choices, start: Floats | None = None) -> LogitFit:
    """Maximize the likelihood of the alternatives chosen. There is no small-sample correction."""
    beta = np.zeros(len(choices.terms)) if start is None else start
    likelihood, gradient, information = _evaluate(choices, beta)
    # Each term's spread among alternatives: a scale on which all terms can be compared.
    spread = np.sqrt(np.diag(information) / len(choices.chosen))
    _refuse_collinear(choices, information, spread)
    scale = np.outer(spread, spread)
    for _ in range(_MAX_STEPS):
        step = _solve(information / scale, gradient / spread) / spread
        if gradient @ step < _CONVERGED:
            break
        length = min(1.0, 4 / np.abs(step * spread).max())
        # Rounding blurs a large sum, so a step may seem to lose a little and still be right.
        floor = likelihood - 1e-12 * abs(likelihood)
        while (trial := _evaluate(choices, beta + length * step))[0] < floor:
            length /= 2
        beta = beta + length * step
        likelihood, gradient, information = trial
    _refuse_separation(choices, step)
    inverse = np.linalg.inv(information / scale) / scale
    return LogitFit(beta, inverse @ _score_products(choices, beta) @ inverse, inverse, likelihood)


def one_step(choices: Choices, beta: Floats) -> tuple[Floats, Floats]:
    """Estimates one Newton step from `beta`, and their covariance, with choices independent.

    They are finite even under separation. A term that these choices cannot identify stays where it
    was, with a vast variance.
    """
    _, gradient, information = _evaluate(choices, beta)
    magnitude = _magnitude(choices)
    ridge = np.diag(_COLLINEAR * len(choices.chosen) * np.where(magnitude > 0, magnitude, 1) ** 2)
    covariance = np.asarray(np.linalg.inv(information + ridge), dtype=float)
    return beta + covariance @ gradient, covariance


def _solve(matrix: Floats, vector: Floats) -> Floats:
    # Under separation the matrix tends to singular; a tiny ridge keeps that direction in view.
    ridge = 1e-15 * np.trace(matrix) * np.eye(len(matrix))
    return np.asarray(np.linalg.solve(matrix + ridge, vector), dtype=float)


def _predict(
    choices: Choices, beta: Floats, rows: slice | Indices
) -> tuple[Floats, Floats, Floats]:
    """One alternative's log-probability and each option's probability, both [option, situation],
    and the attributes less their expected values, [attribute, option, situation].

    Situations go on the last axis because the other axes are too short to loop over quickly.
    """
    attributes = choices.attributes if len(choices.attributes) == 1 else choices.attributes[rows]
    attributes, sizes = attributes.T.copy(), choices.sizes[rows].T.copy()
    tastes = beta.reshape(len(attributes), -1) @ choices.traits[rows].T
    utility = np.einsum("ao...,a...->o...", attributes, tastes)
    utility -= np.where(sizes > 0, utility, -np.inf).max(axis=0)
    weights = sizes * np.exp(np.minimum(utility, 0))
    total = weights.sum(axis=0)
    chances = weights / total
    expected = np.einsum("ao...,o...->a...", attributes, chances)
    return utility - np.log(total), chances, attributes - expected[:, None]


def _evaluate(choices: Choices, beta: Floats) -> tuple[float, Floats, Floats]:
    """The log-likelihood, its gradient, and minus its Hessian."""
    width, depth = choices.attributes.shape[2], choices.traits.shape[1]
    likelihood = 0.0
    gradient, information = np.zeros((width, depth)), np.zeros((width, depth, width, depth))
    for start in range(0, len(choices.sizes), _BATCH):
        rows = slice(start, start + _BATCH)
        logs, chances, centered = _predict(choices, beta, rows)
        tallies, traits = choices.tallies[rows].T.copy(), choices.traits[rows].T.copy()
        likelihood += float(np.vdot(tallies, logs))
        gradient += np.einsum("aos,os->as", centered, tallies) @ traits.T
        weighted = centered * (chances * tallies.sum(axis=0))
        for one, other in combinations_with_replacement(range(width), 2):
            block = (traits * np.einsum("os,os->s", weighted[one], centered[other])) @ traits.T
            information[one, :, other] += block
            if one != other:
                information[other, :, one] += block
    return likelihood, gradient.ravel(), information.reshape(len(beta), -1)


def _score_products(choices: Choices, beta: Floats) -> Floats:
    """The sum over choosers of each one's total score times itself."""
    products = np.zeros((len(beta), len(beta)))
    for rows in _whole_choosers(choices.chooser):
        situations, situation = np.unique(choices.situation[rows], return_inverse=True)
        surprise = _predict(choices, beta, situations)[2][:, choices.chosen[rows], situation]
        traits = choices.traits[choices.situation[rows]].T.copy()
        scores = (np.ascontiguousarray(surprise)[:, None] * traits).reshape(-1, len(rows))
        starts = np.flatnonzero(np.diff(choices.chooser[rows], prepend=-1))
        totals = scores if len(starts) == len(rows) else np.add.reduceat(scores, starts, axis=1)
        products += totals @ totals.T
    return products


def _whole_choosers(chooser: Indices) -> Iterator[Indices]:
    """The choices in batches, sorted by chooser, with no chooser split between two."""
    order = np.argsort(chooser, kind="stable")
    ordered = chooser[order]
    cuts = np.unique(np.searchsorted(ordered, ordered[_BATCH::_BATCH]))
    yield from np.split(order, cuts[cuts > 0])


def _refuse_collinear(choices: Choices, information: Floats, spread: Floats) -> None:
    unit = np.where(spread > 1e-10 * _magnitude(choices), spread, np.inf)
    left = information / np.outer(unit, unit) / len(choices.chosen)
    dependent = []
    for position, term in enumerate(choices.terms):
        if left[position, position] < _COLLINEAR:
            dependent.append(term)
        else:
            left = left - np.outer(left[position], left[position]) / left[position, position]
    if dependent:
        raise CollinearError(dependent)


def _refuse_separation(choices: Choices, step: Floats) -> None:
    drift = np.abs(step) * _magnitude(choices)
    if drift.max() > _RUNAWAY:
        raise SeparationError(np.array(choices.terms)[drift > drift.max() / 4].tolist())


def _magnitude(choices: Choices) -> Floats:
    """The largest size that each term can take."""
    attributes, traits = np.abs(choices.attributes).max(axis=(0, 1)), choices.traits
    return np.outer(attributes, np.maximum(traits.max(axis=0), -traits.min(axis=0))).ravel()


def _listed(terms: Sequence[str]) -> str:
    return ", ".join(terms[:4]) + (f" and {len(terms) - 4} more" if len(terms) > 4 else "")
