"""Clotfelter's index across zones: as observed, and had families' behavior not changed."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from segdash.arrays import Counts, Floats, Mask, Shares
from segdash.measures import clotfelter
from segdash.models.moves.fit import MoveFit
from segdash.models.moves.trend_break import trend_terms
from segdash.models.moves.zone_classes import CLASSES, choice_set
from segdash.panels import Zones


def observed_index(zones: Zones, level: str | None = None) -> Shares:
    """The index in each of the zones' years, at one school level or over all of them."""
    counts = zones.counts[..., _at_level(zones, level)]
    return clotfelter(counts[:, 0], counts[:, 1])


def index_if_unchanged(
    zones: Zones,
    fits: Sequence[MoveFit],
    *,
    level: str | None = None,
    kept: float = 0.0,
    draws: int = 0,
    seed: int = 0,
) -> Shares:
    """The index, [1 + draw, year], had only the part `kept` of every `post` term come about.

    `fits` are the trend fits of white and of minority families, without achievement. Each year's
    residents move by both sets of terms, and the gap between the two outcomes is carried forward
    and added to the observed counts. Zones keep the classes that they were observed in. The first
    row uses the estimates, and the others are drawn from their sampling distribution, if the
    years are enough to give one.
    """
    rng = np.random.default_rng(seed)
    drawn = [_drawn(fit, draws, rng) for fit in fits]
    betas = np.stack([own[: min(map(len, drawn))] for own in drawn], axis=1)
    time = trend_terms(zones.years, fits[0].policy_year)
    chosen = _at_level(zones, level)
    gap = np.zeros((len(betas), *zones.counts.shape[1:]))
    indices = []
    for period, year in enumerate(zones.years):
        observed = zones.counts[period]
        counts = np.maximum(observed + gap, 0) * zones.present[period]
        indices.append(clotfelter(counts[:, 0, chosen], counts[:, 1, chosen]))
        gap = counts - observed
        if not fits[0].policy_year < year <= fits[0].years[-1]:
            continue
        actual, supposed = betas @ time[period], betas @ (time[period] * [1, 1, kept, kept])
        for zone_level in np.unique(zones.level[chosen]):
            members, classes = choice_set(zones, period, zone_level)
            if len(members):
                gap[..., members] = _moved(counts[..., members], supposed, classes)
                gap[..., members] -= _moved(observed[:, members], actual, classes)
    return np.stack(indices, axis=1)


def _at_level(zones: Zones, level: str | None) -> Mask:
    if level not in zones.levels:
        return np.ones(len(zones.ids), dtype=bool)
    return np.asarray(zones.level == zones.levels.index(level))


def _drawn(fit: MoveFit, draws: int, rng: np.random.Generator) -> Floats:
    """The estimates, then draws about them: [1 + draw, attribute, term in time]."""
    betas = np.vstack([fit.beta, fit.samples(draws, rng)])
    return betas.reshape(len(betas), -1, 4)


def _moved(counts: Counts, tastes: Floats, classes: NDArray[np.int8]) -> Counts:
    """Expected residents after a year's moves, [draw, group, zone]."""
    utility = tastes @ CLASSES[:, : tastes.shape[-1]].T
    weights = np.exp(utility - utility.max(axis=-1, keepdims=True))
    masks = [classes == kind for kind in range(len(CLASSES))]
    per_weight = counts / (weights @ np.array([mask.sum(axis=1) for mask in masks]))
    origins = per_weight.reshape(-1, len(classes))
    arrivals = np.zeros(per_weight.shape)
    for kind, mask in enumerate(masks):
        arrivals += weights[..., kind, None] * (origins @ mask).reshape(arrivals.shape)
    return arrivals
