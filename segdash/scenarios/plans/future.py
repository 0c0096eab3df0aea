"""A plan's years ahead under the history model, in its whole market."""

from dataclasses import replace

import numpy as np

from segdash.arrays import Counts, Floats, Indices
from segdash.dynamics.closures import Transfer
from segdash.dynamics.history_step import BaselinePath, Changes, Feedback, ScenarioRun
from segdash.dynamics.policies import Rules
from segdash.scenarios.actions.receivers import LAST_RESORT
from segdash.scenarios.actions.roster import Roster
from segdash.scenarios.actions.yearly import Timetable

YEARS_AHEAD = 10
# The model needs someone in every school, so a new one starts with this many.
_SEED = 1e-7


def futures(timetable: Timetable, gaps: Floats) -> Counts:
    """The market's schools and then the new ones, at some `gaps`: [gap, year, group, school].

    Each closure's students go where they are expected to, so some leave these schools.
    """
    baseline_path, today = _baseline_path(timetable), timetable.roster.year
    yearly = [_changes(timetable, today + ahead + 1) for ahead in range(YEARS_AHEAD)]
    scenario_run = ScenarioRun(
        baseline_path, baseline_path.counts[0], Feedback(gaps[:, None]), timetable.turnover
    )
    years = [baseline_path.counts[0], *scenario_run.follow(yearly)]
    counts = np.stack([np.broadcast_to(each, (len(gaps), *years[0].shape)) for each in years], 1)
    return np.where(counts.sum(axis=-2, keepdims=True) > 100 * _SEED, counts, 0)


def in_market(roster: Roster) -> Indices:
    """The positions of the roster's schools among the schools of `futures`."""
    return np.append(roster.among, len(roster.model.positions) + np.arange(len(roster.new)))


def _baseline_path(timetable: Timetable) -> BaselinePath:
    """Where the market is heading with no plan, at the plan's turnover."""
    model, new = timetable.roster.model, len(timetable.roster.new)
    usual = model.baseline_path(YEARS_AHEAD)
    if not new and timetable.turnover == model.constants.turnover:
        return usual
    totals = usual.counts.sum(axis=-1, keepdims=True)
    seeds = np.repeat(_SEED * totals / totals[0].sum(), new, axis=-1)
    return BaselinePath.along(np.concatenate([usual.counts, seeds], axis=-1), timetable.turnover)


def _changes(timetable: Timetable, year: int) -> Changes:
    """The plan's shifts and rules in `year`, over all the schools of the market."""
    roster, shifts = timetable.roster, timetable.shifts(year)
    at, rules = in_market(roster), timetable.rules(year, expected=True) or Rules()

    def spread(values: Floats, otherwise: float) -> Floats:
        shape = (*values.shape[:-1], len(roster.model.positions) + len(roster.new))
        wide = np.full(shape, otherwise, dtype=values.dtype)
        wide[..., at] = values
        return wide

    def moving(transfer: Transfer | None) -> Transfer | None:
        return transfer and Transfer(at[transfer.origins], spread(transfer.parts, 0))

    if reserved := rules.reserved:
        pools = spread(reserved.pools.astype(float), 0) > 0
        reserved = replace(reserved, pools=pools, low_income=spread(reserved.low_income, 0))
    rules = Rules(
        nearness=spread(np.broadcast_to(rules.nearness, len(roster)), LAST_RESORT),
        seats=None if rules.seats is None else spread(rules.seats, np.inf),
        transfer=moving(rules.transfer),
        diverted=moving(rules.diverted),
        uprooted=moving(rules.uprooted),
        reserved=reserved,
        paired=tuple((at[first], at[second]) for first, second in rules.paired),
    )
    return Changes(spread(shifts, 0) if shifts.any() else None, rules)
