"""Where in the city a given effort lowers segregation most."""

from collections import deque
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Floats, Indices
from segdash.measures import dissimilarity
from segdash.panels import Dataset
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.path_tables import across_markets
from segdash.scenarios.schools.evaluation import evaluate_markets
from segdash.scenarios.schools.goals import Goal
from segdash.scenarios.schools.levers import has_classrooms
from segdash.scenarios.schools.outcome import Outcome

_FINALISTS = 60
_SCREENS = 20


def rank_schools(dataset: Dataset, scenario: Goal | None = None, **settings: Any) -> pd.DataFrame:
    """Rank the schools by how much attracting more of their scarcer group lowers segregation.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools.
    scenario : Goal, optional
        The `effort`, and the years allowed. With no `unit` or `market`, each market is ranked.
    **settings
        Fields of `Goal`, which override the scenario's.

    Returns
    -------
    DataFrame
        Each school's `group` to attract, its `share_after`, and the `change` in dissimilarity.

    Examples
    --------
    >>> segdash.rank_schools(segdash.load("demo"), effort=0.3)["id"].iloc[0]
    'S0394'
    """
    goal = (scenario or Goal()).updated(**settings)
    starts = evaluate_markets(dataset, goal.unchanged().updated(years=goal.within))
    return across_markets((start.market.name, ranking(start, goal.effort)) for start in starts)


def ranking(start: Outcome, effort: float) -> pd.DataFrame:
    """One market's ranking, which is empty if the market has one group and so no index."""
    anywhere = start.scenario.updated(unit=start.units.ids[0])
    table = _ranking(start.shared(anywhere), effort)
    return table.dropna(subset="change")


@lru_cache(maxsize=8)
def _ranking(start: Outcome, effort: float) -> pd.DataFrame:
    before = start.counts[-1]
    scarcer = (start.city.shares < start.city.counts[1].sum() / start.city.counts.sum()).astype(int)
    schools = np.arange(len(start.city))

    def run(treated: Indices, batch: Indices) -> Counts:
        shifts = np.zeros((batch.max() + 1, *before.shape))
        shifts[batch, scarcer[treated], treated] = np.log1p(effort)
        return deque(start.run(start.basis.responses, shifts), maxlen=1)[0]

    # Running the city once per school would cost the square of its size. So many schools are tried
    # at once to screen them, and only the most promising are then run alone.
    batches = schools % _SCREENS
    promise = _first_order_change(before, run(schools, batches)[batches, :, schools].T)
    order = np.argsort(promise)
    if start.scenario.responses == HISTORY and (rooms := has_classrooms(start.units)).any():
        order = order[rooms[order]]
    finalists = order[:_FINALISTS]
    turns = np.arange(len(finalists))
    after = run(finalists, turns)
    own = after[turns, :, finalists]
    units = start.units.take(finalists)
    table = pd.DataFrame(
        {
            "id": units.ids,
            "name": units.names,
            "share": start.city.shares[finalists],
            "group": np.array(["white", "minority"])[scarcer[finalists]],
            "share_after": own[:, 1] / own.sum(axis=1),
            "change": dissimilarity(after[:, 0], after[:, 1]) - dissimilarity(before[0], before[1]),
        }
    )
    return table.sort_values("change", ignore_index=True)


def _first_order_change(before: Counts, after: Counts) -> Floats:
    """Dissimilarity's change if each school alone changed so, and the rest gave way evenly."""
    totals = np.maximum(before.sum(axis=1, keepdims=True), 1e-9)
    old, new = before / totals, after / totals
    gap = old[0] - old[1]
    lean = (np.sign(gap) * old).sum(axis=1)
    gained = new - old
    change: Floats = (
        np.abs(new[0] - new[1]) - np.abs(gap) - lean[0] * gained[0] + lean[1] * gained[1]
    )
    return change / 2
