"""Estimates demand (section 4.1), with whatever the data cannot identify held as assumed."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from segdash.arrays import Floats, Mask, Shares
from segdash.inference import WEAK_F
from segdash.models.charters.demand.gmm import Moments, Objective, RunawayDistanceError, minimize
from segdash.models.charters.demand.instruments import basis, weakest_f
from segdash.models.charters.demand.quality import Qualities
from segdash.models.charters.demand.sample import Sample
from segdash.models.charters.demand.tastes import BUDGET, DISTANCE, SAME_RACE, peer_term
from segdash.models.charters.inputs.assumptions import Assumptions
from segdash.models.charters.parameters import Estimates, Progress, labeled, silent

_ENOUGH_SCHOOLS = 3
_FIRST_DISTANCE = -1.0
# A term that moves the moments less than this would have a standard error in the hundreds.
_NO_EFFECT = 1e-2
_NO_DISTANCE = (
    "No plausible response to distance explains the schools’ mix, so it is assumed. The tracts may "
    "be too old or too large, or the assumed response to peers too strong."
)


@dataclass(frozen=True, eq=False)
class Demand:
    """`quality` is [year, level, school], and `misfit` the u of eq. 26, [year, trait, school]."""

    estimates: Estimates
    quality: Floats
    misfit: Shares
    largest_share_error: float
    first_stage_f: float


def estimate_demand(
    sample: Sample, assumptions: Assumptions, progress: Progress = silent
) -> Demand:
    strength = _peer_strength(sample)
    free, held = _plan(sample, assumptions, strength)
    if strength >= WEAK_F:
        moments = Moments(sample, sample.share_instruments(), sample.composition_instruments())
    else:
        # Weak instruments would only add noise to the other terms.
        moments = Moments(sample, np.empty((len(sample.rows.school), 0)), None)

    def objective(free: list[str], held: Estimates) -> tuple[Objective, Floats]:
        start = np.array([_FIRST_DISTANCE if term == DISTANCE else 0.0 for term in free])
        return Objective(sample, moments, free, held.assumed, progress), start

    def holding(terms: list[str], *notes: str) -> tuple[list[str], Estimates]:
        assumed = {term: assumptions.value(term) for term in terms}
        return [term for term in free if term not in terms], held | Estimates({}, assumed, notes)

    problem, start = objective(free, held)
    if idle := _without_effect(free, problem.jacobian(start)):
        free, held = holding(idle)
        problem, start = objective(free, held)
    best = None
    with suppress(RunawayDistanceError):
        best = minimize(problem, start)
    if best is None or (DISTANCE in free and best.values[free.index(DISTANCE)] >= 0):
        free, held = holding([DISTANCE], _NO_DISTANCE)
        best = minimize(*objective(free, held))

    solution, misfit = best.solution, best.solution.mix - sample.mix
    tastes = Estimates(labeled(free, best.values, best.errors))
    qualities = Qualities(sample.market, solution.quality, misfit, 0 * solution.quality)
    common = qualities.common_tastes(best.slopes.quality, best.clustered)
    return Demand(
        estimates=tastes | common | held,
        quality=solution.quality,
        misfit=misfit,
        largest_share_error=solution.largest_share_error,
        first_stage_f=strength,
    )


def reported_traits(sample: Sample) -> Mask:
    """The traits for which schools give their mix."""
    schools = np.isfinite(sample.market.schools.mix).any(axis=0).sum(axis=1)
    return np.asarray(schools >= _ENOUGH_SCHOOLS)


def _peer_strength(sample: Sample) -> float:
    """The first-stage F for the mix. A school's levels share one mix, so each year counts once."""
    rows = sample.rows
    if len(sample.market.years) < 2 or not reported_traits(sample).any():
        return 0.0
    mix = sample.mix[rows.period, :, rows.school][:, reported_traits(sample)]
    instruments = sample.mix_instruments[rows.period, :, rows.school]
    return weakest_f(rows.within(mix), rows.within(instruments), rows.school)


def _plan(sample: Sample, assumptions: Assumptions, strength: float) -> tuple[list[str], Estimates]:
    """The terms to estimate, and the values of those that cannot be."""
    market = sample.market
    schools, traits = market.schools, market.households.trait_names
    kinds = schools.kinds(schools.sector, schools.focus)
    witnesses = np.isfinite(schools.mix).any(axis=0) @ kinds.T
    free, assumed, notes = [DISTANCE], {}, []

    charging = (schools.tuition > 0).any(axis=0).sum()
    if charging >= _ENOUGH_SCHOOLS and len(market.households.incomes) > 1:
        free.append(BUDGET)
    elif charging:
        assumed[BUDGET] = assumptions.budget

    for trait, counts in zip(traits, witnesses, strict=True):
        for kind, count, exists in zip(
            schools.kind_names, counts, kinds.sum(axis=1) > 0, strict=True
        ):
            # Who stays outside is known only if children were counted apart from enrollment.
            if count >= _ENOUGH_SCHOOLS and (market.counted or kind != schools.kind_names[0]):
                free.append(f"{trait}:{kind}")
            elif exists:
                assumed[f"{trait}:{kind}"] = assumptions.value(f"{trait}:{kind}")

    if strength >= WEAK_F:
        reported = [name for name, has in zip(traits, reported_traits(sample), strict=True) if has]
        free += [peer_term(peers, trait) for trait in (None, *reported) for peers in reported]
    else:
        assumed[SAME_RACE] = assumptions.same_race
        notes.append(
            f"The instruments for schools’ mix are weak (an F statistic of {strength:.1f}), so the "
            "response to one’s own race is assumed. The effect of distance depends on that value."
        )
    return free, Estimates(assumed=assumed, notes=tuple(notes))


def _without_effect(terms: list[str], jacobian: Floats) -> list[str]:
    """The terms that move the moments in no way that the terms before them do not."""
    jacobian = jacobian * (np.linalg.norm(jacobian, axis=0) > _NO_EFFECT)
    ranks = [basis(jacobian[:, :count]).shape[1] for count in range(len(terms) + 1)]
    return [term for term, gain in zip(terms, np.diff(ranks), strict=True) if gain < 1]
