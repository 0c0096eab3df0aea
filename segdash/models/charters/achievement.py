"""The achievement equation (eq. 18), by two-stage least squares."""

from dataclasses import dataclass

import numpy as np

from segdash.arrays import Floats, Indices, Shares
from segdash.inference import WEAK_F
from segdash.inference.fixed_effects import absorb, cluster_sums, run_starts
from segdash.models.charters.demand.estimation import reported_traits
from segdash.models.charters.demand.instruments import basis, weakest_f
from segdash.models.charters.demand.quality import regress
from segdash.models.charters.demand.sample import Sample
from segdash.models.charters.inputs.assumptions import Assumptions
from segdash.models.charters.inputs.market import Market
from segdash.models.charters.parameters import Estimates, carried, labeled


def estimate_achievement(sample: Sample, assumptions: Assumptions) -> Estimates | None:
    """None without scores. A focus gets slopes of its own where the instruments bear them."""
    schools, traits = sample.market.schools, sample.market.households.trait_names
    school, period = np.nonzero((np.isfinite(schools.scores) & (schools.enrollment > 0)).T)
    if not len(school):
        return None
    reported = reported_traits(sample)
    names = [trait for trait, has in zip(traits, reported, strict=True) if has]
    mix = sample.mix[period, :, school][:, reported]
    shifters = sample.mix_instruments[period, :, school]
    scores = schools.scores[period, school]

    def within(values: Floats) -> Floats:
        return absorb(values, school, period)

    strength = weakest_f(within(mix), within(shifters), school) if names else 0.0
    columns: dict[str, Floats] = {}
    free, instruments = [], []
    for position, focus in enumerate(schools.focuses):
        # The first slopes are every school's, and the others what a focus adds to them.
        has = (schools.focus[school] == position) | (position == 0)
        own = [f"{focus}:{name}" if position else name for name in names if has.any()]
        columns |= dict(zip(own, mix.T * has, strict=False))
        if strength >= WEAK_F and _strong(within(mix)[has], within(shifters)[has], school[has]):
            free += own
            instruments.append(shifters * has[:, None])
    assumed = {term: assumptions.value(f"score:{term}") for term in columns if term not in free}
    scores = scores - sum(value * columns[term] for term, value in assumed.items())
    endogenous = np.array([columns[term] for term in free]).reshape(len(free), len(school)).T
    if free:
        betas, covariance = two_stage(
            within(scores[:, None])[:, 0],
            within(endogenous),
            within(np.hstack(instruments)),
            school,
        )
        slopes = Estimates(labeled(free, betas, np.sqrt(np.diag(covariance))), assumed)
    else:
        note = (
            f"The instruments are too weak (an F statistic of {strength:.1f}) to say how scores "
            "depend on a school’s mix. Unless you assume otherwise, each school keeps its score."
        )
        betas, covariance = np.zeros(0), np.zeros((0, 0))
        slopes = Estimates(assumed=assumed, notes=(note,))

    # What sector and focus add to a score, and its level in the last year that has any.
    kinds = schools.kinds(schools.sector, schools.focus)[:, school]
    seen = kinds.sum(axis=1) > 0
    design = np.hstack([kinds[seen].T, period[:, None] == np.unique(period)[:-1]])
    solver, effects, errors = regress(
        scores - endogenous @ betas, design, np.ones(len(school)), school
    )
    errors = carried(errors, solver @ endogenous, covariance)
    names = [name for name, has in zip(schools.kind_names, seen, strict=True) if has]
    return slopes | Estimates(labeled(names, effects[: len(names)], errors[: len(names)]))


def _strong(mix: Shares, shifters: Floats, school: Indices) -> bool:
    return bool(len(school)) and weakest_f(mix, shifters, school) >= WEAK_F


def two_stage(
    outcome: Floats, endogenous: Floats, instruments: Floats, school: Indices
) -> tuple[Floats, Floats]:
    """Coefficients, and their covariance clustered by school, on columns with effects absorbed.

    A few schools that moved can hold much of the variation in mix, and clustering then flatters
    the estimate. So an error is widened to that for rows that are alike, where that is larger.
    """
    instruments = basis(instruments)
    solver = np.linalg.pinv(instruments @ (instruments.T @ endogenous))
    betas = solver @ outcome
    left = outcome - endogenous @ betas
    influence = cluster_sums(solver.T * left[:, None], run_starts(school))
    clustered = influence.T @ influence
    freedom = max(len(left) - len(influence) - len(betas), 1)
    plain = (solver**2).sum(axis=1) * (left @ left) / freedom
    widening = np.sqrt(np.maximum(plain / np.maximum(np.diag(clustered), 1e-300), 1))
    return betas, clustered * np.outer(widening, widening)


@dataclass(frozen=True, eq=False)
class Scores:
    """Eq. 18 as a rule for today's schools and for new ones."""

    market: Market
    estimates: Estimates

    def expected(self, sector: Indices, focus: Indices, mix: Shares) -> Floats:
        """The score of a typical school of this kind and mix."""
        schools, values = self.market.schools, self.estimates.values
        traits = self.market.households.trait_names
        slopes = np.array(
            [
                [
                    values.get(trait, 0) + values.get(f"{each}:{trait}", 0)
                    for each in schools.focuses
                ]
                for trait in traits
            ]
        )
        by_kind = np.array([values.get(kind, 0) for kind in schools.kind_names])
        scores: Floats = by_kind @ schools.kinds(sector, focus) + (slopes[:, focus] * mix).sum(0)
        return scores

    def latest(self) -> Floats:
        """Each school's most recent score, or NaN."""
        scores = self.market.schools.scores
        last = len(scores) - 1 - np.isfinite(scores[::-1]).argmax(axis=0)
        return np.asarray(scores[last, np.arange(scores.shape[1])])
