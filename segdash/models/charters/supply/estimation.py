"""Estimates charters' costs by maximum likelihood (eq. 33 to 35)."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from segdash.arrays import Floats, Indices
from segdash.inference.logit import Choices, conditional_logit
from segdash.models.charters.demand.quality import CLEAR_T
from segdash.models.charters.inputs.assumptions import Assumptions
from segdash.models.charters.inputs.households import LEVELS
from segdash.models.charters.inputs.market import Market
from segdash.models.charters.parameters import Estimates, labeled
from segdash.models.charters.supply import profits as terms
from segdash.models.charters.supply.forecasts import ENTRANT_NODES
from segdash.models.charters.supply.past_decisions import Year
from segdash.models.charters.supply.potential_entrants import BY_CHARTERS, POWERS, log_entrants
from segdash.models.charters.supply.profits import EXIT, FIRST_MOVE, Profits, barred

_ENOUGH_FOR_A_LEVEL = 3
_ENOUGH_FOR_A_SLOPE = 10
_NO_FIXED_COST = (
    "The fixed cost is assumed: too few charters closed for these data to tell it from the cost of "
    "closing. The costs of opening and of closing, and a new school’s surplus, depend on it."
)


class Decisions(NamedTuple):
    """The log odds of each [decision, action] are `offsets` plus `features` times the terms."""

    offsets: Floats
    features: Floats
    taken: Indices


def estimate_supply(
    market: Market, years: Sequence[Year], assumptions: Assumptions, quality_error: float = 0.0
) -> Estimates:
    """Costs in dollars. Their errors allow for `quality_error`, in spreads of entrants' quality."""
    free, held = _plan(market, years, assumptions)
    found = _estimated(market, years, free, held, quality_error)
    nearby = found.estimated.get(BY_CHARTERS)
    if nearby and nearby.beta <= CLEAR_T * nearby.se:
        # The paper's founders owe nothing to other charters, and only strong evidence undoes that.
        free = [term for term in free if term != BY_CHARTERS]
        held |= Estimates(assumed={BY_CHARTERS: assumptions.entrants_by_charters})
        found = _estimated(market, years, free, held, quality_error)
    if terms.FIXED_COST in free and found.values[terms.FIXED_COST] < 0 and not assumptions.released:
        # Exits show only the fixed cost less the cost of closing, which the paper takes as zero.
        free = [terms.CLOSING_COST if term == terms.FIXED_COST else term for term in free]
        held |= Estimates({}, {terms.FIXED_COST: assumptions.fixed_cost}, (_NO_FIXED_COST,))
        found = _estimated(market, years, free, held, quality_error)
    return found


def _estimated(
    market: Market, years: Sequence[Year], free: list[str], held: Estimates, quality_error: float
) -> Estimates:
    if not free:
        return held

    def fit(shift: float) -> tuple[Floats, Floats]:
        # Moving the mean of a normal only changes the weights of its nodes.
        weights = ENTRANT_NODES.weights * np.exp(shift * ENTRANT_NODES.points)
        return _maximize(
            free, decisions(market, years, free, held.assumed, weights / weights.sum())
        )

    (betas, variances), (shifted, _) = fit(0), fit(quality_error)
    errors = np.sqrt(variances + (shifted - betas) ** 2)
    estimates = Estimates(labeled(free, betas, errors)) | held
    return estimates | Estimates(notes=tuple(_cautions(Profits.of(market, estimates.values))))


def decisions(
    market: Market,
    years: Sequence[Year],
    free: Sequence[str],
    held: Mapping[str, float],
    weights: Floats = ENTRANT_NODES.weights,
) -> list[Decisions]:
    """Profits are linear, so a term's feature is the profit with that term at one."""
    scale, found = held[terms.PROFIT_SCALE], []
    for year in years:
        values = [held, *_units(free)]
        each = [Profits.of(market, own, year.period) for own in values]
        founders = [log_entrants(market, own, market.years[year.period]) for own in values]
        students = np.tensordot(weights, year.entrants, 1)
        entering = np.stack([profits.of_entering(students) for profits in each], axis=-1) / scale
        entering = (entering + np.transpose(founders)).reshape(-1, len(each))
        odds = np.stack([np.zeros_like(entering), entering], axis=1)
        found.append(Decisions(odds[..., 0], odds[..., 1:], year.entered.ravel().astype(np.intp)))
        odds = np.stack([p.of_incumbents(year.incumbents, year.site) for p in each], -1) / scale
        offsets = odds[..., 0] + barred(year.incumbents, year.site)
        found.append(Decisions(offsets, odds[..., 1:], year.action))
    return found


def _units(names: Sequence[str]) -> list[dict[str, float]]:
    return [{name: 1.0} for name in names]


