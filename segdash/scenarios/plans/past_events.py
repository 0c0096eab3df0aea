"""Closures, mergers and openings in the user's own data, found by rule."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Indices
from segdash.measures import dissimilarity
from segdash.models.plans.receivers import miles_between
from segdash.panels import Panel
from segdash.scenarios.districts.directory import district_names, levels_of
from segdash.scenarios.market_model import FEWEST_FOR_A_TREND
from segdash.scenarios.market_split import Market
from segdash.scenarios.plans.outcome import PlanOutcome
from segdash.scenarios.plans.scenario import Plan

Kind: TypeAlias = Literal["closure", "merger", "opening", "reserve"]

SMALLEST = 50
"""A school with fewer students is often a program, which comes and goes in the files."""
# Among more schools than this, one would have grown as much by chance.
_NEAREST = 8
# A gain is clear if it is this part both of the closed schools' students and of the school's own.
_CLEAR_GAIN = 0.15
_MERGED = 0.7, 1.3


class PastEvent(NamedTuple):
    """What changed in one district and level, and the first `year` after the change.

    `closed`, `opened` and `gained` give students by a school's id. The index `before` and `after`
    is NaN where there was one school, or a tiny group. It is an opening if the new schools hold
    over half as many students as any that closed.
    """

    kind: Kind
    year: int
    district: str
    level: str
    closed: dict[str, float]
    opened: dict[str, float]
    gained: dict[str, float]
    before: float
    after: float


def kinds_in(plan: Plan) -> list[Kind]:
    held: dict[Kind, object] = {
        "closure": plan.close,
        "merger": plan.merge or plan.pair,
        "opening": plan.new_schools,
        "reserve": plan.reserve,
    }
    return [kind for kind, actions in held.items() if actions]


def like_events(outcome: PlanOutcome) -> list[PastEvent]:
    """List past closures, mergers and openings in a plan's market, the most similar first.

    Parameters
    ----------
    outcome : PlanOutcome
        A result of `evaluate_plan`.

    Returns
    -------
    list of PastEvent
        Each has a `kind`, `year`, `district`, `level`, and the index `before` and `after`. The
        plan's district comes first, then its kinds of action and its level, then the latest.

    Examples
    --------
    >>> events = segdash.like_events(segdash.evaluate_plan(segdash.load("demo")))
    >>> events[0].kind, events[0].year
    ('closure', 2023)
    """
    (district, level), kinds = outcome.plan.view, kinds_in(outcome.plan)
    return sorted(
        events_in(outcome.district.market),
        key=lambda each: (
            each.district != (district or ""),
            each.kind not in kinds,
            each.level != level,
            -each.year,
        ),
    )


@lru_cache(maxsize=16)
def events_in(market: Market) -> tuple[PastEvent, ...]:
    panel, districts = market.panel, district_names(market.file)[market.members]
    sizes, levels = np.nan_to_num(panel.everyone), levels_of(panel)
    in_file = {
        level: market.file.present @ (levels_of(market.file) == level) for level in {*levels}
    }
    schools = pd.DataFrame({"district": districts, "level": levels})
    found: list[PastEvent] = []
    for own in map(np.asarray, schools.groupby(["district", "level"]).indices.values()):
        district, level = districts[own[0]], levels[own[0]]
        if district or not any(districts):
            # A district or a level that a year's file leaves out has neither closed nor opened.
            filed = (sizes @ (districts == district) > 0) & in_file[level]
            for period, closed, opened in _changes(panel, sizes, own):
                if filed[period - 1] and filed[period]:
                    found.append(_event(panel, sizes, period, district, own, closed, opened))
    return tuple(found)


def _changes(panel: Panel, sizes: Counts, own: Indices) -> Iterator[tuple[int, Indices, Indices]]:
    """Each period, with the schools that are never seen from then on and those first seen then."""
    seen, sizable = sizes[:, own] > 0, sizes[:, own] >= SMALLEST
    closing = sizable[:-1] & ~np.logical_or.accumulate(seen[::-1])[::-1][1:]
    opening = sizable[1:] & ~np.logical_or.accumulate(seen)[:-1]
    for step in np.flatnonzero((closing | opening).any(axis=1)).tolist():
        gone, new = own[closing[step]], own[opening[step]]
        old_names, new_names = ([panel.units.names[at] for at in each] for each in (gone, new))
        # A school that keeps its name has only changed its id.
        gone, new = gone[~np.isin(old_names, new_names)], new[~np.isin(new_names, old_names)]
        if len(gone) or len(new):
            yield step + 1, gone, new


def _event(
    panel: Panel,
    sizes: Counts,
    period: int,
    district: str,
    own: Indices,
    closed: Indices,
    opened: Indices,
) -> PastEvent:
    before, after = sizes[period - 1 : period + 1]
    gains, displaced = after - before, before[closed].sum()
    near = _near(panel, closed, own[(before[own] > 0) & (after[own] > 0)])
    gained = near[gains[near] >= _CLEAR_GAIN * np.maximum(displaced, before[near])]
    kind: Kind = "opening" if after[opened].sum() > displaced / 2 else "closure"
    is_one_to_one = not len(opened) and len(closed) == len(gained) == 1
    if is_one_to_one and _MERGED[0] <= gains[gained[0]] / displaced <= _MERGED[1]:
        kind = "merger"

    def by_id(schools: Indices, students: Counts) -> dict[str, float]:
        largest_first = schools[np.argsort(-students[schools])]
        return {panel.units.ids[at]: float(students[at]) for at in largest_first}

    schools = by_id(closed, before), by_id(opened, after), by_id(gained, gains)
    indices = _index(panel, period - 1, own), _index(panel, period, own)
    level = levels_of(panel)[own[0]]
    return PastEvent(kind, panel.years[period], district, level, *schools, *indices)


def _near(panel: Panel, closed: Indices, stayed: Indices) -> Indices:
    """The schools whose gains can be put down to the closures."""
    miles = miles_between(panel.units, closed)[:, stayed]
    is_near = miles.argsort(axis=1).argsort(axis=1) < _NEAREST
    if len(stayed) > _NEAREST:
        is_near &= np.isfinite(miles)
    return np.asarray(stayed[is_near.any(axis=0)])


def _index(panel: Panel, period: int, own: Indices) -> float:
    counts = panel.counts[period][:, own[panel.present[period, own]]]
    if counts.shape[1] < 2 or counts.sum(axis=1).min() < FEWEST_FOR_A_TREND:
        return np.nan
    return float(dissimilarity(*counts))
