"""A plan's years ahead under the history model, in its whole market."""

import numpy as np

from segdash.arrays import Counts, Floats
from segdash.dynamics.closures import Transfer
from segdash.dynamics.course import Changes, Departure, Feedback
from segdash.dynamics.policies import Rules
from segdash.scenarios.actions.receivers import LAST_RESORT
from segdash.scenarios.actions.roster import Roster
from segdash.scenarios.actions.yearly import Timetable
from segdash.scenarios.plans.checks import YEARS_AHEAD


def futures(timetable: Timetable, gaps: Floats) -> Counts:
    """The roster's schools from today on, at each of some `gaps`: [gap, year, group, school]."""
    roster = timetable.roster
    model = roster.model
    yearly = [_changes(timetable, model.year + ahead + 1) for ahead in range(YEARS_AHEAD)]
    feedback, turnover = Feedback(gaps[:, None]), model.constants.turnover
    departure = Departure(model.course(YEARS_AHEAD), model.today, feedback, turnover)
    years = [model.today, *departure.follow(yearly)]
    shape = (len(gaps), *roster.counts.shape)
    return np.stack([np.broadcast_to(each[..., roster.among], shape) for each in years], axis=1)


def _changes(timetable: Timetable, year: int) -> Changes:
    """That year's, among all the schools of the market."""
    roster, shifts = timetable.roster, timetable.shifts(year)
    rules = timetable.rules(year) or Rules()
    transfer = rules.transfer and Transfer(
        roster.among[rules.transfer.closed], _in_market(roster, rules.transfer.parts, 0)
    )
    rules = Rules(
        nearness=_in_market(roster, np.broadcast_to(rules.nearness, len(roster)), LAST_RESORT),
        seats=None if rules.seats is None else _in_market(roster, rules.seats, np.inf),
        transfer=transfer,
        paired=tuple((roster.among[a], roster.among[b]) for a, b in rules.paired),
    )
    return Changes(_in_market(roster, shifts, 0) if shifts.any() else None, rules)


def _in_market(roster: Roster, values: Floats, otherwise: float) -> Floats:
    spread = np.full((*values.shape[:-1], len(roster.model.positions)), otherwise, dtype=float)
    spread[..., roster.among] = values
    return spread