def _maximize(names: Sequence[str], sets: Sequence[Decisions]) -> tuple[Floats, Floats]:
    """The best values of eq. 33, and their variances."""
    width = max(each.offsets.shape[1] for each in sets)

    def stacked(parts: list[Floats], filler: float) -> Floats:
        spare = [[(0, 0), (0, width - part.shape[1]), (0, 0)][: part.ndim] for part in parts]
        pairs = zip(parts, spare, strict=True)
        return np.concatenate([np.pad(*pair, constant_values=filler) for pair in pairs])

    offsets = stacked([each.offsets for each in sets], -np.inf)
    features = stacked([each.features for each in sets], 0)
    taken = np.concatenate([each.taken for each in sets])
    # Costs that just cancel revenue leave every chance far from 0 and 1.
    possible = np.isfinite(offsets)
    start = np.linalg.lstsq(features[possible], -offsets[possible])[0]
    # An offset is the same as counting an action so many times over.
    sizes = softmax(offsets + features @ start, axis=1)
    each = np.arange(len(taken))
    choices = Choices(tuple(names), features, np.ones((len(taken), 1)), sizes, each, taken, each)
    best = conditional_logit(choices)
    return start + best.beta, np.diag(best.naive_covariance)


def assumed_costs(market: Market, assumptions: Assumptions) -> dict[str, float]:
    """Every term that this market's profits have, at its assumed value."""
    named = [
        *(terms.FUNDING, terms.FACILITIES, terms.PROFIT_SCALE),
        *(f"{terms.VARIABLE_COST}:{level}" for level in LEVELS),
        *(terms.FIXED_COST, terms.TREND, terms.ENTRY_COST, terms.MOVING_COST),
        *([terms.RENT] if len(market.households.incomes) > 1 else []),
        *(f"{terms.ENTRY_COST}:{focus}" for focus in market.schools.charter_focuses[1:]),
        *([] if assumptions.released else [terms.CLOSING_COST, *POWERS]),
    ]
    return {term: assumptions.value(term) for term in named}


def _plan(
    market: Market, years: Sequence[Year], assumptions: Assumptions
) -> tuple[list[str], Estimates]:
    """The terms that the observed entries, exits and moves identify, and the others' values."""
    entered = np.array([year.entered for year in years])
    action = np.concatenate([year.action for year in years])
    by_level, by_focus = entered.sum(axis=(0, 2, 3)), entered.sum(axis=(0, 1, 3))
    plenty = entered.sum() >= _ENOUGH_FOR_A_SLOPE
    identified = {
        **{
            f"{terms.VARIABLE_COST}:{level}": count >= _ENOUGH_FOR_A_LEVEL
            for level, count in zip(LEVELS, by_level, strict=True)
        },
        terms.FIXED_COST: 0 < (action == EXIT).sum() < len(action),
        terms.RENT: plenty and np.ptp(market.site_affluence) > 1e-6,
        terms.TREND: plenty and entered.any(axis=(1, 2, 3)).sum() >= 3,
        terms.ENTRY_COST: entered.any(),
        **{
            f"{terms.ENTRY_COST}:{focus}": count > 0 and by_focus[0] > 0
            for focus, count in zip(market.schools.charter_focuses[1:], by_focus[1:], strict=True)
        },
        terms.MOVING_COST: (action >= FIRST_MOVE).any(),
        BY_CHARTERS: plenty and market.sites.shape[1] > 1,
    }
    usual = assumed_costs(market, assumptions)
    free = [term for term, can in identified.items() if can and term in usual]
    assumed = {term: value for term, value in usual.items() if term not in free}
    notes = []
    if terms.FIXED_COST in free:
        assumed.pop(terms.CLOSING_COST, None)
    elif entered.any() and not assumptions.released:
        notes.append(_NO_FIXED_COST)
    if not entered.any():
        notes.append(
            "No charter school opened in these years, so the costs of entry are assumed and the "
            "chances of entry are an illustration. Add a column of opening dates, or more years."
        )
    return free, Estimates(assumed=assumed, notes=tuple(notes))


def _cautions(profits: Profits) -> list[str]:
    notes = []
    if losing := [LEVELS[level] for level in np.flatnonzero(profits.variable >= profits.revenue)]:
        notes.append(
            f"At the {' and '.join(losing)} level, charters did not open where the model expects "
            "more students: the estimated cost of a student exceeds the funding. "
            "Read that map warily."
        )
    if profits.fixed.mean() < 0:
        notes.append(
            "The fixed cost is negative: charters stay open more often than their margins explain. "
            "It is net of whatever closing costs them, and is no estimate of rent."
        )
    return notes
