"""A city that can be simulated, from counts alone."""

import numpy as np

from segdash.arrays import Counts, Floats, Mask
from segdash.errors import EstimationError, InputError
from segdash.models.sorting.city import SortingCity
from segdash.models.sorting.published_values import RACES, published_responses
from segdash.models.sorting.responses import ResponseMatrix
from segdash.panels import Panel

MOVE_RATE = 0.10
"""The part of each group that is assumed to move in a year, unless another is given."""

_MONTHS = 12
_TREND_YEARS = 5


def calibrated_city(
    panel: Panel,
    *,
    year: int | None = None,
    move_rate: float = MOVE_RATE,
    trend: bool = False,
    responses: ResponseMatrix | None = None,
) -> SortingCity:
    """Find the valuations and costs at which `move_rate` of each group moves in a year, and under
    eq. 16 today's counts are at rest or, with `trend`, go on changing as they lately have.

    The responses are Table 2's unless given. A group never enters a unit that has none of it.
    """
    if not 0.001 <= move_rate <= 0.9:
        raise InputError(f"The move rate is {move_rate:g} a year. Give one from 0.001 to 0.9.")
    period = panel.period(panel.years[-1] if year is None else year)
    groups, history = _group_counts(panel, period)
    kept = history[period].sum(axis=0) > 0
    counts = history[period].compress(kept, axis=1)
    if kept.sum() < 2 or not counts.any(axis=1).all():
        raise EstimationError(
            f"Sorting needs two groups, in at least two {panel.kind}. Choose a wider area."
        )
    borrowed = responses is None
    responses = responses or published_responses(groups)
    if responses is None or responses.groups != groups:
        raise InputError(
            f"There are no responses for the groups {', '.join(groups)}. The published ones are "
            "by race: compare white with minority, Black, Hispanic or Asian residents."
        )
    drift = (
        _drift(panel, history.compress(kept, axis=-1), period) if trend else np.zeros_like(counts)
    )
    monthly = 1 - (1 - move_rate) ** (1 / _MONTHS)
    pull = np.array([_pull(*parts, monthly) for parts in zip(counts, drift, groups, strict=True)])
    with np.errstate(divide="ignore"):
        valuations = np.log(pull)
    return SortingCity(
        origin="calibrated",
        groups=groups,
        year=panel.years[period],
        periods_a_year=_MONTHS,
        units=panel.units.take(np.flatnonzero(kept)),
        counts=counts,
        anchor=counts / counts.sum(axis=0),
        valuations=valuations,
        outside=np.full(len(groups), -np.inf),
        moving_cost=np.log(pull.sum(axis=1)),
        responses=responses,
        responses_origin="published" if borrowed else "assumed",
        notes=_notes(panel, period, kept, counts),
    )


def _group_counts(panel: Panel, period: int) -> tuple[tuple[str, ...], Counts]:
    """The paper's four groups if most units count them, or else the panel's own two."""
    if panel.groups[0] == "white" and "everyone" not in panel.extras:
        others = [panel.extras.get(race) for race in RACES[1:]]
        counted = [counts for counts in others if counts is not None and counts[period].any()]
        if len(counted) == len(others):
            four = np.stack([panel.counts[:, 0], *counted], axis=1)
            known = np.isfinite(four[period]).all(axis=0)
            if (
                known.sum() > panel.present[period].sum() / 2
                and four[period, :, known].any(0).all()
            ):
                return RACES, four
    return panel.groups, panel.counts


def _drift(panel: Panel, history: Counts, period: int) -> Counts:
    """Each unit's monthly change, had its part of each group gone on growing as it has.

    The base is the earliest of the five years before, or else the latest year before those.
    """
    if period == 0:
        raise InputError(
            f"A trend needs a year before {panel.years[period]}, and the data have none. "
            "Start the city at rest instead."
        )
    ages = panel.years[period] - np.array(panel.years[:period])
    base = min(int((ages > _TREND_YEARS).sum()), period - 1)
    now, then = history[period], history[base]
    known = then.sum(axis=0) > 0
    growth = np.log((now + 0.5) / (np.where(known, then, now) + 0.5)) / (ages[base] * _MONTHS)
    # The group's own growth is no sorting, and a unit with no past keeps its part.
    weights = now * known
    mean = (growth * weights).sum(axis=1) / np.maximum(weights.sum(axis=1), np.finfo(float).tiny)
    drift: Counts = weights * (growth - mean[:, None])
    return drift


def _pull(counts: Counts, drift: Counts, group: str, rate: float) -> Floats:
    """e^v in units of C = e^-cost x the sum of e^v, for one group.

    A unit loses counts / (pull + 1) and gains k x pull. Given k, that these differ by the drift is
    a quadratic; without drift, counts = k x pull x (pull + 1). The move rate then settles k.
    """
    from scipy.optimize import brentq

    parts, change = counts / counts.sum(), drift / counts.sum()

    def pull(log_k: float) -> Floats:
        k = np.exp(log_k)
        root = np.sqrt((k + change) ** 2 + 4 * k * parts)
        # Of the two forms of the root, take the one that subtracts nothing.
        falling = 2 * (parts + change) / (root + np.abs(k - change))
        return np.asarray(np.where(change > k, (root + change - k) / (2 * k), falling))

    def excess(log_k: float) -> float:
        return float((parts / (pull(log_k) + 1)).sum() - rate)

    if excess(-60) >= 0:
        raise EstimationError(
            f"The {group} trend takes more moves than this move rate allows. Raise the move rate, "
            "or start the city at rest."
        )
    return pull(brentq(excess, -60, 10, xtol=1e-14))


def _notes(panel: Panel, period: int, kept: Mask, counts: Counts) -> tuple[str, ...]:
    others = 1 - counts.sum() / panel.totals[period, kept].sum()
    lost = int((panel.present[period] & ~kept).sum())
    metros = len(set(panel.units.label("metro")) - {""})
    notes = {
        f"The {others:.1%} of people who are in none of the four groups are left out.": others
        > 5e-4,
        f"Left out {lost:,} {panel.kind} with no count of these groups.": lost > 0,
        f"These {panel.kind} lie in {metros:,} metro areas, and are sorted as one.": metros > 1,
    }
    return tuple(note for note, applies in notes.items() if applies)
