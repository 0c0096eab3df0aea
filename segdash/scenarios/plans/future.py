"""A plan's years ahead under the history model, in its whole market."""

import numpy as np

from segdash.arrays import Counts, Floats
from segdash.dynamics.closures import Transfer
from segdash.dynamics.course import Changes, Departure, Feedback
from segdash.dynamics.policies import Rules
from segdash.models.plans.receivers import nearness
from segdash.scenarios.plans.actions import Actions
from segdash.scenarios.plans.checks import YEARS_AHEAD
from segdash.scenarios.plans.roster import Roster
from segdash.scenarios.schools.policies import LAST_RESORT


def futures(actions: Actions, gaps: Floats) -> Counts:
    """The roster's schools from today on, at each of some `gaps`: [gap, year, group, school]."""
    roster = actions.roster
    model = roster.model
    yearly = [_changes(actions, model.year + ahead + 1) for ahead in range(YEARS_AHEAD)]
    feedback, turnover = Feedback(gaps[:, None]), model.constants.turnover
    departure = Departure(model.course(YEARS_AHEAD), model.today, feedback, turnover)
    years = [model.today, *departure.follow(yearly)]
    shape = (len(gaps), *roster.counts.shape)
    return np.stack([np.broadcast_to(each[..., roster.among], shape) for each in years], axis=1)


def _changes(actions: Actions, year: int) -> Changes:
    roster, seats, transfer = actions.roster, actions.seats(year), actions.transfer(year)
    shifts, limited = actions.shifts(year), np.isfinite(seats)
    rules = Rules(
        nearness=_in_market(roster, _nearness(roster, limited), LAST_RESORT),
        seats=_in_market(roster, seats, np.inf) if limited.any() else None,
        transfer=Transfer(roster.among[transfer.closed], _in_market(roster, transfer.parts, 0)),
        paired=tuple((roster.among[a], roster.among[b]) for a, b in actions.pairs(year)),
    )
    return Changes(_in_market(roster, shifts, 0) if shifts.any() else None, rules)


def _nearness(roster: Roster, limited: np.typing.NDArray[np.bool_]) -> Floats:
    """For those whom a seat limit turns away."""
    origins = np.flatnonzero(limited)
    near = nearness(roster.miles(origins), roster.levels[origins, None] == roster.levels)
    return np.asarray(near.max(axis=0, initial=LAST_RESORT), dtype=float)


def _in_market(roster: Roster, values: Floats, otherwise: float) -> Floats:
    spread = np.full((*values.shape[:-1], len(roster.model.positions)), otherwise, dtype=float)
    spread[..., roster.among] = values
    return spread
