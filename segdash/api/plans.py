"""What `segdash plan` answers, as a function."""

from collections.abc import Sequence
from typing import Any

from segdash.errors import ScenarioError
from segdash.panels import Dataset
from segdash.scenarios.plans import Plan, evaluate_plan
from segdash.scenarios.plans.best import (
    USUAL_MILES,
    USUAL_PAIRS,
    search_closures,
    search_pairs,
    unplaced,
)


def plan(
    dataset: Dataset,
    scenario: Plan | None = None,
    *,
    search: bool = False,
    pairs: int | None = None,
    within_miles: float | None = None,
    leave: Sequence[str] = (),
    closures: int | None = None,
    candidates: Sequence[str] = (),
    **settings: Any,
) -> dict[str, Any]:
    """A plan's first day, as `segdash plan --json` prints it. `settings` are a `Plan`'s.

    With `search`, the plan gains the best `pairs`; or the `closures` that leave least segregation,
    and then the answer's `options` are all the best trades of that against travel.
    """
    of_pairs, of_closures = (
        pairs is not None or within_miles is not None or leave,
        closures is not None or candidates,
    )
    if (of_pairs or of_closures) and not search:
        raise ScenarioError(
            "Pairs, miles, closures and candidates belong to a search. Add --search."
        )
    if of_pairs and of_closures:
        raise ScenarioError("A search is for pairs or for closures. Run one, and then the other.")
    start = evaluate_plan(dataset, (scenario or Plan()).updated(**settings))
    if not search:
        return start.summary()
    if not of_closures:
        most, miles = (
            (USUAL_PAIRS if pairs is None else pairs),
            (USUAL_MILES if within_miles is None else within_miles),
        )
        best = search_pairs(start, most, miles, _ids(leave))
        found: dict[str, Any] = {
            "pairs": list(map(list, best.pairs)),
            "optimal": best.matching.optimal,
        }
        chosen = best.applied(start.plan)
    else:
        sets = search_closures(start, 1 if closures is None else closures, _ids(candidates))
        frontier = sets.frontier
        options = [
            {
                "close": sets.ids(each),
                **dict(zip(("dissimilarity", "miles"), frontier.tried[each], strict=True)),
            }
            for each in frontier.best
        ]
        found = {"close": options[0]["close"], "options": options, "optimal": frontier.optimal}
        chosen = sets.applied(start.plan, frontier.best[0])
    return found | {"left_out": unplaced(start)} | evaluate_plan(dataset, chosen).summary()


def _ids(schools: Sequence[str]) -> tuple[str, ...]:
    return tuple(filter(None, schools.split(",") if isinstance(schools, str) else schools))
