"""Instruments for a school's mix (section 4.4), and the test of their strength."""

from typing import Any

import numpy as np

from segdash.arrays import Floats, Indices, Mask, Shares
from segdash.inference.fixed_effects import cluster_sums, residuals, run_starts
from segdash.models.charters.demand.choice import Roster, Setting
from segdash.models.charters.inputs.geography import miles_between, nearest

DECAYS = (0.3, 1.0, 3.0)
"""Per mile. Set against one another, wide and narrow neighborhoods show how far students come."""

_LOOKALIKES = 5
_DISTANT_MILES = 3.0


def local_mixes(setting: Setting, roster: Roster) -> Shares:
    """The mix of the children within each school's reach, [decay, trait, school]."""
    market = setting.market
    nearby = np.zeros((len(DECAYS), len(market.households), len(roster)))
    for level, taught in enumerate(roster.teaches):
        own = roster.take(taught)
        miles, access = miles_between(own.places, market.homes), setting.access(own, level)
        for position, decay in enumerate(DECAYS):
            weights = np.exp(-decay * miles) * access
            nearby[position][:, taught] += setting.children[level] @ weights.T
    return market.households.mix(nearby)


def lookalike_mix(setting: Setting, roster: Roster) -> Shares:
    """The paper's instrument, [trait, school].

    It is the mix of a network's other campuses, or else of distant schools of the same sector and
    level, the closest in focus, tuition and neighborhood. Those matches use no year's students.
    """
    market = setting.market
    level, network = market.schools.level[roster.school], market.schools.network[roster.school]
    neighborhoods = market.households.mix(market.site_children[0].sum(axis=0))
    profile = np.vstack(
        [neighborhoods[:, nearest(roster.places, market.sites)], roster.tuition / 50_000]
    )
    unlike = np.zeros((len(roster), len(roster)))
    for row in profile:
        unlike += np.abs(row[:, None] - row)
    unlike += _differ(roster.focus) + 10 * (_differ(roster.sector) | _differ(level))
    unlike += 100 * (miles_between(roster.places, roster.places) < _DISTANT_MILES)
    np.fill_diagonal(unlike, np.inf)
    count = max(min(_LOOKALIKES, len(roster) - 1), 1)
    lookalikes = roster.mix[:, np.argpartition(unlike, count - 1)[:, :count]].mean(axis=-1)

    siblings = ~_differ(network) & (network >= 0) & ~np.eye(len(roster), dtype=bool)
    campuses = siblings.sum(axis=0)
    mix: Shares = roster.mix @ siblings / np.maximum(campuses, 1)
    return np.where(campuses > 0, mix, lookalikes)


def _differ(labels: Indices) -> Mask:
    return np.asarray(labels[:, None] != labels)


def basis(columns: Floats) -> Floats:
    """Orthonormal columns that span the same space, without the redundant ones."""
    sizes = np.linalg.norm(columns, axis=0)
    kept = columns[:, sizes > 1e-9] / sizes[sizes > 1e-9]
    if not kept.size:
        return np.asarray(kept)
    vectors, lengths, _ = np.linalg.svd(kept, full_matrices=False)
    return np.asarray(vectors[:, lengths > 1e-7 * lengths[0]], dtype=float)


def weakest_f(endogenous: Floats, instruments: Floats, schools: Indices) -> float:
    """The least conditional first-stage F (Sanderson and Windmeijer), clustered or plain.

    Both are [row, column], with the effects already absorbed and the rows sorted by school.
    """
    instruments = basis(instruments)
    freedom = instruments.shape[1] - endogenous.shape[1] + 1
    starts = run_starts(schools)
    if freedom < 1 or len(starts) <= 2 * instruments.shape[1]:
        return 0.0
    fitted = instruments @ (instruments.T @ endogenous)
    statistics: list[Any] = []
    for column in range(endogenous.shape[1]):
        others = np.arange(endogenous.shape[1]) != column
        explained = np.linalg.lstsq(fitted[:, others], endogenous[:, column])[0]
        own = endogenous[:, column] - endogenous[:, others] @ explained
        left, slopes = residuals(own, instruments), instruments.T @ own
        scores = cluster_sums(instruments * left[:, None], starts)
        statistics.append(slopes @ np.linalg.pinv(scores.T @ scores, hermitian=True) @ slopes)
        statistics.append(slopes @ slopes * (len(own) - len(starts)) / (left @ left + 1e-300))
    return float(min(statistics) / freedom)
